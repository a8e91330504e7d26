//! Finds nonterminals with the same alternatives, up to the names of others that are the same.

use std::collections::BTreeSet;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{Alternative, Draft, Meaning};
use crate::{Budget, GaveUp, NonterminalId, Symbol};

impl Draft<'_> {
    /// For each nonterminal, the first of its class, by partition refinement. Alternatives must
    /// also agree in `detail`, which stands for what the model does not hold.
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
                let shape =
                    |it: &Alternative| (renamed(&it.rhs, |it| leaders[it]), detail(rule, it));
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
        let leader = |it| {
            let start = starts.iter().find(|&&start| leader(start) == leader(it));
            if starts.contains(&it) { it } else { start.copied().unwrap_or(leader(it)) }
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

pub(super) fn renamed(
    symbols: &[Symbol],
    rename: impl Fn(NonterminalId) -> NonterminalId,
) -> Vec<Symbol> {
    symbols
        .iter()
        .map(|&symbol| symbol.nonterminal().map_or(symbol, |it| rename(it).into()))
        .collect()
}
