//! Finite automata with ε-moves, and what can be said of their states. Two automata share a letter
//! if it has the same name in both.

mod cleanup;
mod combine;
mod compare;
mod dfa;
mod extent;
mod grammar;
#[cfg(test)]
mod law_tests;
pub(crate) mod letters;
mod lists;
mod minimize;
mod moves;
pub(crate) mod names;
#[cfg(test)]
mod oracle_tests;
mod pairs;
mod reach;
mod subsets;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod words;

use fixedbitset::FixedBitSet;
use grammar_analysis::graph::{Edges, Graph};
use index_vec::{IndexVec, define_index_type};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

pub use compare::{Comparison, Relation};
pub use dfa::Dfa;
pub use extent::Extent;
pub use pairs::PairTable;
pub use reach::Reach;
pub use subsets::SubsetTable;

define_index_type! { pub struct StateId = u32; }
define_index_type! { pub struct LetterId = u32; }
define_index_type! { pub struct TransitionId = u32; }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub source: StateId,
    /// `None` for an ε-move.
    pub letter: Option<LetterId>,
    pub target: StateId,
}

impl Transition {
    fn reversed(&self) -> Self {
        Transition { source: self.target, target: self.source, ..*self }
    }
}

/// A nondeterministic automaton, which may have ε-moves and any number of start states.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FiniteAutomaton {
    pub states: IndexVec<StateId, SmolStr>,
    pub letters: IndexVec<LetterId, SmolStr>,
    pub starts: Vec<StateId>,
    pub finals: Vec<StateId>,
    pub transitions: IndexVec<TransitionId, Transition>,
}

/// A transition that a deterministic automaton cannot have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// An ε-move.
    Silent(TransitionId),
    /// `later` has the source and the letter of `earlier`, but another target.
    Competing { earlier: TransitionId, later: TransitionId },
}

impl FiniteAutomaton {
    pub fn add_transition(&mut self, source: StateId, letter: Option<LetterId>, target: StateId) {
        self.transitions.push(Transition { source, letter, target });
    }

    /// The same automaton, with those of `letters` that it lacks added at the end of its alphabet.
    pub fn widen<'a>(&self, letters: impl IntoIterator<Item = &'a SmolStr>) -> Self {
        let mut known: FxHashSet<&SmolStr> = self.letters.iter().collect();
        let mut wider = self.clone();
        wider.letters.extend(letters.into_iter().filter(|it| known.insert(it)).cloned());
        wider
    }

    pub fn final_set(&self) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.states.len());
        set.extend(self.finals.iter().map(|it| it.index()));
        set
    }

    /// The same automaton with its letters numbered as in `letters`, which holds them all.
    fn over(&self, letters: &IndexVec<LetterId, SmolStr>) -> Self {
        let numbers = letters::by_name(letters);
        let mut result = Self { letters: letters.clone(), ..self.clone() };
        for transition in &mut result.transitions {
            transition.letter = transition.letter.map(|it| numbers[&self.letters[it]]);
        }
        result
    }

    pub(crate) fn size(&self) -> usize {
        self.states.len() + self.transitions.len()
    }

    /// The states and transitions as a directed graph, without the letters.
    pub(crate) fn graph(&self) -> Graph {
        let mut edges = Edges::default();
        for transition in &self.transitions {
            edges.add(transition.source.index(), transition.target.index());
        }
        edges.into_graph(self.states.len())
    }

    /// The transitions that make it nondeterministic, in order.
    pub fn choices(&self) -> Vec<Choice> {
        let mut first = FxHashMap::default();
        let choices = self.transitions.iter_enumerated().filter_map(|(later, transition)| {
            let Some(letter) = transition.letter else { return Some(Choice::Silent(later)) };
            let earlier = *first.entry((transition.source, letter)).or_insert(later);
            (self.transitions[earlier].target != transition.target)
                .then_some(Choice::Competing { earlier, later })
        });
        choices.collect()
    }

    pub fn is_deterministic(&self) -> bool {
        self.starts.len() <= 1 && self.choices().is_empty()
    }

    /// Whether every state has a move on every letter.
    pub fn is_complete(&self) -> bool {
        let moves: FxHashSet<_> =
            self.transitions.iter().filter_map(|it| Some((it.source, it.letter?))).collect();
        moves.len() == self.states.len() * self.letters.len()
    }
}
