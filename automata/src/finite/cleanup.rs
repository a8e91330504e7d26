//! Changes that keep both the language and the names of the states.

use grammar_analysis::{Budget, GaveUp};
use index_vec::IndexVec;

use super::moves::{Fan, Moves};
use super::{FiniteAutomaton, LetterId, StateId, Transition};

impl FiniteAutomaton {
    /// Each state takes over the moves and the finality of its ε-closure, and keeps its number.
    /// That can square the number of transitions.
    pub fn remove_silent_moves(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut moves = Moves::new(self);
        let mut fan = Fan::new(self.letters.len());
        let mut result = Self { finals: Vec::new(), transitions: IndexVec::new(), ..self.clone() };
        for source in self.states.indices() {
            let closure = moves.closure(&[source], budget)?;
            if moves.accepts(&closure) {
                result.finals.push(source);
            }
            fan.fill(closure.iter().map(|&state| &moves.reading[state]));
            for &letter in &fan.letters {
                let targets = &mut fan.states[letter];
                budget.spend(3 * targets.len())?;
                targets.sort_unstable();
                targets.dedup();
                for &target in targets.iter() {
                    result.add_transition(source, Some(letter), target);
                }
            }
        }
        Ok(result)
    }

    /// Removes unreachable and dead states. If the language is empty, one start state stays.
    pub fn trim(&self) -> Self {
        let reachable = self.reachable();
        let live = self.live();
        let mut result = Self { letters: self.letters.clone(), ..Self::default() };
        let images: IndexVec<StateId, _> = (self.states.iter_enumerated())
            .map(|(state, name)| {
                let is_useful = reachable.contains(state) && live.contains(state);
                is_useful.then(|| result.states.push(name.clone()))
            })
            .collect();
        result.starts = self.starts.iter().filter_map(|&it| images[it]).collect();
        result.finals = self.finals.iter().filter_map(|&it| images[it]).collect();
        result.transitions.extend(self.transitions.iter().filter_map(|it| {
            Some(Transition { source: images[it.source]?, target: images[it.target]?, ..*it })
        }));
        if result.states.is_empty() {
            let name = self.starts.first().map_or("q0".into(), |&it| self.states[it].clone());
            result.starts.push(result.states.push(name));
        }
        result
    }

    /// Each state that lacks a move on some letters, with those letters.
    pub fn missing_moves(
        &self,
        budget: &mut Budget,
    ) -> Result<Vec<(StateId, Vec<LetterId>)>, GaveUp> {
        budget.spend(self.states.len().saturating_mul(self.letters.len()))?;
        let moves = Moves::new(self);
        let mut fan = Fan::new(self.letters.len());
        let mut missing = Vec::new();
        for state in self.states.indices() {
            fan.fill([&moves.reading[state]].into_iter());
            let unread: Vec<_> =
                self.letters.indices().filter(|&letter| fan.states[letter].is_empty()).collect();
            if !unread.is_empty() {
                missing.push((state, unread));
            }
        }
        Ok(missing)
    }

    /// Missing moves, if there are any, lead to a new last state called `trap`.
    pub fn complete(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut result = self.clone();
        let mut missing = self.missing_moves(budget)?;
        if !missing.is_empty() {
            let trap = result.add_fresh_state("trap");
            missing.push((trap, self.letters.indices().collect()));
            for (source, letters) in missing {
                for letter in letters {
                    result.add_transition(source, Some(letter), trap);
                }
            }
        }
        Ok(result)
    }
}
