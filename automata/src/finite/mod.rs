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
mod lists;
mod minimize;
mod moves;
pub(crate) mod names;
#[cfg(test)]
mod oracle_tests;
mod pairs;
mod subsets;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod words;

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, define_index_type, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

pub use compare::{Comparison, Relation};
pub use dfa::Dfa;
pub use extent::Extent;
pub use pairs::PairTable;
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
    Silent(TransitionId),
    Competing { earlier: TransitionId, later: TransitionId },
}

/// The states that a search found, each with its number of letters and its last transition.
#[derive(Debug)]
pub struct Reach(IndexVec<StateId, Option<(usize, Option<Transition>)>>);

impl Reach {
    pub fn contains(&self, state: StateId) -> bool {
        self.0[state].is_some()
    }

    fn distance(&self, state: StateId) -> Option<usize> {
        self.0[state].map(|(length, _)| length)
    }

    /// The letters of a shortest path to `state`.
    pub fn word(&self, state: StateId) -> Option<Vec<LetterId>> {
        let backwards = std::iter::successors(self.0[state]?.1, |step| self.0[step.source]?.1);
        let mut word: Vec<_> = backwards.filter_map(|step| step.letter).collect();
        word.reverse();
        Some(word)
    }
}

impl FiniteAutomaton {
    pub fn add_transition(&mut self, source: StateId, letter: Option<LetterId>, target: StateId) {
        self.transitions.push(Transition { source, letter, target });
    }

    /// The same automaton, whose alphabet goes on with those of `letters` that it lacked.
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
        let numbers: FxHashMap<_, _> = letters.iter().zip(letters.indices()).collect();
        let mut result = Self { letters: letters.clone(), ..self.clone() };
        for transition in &mut result.transitions {
            transition.letter = transition.letter.map(|it| numbers[&self.letters[it]]);
        }
        result
    }

    pub(crate) fn size(&self) -> usize {
        self.states.len() + self.transitions.len()
    }

    pub fn reachable(&self) -> Reach {
        self.search(&self.starts, self.transitions.iter().copied())
    }

    /// The states from which a final one is reached. Their words read backwards.
    pub fn live(&self) -> Reach {
        self.search(&self.finals, self.transitions.iter().map(Transition::reversed))
    }

    /// Breadth first, where ε-moves cost nothing.
    fn search(&self, roots: &[StateId], transitions: impl Iterator<Item = Transition>) -> Reach {
        let mut leaving = index_vec![Vec::new(); self.states.len()];
        transitions.for_each(|transition| leaving[transition.source].push(transition));
        let mut found: IndexVec<StateId, _> = index_vec![None; self.states.len()];
        let mut queue: VecDeque<_> = roots.iter().map(|&root| (root, 0, None)).collect();
        while let Some((state, length, by)) = queue.pop_front() {
            if found[state].is_none() {
                found[state] = Some((length, by));
                for &step in &leaving[state] {
                    match step.letter {
                        Some(_) => queue.push_back((step.target, length + 1, Some(step))),
                        None => queue.push_front((step.target, length, Some(step))),
                    }
                }
            }
        }
        Reach(found)
    }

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
