//! Gives a rule another shape: turns a list around, moves its separator, or applies a refactoring.

use grammar_analysis::transform::Draft;
use grammar_analysis::{NonterminalId, ProductionId};
use indexmap::IndexSet;

use super::{Caveats, Made, Move, Situation};
use crate::grammar::refactoring::{Cursor, Reach, Refactoring, perform};
use crate::grammar::repair::Method;
use crate::grammar::rewrite::{Terms, separator};

const MOST_RULES: usize = 3;

/// The written rules of the alternatives in conflict.
fn rules(situation: Situation) -> impl Iterator<Item = NonterminalId> {
    let view = situation.view;
    let items = situation.parser.table.items();
    let parties =
        situation.clashes().flat_map(|clash| [clash.loser, items.production(clash.winner)]);
    let owner = |party: ProductionId| {
        let written = view.source.alternatives.get(party)?.parent.unwrap_or(party);
        Some(view.model.owner(view.grammar[written].lhs))
    };
    parties.filter_map(owner).collect::<IndexSet<_>>().into_iter().take(MOST_RULES)
}

pub(super) fn lists(situation: Situation) -> Vec<Move> {
    let view = situation.view;
    let mut moves = Vec::new();
    let draft = Draft::new(view.grammar);
    for rule in rules(situation).filter(|&rule| draft.is_list(rule)) {
        let title = format!("Turn the list {} around", view.quoted(rule));
        moves.push(Move::of_draft(
            title,
            view,
            Terms::STRICT,
            Caveats::default(),
            move |draft, _| {
                _ = draft.make_left_recursive(rule) || draft.make_right_recursive(rule);
                Ok(())
            },
        ));
    }
    let ends = situation.clashes().map(|clash| (view.grammar[clash.loser].lhs, clash.token));
    let is_compact = view.source.rules.iter().any(|rule| rule.is_compact);
    for (rule, token) in ends.collect::<IndexSet<_>>().into_iter().take(MOST_RULES) {
        if !is_compact && draft.is_list(rule) && separator::always_follows(view, rule, token) {
            let title = format!("Move {} to the end of {}", view.quoted(token), view.quoted(rule));
            moves.push(Move::new(title, Method::Rewrite, move || {
                let mut caveats =
                    Caveats::of_delay(view, view.grammar.alternatives(rule)).moving_locations(view);
                caveats.clauses.dedup();
                Ok(Made { edits: separator::move_into(view, rule, token)?, caveats })
            }));
        }
    }
    moves
}

/// They use the queries of the file, so they can only be the first move.
pub(in crate::grammar::repair) fn refactorings<'a>(
    situation: Situation<'a>,
    all: &[&'a Refactoring],
) -> Vec<Move<'a>> {
    let view = situation.view;
    let mut moves = Vec::new();
    for rule in rules(situation) {
        for &refactoring in all {
            let cursor = Cursor::on_rule(rule);
            let proposals = refactoring.proposals(view, &cursor).into_iter();

            moves.extend(proposals.filter(|it| it.reach != Reach::Everywhere).map(|proposal| {
                Move::new(proposal.title.clone(), Method::Rewrite, move || {
                    let done = perform::proposal(view, refactoring, &proposal)
                        .map_err(|it| it.reason)?
                        .unwrap_or_default();
                    Ok(Made {
                        edits: done.edits,
                        caveats: Caveats::default().removing(done.removed_actions),
                    })
                })
            }));
        }
    }
    moves
}
