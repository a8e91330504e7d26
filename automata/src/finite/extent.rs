//! Whether a language is finite, from the strongly connected components of its useful states, in
//! linear time. Making the witness a shortest one takes up to one search for each state.

use grammar_analysis::Budget;
use grammar_analysis::graph::Edges;

use super::{FiniteAutomaton, LetterId, StateId, Transition};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Extent {
    Empty,
    Finite {
        longest: Vec<LetterId>,
    },
    /// The cycle is not empty, and the word is accepted with any number of copies of it.
    Infinite {
        prefix: Vec<LetterId>,
        cycle: Vec<LetterId>,
        suffix: Vec<LetterId>,
    },
}

impl FiniteAutomaton {
    /// The answer is always exact. The word of an infinite language is a shortest one whose run
    /// has a cycle, or the shortest that was found within the budget.
    pub fn extent(&self, budget: &mut Budget) -> Extent {
        let useful = self.trim();
        if useful.finals.is_empty() {
            return Extent::Empty;
        }
        let mut edges = Edges::default();
        useful.transitions.iter().for_each(|it| edges.add(it.source.index(), it.target.index()));
        let numbers = edges.into_graph(useful.states.len()).component_numbers();
        let component = |state: StateId| numbers[state.index()];
        let (inner, mut outer): (Vec<Transition>, Vec<_>) =
            useful.transitions.iter().partition(|it| component(it.source) == component(it.target));
        if let Some(infinite) = useful.shortest_with_cycle(&inner, component, budget) {
            return infinite;
        }
        // For each component, the length of its longest word and how that begins.
        let mut best: Vec<(usize, Option<Transition>)> = vec![(0, None); useful.states.len()];
        outer.sort_by_key(|it| component(it.source));
        for step in outer {
            let length = best[component(step.target)].0 + usize::from(step.letter.is_some());
            if length > best[component(step.source)].0 {
                best[component(step.source)] = (length, Some(step));
            }
        }
        let first = useful.starts.iter().map(|&it| best[component(it)]).max_by_key(|it| it.0);
        let steps =
            std::iter::successors(first.and_then(|it| it.1), |it| best[component(it.target)].1);
        Extent::Finite { longest: steps.filter_map(|it| it.letter).collect() }
    }

    fn shortest_with_cycle(
        &self,
        inner: &[Transition],
        component: impl Fn(StateId) -> usize,
        budget: &mut Budget,
    ) -> Option<Extent> {
        let reading = || inner.iter().filter(|it| it.letter.is_some());
        let mut has_cycle = vec![false; self.states.len()];
        reading().for_each(|it| has_cycle[component(it.source)] = true);
        let reachable = self.reachable();
        let live = self.live();
        let mut pivots: Vec<_> = (self.states.indices().filter(|&it| has_cycle[component(it)]))
            .filter_map(|it| Some((reachable.distance(it)? + live.distance(it)?, it)))
            .collect();
        pivots.sort_unstable();
        let mut best: Option<(usize, StateId, Vec<LetterId>)> = None;
        for (around, pivot) in pivots {
            if best
                .as_ref()
                .is_some_and(|it| it.0 <= around + 1 || budget.spend(8 * self.size()).is_err())
            {
                break;
            }
            let away = self.search(&[pivot], inner.iter().copied());
            let back = self.search(&[pivot], inner.iter().map(Transition::reversed));
            let (length, step) = reading()
                .filter_map(|it| {
                    Some((away.distance(it.source)? + 1 + back.distance(it.target)?, it))
                })
                .min_by_key(|it| it.0)?;
            if best.as_ref().is_none_or(|it| around + length < it.0) {
                let cycle = away.word(step.source)?.into_iter().chain(step.letter);
                let cycle = cycle.chain(back.word(step.target)?.into_iter().rev());
                best = Some((around + length, pivot, cycle.collect()));
            }
        }
        let (_, pivot, cycle) = best?;
        let suffix = live.word(pivot)?.into_iter().rev().collect();
        Some(Extent::Infinite { prefix: reachable.word(pivot)?, cycle, suffix })
    }
}
