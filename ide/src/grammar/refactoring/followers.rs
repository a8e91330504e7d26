//! What the two refactorings for a FIRST/FOLLOW conflict share.

use grammar_analysis::Symbol;
use grammar_analysis::transform::Draft;

use super::proposal::{Cursor, Proposal};
use super::sites::site;
use crate::Code::*;
use crate::db;
use crate::grammar::view::GrammarView;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Remedy {
    Absorb,
    ExtractRightContext,
}

/// Absorption and right-context extraction, where they work on a FIRST/FOLLOW conflict. They are
/// offered both at the conflict and at the alternative that they change.
pub(crate) fn followers<'a>(
    view: GrammarView<'a>,
    cursor: Option<&Cursor>,
    remedy: Remedy,
) -> Vec<Proposal<'a>> {
    const MOST_CONFLICTS: usize = 200;
    const MOST_AT_CURSOR: usize = 3;
    if cursor.is_some() && view.has_generator() {
        return Vec::new();
    }
    let draft = Draft::new(view.grammar);
    let facts = view.facts();
    let mut proposals = Vec::<Proposal>::new();
    let conflicts = db::ll_conflicts(view.db, view.def)
        .iter()
        .map(|it| &it.finding)
        .filter(|it| !it.first_follow.is_empty());
    for conflict in conflicts.take(MOST_CONFLICTS) {
        for found in
            draft.sites_of_followers(view.grammar, (facts.usefulness, facts.sets), conflict)
        {
            let rules = [found.rule, view.grammar[conflict.later].lhs];
            let is_at =
                |cursor: &Cursor| rules.iter().any(|&it| view.model.owner(it) == cursor.rule);
            if !cursor.is_none_or(is_at) {
                continue;
            }
            let production = view.grammar.alternatives(found.rule)[found.alternative];
            let proposal = match *draft.symbols_at(found) {
                [Symbol::Nonterminal(rule), Symbol::Terminal(token), ..]
                    if remedy == Remedy::Absorb =>
                {
                    let title = format!("Absorb {} into {}", view.quoted(token), view.quoted(rule));
                    Proposal::new(title, &[LlConflict], move |draft, budget| {
                        draft.absorb(rule, token, budget)
                    })
                }
                [rule, Symbol::Nonterminal(_), ..] if remedy == Remedy::ExtractRightContext => {
                    let title = format!(
                        "Bring out the tokens after {} in {}",
                        view.quoted(rule),
                        view.quoted_production(production)
                    );
                    Proposal::new(title, &[LlConflict], move |draft, budget| {
                        site(draft, production, found.position)
                            .map_or(Ok(()), |it| draft.extract_right_context(it, budget))
                    })
                }
                _ => continue,
            };
            if proposals.iter().all(|it| it.title != proposal.title) {
                proposals.push(proposal);
            }
        }
    }
    if cursor.is_some() {
        proposals.truncate(MOST_AT_CURSOR);
    }
    proposals
}
