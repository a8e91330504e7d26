//! `%expect`: as a repair of its own, and after another one.

use grammar_analysis::difference::{Cell, Cells};
use grammar_analysis::lr::Counts;
use model::edit::{self, TextEdit};

use super::effect::{Judge, Verdict};
use super::{Method, Repair};
use crate::grammar::causes::{self, Age, Cause};
use crate::grammar::example_finder::ExampleFinder;
use crate::grammar::rewrite::declarations;
use crate::grammar::view::GrammarView;

/// Lowers `%expect` and `%expect-rr` where the repair has removed conflicts that they counted.
pub(super) fn lower_expectations(
    view: GrammarView,
    before: Counts,
    after: Counts,
) -> Vec<TextEdit> {
    let expected = view.source.expected;
    let kinds = [
        (expected.shift_reduce, before.shift_reduce, after.shift_reduce),
        (expected.reduce_reduce, before.reduce_reduce, after.reduce_reduce),
    ];
    let edits = kinds.into_iter().filter_map(|(written, before, after)| {
        let written = written.filter(|it| (after + 1..=before).contains(&it.count))?;
        Some(TextEdit::replace(written.range, after.to_string()))
    });
    edit::normalize(edits.collect())
}

/// Sets `%expect` to accept the conflicts as they are. `None` if an alternative could never be
/// used then, or if what the parser makes of them cannot be told.
pub(crate) fn accept_all(view: GrammarView) -> Option<Repair> {
    let parser = view.parser()?;
    let fix = declarations::set_expect(view, parser.table.counts())?;
    let mut accepted = causes::all(view);
    if view.source.expected.is_given() && accepted.iter().any(|cause| cause.age == Age::New) {
        accepted.retain(|cause| cause.age == Age::New);
    }
    let clashes = || accepted.iter().flat_map(Cause::clashes);
    let is_glr = view.model.is_glr();
    if !is_glr && clashes().any(|clash| parser.never_reduced.contains(&clash.loser)) {
        return None;
    }
    let first = accepted.first()?;
    let example = ExampleFinder::new(view)?.for_repair(first);
    let cells: Cells = clashes().map(|it| Cell { state: it.state, token: it.token }).collect();
    let judge = Judge { before: view, after: view, cells: &cells, example: example.as_ref() };
    let Verdict { effect, reach, .. } = judge.effect_of_defaults()?;
    Some(Repair {
        title: fix.title,
        effect,
        caveats: Vec::new(),
        edits: fix.edits,
        method: Method::Expect,
        side: None,
        reach,
        moves: 1,
    })
}
