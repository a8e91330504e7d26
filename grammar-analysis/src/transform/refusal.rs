//! How a transformation fails.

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
