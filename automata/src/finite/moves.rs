//! Moves of whole sets of states, and with them membership: O(transitions) for each letter read
//! (Thompson, 1968).

use fixedbitset::FixedBitSet;
use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, index_vec};

use super::lists::Lists;
use super::{FiniteAutomaton, LetterId, StateId};

/// The state at the other end of a transition, with the letter that is read on the way.
#[derive(Clone, Copy)]
pub(super) struct Neighbor {
    pub letter: LetterId,
    pub state: StateId,
}

/// An automaton's transitions by their source.
pub(super) struct Moves {
    pub reading: Lists<Neighbor>,
    /// The targets of the ε-moves.
    pub silent: Lists<StateId>,
    finals: FixedBitSet,
    /// Scratch space for [`Moves::close`], which leaves it empty.
    seen: FixedBitSet,
}

impl Moves {
    pub fn new(automaton: &FiniteAutomaton) -> Self {
        let count = automaton.states.len();
        let all = automaton.transitions.iter();
        let reading = all.clone().filter_map(|step| {
            Some((step.source, Neighbor { letter: step.letter?, state: step.target }))
        });
        let silent = all.filter(|it| it.letter.is_none()).map(|it| (it.source, it.target));
        Moves {
            reading: Lists::grouped(count, reading),
            silent: Lists::grouped(count, silent),
            finals: automaton.final_set(),
            seen: FixedBitSet::with_capacity(count),
        }
    }

    pub fn accepts(&self, set: &[StateId]) -> bool {
        set.iter().any(|it| self.finals.contains(it.index()))
    }

    /// Turns `states` into their sorted ε-closure.
    pub fn close(&mut self, states: &mut Vec<StateId>, budget: &mut Budget) -> Result<(), GaveUp> {
        let mut steps = states.len();
        states.retain(|it| !self.seen.put(it.index()));
        let mut visited = 0;
        while let Some(&state) = states.get(visited) {
            visited += 1;
            steps += self.silent[state].len();
            states.extend(self.silent[state].iter().filter(|it| !self.seen.put(it.index())));
        }
        for state in states.iter() {
            self.seen.remove(state.index());
        }
        states.sort_unstable();
        budget.spend(steps)
    }

    pub fn closure(
        &mut self,
        states: &[StateId],
        budget: &mut Budget,
    ) -> Result<Vec<StateId>, GaveUp> {
        let mut closure = states.to_vec();
        self.close(&mut closure, budget).map(|()| closure)
    }

    /// The ε-closure of the states that `letter` leads to from `states`.
    pub fn step(
        &mut self,
        states: &[StateId],
        letter: LetterId,
        budget: &mut Budget,
    ) -> Result<Vec<StateId>, GaveUp> {
        let moves = states.iter().flat_map(|&state| &self.reading[state]);
        budget.spend(1 + states.len() + moves.clone().count())?;
        let mut targets = moves.filter(|it| it.letter == letter).map(|it| it.state).collect();
        self.close(&mut targets, budget).map(|()| targets)
    }

    /// [`Moves::step`] on every letter at once.
    pub fn fan_out(
        &mut self,
        states: &[StateId],
        fan: &mut Fan,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        fan.fill(states.iter().map(|&state| &self.reading[state]));
        for &letter in &fan.letters {
            self.close(&mut fan.states[letter], budget)?;
        }
        Ok(())
    }
}

/// A reusable buffer that groups states by letter. Letters that do not occur cost nothing.
pub(super) struct Fan {
    /// The letters that have states, in order.
    pub letters: Vec<LetterId>,
    pub states: IndexVec<LetterId, Vec<StateId>>,
}

impl Fan {
    pub fn new(letters: usize) -> Self {
        Fan { letters: Vec::new(), states: index_vec![Vec::new(); letters] }
    }

    /// Replaces the contents with the neighbors in `lists`.
    pub fn fill<'a>(&mut self, lists: impl Iterator<Item = &'a [Neighbor]>) {
        for letter in self.letters.drain(..) {
            self.states[letter].clear();
        }
        for list in lists {
            for &Neighbor { letter, state } in list {
                if self.states[letter].is_empty() {
                    self.letters.push(letter);
                }
                self.states[letter].push(state);
            }
        }
        self.letters.sort_unstable();
    }
}

impl FiniteAutomaton {
    /// The states that ε-moves lead to from `states`, and those themselves, in order.
    pub fn closure(&self, states: &[StateId], budget: &mut Budget) -> Result<Vec<StateId>, GaveUp> {
        Moves::new(self).closure(states, budget)
    }

    /// How many letters of `word` it can read, and the states that it can be in after them.
    pub fn furthest(
        &self,
        word: &[LetterId],
        budget: &mut Budget,
    ) -> Result<(usize, Vec<StateId>), GaveUp> {
        let mut moves = Moves::new(self);
        let mut set = moves.closure(&self.starts, budget)?;
        for (read, &letter) in word.iter().enumerate() {
            let next = moves.step(&set, letter, budget)?;
            if next.is_empty() {
                return Ok((read, set));
            }
            set = next;
        }
        Ok((word.len(), set))
    }

    pub fn accepts(&self, word: &[LetterId], budget: &mut Budget) -> Result<bool, GaveUp> {
        let (read, set) = self.furthest(word, budget)?;
        Ok(read == word.len() && self.finals.iter().any(|it| set.binary_search(it).is_ok()))
    }

    /// The states that it can be in at first and after each letter, up to the first empty set.
    pub fn run(&self, word: &[LetterId], budget: &mut Budget) -> Result<Vec<Vec<StateId>>, GaveUp> {
        let mut moves = Moves::new(self);
        let mut sets = vec![moves.closure(&self.starts, budget)?];
        for (read, &letter) in word.iter().enumerate() {
            if sets[read].is_empty() {
                break;
            }
            sets.push(moves.step(&sets[read], letter, budget)?);
        }
        Ok(sets)
    }
}
