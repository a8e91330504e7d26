//! Pushdown automata, and the operations that take a context-free and a regular language.
//!
//! A move may pop and push any number of symbols. Stacks are written with their top first.

mod acceptance;
pub mod closure;
mod names;
mod parsers;
mod runs;
mod summaries;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod triples;

use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, define_index_type, index_vec};
use smol_str::SmolStr;

pub use self::parsers::{bottom_up, top_down};
pub use self::runs::{Configuration, Run};
pub use self::triples::{Triples, Usage};
use crate::{LetterId, StateId, TransitionId};

define_index_type! { pub struct StackSymbolId = u32; }

/// What must hold once the input is read. An empty stack does not stop the machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Acceptance {
    #[default]
    FinalState,
    EmptyStack,
    Both,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    pub source: StateId,
    /// `None` for an ε-move.
    pub letter: Option<LetterId>,
    pub pop: Vec<StackSymbolId>,
    pub target: StateId,
    pub push: Vec<StackSymbolId>,
}

impl Move {
    pub fn silent(
        source: StateId,
        pop: Vec<StackSymbolId>,
        target: StateId,
        push: Vec<StackSymbolId>,
    ) -> Self {
        Move { source, letter: None, pop, target, push }
    }

    /// Whether the two differ, and some configuration allows both.
    pub fn competes_with(&self, other: &Move) -> bool {
        self.source == other.source
            && self.letter.zip(other.letter).is_none_or(|(own, others)| own == others)
            && self.pop.iter().zip(&other.pop).all(|(own, others)| own == others)
            && self != other
    }
}

/// A nondeterministic pushdown automaton.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PushdownAutomaton {
    pub states: IndexVec<StateId, SmolStr>,
    pub letters: IndexVec<LetterId, SmolStr>,
    pub stack_symbols: IndexVec<StackSymbolId, SmolStr>,
    pub starts: Vec<StateId>,
    pub finals: Vec<StateId>,
    /// Without one the stack starts empty.
    pub bottom: Option<StackSymbolId>,
    pub acceptance: Acceptance,
    pub moves: IndexVec<TransitionId, Move>,
}

/// Two moves that apply to the same configuration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Competition {
    pub earlier: TransitionId,
    pub later: TransitionId,
}

impl PushdownAutomaton {
    /// Each move that competes with an earlier one, and the first such. Quadratic in the number of
    /// moves that leave one state.
    pub fn competitions(&self, budget: &mut Budget) -> Result<Vec<Competition>, GaveUp> {
        const COMPARISONS_PER_STEP: usize = 32;
        let mut competitions = Vec::new();
        for moves in self.leaving() {
            for (place, &later) in moves.iter().enumerate() {
                let competes =
                    |&earlier: &TransitionId| self.moves[earlier].competes_with(&self.moves[later]);
                let rival = moves[..place].iter().position(competes);
                budget.spend(1 + rival.unwrap_or(place) / COMPARISONS_PER_STEP)?;
                if let Some(at) = rival {
                    competitions.push(Competition { earlier: moves[at], later });
                }
            }
        }
        competitions.sort_by_key(|it| it.later);
        Ok(competitions)
    }

    fn leaving(&self) -> IndexVec<StateId, Vec<TransitionId>> {
        let mut leaving = index_vec![Vec::new(); self.states.len()];
        for (id, step) in self.moves.iter_enumerated() {
            leaving[step.source].push(id);
        }
        leaving
    }

    /// For each state, whether a run may end in it.
    fn may_end(&self) -> IndexVec<StateId, bool> {
        let mut may_end = index_vec![self.acceptance == Acceptance::EmptyStack; self.states.len()];
        for &state in &self.finals {
            may_end[state] = true;
        }
        may_end
    }

    /// The machine that accepts whatever this one can read to the end.
    pub fn accepting_anywhere(&self) -> Self {
        let finals = self.states.indices().collect();
        PushdownAutomaton { finals, acceptance: Acceptance::FinalState, ..self.clone() }
    }
}
