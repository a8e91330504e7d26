//! LR parsing with at most one token of lookahead.
//!
//! A table is built in stages, so that an edit keeps those that it does not change:
//!
//! ```text
//! grammar -> Skeleton -> Automaton -> Lookaheads -+-> Table
//!    +------------- class and precedence ---------+
//! ```

mod annotations;
mod automaton;
mod blocks;
mod builder;
mod classes;
mod closures;
mod correspondence;
mod follows;
mod groups;
mod items;
mod keywords;
mod lookahead;
mod precedence;
mod predecessors;
mod relations;
mod resolution;
mod reuse;
#[cfg(test)]
mod reuse_tests;
mod rows;
mod skeleton;
mod split;
mod state_index;
mod table;
mod tails;
#[cfg(test)]
mod tests;

pub use automaton::Automaton;
pub(crate) use automaton::Move;
pub use groups::{Cause, Clash, ConflictGroup, ConflictKind, group_conflicts, regroup_conflicts};
pub use items::Items;
pub use lookahead::Lookaheads;
pub use precedence::{Outcome, resolve};
pub(crate) use predecessors::Predecessors;
pub use resolution::{Conflict, Resolution};
pub use skeleton::{ItemId, Skeleton};
pub use state_index::StateId;
pub use table::{Action, Counts, Options, Table};
