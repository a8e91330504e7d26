//! Conversions among the three ways to accept (Hopcroft and Ullman, 1979). All are linear.

use super::names::Names;
use super::{Acceptance, Move, PushdownAutomaton};

impl PushdownAutomaton {
    /// A machine for the same language that accepts in the given way.
    pub fn accepting_by(&self, acceptance: Acceptance) -> Self {
        if acceptance == self.acceptance {
            return self.clone();
        }
        let mut result = self.clone();
        let mut names = Names::taken(&self.states);
        let begin = result.states.push(names.fresh("begin"));
        let end = result.states.push(names.fresh("end"));
        // A new symbol lies under the old stack. It is on top exactly when the old stack would be
        // empty, and it is popped only on the way to `end` or there, so the new stack is not empty
        // any earlier.
        let guard = result.stack_symbols.push(Names::taken(&self.stack_symbols).fresh("⊥"));
        let stack: Vec<_> = self.bottom.into_iter().chain([guard]).collect();
        let openings =
            self.starts.iter().map(|&start| Move::silent(begin, vec![guard], start, stack.clone()));
        result.moves = openings.collect();
        result.moves.extend(self.moves.iter().cloned());

        let leaves_stack = self.acceptance == Acceptance::FinalState;
        let pop = if leaves_stack { Vec::new() } else { vec![guard] };
        let may_end = self.may_end();
        for state in self.states.indices().filter(|&it| may_end[it]) {
            result.moves.push(Move::silent(state, pop.clone(), end, Vec::new()));
        }
        if leaves_stack {
            for symbol in result.stack_symbols.indices() {
                result.moves.push(Move::silent(end, vec![symbol], end, Vec::new()));
            }
        }
        let finals = if acceptance == Acceptance::EmptyStack { Vec::new() } else { vec![end] };
        PushdownAutomaton { starts: vec![begin], finals, bottom: Some(guard), acceptance, ..result }
    }
}
