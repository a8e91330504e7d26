//! Reachable and live states with their shortest words, by breadth-first search in linear time.

use std::collections::VecDeque;

use index_vec::{IndexVec, index_vec};

use super::{FiniteAutomaton, LetterId, StateId, Transition};

/// The states that a search found, each with a shortest path to it.
#[derive(Debug)]
pub struct Reach {
    paths: IndexVec<StateId, Option<Path>>,
}

#[derive(Clone, Copy, Debug)]
struct Path {
    /// The number of letters that it reads.
    length: usize,
    /// `None` at a root of the search.
    last: Option<Transition>,
}

impl Reach {
    pub fn contains(&self, state: StateId) -> bool {
        self.paths[state].is_some()
    }

    pub(super) fn distance(&self, state: StateId) -> Option<usize> {
        self.paths[state].map(|path| path.length)
    }

    /// The letters of a shortest path to `state`.
    pub fn word(&self, state: StateId) -> Option<Vec<LetterId>> {
        let backwards =
            std::iter::successors(self.paths[state]?.last, |step| self.paths[step.source]?.last);
        let mut word: Vec<_> = backwards.filter_map(|step| step.letter).collect();
        word.reverse();
        Some(word)
    }
}

impl FiniteAutomaton {
    pub fn reachable(&self) -> Reach {
        self.search(&self.starts, self.transitions.iter().copied())
    }

    /// The states from which a final one is reached. Their words read backwards.
    pub fn live(&self) -> Reach {
        self.search(&self.finals, self.transitions.iter().map(Transition::reversed))
    }

    /// Follows `transitions` from `roots`. An ε-move adds no letter, so it jumps the queue.
    pub(super) fn search(
        &self,
        roots: &[StateId],
        transitions: impl Iterator<Item = Transition>,
    ) -> Reach {
        let mut leaving = index_vec![Vec::new(); self.states.len()];
        for transition in transitions {
            leaving[transition.source].push(transition);
        }
        let mut paths: IndexVec<StateId, _> = index_vec![None; self.states.len()];
        let empty = Path { length: 0, last: None };
        let mut queue: VecDeque<_> = roots.iter().map(|&root| (root, empty)).collect();
        while let Some((state, path)) = queue.pop_front() {
            if paths[state].is_some() {
                continue;
            }
            paths[state] = Some(path);
            for &step in &leaving[state] {
                let length = path.length + usize::from(step.letter.is_some());
                let longer = Path { length, last: Some(step) };
                match step.letter {
                    Some(_) => queue.push_back((step.target, longer)),
                    None => queue.push_front((step.target, longer)),
                }
            }
        }
        Reach { paths }
    }
}
