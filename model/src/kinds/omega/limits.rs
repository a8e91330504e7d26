//! Budgets, in steps.

/// For emptiness, membership, and what is reported of states.
pub const SEARCH: usize = 10_000_000;
/// For each operation, conversion and comparison.
pub const CONSTRUCTION: usize = 10_000_000;
/// For listing the shortest words.
pub const WORDS: usize = 2_000_000;
/// For the few words of the overview.
pub const EXAMPLES: usize = 100_000;
/// For the table of a complement, which is otherwise shown as a Büchi automaton.
pub const MULLER_TABLE: usize = 20_000;
/// For writing one label as a disjunction of conjunctions.
pub(super) const LABEL: usize = 50_000;

/// For turning a definition of this many bytes into its model. No setting raises it.
pub(crate) fn lowering(bytes: usize) -> usize {
    2_000_000 + 4 * bytes
}

pub(crate) const MARKS: u32 = 100_000;
/// The native notation names each letter, so it takes at most 2^12 sets of propositions.
pub(super) const LISTED_PROPOSITIONS: u32 = 12;
/// Of one kind in one definition.
pub const STATES_REPORTED: usize = 100;
