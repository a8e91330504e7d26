//! Budgets for regular languages, in steps. A step keeps at most about a word of memory.

/// For what the user has not asked to wait for: hints, hovers, and the tables of a construction.
pub(super) const ASIDE: usize = 5_000_000;

/// Of one kind in one automaton.
pub(super) const HINTS_SHOWN: usize = 100;
/// An editor slows down when a code action writes more transitions.
pub(super) const TRANSITIONS_WRITTEN: usize = 200_000;
