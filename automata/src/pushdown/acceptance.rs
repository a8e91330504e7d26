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
        let [begin, end] = ["begin", "end"].map(|it| result.states.push(names.fresh(it)));
        // Only a move to `end` pops the guard, so it shows when the old stack is empty, and keeps
        // the new one from being so by accident.
        let guard = result.stack_symbols.push(Names::taken(&self.stack_symbols).fresh("⊥"));
        let stack: Vec<_> = self.bottom.into_iter().chain([guard]).collect();
        result.moves = self
            .starts
            .iter()
            .map(|&it| Move::silent(begin, vec![guard], it, stack.clone()))
            .collect();
        result.moves.extend(self.moves.iter().cloned());

        let leaves_stack = self.acceptance == Acceptance::FinalState;
        let pop = if leaves_stack { Vec::new() } else { vec![guard] };
        let may_end = self.may_end();
        let enders = self.states.indices().filter(|&it| may_end[it]);
        result.moves.extend(enders.map(|it| Move::silent(it, pop.clone(), end, Vec::new())));
        if leaves_stack {
            let symbols = result.stack_symbols.indices();
            result.moves.extend(symbols.map(|it| Move::silent(end, vec![it], end, Vec::new())));
        }
        let finals = if acceptance == Acceptance::EmptyStack { Vec::new() } else { vec![end] };
        PushdownAutomaton { starts: vec![begin], finals, bottom: Some(guard), acceptance, ..result }
    }
}
