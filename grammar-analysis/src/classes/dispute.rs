//! The reasons why a grammar is not in a class, in one form for all classes.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::rows::Relation;
use crate::{ProductionId, Symbol, TerminalId, Word};

const MOST_LOOKAHEADS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Objection {
    /// A top-down parser could expand by either alternative.
    Expansions,
    /// The rival shifts, with its dot at this position.
    ShiftReduce(usize),
    ReduceReduce,
    /// The two alternatives relate the two tokens of each lookahead differently.
    Relations(Relation, Relation),
    BeginsWithoutTerminal,
    IsEmpty,
    AdjacentNonterminals,
}

/// Why a grammar is not in a class: all that two alternatives disagree on, for one reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dispute {
    pub objection: Objection,
    pub at_fault: ProductionId,
    /// In an LR table, this may be the added start rule.
    pub rival: ProductionId,
    /// The lookaheads on which they disagree. One that is shorter than k ends the input.
    pub lookaheads: Vec<Word>,
    /// What the parser has read when it meets the first of them.
    pub read: Vec<Symbol>,
}

/// Collects one [`Dispute`] for each pair of alternatives and objection.
#[derive(Default)]
pub(super) struct Disputes {
    by_parties: IndexMap<(ProductionId, ProductionId, Objection), Dispute, FxBuildHasher>,
}

impl Disputes {
    /// `read` is called only if the dispute is new.
    pub fn add(
        &mut self,
        objection: Objection,
        [at_fault, rival]: [ProductionId; 2],
        lookahead: &[TerminalId],
        read: impl FnOnce() -> Vec<Symbol>,
    ) {
        let new = || Dispute { objection, at_fault, rival, lookaheads: Vec::new(), read: read() };
        let Dispute { lookaheads, .. } =
            self.by_parties.entry((at_fault, rival, objection)).or_insert_with(new);
        if lookaheads.len() < MOST_LOOKAHEADS && !lookaheads.iter().any(|it| it == lookahead) {
            lookaheads.push(lookahead.to_vec());
        }
    }

    pub fn is_empty(&self) -> bool {
        self.by_parties.is_empty()
    }

    pub fn finish(self) -> Vec<Dispute> {
        self.by_parties.into_values().collect()
    }
}
