//! Transformations that keep the language. Each changes a [`Draft`], which records where every
//! alternative came from, so that an editor can carry comments and actions along.

mod dangling_else;
mod draft;
mod factor;
mod identical;
mod left_recursion;
mod levels;
mod lists;
mod ll1_search;
mod non_empty;
mod normal_forms;
mod substitute;
#[cfg(test)]
mod tests;

pub use draft::{Alternative, Draft, Invention, Meaning, Role};
pub use levels::Operator;
pub use ll1_search::{Move, MoveKind};
pub use normal_forms::CnfStep;
pub use substitute::Site;

use crate::{GaveUp, NonterminalId, TerminalId};

/// Why a transformation was not made. The draft is then of no further use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The start symbol derives no word, so no rule would be left.
    EmptyLanguage,
    GaveUp,
    /// Substituting for this nonterminal would never end.
    Recursive(NonterminalId),
    /// The best grammar that the search saw cannot choose on `token`, in what became of `rule`.
    ConflictRemains {
        rule: NonterminalId,
        token: TerminalId,
    },
}

impl From<GaveUp> for Refusal {
    fn from(_: GaveUp) -> Self {
        Refusal::GaveUp
    }
}
