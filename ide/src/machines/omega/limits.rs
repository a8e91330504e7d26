//! Budgets, in steps.

/// For emptiness, membership, and what is reported of states.
pub(super) const SEARCH: usize = 10_000_000;
/// For each operation, conversion and comparison.
pub(super) const CONSTRUCTION: usize = 10_000_000;
/// For listing the shortest words.
pub(super) const WORDS: usize = 2_000_000;
/// For the few words of the overview.
pub(super) const EXAMPLES: usize = 100_000;
/// For the table of a complement, which is otherwise shown as a Büchi automaton.
pub(super) const MULLER_TABLE: usize = 20_000;
/// For writing one label as a disjunction of conjunctions.
pub(super) const LABEL: usize = 50_000;

/// For turning a definition of this many bytes into its model. No setting raises it.
pub(super) fn lowering(bytes: usize) -> usize {
    2_000_000 + 4 * bytes
}

pub(super) const MARKS: u32 = 100_000;
/// The native notation names each letter, so it takes at most 2^12 sets of propositions.
pub(super) const LISTED_PROPOSITIONS: u32 = 12;
/// Of one kind in one definition.
pub(super) const STATES_REPORTED: usize = 100;
