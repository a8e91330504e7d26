//! Whether a language is finite, from the strongly connected components of its useful states, in
//! linear time. Making the witness a shortest one takes up to one search for each state.

use grammar_analysis::Budget;

use super::{FiniteAutomaton, LetterId, StateId, Transition};

/// Whether a language is empty, finite or infinite, with a word that shows it.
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

/// The longest word that is read from a strongly connected component on.
#[derive(Clone, Copy, Default)]
struct LongestWord {
    length: usize,
    /// The transition by which its path leaves the component.
    exit: Option<Transition>,
}

/// An accepting run that goes round a cycle at the state `pivot`.
struct PumpableRun {
    /// The letters of the whole run, with one copy of the cycle.
    length: usize,
    pivot: StateId,
    cycle: Vec<LetterId>,
}

impl FiniteAutomaton {
    /// The answer is always exact. The word of an infinite language is a shortest one whose run
    /// has a cycle, or the shortest that was found within the budget.
    pub fn extent(&self, budget: &mut Budget) -> Extent {
        let useful = self.trim();
        if useful.finals.is_empty() {
            return Extent::Empty;
        }
        let numbers = useful.graph().component_numbers();
        let component = |state: StateId| numbers[state.index()];
        let (inner, mut outer): (Vec<Transition>, Vec<_>) =
            useful.transitions.iter().partition(|it| component(it.source) == component(it.target));
        if let Some(infinite) = useful.shortest_with_cycle(&inner, component, budget) {
            return infinite;
        }
        // No cycle reads a letter, so only the transitions between components add to a word. They
        // never lead to a higher number, so in this order each target is settled before its source.
        let mut best = vec![LongestWord::default(); useful.states.len()];
        outer.sort_by_key(|it| component(it.source));
        for step in outer {
            let length = best[component(step.target)].length + usize::from(step.letter.is_some());
            if length > best[component(step.source)].length {
                best[component(step.source)] = LongestWord { length, exit: Some(step) };
            }
        }
        let longest =
            useful.starts.iter().map(|&it| best[component(it)]).max_by_key(|it| it.length);
        let first = longest.and_then(|it| it.exit);
        let steps = std::iter::successors(first, |step| best[component(step.target)].exit);
        Extent::Finite { longest: steps.filter_map(|it| it.letter).collect() }
    }

    /// `None` if no cycle reads a letter. `inner` holds the transitions that stay in a component.
    fn shortest_with_cycle(
        &self,
        inner: &[Transition],
        component: impl Fn(StateId) -> usize,
        budget: &mut Budget,
    ) -> Option<Extent> {
        let reading = || inner.iter().filter(|it| it.letter.is_some());
        let mut has_cycle = vec![false; self.states.len()];
        for step in reading() {
            has_cycle[component(step.source)] = true;
        }
        let reachable = self.reachable();
        let live = self.live();
        // Each state on a cycle, after the length of the shortest accepted word that passes it.
        let mut pivots: Vec<_> = (self.states.indices().filter(|&it| has_cycle[component(it)]))
            .filter_map(|state| Some((reachable.distance(state)? + live.distance(state)?, state)))
            .collect();
        pivots.sort_unstable();
        let mut best: Option<PumpableRun> = None;
        for (around, pivot) in pivots {
            if let Some(best) = &best
                && (best.length <= around + 1 || budget.spend(8 * self.size()).is_err())
            {
                break;
            }
            let away = self.search(&[pivot], inner.iter().copied());
            let back = self.search(&[pivot], inner.iter().map(Transition::reversed));
            let cycles = reading().filter_map(|step| {
                Some((away.distance(step.source)? + 1 + back.distance(step.target)?, step))
            });
            let (length, step) = cycles.min_by_key(|&(length, _)| length)?;
            if best.as_ref().is_none_or(|best| around + length < best.length) {
                let cycle = away.word(step.source)?.into_iter().chain(step.letter);
                let cycle = cycle.chain(back.word(step.target)?.into_iter().rev());
                best = Some(PumpableRun { length: around + length, pivot, cycle: cycle.collect() });
            }
        }
        let PumpableRun { pivot, cycle, .. } = best?;
        let suffix = live.word(pivot)?.into_iter().rev().collect();
        Some(Extent::Infinite { prefix: reachable.word(pivot)?, cycle, suffix })
    }
}
