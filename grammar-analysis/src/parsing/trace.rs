//! The steps of a run, recorded for display.

use crate::{ProductionId, Symbol};

/// One entry of a parser's stack.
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
    /// The top of the stack, with the topmost cell last.
    pub stack: Vec<Cell>,
    /// Whether deeper cells were left out.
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

    pub(super) fn record(
        &mut self,
        stack: impl DoubleEndedIterator<Item = Cell>,
        position: usize,
        act: Act,
    ) {
        if self.steps.len() == self.room {
            self.omitted += 1;
            return;
        }
        let mut from_top = stack.rev();
        let mut stack: Vec<_> = from_top.by_ref().take(Self::DEEPEST_STACK).collect();
        stack.reverse();
        self.steps.push(Step { stack, is_stack_cut: from_top.next().is_some(), position, act });
    }
}
