//! Finds nonterminals with the same alternatives, up to the names of others that are the same.

use std::collections::BTreeSet;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::draft::renamed;
use super::{Alternative, Draft, Meaning};
use crate::{Budget, GaveUp, NonterminalId};

impl Draft<'_> {
    /// For each nonterminal its leader, which is the first one that is identical to it. Found by
    /// partition refinement. Alternatives must also agree in `detail`, by which a caller compares
    /// what the model does not hold.
    pub fn identical<D: Ord + std::hash::Hash>(
        &self,
        detail: impl Fn(NonterminalId, &Alternative) -> D,
        budget: &mut Budget,
    ) -> Result<IndexVec<NonterminalId, NonterminalId>, GaveUp> {
        let mut leaders: IndexVec<_, _> =
            self.rules.iter().map(|_| NonterminalId::new(0)).collect();
        loop {
            budget.spend(self.size())?;
            let mut classes = FxHashMap::default();
            let refined = self.rules.iter_enumerated().map(|(rule, alternatives)| {
                let shape = |alternative: &Alternative| {
                    (renamed(&alternative.rhs, |used| leaders[used]), detail(rule, alternative))
                };
                let shapes: BTreeSet<_> = alternatives.iter().map(shape).collect();
                if shapes.is_empty() {
                    rule
                } else {
                    *classes.entry((leaders[rule], shapes)).or_insert(rule)
                }
            });
            let refined: IndexVec<_, _> = refined.collect();
            if refined == leaders {
                return Ok(leaders);
            }
            leaders = refined;
        }
    }

    /// Replaces each nonterminal by its leader. A start symbol stays, since callers know its name.
    pub fn merge(&mut self, leader: impl Fn(NonterminalId) -> NonterminalId) {
        let starts: Vec<_> = self.starts().collect();
        let leader = |rule| {
            let start = starts.iter().find(|&&start| leader(start) == leader(rule));
            if starts.contains(&rule) { rule } else { start.copied().unwrap_or(leader(rule)) }
        };
        for (rule, alternatives) in self.rules.iter_mut_enumerated() {
            alternatives.retain(|_| leader(rule) == rule);
            for alternative in alternatives {
                let rhs = renamed(&alternative.rhs, leader);
                if rhs != alternative.rhs {
                    if let Meaning::Same(of) = alternative.meaning {
                        alternative.meaning = Meaning::Renamed { of, needs_precedence: true };
                    }
                    alternative.rhs = rhs;
                }
            }
        }
    }
}
