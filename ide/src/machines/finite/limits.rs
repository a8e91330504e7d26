//! Budgets for regular languages, in steps. A step keeps at most about a word of memory.

/// For building one automaton or expression, comparing two, listing words, or running one.
pub(crate) const AUTOMATON: usize = 20_000_000;
/// For the automaton of a grammar, which is tried unasked whenever one is compared.
pub(super) const FROM_GRAMMAR: usize = 3_000_000;
/// For what is worked out unasked: hints, hovers, and each table of the working.
pub(crate) const ASIDE: usize = 5_000_000;

/// Of one kind in one automaton.
pub(super) const HINTS_SHOWN: usize = 100;
/// An editor slows down when a code action writes more transitions.
pub(super) const TRANSITIONS_WRITTEN: usize = 200_000;
