//! Compares the conflicts with `%expect` and `%expect-rr`.

use grammar_analysis::lr::{ConflictKind, Counts, Table};

use super::{Code, Diagnostic, Severity, Subject, conflict_severity};
use crate::lower::Expected;
use crate::view::GrammarView;
use crate::wording::count;

/// Either directive alone expects none of the other kind.
pub(super) fn severity(view: GrammarView, counts: Counts, kind: ConflictKind) -> Severity {
    let expected = view.source.expected;
    let (wanted, actual) = match kind {
        ConflictKind::ShiftReduce => (expected.shift_reduce, counts.shift_reduce),
        ConflictKind::ReduceReduce => (expected.reduce_reduce, counts.reduce_reduce),
    };
    match wanted.map_or(0, |(number, _)| number) == actual {
        _ if !expected.is_given() => conflict_severity(view),
        true => Severity::Hint,
        false => Severity::Error,
    }
}

pub(super) fn check(view: GrammarView, table: &Table, found: &mut Vec<Diagnostic>) {
    let (mut expected, counts) = (view.source.expected, table.counts());
    if let Some((_, range)) =
        expected.reduce_reduce.take_if(|_| view.source.yacc.as_ref().is_some_and(|it| !it.is_glr))
    {
        let fails = expected.is_given() && counts.reduce_reduce > 0;
        let diagnostic = Diagnostic::new(
            Code::ExpectMismatch,
            range,
            "Bison ignores `%expect-rr` without `%glr-parser`.",
        );
        found.push(diagnostic.with_severity(if fails {
            Severity::Error
        } else {
            Severity::Warning
        }));
    }
    found.extend(
        mismatches(expected, counts, "The grammar")
            .map(|it| it.about(view.index, Subject::Grammar)),
    );
    for (production, alternative) in view.source.alternatives.iter_enumerated() {
        if let Some(expected) = &alternative.expected {
            found.extend(mismatches(**expected, table.counts_for(production), "This alternative"));
        }
    }
}

fn mismatches(expected: Expected, counts: Counts, owner: &str) -> impl Iterator<Item = Diagnostic> {
    let kinds = [
        (expected.shift_reduce, counts.shift_reduce, "shift/reduce conflict"),
        (expected.reduce_reduce, counts.reduce_reduce, "reduce/reduce conflict"),
    ];
    kinds.into_iter().filter_map(move |(wanted, actual, noun)| {
        let (wanted, range) = wanted.filter(|&(wanted, _)| wanted != actual)?;
        Some(Diagnostic::new(
            Code::ExpectMismatch,
            range,
            format!("{owner} has {}, not {wanted}.", count(actual, noun)),
        ))
    })
}
