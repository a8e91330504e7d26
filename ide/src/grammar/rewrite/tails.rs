//! Which of the rules that left factoring makes must pass a value on.

use grammar_analysis::transform::{Draft, Meaning, Role};
use grammar_analysis::{NonterminalId, ProductionId};
use model::grammar::source_map::PartKind;
use rustc_hash::FxHashSet;

use super::references;
use super::semantics::Semantics;
use crate::grammar::view::GrammarView;

pub(super) fn is_tail(draft: &Draft, rule: NonterminalId) -> bool {
    draft.invention(rule).is_some_and(|it| it.role == Role::Tail)
}

/// The outermost tail above `rule`, or `rule` if it is no tail.
fn first_tail(draft: &Draft, mut rule: NonterminalId) -> NonterminalId {
    while let Some(invention) = draft.invention(rule).filter(|it| is_tail(draft, it.origin)) {
        rule = invention.origin;
    }
    rule
}

/// The tails that need no value, since each of their alternatives leaves `$1` as it is.
pub(super) fn tails_without_value(
    view: GrammarView,
    draft: &Draft,
    semantics: &Semantics,
) -> FxHashSet<NonterminalId> {
    let makes_value = |of: ProductionId| match references::uses_variants(view) {
        true => view.source.part(of, PartKind::Action).is_some(),
        false => references::mentions_own_value(view, of),
    };
    let tails = || draft.rules.indices().filter(|&it| is_tail(draft, it));
    let has_value = |&tail: &NonterminalId| {
        let is_read = semantics.has_value[draft.ancestor(tail)];
        draft.rules[tail].iter().any(|it| match it.meaning {
            Meaning::Tail { of, .. } => is_read && makes_value(of),
            _ => false,
        })
    };
    let valued: FxHashSet<_> = tails().filter(has_value).map(|it| first_tail(draft, it)).collect();
    tails().filter(|&it| !valued.contains(&first_tail(draft, it))).collect()
}
