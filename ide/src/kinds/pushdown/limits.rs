//! Budgets for pushdown automata and context-free closure, in steps.

/// For the grammar of an automaton, an intersection, an inverse image, or an inclusion.
pub(super) const TRIPLES: usize = 6_000_000;
/// For finding the transitions that compete.
pub(super) const COMPETITIONS: usize = 2_000_000;
/// Of the operands of a union, a concatenation, a star or a reversal, together.
pub(super) const MOST_PRODUCTIONS: usize = 100_000;

/// Of one kind in one automaton.
pub(super) const FINDINGS_SHOWN: usize = 100;
/// An editor slows down when a code action writes more transitions or alternatives.
pub(super) const LINES_WRITTEN: usize = 50_000;
