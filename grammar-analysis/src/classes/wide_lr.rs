//! SLR(k), LALR(k) and LR(k) for k ≥ 2, by one construction: words of lookahead flow over the same
//! LR(0) automaton as for one token. The classes differ only in when two states are one.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{Column, Dispute, Disputes, Entry, Objection, ParserClass, Row, RowHead, entry};
use crate::lr::{Action, Automaton, ItemId, Items, Outcome, StateId, resolve};
use crate::sets_k::{Words, grow};
use crate::{Budget, END, GaveUp, Grammar, NonterminalId, SetsK, Symbol, Usefulness, Word};

#[derive(Debug)]
pub struct WideTable {
    pub(crate) k: usize,
    pub(crate) automaton: Automaton,
    pub(crate) states: IndexVec<StateId, WideState>,
    pub(super) has_resolutions: bool,
}

#[derive(Debug)]
pub(crate) struct WideState {
    core: StateId,
    lookaheads: Vec<Words>,
    parent: Option<StateId>,
    pub moves: BTreeMap<Symbol, StateId>,
    /// Each action comes with the item that asks for it.
    pub cells: BTreeMap<Word, Vec<(Action, ItemId)>>,
}

impl WideTable {
    pub(super) fn new(
        grammar: &Grammar,
        usefulness: &Usefulness,
        class: ParserClass,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let sets = SetsK::new(&grammar.reduced(usefulness), class.k(), budget)?;
        let automaton = Automaton::new(Items::new(grammar, usefulness), budget)?;
        let mut table =
            WideTable { k: class.k(), automaton, states: IndexVec::new(), has_resolutions: false };
        let start =
            vec![Words::from([Word::new()]); table.automaton.kernel(Automaton::START).len()];
        table.add_state(Automaton::START, start, None);
        let mut known = FxHashMap::default();
        let mut pending = BTreeSet::from([Automaton::START]);
        while let Some(state) = pending.pop_first() {
            let items = table.closure(state, &sets, class, budget)?;
            for (symbol, core) in table
                .automaton
                .moves(table.states[state].core)
                .into_iter()
                .filter(|it| it.0 != END.into())
            {
                let lookaheads: Vec<_> = table
                    .automaton
                    .kernel(core)
                    .iter()
                    .map(|&item| items[&(item - 1)].clone())
                    .collect();
                budget.spend(16 + lookaheads.iter().map(Words::len).sum::<usize>())?;
                let identity =
                    (core, matches!(class, ParserClass::Lr(_)).then(|| lookaheads.clone()));
                let target = *known.entry(identity).or_insert_with(|| {
                    pending.insert(table.states.next_idx());
                    table.add_state(core, lookaheads.clone(), Some(state))
                });
                for (own, new) in table.states[target].lookaheads.iter_mut().zip(&lookaheads) {
                    pending.extend(grow(own, new).then_some(target));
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

    /// The symbols after the dot. A lookahead ends where the input does, without a token for that.
    fn after(&self, item: ItemId) -> &[Symbol] {
        let after = self.automaton.items.after(item);
        after.strip_suffix(&[END.into()]).unwrap_or(after)
    }

    fn closure(
        &self,
        state: StateId,
        sets: &SetsK,
        class: ParserClass,
        budget: &mut Budget,
    ) -> Result<BTreeMap<ItemId, Words>, GaveUp> {
        let items = &self.automaton.items;
        let state = &self.states[state];
        let mut all: BTreeMap<_, _> = self
            .automaton
            .kernel(state.core)
            .iter()
            .copied()
            .zip(state.lookaheads.iter().cloned())
            .collect();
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

    fn fill(
        &mut self,
        state: StateId,
        all: &BTreeMap<ItemId, Words>,
        sets: &SetsK,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let items = &self.automaton.items;
        let mut cells = BTreeMap::<_, Vec<_>>::new();
        for (&item, follow) in all {
            let Some(Symbol::Terminal(token)) = items.next(item) else { continue };
            let action = self.states[state]
                .moves
                .get(&token.into())
                .map_or(Action::Accept, |&it| Action::Shift(it));
            for word in sets.first_before(self.after(item), follow.clone(), budget)? {
                cells.entry(word).or_insert_with(|| vec![(action, item)]);
            }
        }
        for (&item, follow) in all.iter().filter(|it| items.next(*it.0).is_none()) {
            let grammar = items.grammar();
            let production = items.production(item);
            for word in follow {
                let cell = cells.entry(word.clone()).or_default();
                let token =
                    word.first().filter(|_| matches!(cell[..], [(Action::Shift(_), _), ..]));
                let levels = grammar
                    .precedence(production)
                    .zip(token.and_then(|&it| grammar.terminals[it].precedence));
                let outcome = levels.and_then(|(rule, token)| resolve(rule, token));
                self.has_resolutions |= outcome.is_some();
                match outcome {
                    None => cell.push((Action::Reduce(production), item)),
                    Some(Outcome::Shift) => {}
                    Some(Outcome::Error) => cell[0].0 = Action::Error,
                    Some(Outcome::Reduce) => {
                        cell.remove(0);
                        cell.push((Action::Reduce(production), item));
                    }
                }
            }
        }
        self.states[state].cells = cells;
        Ok(())
    }

    pub(super) fn disputes(&self) -> Vec<Dispute> {
        let items = &self.automaton.items;
        let mut disputes = Disputes::default();
        for state in &self.states {
            let read = || {
                let backwards =
                    std::iter::successors(Some(state), |it| Some(&self.states[it.parent?]));
                let mut read: Vec<_> = backwards
                    .filter_map(|it| {
                        items.before(self.automaton.kernel(it.core)[0]).last().copied()
                    })
                    .collect();
                read.reverse();
                read
            };
            for (word, cell) in &state.cells {
                let cell = &cell[usize::from(cell[0].0 == Action::Error)..];
                let Some((&(taken, winner), others)) = cell.split_first() else { continue };
                let objection = if let Action::Reduce(_) = taken {
                    Objection::ReduceReduce
                } else {
                    Objection::ShiftReduce(items.dot(winner))
                };
                others.iter().for_each(|&(_, loser)| {
                    disputes.add(
                        objection,
                        [loser, winner].map(|it| items.production(it)),
                        word,
                        read,
                    )
                });
            }
        }
        disputes.finish()
    }

    pub(super) fn row(&self, at: usize) -> Row {
        let items = &self.automaton.items;
        let state = &self.states[at];
        let actions = state.cells.iter().flat_map(|(word, cell)| {
            cell.iter()
                .map(|it| (Column::Lookahead(word.clone()), entry(it.0, items, StateId::raw)))
        });
        let gotos = state.moves.iter().filter_map(|(symbol, target)| {
            Some((Column::Goto(symbol.nonterminal()?), Entry::Goto(target.raw())))
        });
        let kernel = self
            .automaton
            .kernel(state.core)
            .iter()
            .map(|&it| (items.production(it), items.dot(it)));
        (RowHead::State(at as u32, kernel.collect()), actions.chain(gotos).collect())
    }
}
