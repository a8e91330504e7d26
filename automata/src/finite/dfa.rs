//! Deterministic automata as one table, without names for their states.

use fixedbitset::FixedBitSet;
use index_vec::IndexVec;
use smol_str::SmolStr;

use super::{FiniteAutomaton, LetterId, StateId, Transition, names};

/// Stands in the table where a state has no move on a letter.
const MISSING: u32 = u32::MAX;

/// A deterministic automaton, which may be partial. It always has the state [`Dfa::START`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    letters: IndexVec<LetterId, SmolStr>,
    /// A row for each state, with a column for each letter.
    targets: Vec<u32>,
    finals: FixedBitSet,
}

impl Dfa {
    pub const START: StateId = StateId::from_raw_unchecked(0);

    /// Only the start state, without moves.
    pub fn new(letters: IndexVec<LetterId, SmolStr>, accepts_empty_word: bool) -> Self {
        let mut dfa = Dfa { letters, targets: Vec::new(), finals: FixedBitSet::new() };
        dfa.add_state(accepts_empty_word);
        dfa
    }

    pub fn add_state(&mut self, is_final: bool) -> StateId {
        let state = self.state_count();
        self.targets.resize(self.targets.len() + self.letters.len(), MISSING);
        self.finals.grow(state + 1);
        self.finals.set(state, is_final);
        StateId::new(state)
    }

    pub fn set_move(&mut self, source: StateId, letter: LetterId, target: StateId) {
        self.targets[source.index() * self.letters.len() + letter.index()] = target.raw();
    }

    pub fn letters(&self) -> &IndexVec<LetterId, SmolStr> {
        &self.letters
    }

    pub fn state_count(&self) -> usize {
        self.finals.len()
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + Clone + use<> {
        (0..self.state_count()).map(StateId::new)
    }

    pub fn is_final(&self, state: StateId) -> bool {
        self.finals.contains(state.index())
    }

    pub fn next(&self, state: StateId, letter: LetterId) -> Option<StateId> {
        let target = self.targets[state.index() * self.letters.len() + letter.index()];
        (target != MISSING).then(|| StateId::from_raw(target))
    }

    /// The letter and target of each move from `state`, in the order of the letters.
    pub fn moves(&self, state: StateId) -> impl Iterator<Item = (LetterId, StateId)> + Clone {
        let letters = (0..self.letters.len()).map(LetterId::new);
        letters.filter_map(move |letter| Some((letter, self.next(state, letter)?)))
    }

    pub fn accepts(&self, word: &[LetterId]) -> bool {
        let end = word.iter().try_fold(Dfa::START, |state, &letter| self.next(state, letter));
        end.is_some_and(|it| self.is_final(it))
    }

    /// Missing moves, if there are any, lead to a new last state.
    pub fn complete(mut self) -> Self {
        if self.targets.contains(&MISSING) {
            let trap = self.add_state(false).raw();
            for target in self.targets.iter_mut().filter(|it| **it == MISSING) {
                *target = trap;
            }
        }
        self
    }

    pub fn complement(self) -> Self {
        let mut complete = self.complete();
        complete.finals.toggle_range(..);
        complete
    }

    /// The states keep their numbers, and are called `q0`, `q1` and so on.
    pub fn to_automaton(&self) -> FiniteAutomaton {
        let leaving = |source| {
            let moves = self.moves(source);
            moves.map(move |(letter, target)| Transition { source, letter: Some(letter), target })
        };
        FiniteAutomaton {
            states: names::numbered(self.state_count()),
            letters: self.letters.clone(),
            starts: vec![Dfa::START],
            finals: self.finals.ones().map(StateId::new).collect(),
            transitions: self.states().flat_map(leaving).collect(),
        }
    }
}
