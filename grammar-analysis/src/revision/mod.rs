//! What has changed between two versions of a grammar, and the grammars that lie between them.
//!
//! Only what a parser depends on counts. Moving a rule, renaming a symbol and editing an action are
//! no changes.

mod alternatives;
mod hybrid;
mod levels;
mod symbols;
#[cfg(test)]
mod tests;
mod version;

use index_vec::IndexVec;

use self::levels::Levels;
use self::symbols::SymbolMap;
use crate::{ProductionId, Symbol, TerminalId};

pub use self::version::Version;

/// One edit that can be made or left out by itself. A rule that is new or gone as a whole is none:
/// it matters only through the alternatives that use it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Added(ProductionId),
    /// Of the old grammar.
    Removed(ProductionId),
    Modified {
        old: ProductionId,
        new: ProductionId,
    },
    /// These tokens of the new grammar, which share a level or have none, had another precedence.
    Precedence(Vec<TerminalId>),
    Start,
    /// The class of the parser, or an option of its table.
    Parser,
}

impl Change {
    /// The alternative of the new grammar that it made.
    pub fn alternative(&self) -> Option<ProductionId> {
        match *self {
            Change::Added(new) | Change::Modified { new, .. } => Some(new),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub struct Revision {
    pub changes: Vec<Change>,
    symbols: SymbolMap,
    /// What has become of each old production.
    successors: IndexVec<ProductionId, Option<ProductionId>>,
    levels: Levels,
    /// The alternatives of the rules that the old version did not name.
    pub(crate) of_new_rules: Vec<ProductionId>,
}

impl Revision {
    pub fn new(old: &Version, new: &Version) -> Self {
        let symbols = SymbolMap::new(old, new);
        let pairing = alternatives::pair(old, new, &symbols);
        let levels = Levels::new(old.grammar, new.grammar, &symbols);
        let mut changes = Vec::new();
        if (old.class, old.options) != (new.class, new.options) {
            changes.push(Change::Parser);
        }
        let old_starts = old.grammar.entries.iter().map(|entry| symbols.successor(entry.symbol));
        if !old_starts.eq(new.grammar.entries.iter().map(|entry| Some(entry.symbol))) {
            changes.push(Change::Start);
        }
        changes.extend(levels.changes(new.grammar, &symbols).into_iter().map(Change::Precedence));
        changes.extend(pairing.changes);
        Revision {
            changes,
            symbols,
            successors: pairing.successors,
            levels,
            of_new_rules: pairing.of_new_rules,
        }
    }

    /// The symbol of the new grammar that has the name of an old one, or has been renamed from it.
    pub fn new_symbol(&self, old: impl Into<Symbol>) -> Option<Symbol> {
        self.symbols.successor(old.into())
    }

    pub fn old_symbol(&self, new: impl Into<Symbol>) -> Option<Symbol> {
        self.symbols.predecessor(new.into())
    }

    /// The production of the new grammar that is the same as an old one, or was edited from it.
    pub fn new_production(&self, old: ProductionId) -> Option<ProductionId> {
        *self.successors.get(old)?
    }
}
