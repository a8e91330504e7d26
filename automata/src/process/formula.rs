//! A Hennessy–Milner formula of least depth that tells two processes apart, read off the
//! attacker's strategy. As Martens and Groote (2023) do, it leaves out each reply that an earlier
//! part already refutes.

use grammar_analysis::{Budget, GaveUp};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::strategy::{Position, Thrust};
use super::{Difference, Side};
use crate::intern::Intern;

/// `⟨action⟩` before a conjunction for an attack on the left, `[action]` before a disjunction for
/// one on the right.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Modality<'a> {
    side: Side,
    action: &'a str,
    /// Indices into [`Formula::modalities`].
    parts: Vec<usize>,
}

/// A formula in which equal parts are stored once, since its text can be exponentially longer.
#[derive(Debug)]
pub struct Formula<'a> {
    /// Each comes after its parts, and the last is the whole formula.
    modalities: IndexSet<Modality<'a>, FxBuildHasher>,
}

impl<'a> Difference<'a> {
    /// A formula that is true of the left process and false of the right one.
    pub fn formula(&self, budget: &mut Budget) -> Result<Formula<'a>, GaveUp> {
        let unfolding = &self.search.unfolding;
        let mut modalities = IndexSet::default();
        let mut known = FxHashMap::<Position, usize>::default();
        // A position comes up twice: first without its thrust, and again after its outcomes.
        let mut pending = vec![(self.start(), None)];
        while let Some((position, thrust)) = pending.pop() {
            if let Some(Thrust { side, step, outcomes }) = thrust {
                let mut parts: Vec<_> = outcomes.iter().map(|it| known[it]).collect();
                parts.sort_unstable();
                parts.dedup();
                let action = unfolding.action(step.action);
                known.insert(position, modalities.intern(Modality { side, action, parts }));
            } else if !known.contains_key(&position) {
                budget.spend(position.iter().map(|&state| unfolding.leaving(state).len()).sum())?;
                let thrust = self.essentials(self.thrust(position));
                let outcomes = thrust.outcomes.clone();
                pending.push((position, Some(thrust)));
                pending.extend(outcomes.into_iter().rev().map(|it| (it, None)));
            }
        }
        Ok(Formula { modalities })
    }

    /// Drops the outcomes that need no part of their own: a formula of depth n that refutes one
    /// reply refutes all that `~n` relates to it.
    fn essentials(&self, mut thrust: Thrust) -> Thrust {
        let mut refuted = IndexSet::<_, FxBuildHasher>::default();
        thrust.outcomes.retain(|&outcome| {
            let [_, reply] = thrust.side.first(outcome);
            let depth = self.separation(outcome);
            refuted.insert((depth, self.search.refinement.class(reply, depth)))
        });
        thrust
    }
}

impl Formula<'_> {
    /// Such as `⟨a⟩(⟨b⟩tt ∧ [c]ff)`. Past `most` bytes it ends in an ellipsis.
    pub fn text(&self, most: usize) -> String {
        enum Piece {
            Text(&'static str),
            Part(usize),
        }
        let mut text = String::new();
        let mut pending = vec![Piece::Part(self.modalities.len() - 1)];
        while let Some(piece) = pending.pop() {
            let Modality { side, action, parts } = match piece {
                _ if text.len() > most => return text + "…",
                Piece::Part(part) => &self.modalities[part],
                Piece::Text(piece) => {
                    text += piece;
                    continue;
                }
            };
            let [open, close, connective, unit] = match side {
                Side::Left => ["⟨", "⟩", " ∧ ", "tt"],
                Side::Right => ["[", "]", " ∨ ", "ff"],
            };
            text.extend([open, action, close]);
            match parts[..] {
                [] => text += unit,
                [only] => pending.push(Piece::Part(only)),
                [first, ref others @ ..] => {
                    text += "(";
                    pending.push(Piece::Text(")"));
                    for &part in others.iter().rev() {
                        pending.extend([Piece::Part(part), Piece::Text(connective)]);
                    }
                    pending.push(Piece::Part(first));
                }
            }
        }
        text
    }
}
