//! Traces the conflicts of an LR table back to a few causes: to the edits that made them, or, with
//! nothing to compare to, to the alternatives and operators that they have in common.

mod ledger;
mod news;
mod roots;
#[cfg(test)]
mod tests;

use crate::lr::{ConflictGroup, Table};
use crate::revision::{Change, Version};
use crate::{Facts, ProductionId, TerminalId};

pub use self::news::News;
pub use self::roots::{by_operator, by_root, lacking_precedence};

/// A grammar with its conflicts.
pub struct Conflicted<'a> {
    pub version: Version<'a>,
    pub facts: Facts<'a>,
    pub table: &'a Table,
    pub groups: Vec<&'a ConflictGroup>,
}

impl Conflicted<'_> {
    /// Each group as a whole.
    pub fn shares(&self) -> Vec<Share> {
        let share =
            |(whole, &group): (usize, &&ConflictGroup)| Share { whole, group: group.clone() };
        self.groups.iter().enumerate().map(share).collect()
    }
}

/// Some of the clashes of one group. An edit can add clashes to a group that was there before.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Share {
    /// The index of the group.
    pub whole: usize,
    pub group: ConflictGroup,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Blame {
    Change(Change),
    /// One of `among` changes is at fault, and this is only the likeliest.
    Suspect {
        change: Change,
        among: usize,
    },
    /// The operator `token`, which stands in `alternative`, has no precedence.
    Operator {
        token: TerminalId,
        alternative: ProductionId,
    },
    /// The conflicts go if this alternative does.
    Alternative(ProductionId),
    /// The one group has nothing in common with others.
    Itself,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RootCause {
    pub blame: Blame,
    /// Never empty. The first is the best one to show.
    pub shares: Vec<Share>,
}
