//! Finite automata with ε-moves, and what can be said of their states.

use std::collections::VecDeque;

use index_vec::{IndexVec, define_index_type, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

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

    /// The letters of a shortest path to `state`.
    pub fn word(&self, state: StateId) -> Option<Vec<LetterId>> {
        let backwards = std::iter::successors(self.0[state]?.1, |step| self.0[step.source]?.1);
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
        let reversed = self.transitions.iter().map(|it| Transition {
            source: it.target,
            target: it.source,
            ..*it
        });
        self.search(&self.finals, reversed)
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

    /// Whether every state has a move on every letter.
    pub fn is_complete(&self) -> bool {
        let moves: FxHashSet<_> =
            self.transitions.iter().filter_map(|it| Some((it.source, it.letter?))).collect();
        moves.len() == self.states.len() * self.letters.len()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn random_automaton(seed: u64) -> FiniteAutomaton {
        let mut random = fastrand::Rng::with_seed(seed);
        let transitions = (0..random.usize(..10)).map(|_| Transition {
            source: StateId::new(random.usize(..5)),
            letter: Some(random.usize(..3)).filter(|&it| it < 2).map(LetterId::new),
            target: StateId::new(random.usize(..5)),
        });
        FiniteAutomaton {
            states: index_vec![SmolStr::default(); 5],
            letters: index_vec!["a".into(), "b".into()],
            starts: vec![StateId::new(0)],
            finals: vec![StateId::new(4)],
            transitions: transitions.collect(),
        }
    }

    fn run(automaton: &FiniteAutomaton, from: StateId, word: &[LetterId]) -> BTreeSet<StateId> {
        let step = |states: &BTreeSet<StateId>, letter| -> BTreeSet<_> {
            let moves = automaton
                .transitions
                .iter()
                .filter(|it| it.letter == letter && states.contains(&it.source));
            moves.map(|it| it.target).collect()
        };
        let close = |states| (0..5).fold(states, |states, _| &states | &step(&states, None));
        word.iter().fold(close(BTreeSet::from([from])), |states, &letter| {
            close(step(&states, Some(letter)))
        })
    }

    #[test]
    fn agrees_with_running_every_short_word() {
        let spell =
            |length, bits: usize| (0..length).map(|at| LetterId::new(bits >> at & 1)).collect();
        let words: Vec<Vec<_>> =
            (0..5).flat_map(|n| (0..1 << n).map(move |bits| spell(n, bits))).collect();
        for automaton in (0..300).map(random_automaton) {
            let (start, end) = (automaton.starts[0], automaton.finals[0]);
            for state in automaton.states.indices() {
                let shortest =
                    words.iter().find(|word| run(&automaton, start, word).contains(&state));
                let found = automaton.reachable().word(state);
                assert_eq!(found.as_ref().map(Vec::len), shortest.map(Vec::len));
                assert!(found.is_none_or(|word| run(&automaton, start, &word).contains(&state)));
                let is_live = words.iter().any(|word| run(&automaton, state, word).contains(&end));
                assert_eq!(automaton.live().contains(state), is_live);
            }
        }
    }
}
