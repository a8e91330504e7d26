//! An example for every LR conflict, with both derivations.

mod ambiguity;
mod contexts;
mod corners;
mod prefixes;
mod replay;
#[cfg(test)]
mod tests;

use self::corners::Corners;
use crate::lr::{Clash, ConflictGroup, ConflictKind, ItemId, Items, Predecessors, Table};
use crate::{Budget, Derivation, Event, Facts, GaveUp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// One sentential form has two trees.
    Ambiguity,
    /// Two forms agree up to and including the next token. No ambiguity was *found*.
    Lookahead,
    /// No single context allows both reductions: LALR merged two that canonical LR keeps apart.
    Merge,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pub kind: Kind,
    /// The member of the group that is shown.
    pub clash: Clash,
    /// For the action that the parser takes, and for the one that it passes over. Their ids are
    /// those of [`Items::grammar`].
    pub derivations: [Derivation; 2],
}

/// Holds what the searches for all the conflicts of one table share.
pub struct Explainer<'a> {
    facts: Facts<'a>,
    table: &'a Table,
    predecessors: Predecessors<'a>,
    corners: Corners<'a>,
}

impl<'a> Explainer<'a> {
    pub fn new(facts: Facts<'a>, table: &'a Table) -> Self {
        let facts = Facts { grammar: table.items().grammar(), ..facts };
        let corners = Corners::new(table.items(), facts.usefulness);
        Explainer { facts, table, predecessors: Predecessors::new(&table.automaton), corners }
    }

    /// The search for an ambiguity need not end, so it has `ambiguity_steps` of its own. The
    /// result does not depend on which groups were explained before.
    pub fn explain(
        &mut self,
        group: &ConflictGroup,
        ambiguity_steps: usize,
        budget: &mut Budget,
    ) -> Result<Counterexample, GaveUp> {
        let mut example = match self.shared_context(group, budget)? {
            Some((clash, context)) => {
                match ambiguity::search(self, group, &mut budget.another(ambiguity_steps)) {
                    Ok(Some(ambiguity)) => ambiguity,
                    Ok(None) | Err(GaveUp) => {
                        let derivations =
                            [context.derivation(self, 0)?, context.derivation(self, 1)?];
                        Counterexample { kind: Kind::Lookahead, clash, derivations }
                    }
                }
            }
            None => {
                let clash = group.clashes[0];
                let mut alone = |side| {
                    let context = contexts::search(self, clash, [side == 0, side == 1], budget)?;
                    context.ok_or(GaveUp)?.derivation(self, side)
                };
                Counterexample { kind: Kind::Merge, clash, derivations: [alone(0)?, alone(1)?] }
            }
        };
        drop_accepting_roots(self.table.items(), &mut example.derivations);
        Ok(example)
    }

    /// Whether canonical LR(1) and IELR(1) are free of all the conflicts in `group`.
    pub fn comes_from_merging(
        &self,
        group: &ConflictGroup,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        Ok(group.kind == ConflictKind::ReduceReduce
            && self.shared_context(group, budget)?.is_none())
    }

    /// A prefix after which both actions of some clash are right for its token.
    fn shared_context(
        &self,
        group: &ConflictGroup,
        budget: &mut Budget,
    ) -> Result<Option<(Clash, contexts::Context)>, GaveUp> {
        let needs_token = [group.kind == ConflictKind::ReduceReduce, true];
        for clash in self.telling_first(group) {
            if let Some(context) = contexts::search(self, clash, needs_token, budget)? {
                return Ok(Some((clash, context)));
            }
        }
        Ok(None)
    }

    /// The clashes of `group`, led by those in which the alternative at fault meets itself.
    fn telling_first(&self, group: &ConflictGroup) -> Vec<Clash> {
        let mut clashes = group.clashes.clone();
        clashes.sort_by_key(|clash| {
            let winner = self.table.items().production(clash.winner);
            (clash.loser != group.at_fault, winner != group.at_fault)
        });
        clashes
    }

    /// The items that make the winning move of `clash`, led by the one that is blamed for it.
    fn winning_items(&self, clash: Clash) -> Vec<ItemId> {
        if self.table.items().next(clash.winner).is_none() {
            return vec![clash.winner];
        }
        let mut shifting: Vec<_> =
            self.table.automaton.items_before(clash.state, clash.token.into()).collect();
        shifting.sort_by_key(|&item| {
            (item != clash.winner, self.table.items().after(item).len(), item)
        });
        shifting
    }
}

/// Users did not write `$accept: start $end`, so it is shown only if the conflict lies in it.
fn drop_accepting_roots(items: &Items, derivations: &mut [Derivation; 2]) {
    let inner = |Derivation(events): &Derivation| {
        let Event::Open(root) = events[0] else { return None };
        let start = 1 + events[1..].iter().position(|event| matches!(event, Event::Open(_)))?;
        // What follows the start symbol's tree is `$end` and the root's own `Close`.
        let inner = &events[start..events.len() - 2];
        (items.is_accepting(root) && inner.contains(&Event::Dot))
            .then(|| Derivation(inner.to_vec()))
    };
    if let (Some(first), Some(second)) = (inner(&derivations[0]), inner(&derivations[1])) {
        *derivations = [first, second];
    }
}
