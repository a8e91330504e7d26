//! Compares the conflicts with `%expect` and `%expect-rr`.

use grammar_analysis::lr::{ConflictKind, Counts, Table};
use model::diagnostic::code::Severity;
use model::diagnostic::{Code, Culprit, Diagnostic};
use model::grammar::source_map::{Expected, ExpectedCount};
use model::wording::count;

use super::conflict_severity;
use crate::grammar::view::GrammarView;

/// Bison ignores `%expect-rr` in a parser that is not GLR.
fn in_force(view: GrammarView, written: Expected) -> Expected {
    let is_ignored = view.source.host_code.as_ref().is_some_and(|it| !it.is_glr);
    Expected { reduce_reduce: written.reduce_reduce.filter(|_| !is_ignored), ..written }
}

/// Either directive alone expects none of the other kind.
pub(super) fn severity(view: GrammarView, counts: Counts, kind: ConflictKind) -> Severity {
    let expected = in_force(view, view.source.expected);
    let (wanted, actual) = match kind {
        ConflictKind::ShiftReduce => (expected.shift_reduce, counts.shift_reduce),
        ConflictKind::ReduceReduce => (expected.reduce_reduce, counts.reduce_reduce),
    };
    match wanted.map_or(0, |it| it.count) == actual {
        _ if !expected.is_given() => conflict_severity(view),
        true => Severity::Hint,
        false => Severity::Error,
    }
}

pub(super) fn check(view: GrammarView, table: &Table, found: &mut Vec<Diagnostic>) {
    let written = view.source.expected;
    let expected = in_force(view, written);
    let counts = table.counts();
    if let (Some(ExpectedCount { range, .. }), None) =
        (written.reduce_reduce, expected.reduce_reduce)
    {
        let message = "Bison ignores `%expect-rr` without `%glr-parser`.";
        found.push(
            Diagnostic::new(Code::ExpectMismatch, range, message).with_severity(Severity::Warning),
        );
    }
    found.extend(
        mismatches(expected, counts, "The grammar")
            .map(|it| it.about(Culprit::Grammar { grammar: view.index })),
    );
    for (production, alternative) in view.source.alternatives.iter_enumerated() {
        if let Some(expected) = &alternative.expected {
            let expected = with_zeros(in_force(view, **expected));
            found.extend(mismatches(expected, table.counts_for(production), "This alternative"));
        }
    }
}

/// Gives the kind that is not written its number, zero, at the place of the other.
fn with_zeros(expected: Expected) -> Expected {
    let zero =
        expected.shift_reduce.or(expected.reduce_reduce).map(|it| ExpectedCount { count: 0, ..it });
    Expected {
        shift_reduce: expected.shift_reduce.or(zero),
        reduce_reduce: expected.reduce_reduce.or(zero),
    }
}

fn mismatches(expected: Expected, counts: Counts, owner: &str) -> impl Iterator<Item = Diagnostic> {
    let kinds = [
        (expected.shift_reduce, counts.shift_reduce, "shift/reduce conflict"),
        (expected.reduce_reduce, counts.reduce_reduce, "reduce/reduce conflict"),
    ];
    kinds.into_iter().filter_map(move |(wanted, actual, noun)| {
        let ExpectedCount { count: wanted, range } = wanted.filter(|it| it.count != actual)?;
        Some(Diagnostic::new(
            Code::ExpectMismatch,
            range,
            format!("{owner} has {}, not {wanted}.", count(actual, noun)),
        ))
    })
}
