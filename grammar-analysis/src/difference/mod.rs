//! Searches for sentences that one LR parser accepts and another rejects, or parses otherwise.
//!
//! Whether there are any is undecidable, so the search is bounded, and says how far it got. It has
//! two parts. The first is aimed: it builds sentences that lead to the places where the two tables
//! differ, in every context that it can afford, and varies them from there. This is what works on a
//! large grammar. The second tries every input, one length after another.
//!
//! Whatever is reported has been run on both parsers, so a finding is never a guess.

mod aims;
mod machine;
mod search;
mod seeds;
mod stacks;
#[cfg(test)]
mod tests;

pub use self::aims::{Aim, aims_at_differences, makes_new_decisions};
pub use self::machine::{Cell, Cells, Choices, Machine, Phrase};
pub use self::search::{Differences, Wanted, search};
pub use self::seeds::{Seed, seeds, surroundings};
