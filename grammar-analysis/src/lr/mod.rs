//! LR with at most one token: the LR(0) automaton, its lookaheads, and what precedence leaves of its conflicts.

mod annotations;
mod automaton;
mod follows;
mod groups;
mod items;
mod lookahead;
mod split;
mod table;

pub use automaton::StateId;
pub(crate) use automaton::{Automaton, Predecessors};
pub use groups::{Cause, Clash, ConflictGroup, ConflictKind, group_conflicts, regroup_conflicts};
pub use items::{ItemId, Items};
pub use table::{Action, Conflict, Counts, Options, Outcome, Resolution, Table, resolve};
