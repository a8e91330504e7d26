//! What both searches need to know about a table and its clashes.

use crate::Facts;
use crate::lr::{Clash, ConflictGroup, ItemId, Predecessors, Table};

pub(super) struct Clashes<'a> {
    /// With the augmented grammar of `table`.
    pub facts: Facts<'a>,
    pub table: &'a Table,
    pub predecessors: Predecessors<'a>,
}

impl<'a> Clashes<'a> {
    pub fn new(facts: Facts<'a>, table: &'a Table) -> Self {
        let facts = Facts { grammar: table.items().grammar(), ..facts };
        Clashes { facts, table, predecessors: Predecessors::new(&table.automaton) }
    }

    /// The clashes of `group`, led by those in which the alternative at fault meets itself.
    pub fn clearest_first(&self, group: &ConflictGroup) -> Vec<Clash> {
        let mut clashes = group.clashes.clone();
        clashes.sort_by_key(|clash| {
            let winner = self.table.items().production(clash.winner);
            (clash.loser != group.at_fault, winner != group.at_fault)
        });
        clashes
    }

    /// The items that make the winning move of `clash`, led by the one that is blamed for it.
    pub fn winning_items(&self, clash: Clash) -> Vec<ItemId> {
        if self.table.items().next(clash.winner).is_none() {
            return vec![clash.winner];
        }
        let mut shifting: Vec<_> =
            self.table.automaton.items_before(clash.state, clash.token.into()).collect();
        shifting.sort_by_key(|&item| {
            (item != clash.winner, self.table.items().after(item).len(), item)
        });
        shifting
    }
}
