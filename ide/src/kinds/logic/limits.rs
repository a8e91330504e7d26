//! Budgets, in steps.

/// For compiling one sentence, and again for the values of its variables on one word.
pub(super) const COMPILATION: usize = 10_000_000;
/// For minimizing an automaton and searching it for a counter.
pub(super) const COUNTER: usize = 20_000_000;
/// A sentence grows with the square of the states of its automaton.
pub(super) const DESCRIBED_STATES: usize = 200;
