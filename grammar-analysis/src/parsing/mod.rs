//! Running a word: by Earley's general parser, by a table, or by the textbooks' simple methods.

mod backtracking;
mod cyk;
mod earley;
mod forest;
mod tables;
#[cfg(test)]
mod tests;

pub use self::backtracking::{bottom_up, top_down};
pub use self::cyk::cyk;
pub use self::earley::earley;
pub use self::forest::{Forest, TreeCount};
use crate::{Derivation, ProductionId, Symbol, TerminalId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The number of tokens that were read without fault.
    pub position: usize,
    /// [`crate::END`] is among them if the input could have ended.
    pub expected: Vec<TerminalId>,
}

/// An accepted word comes with its tree, if the method builds one.
pub type Verdict = Result<Option<Derivation>, Rejection>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Symbol(Symbol),
    State(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Act {
    Shift,
    Reduce(ProductionId),
    Expand(ProductionId),
    Match,
    Backtrack,
    Accept,
    Reject,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// The top of the stack, which is its last cell.
    pub stack: Vec<Cell>,
    pub is_stack_cut: bool,
    pub position: usize,
    pub act: Act,
}

/// Records the first steps of a run.
#[derive(Debug, Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    pub omitted: usize,
    room: usize,
}

impl Trace {
    const DEEPEST_STACK: usize = 41;

    pub fn of_at_most(steps: usize) -> Self {
        Trace { room: steps, ..Trace::default() }
    }

    fn record(&mut self, stack: impl DoubleEndedIterator<Item = Cell>, position: usize, act: Act) {
        if self.steps.len() == self.room {
            return self.omitted += 1;
        }
        let mut from_top = stack.rev();
        let mut stack: Vec<_> = from_top.by_ref().take(Self::DEEPEST_STACK).collect();
        stack.reverse();
        self.steps.push(Step { stack, is_stack_cut: from_top.next().is_some(), position, act });
    }
}

/// Keeps the rejection that got furthest, with all that was expected there.
fn furthest(best: &mut Rejection, position: usize, expected: impl IntoIterator<Item = TerminalId>) {
    if position > best.position {
        *best = Rejection { position, expected: Vec::new() };
    }
    if position == best.position {
        best.expected.extend(expected);
        best.expected.sort_unstable();
        best.expected.dedup();
    }
}
