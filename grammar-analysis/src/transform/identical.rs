//! Finds nonterminals with the same alternatives, up to the names of others that are the same.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::draft::{renamed, size};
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
        let together = self.rules.iter().map(|_| NonterminalId::new(0)).collect();
        // The symbols alone set most rules apart, and details cost far more.
        let by_symbols = self.refine(together, |_, _| (), budget)?;
        self.refine(by_symbols, detail, budget)
    }

    fn refine<D: Ord + std::hash::Hash>(
        &self,
        mut leaders: IndexVec<NonterminalId, NonterminalId>,
        detail: impl Fn(NonterminalId, &Alternative) -> D,
        budget: &mut Budget,
    ) -> Result<IndexVec<NonterminalId, NonterminalId>, GaveUp> {
        loop {
            budget.spend(self.rules.len())?;
            let mut class_sizes: IndexVec<NonterminalId, usize> =
                leaders.iter().map(|_| 0).collect();
            leaders.iter().for_each(|&leader| class_sizes[leader] += 1);
            let mut classes = FxHashMap::default();
            let mut refined = IndexVec::with_capacity(leaders.len());
            for (rule, alternatives) in self.rules.iter_enumerated() {
                if alternatives.is_empty() || class_sizes[leaders[rule]] == 1 {
                    refined.push(rule);
                    continue;
                }
                budget.spend(size(alternatives))?;
                let shape = |alternative: &Alternative| {
                    (renamed(&alternative.rhs, |used| leaders[used]), detail(rule, alternative))
                };
                let mut shapes: Vec<_> = alternatives.iter().map(shape).collect();
                shapes.sort_unstable();
                shapes.dedup();
                refined.push(*classes.entry((leaders[rule], shapes)).or_insert(rule));
            }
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
                let mut used = alternative.rhs.iter().filter_map(|symbol| symbol.nonterminal());
                if used.any(|rule| leader(rule) != rule) {
                    if let Meaning::Same(of) = alternative.meaning {
                        alternative.meaning = Meaning::Renamed { of, needs_precedence: true };
                    }
                    alternative.rhs = renamed(&alternative.rhs, leader);
                }
            }
        }
    }
}
