//! The rows and disputes of an LR table with at most one token of lookahead.

use super::dispute::{Dispute, Disputes, Objection};
use super::rows::{Column, Entry, Row, lr_entry, state_head, word_of};
use crate::Usefulness;
use crate::lr::{ConflictKind, StateId, Table, group_conflicts};

pub(super) fn row(table: &Table, state: StateId) -> Row {
    let items = table.items();
    let number = |state| table.number(state).unwrap_or(u32::MAX);
    let actions = table.actions(state).into_iter().flat_map(|(token, cell)| {
        cell.into_iter()
            .map(move |action| (Column::Lookahead(word_of(token)), lr_entry(action, items, number)))
    });
    let gotos = table
        .gotos(state)
        .map(|(symbol, target)| (Column::Goto(symbol), Entry::Goto(number(target))));
    let head = state_head(number(state), table.kernel(state), items);
    Row { head, entries: actions.chain(gotos).collect() }
}

pub(super) fn disputes(table: &Table, usefulness: &Usefulness) -> Vec<Dispute> {
    let items = table.items();
    let mut disputes = Disputes::default();
    for group in group_conflicts(table, usefulness) {
        for clash in group.clashes {
            let objection = match group.kind {
                ConflictKind::ShiftReduce => Objection::ShiftReduce(items.dot(clash.winner)),
                ConflictKind::ReduceReduce => Objection::ReduceReduce,
            };
            let parties = [clash.loser, items.production(clash.winner)];
            let read = || table.automaton.prefix(clash.state);
            disputes.add(objection, parties, &word_of(clash.token), read);
        }
    }
    disputes.finish()
}
