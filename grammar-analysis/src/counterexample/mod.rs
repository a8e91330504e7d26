//! An example for every LR conflict, with both derivations.

mod ambiguity;
mod clashes;
mod contexts;
mod corners;
mod prefixes;
mod replay;
#[cfg(test)]
mod tests;

use std::ops::Range;

use self::ambiguity::Ambiguity;
use self::clashes::Clashes;
use self::corners::Corners;
use crate::lr::{Clash, ConflictGroup, ConflictKind, Items, Table};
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
    clashes: Clashes<'a>,
    corners: Corners<'a>,
}

impl<'a> Explainer<'a> {
    pub fn new(facts: Facts<'a>, table: &'a Table) -> Self {
        let corners = Corners::new(table.items(), facts.usefulness);
        Explainer { clashes: Clashes::new(facts, table), corners }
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
                let allowance = &mut budget.another(ambiguity_steps);
                match ambiguity::search(&self.clashes, &mut self.corners, group, allowance) {
                    Ok(Some(Ambiguity { clash, derivations })) => {
                        Counterexample { kind: Kind::Ambiguity, clash, derivations }
                    }
                    Ok(None) | Err(GaveUp) => {
                        let derivations = [
                            context.derivation(&self.clashes, 0)?,
                            context.derivation(&self.clashes, 1)?,
                        ];
                        Counterexample { kind: Kind::Lookahead, clash, derivations }
                    }
                }
            }
            None => {
                let clash = group.clashes[0];
                let mut alone = |side| {
                    let context =
                        contexts::search(&self.clashes, clash, [side == 0, side == 1], budget)?;
                    context.ok_or(GaveUp)?.derivation(&self.clashes, side)
                };
                Counterexample { kind: Kind::Merge, clash, derivations: [alone(0)?, alone(1)?] }
            }
        };
        drop_accepting_roots(self.clashes.table.items(), &mut example.derivations);
        while let Some(inner) = without_common_root(&example.derivations) {
            example.derivations = inner;
        }
        Ok(example)
    }

    /// A prefix after which both actions of some clash are right for its token.
    fn shared_context(
        &self,
        group: &ConflictGroup,
        budget: &mut Budget,
    ) -> Result<Option<(Clash, contexts::Context)>, GaveUp> {
        let needs_token = [group.kind == ConflictKind::ReduceReduce, true];
        for clash in self.clashes.clearest_first(group) {
            if let Some(context) = contexts::search(&self.clashes, clash, needs_token, budget)? {
                return Ok(Some((clash, context)));
            }
        }
        Ok(None)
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
    if let [Some(first), Some(second)] = derivations.each_ref().map(inner) {
        *derivations = [first, second];
    }
}

/// The subtrees that hold the dot and the token after it, if all around them is the same in both
/// trees. An example then starts at the smallest rule that shows the conflict.
fn without_common_root(derivations: &[Derivation; 2]) -> Option<[Derivation; 2]> {
    let [Derivation(first), Derivation(second)] = derivations;
    let [own, other] = [child_with_dot(first)?, child_with_dot(second)?];
    let is_common =
        first[..own.start] == second[..other.start] && first[own.end..] == second[other.end..];
    let inner = [Derivation(first[own].to_vec()), Derivation(second[other].to_vec())];
    let keeps_token = inner.iter().all(|it| !it.leaves().1.is_empty());
    (is_common && keeps_token).then_some(inner)
}

/// The events of the root's child that holds the dot, unless that is the dot itself.
fn child_with_dot(events: &[Event]) -> Option<Range<usize>> {
    let mut depth = 0;
    let mut start = 0;
    let mut has_dot = false;
    for (at, event) in events.iter().enumerate().skip(1) {
        match event {
            Event::Open(_) if depth == 0 => {
                start = at;
                depth = 1;
            }
            Event::Open(_) => depth += 1,
            Event::Dot | Event::Close if depth == 0 => return None,
            Event::Dot => has_dot = true,
            Event::Close if depth == 1 && has_dot => return Some(start..at + 1),
            Event::Close => depth -= 1,
            Event::Leaf(_) => {}
        }
    }
    None
}
