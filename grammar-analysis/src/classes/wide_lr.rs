//! SLR(k), LALR(k) and LR(k) for k ≥ 2, by one construction: words of lookahead are propagated over
//! the LR(0) automaton until nothing changes. LR(k) keeps states with different lookaheads apart,
//! LALR(k) merges them, and SLR(k) also predicts with FOLLOWk in place of the exact lookaheads.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::dispute::{Dispute, Disputes, Objection};
use super::rows::{Column, Entry, Row, lr_entry, state_head};
use crate::lr::{Action, Automaton, ItemId, Items, Move, Outcome, Skeleton, StateId, resolve};
use crate::sets_k::{Words, grow, only_empty_word};
use crate::{
    Budget, END, GaveUp, Grammar, NonterminalId, ParserClass, SetsK, Symbol, Usefulness, Word,
};

#[derive(Debug)]
pub struct WideTable {
    pub(crate) k: usize,
    pub(crate) items: Items,
    automaton: Automaton,
    pub(crate) states: IndexVec<StateId, WideState>,
    pub(super) has_resolutions: bool,
}

#[derive(Debug)]
pub(crate) struct WideState {
    /// The LR(0) state with the same items.
    core: StateId,
    /// For each kernel item.
    lookaheads: Vec<Words>,
    /// The state from which this one was first reached.
    parent: Option<StateId>,
    pub moves: BTreeMap<Symbol, StateId>,
    pub cells: BTreeMap<Word, Vec<Choice>>,
}

/// An action, with the item that asks for it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub action: Action,
    item: ItemId,
}

impl WideTable {
    pub(super) fn new(
        grammar: &Grammar,
        usefulness: &Usefulness,
        class: ParserClass,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let sets = SetsK::new(&usefulness.reduce(grammar), class.k(), budget)?;
        let automaton = Automaton::new(Arc::new(Skeleton::new(grammar, usefulness)), None, budget)?;
        let items = Items::around(Arc::clone(&automaton.skeleton), grammar);
        let mut table = WideTable {
            k: class.k(),
            items,
            automaton,
            states: IndexVec::new(),
            has_resolutions: false,
        };
        let start = vec![only_empty_word(); table.automaton.kernel(Automaton::START).len()];
        table.add_state(Automaton::START, start, None);
        let mut known = FxHashMap::default();
        let mut pending = BTreeSet::from([Automaton::START]);
        while let Some(state) = pending.pop_first() {
            let items = table.closure(state, &sets, class, budget)?;
            for Move { symbol, target: core } in table.automaton.moves(table.states[state].core) {
                if symbol == END.into() {
                    continue;
                }
                let kernel = table.automaton.kernel(core);
                let lookaheads: Vec<_> =
                    kernel.iter().map(|&item| items[&(item - 1)].clone()).collect();
                budget.spend(16 + lookaheads.iter().map(Words::len).sum::<usize>())?;
                let identity =
                    (core, matches!(class, ParserClass::Lr(_)).then(|| lookaheads.clone()));
                let target = *known.entry(identity).or_insert_with(|| {
                    pending.insert(table.states.next_idx());
                    table.add_state(core, lookaheads.clone(), Some(state))
                });
                for (own, new) in table.states[target].lookaheads.iter_mut().zip(&lookaheads) {
                    if grow(own, new) {
                        pending.insert(target);
                    }
                }
                table.states[state].moves.insert(symbol, target);
            }
            table.fill(state, &items, &sets, budget)?;
        }
        Ok(table)
    }

    fn add_state(
        &mut self,
        core: StateId,
        lookaheads: Vec<Words>,
        parent: Option<StateId>,
    ) -> StateId {
        self.states.push(WideState {
            core,
            lookaheads,
            parent,
            moves: BTreeMap::new(),
            cells: BTreeMap::new(),
        })
    }

    /// The lookaheads on which `state` does not report an error.
    pub(crate) fn lookaheads(&self, state: StateId) -> impl Iterator<Item = &Word> {
        let cells = self.states[state].cells.iter();
        cells.filter(|(_, cell)| cell[0].action != Action::Error).map(|(word, _)| word)
    }

    /// The symbols after the dot. A lookahead ends where the input does, without a token for that.
    fn after(&self, item: ItemId) -> &[Symbol] {
        let after = self.items.after(item);
        after.strip_suffix(&[END.into()]).unwrap_or(after)
    }

    /// All the items of `state`, each with its lookaheads.
    fn closure(
        &self,
        state: StateId,
        sets: &SetsK,
        class: ParserClass,
        budget: &mut Budget,
    ) -> Result<BTreeMap<ItemId, Words>, GaveUp> {
        let items = &self.items;
        let state = &self.states[state];
        let kernel = self.automaton.kernel(state.core).iter().copied();
        let mut all: BTreeMap<_, _> = kernel.zip(state.lookaheads.iter().cloned()).collect();
        let mut predicted = FxHashMap::<NonterminalId, Words>::default();
        let mut pending = BTreeSet::from_iter(all.keys().copied());
        while let Some(item) = pending.pop_first() {
            let Some(Symbol::Nonterminal(next)) = items.next(item) else { continue };
            let words = match class {
                ParserClass::Slr(_) => sets.follow[next].clone(),
                _ => sets.first_before(self.after(item + 1), all[&item].clone(), budget)?,
            };
            if grow(predicted.entry(next).or_default(), &words) {
                for &production in items.alternatives(next) {
                    budget.spend(predicted[&next].len())?;
                    all.insert(items.first(production), predicted[&next].clone());
                    pending.insert(items.first(production));
                }
            }
        }
        Ok(all)
    }

    /// Fills the cells of `state` from `all` its items, and applies precedence.
    fn fill(
        &mut self,
        state: StateId,
        all: &BTreeMap<ItemId, Words>,
        sets: &SetsK,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let items = &self.items;
        let mut cells = BTreeMap::<_, Vec<_>>::new();
        for (&item, follow) in all {
            let Some(Symbol::Terminal(token)) = items.next(item) else { continue };
            let target = self.states[state].moves.get(&token.into()).copied();
            let action = target.map_or(Action::Accept, Action::Shift);
            for word in sets.first_before(self.after(item), follow.clone(), budget)? {
                cells.entry(word).or_insert_with(|| vec![Choice { action, item }]);
            }
        }
        for (&item, follow) in all.iter().filter(|&(&item, _)| items.next(item).is_none()) {
            let grammar = items.grammar();
            let production = items.production(item);
            let reduction = Choice { action: Action::Reduce(production), item };
            for word in follow {
                let cell = cells.entry(word.clone()).or_default();
                let shifts = matches!(cell[..], [Choice { action: Action::Shift(_), .. }, ..]);
                let outcome = word.first().filter(|_| shifts).and_then(|&token| {
                    resolve(grammar.precedence(production)?, grammar.terminals[token].precedence?)
                });
                self.has_resolutions |= outcome.is_some();
                match outcome {
                    None => cell.push(reduction),
                    Some(Outcome::Shift) => {}
                    Some(Outcome::Error) => cell[0].action = Action::Error,
                    Some(Outcome::Reduce) => {
                        cell.remove(0);
                        cell.push(reduction);
                    }
                }
            }
        }
        self.states[state].cells = cells;
        Ok(())
    }

    pub(super) fn disputes(&self) -> Vec<Dispute> {
        let items = &self.items;
        let mut disputes = Disputes::default();
        for state in &self.states {
            let read = || {
                let backwards =
                    std::iter::successors(Some(state), |state| Some(&self.states[state.parent?]));
                let mut read: Vec<_> = backwards
                    .filter_map(|state| self.automaton.accessing_symbol(state.core))
                    .collect();
                read.reverse();
                read
            };
            for (word, cell) in &state.cells {
                let cell = &cell[usize::from(cell[0].action == Action::Error)..];
                let Some((winner, losers)) = cell.split_first() else { continue };
                let objection = match winner.action {
                    Action::Reduce(_) => Objection::ReduceReduce,
                    _ => Objection::ShiftReduce(items.dot(winner.item)),
                };
                for loser in losers {
                    let parties = [loser, winner].map(|choice| items.production(choice.item));
                    disputes.add(objection, parties, word, read);
                }
            }
        }
        disputes.finish()
    }

    pub(super) fn row(&self, at: usize) -> Row {
        let items = &self.items;
        let state = &self.states[at];
        let actions = state.cells.iter().flat_map(|(word, cell)| {
            cell.iter().map(|choice| {
                (Column::Lookahead(word.clone()), lr_entry(choice.action, items, StateId::raw))
            })
        });
        let gotos = state.moves.iter().filter_map(|(symbol, target)| {
            Some((Column::Goto(symbol.nonterminal()?), Entry::Goto(target.raw())))
        });
        let head = state_head(at as u32, self.automaton.kernel(state.core), items);
        Row { head, entries: actions.chain(gotos).collect() }
    }
}
