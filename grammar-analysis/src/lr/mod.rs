//! LR parsing with at most one token of lookahead: the LR(0) automaton, its lookaheads, and the
//! conflicts that precedence does not resolve.

mod annotations;
mod automaton;
mod follows;
mod groups;
mod items;
mod lookahead;
mod precedence;
mod split;
mod table;

pub use automaton::StateId;
pub(crate) use automaton::{Automaton, Move, Predecessors};
pub use groups::{Cause, Clash, ConflictGroup, ConflictKind, group_conflicts, regroup_conflicts};
pub use items::{ItemId, Items};
pub use precedence::{Outcome, resolve};
pub use table::{Action, Conflict, Counts, Options, Resolution, Table};
