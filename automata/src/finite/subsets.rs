//! The subset construction (Rabin and Scott, 1959), on the reachable sets only. There can be 2ⁿ.

use grammar_analysis::{Budget, GaveUp};

use super::lists::{Lists, SetNumbers};
use super::moves::{Fan, Moves};
use super::{Dfa, FiniteAutomaton, StateId};

/// What a state costs beside its members and its row, in words of memory.
const STEPS_PER_STATE: usize = 8;

/// A deterministic automaton whose states are numbered breadth first, with the set that each stands
/// for. The empty set is left out, unless it is the start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SubsetTable {
    pub dfa: Dfa,
    sets: Lists<StateId>,
}

impl SubsetTable {
    pub fn members(&self, state: StateId) -> &[StateId] {
        &self.sets[state]
    }
}

impl FiniteAutomaton {
    pub fn subset_table(&self, budget: &mut Budget) -> Result<SubsetTable, GaveUp> {
        budget.spend(self.size())?;
        let mut moves = Moves::new(self);
        let mut fan = Fan::new(self.letters.len());
        let mut numbers = SetNumbers::default();
        let start = moves.closure(&self.starts, budget)?;
        let mut dfa = Dfa::new(self.letters.clone(), moves.accepts(&start));
        let mut source = numbers.number(&start);
        while source.index() < dfa.state_count() {
            moves.fan_out(&numbers.sets[source], &mut fan, budget)?;
            for &letter in &fan.letters {
                let target = numbers.number(&fan.states[letter]);
                if target.index() == dfa.state_count() {
                    budget.spend(STEPS_PER_STATE + self.letters.len())?;
                    dfa.add_state(moves.accepts(&fan.states[letter]));
                }
                dfa.set_move(source, letter, target);
            }
            source += 1;
        }
        Ok(SubsetTable { dfa, sets: numbers.sets })
    }

    pub fn to_dfa(&self, budget: &mut Budget) -> Result<Dfa, GaveUp> {
        Ok(self.subset_table(budget)?.dfa)
    }

    /// States are called `{p,q}`, or keep their names if the automaton is deterministic already.
    pub fn determinize(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let table = self.subset_table(budget)?;
        let is_deterministic = self.is_deterministic();
        Ok(table.dfa.to_automaton().renamed(|state| match table.members(state) {
            &[only] if is_deterministic => Some(self.states[only].clone()),
            set => self.set_name(set),
        }))
    }

    /// The complement over its own letters. For a larger alphabet, [`FiniteAutomaton::widen`]
    /// first.
    pub fn complement(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut result = self.determinize(budget)?.complete(budget)?;
        result.finals = result.final_set().zeroes().map(StateId::new).collect();
        Ok(result)
    }
}
