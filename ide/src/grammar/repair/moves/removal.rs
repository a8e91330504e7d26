//! Removes an alternative whose sentences the other alternatives derive anyway.

use grammar_analysis::counterexample::Kind;
use grammar_analysis::lr::Clash;
use grammar_analysis::transform::{Draft, Meaning};
use grammar_analysis::{Budget, Derivation, Event, ProductionId};

use super::{Caveats, Move, Situation};
use crate::grammar::repair::Method;
use crate::grammar::rewrite::Terms;
use crate::grammar::view::GrammarView;

pub(super) fn moves(situation: Situation) -> Vec<Move> {
    let view = situation.view;
    let is_twin = |clash: &&Clash| {
        let winner =
            situation.winning_reduction(clash).and_then(|it| view.grammar.productions().get(it));
        let loser = &view.grammar[clash.loser];
        winner.is_some_and(|it| (it.lhs, &it.rhs) == (loser.lhs, &loser.rhs))
    };
    let mut twins: Vec<_> = situation.clashes().filter(is_twin).map(|clash| clash.loser).collect();
    twins.dedup();
    if let Some(&first) = twins.first() {
        return vec![removal(
            view,
            format!("Remove the second {}", view.quoted_production(first)),
            twins,
        )];
    }
    let Some(example) = situation.example.filter(|it| it.kind == Kind::Ambiguity) else {
        return Vec::new();
    };
    let [first, second] = &example.derivations;
    let covered = [(first, second), (second, first)]
        .into_iter()
        .filter_map(|(own, other)| covered(own, other));
    let written = covered.filter(|it| it.index() < view.grammar.productions().len());
    written
        .map(|it| {
            removal(
                view,
                format!("Remove {}, which other alternatives cover", view.quoted_production(it)),
                vec![it],
            )
        })
        .collect()
}

/// The alternative that is all of `own`, if `other` derives its right side without it.
fn covered(own: &Derivation, other: &Derivation) -> Option<ProductionId> {
    let Derivation(events) = own;
    let mut nodes = events.iter().filter(|event| matches!(event, Event::Open(_)));
    let (Some(&Event::Open(only)), None) = (nodes.next(), nodes.next()) else { return None };
    (!other.leftmost().contains(&only)).then_some(only)
}

fn removal(view: GrammarView, title: String, alternatives: Vec<ProductionId>) -> Move {
    let terms = Terms { may_remove_code: true, ..Terms::STRICT };
    let change = move |draft: &mut Draft, _: &mut Budget| {
        for id in alternatives {
            draft.rules[view.grammar[id].lhs].retain(|it| it.meaning != Meaning::Same(id));
        }
        Ok(())
    };
    Move {
        method: Method::Removal,
        ..Move::of_draft(title, view, terms, Caveats::default(), change)
    }
}
