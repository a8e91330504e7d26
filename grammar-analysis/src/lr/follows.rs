//! Within one LR(0) state: where the lookaheads of each item come from.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::ClosureId;
use super::tails::Tails;
use super::{Automaton, ItemId, StateId};
use crate::set_pool::{SetId, SetPool};
use crate::{Budget, GaveUp, NonterminalId, Symbol};

/// Where the lookaheads of the items of one predicted nonterminal come from.
#[derive(Clone)]
pub(super) struct Source {
    /// The tokens that follow whatever the state's own lookaheads are.
    pub always: SetId,
    /// The positions of the kernel items whose lookaheads follow too.
    pub kernel: Vec<usize>,
}

pub(super) enum Origin<'a> {
    /// The item stands at this position of the kernel, and has that position's lookaheads.
    Kernel(usize),
    Predicted(&'a Source),
}

/// The part of a [`Source`] that all the states with one closure have in common.
struct Ancestry {
    always: SetId,
    /// The nonterminal itself, and the predicted ones that it can both begin and end.
    rules: FxHashSet<NonterminalId>,
}

/// Works out the [`Origin`] of an item when it is first asked about.
pub(super) struct Follows<'a> {
    pub automaton: &'a Automaton,
    tails: Tails<'a>,
    ancestries: FxHashMap<(ClosureId, NonterminalId), Ancestry>,
    /// For the states asked about so far, by predicted nonterminal.
    sources: IndexVec<StateId, Vec<Option<Source>>>,
}

impl<'a> Follows<'a> {
    /// It must be given the same `pool` ever after.
    pub fn new(automaton: &'a Automaton, pool: &mut SetPool) -> Self {
        Follows {
            automaton,
            tails: Tails::new(&automaton.items, pool),
            ancestries: FxHashMap::default(),
            sources: index_vec![Vec::new(); automaton.states.len()],
        }
    }

    /// `item` is in `state`, in its kernel or predicted.
    pub fn origin(
        &mut self,
        state: StateId,
        item: ItemId,
        pool: &mut SetPool,
        budget: &mut Budget,
    ) -> Result<Origin<'_>, GaveUp> {
        let automaton = self.automaton;
        if !automaton.items.is_predicted(item) {
            return Ok(Origin::Kernel(automaton.kernel(state).partition_point(|&it| it < item)));
        }
        let rule = automaton.items.lhs(item);
        let predicted = &automaton.closure(state).nonterminals;
        let slot = predicted.partition_point(|&other| other < rule);
        self.sources[state].resize(predicted.len(), None);
        let source = match self.sources[state][slot].take() {
            Some(known) => known,
            None => self.source(state, rule, pool, budget)?,
        };
        Ok(Origin::Predicted(self.sources[state][slot].insert(source)))
    }

    fn source(
        &mut self,
        state: StateId,
        rule: NonterminalId,
        pool: &mut SetPool,
        budget: &mut Budget,
    ) -> Result<Source, GaveUp> {
        let items = &self.automaton.items;
        let key = (self.automaton.states[state].closure, rule);
        if !self.ancestries.contains_key(&key) {
            let ancestry = self.ancestry(state, rule, pool, budget)?;
            self.ancestries.insert(key, ancestry);
        }
        let ancestry = &self.ancestries[&key];
        let kernel = self.automaton.kernel(state);
        budget.spend(kernel.len())?;
        let mut source = Source { always: ancestry.always, kernel: Vec::new() };
        for (position, &item) in kernel.iter().enumerate() {
            let next = items.next(item).and_then(Symbol::nonterminal);
            if next.is_some_and(|next| ancestry.rules.contains(&next)) {
                let tail = self.tails.first(item + 1, pool);
                source.always = pool.union(source.always, tail);
                source.kernel.extend(items.tail_is_nullable(item).then_some(position));
            }
        }
        Ok(source)
    }

    fn ancestry(
        &mut self,
        state: StateId,
        rule: NonterminalId,
        pool: &mut SetPool,
        budget: &mut Budget,
    ) -> Result<Ancestry, GaveUp> {
        let automaton = self.automaton;
        let items = &automaton.items;
        let mut tails = Vec::new();
        let mut rules = FxHashSet::from_iter([rule]);
        let mut pending = vec![rule];
        while let Some(rule) = pending.pop() {
            let goto = automaton.shared_move(automaton.closure(state).moves, rule.into());
            for &item in goto.map_or(&[][..], |shared| automaton.advanced(shared)) {
                budget.spend(2)?;
                tails.push(self.tails.first(item, pool));
                if items.tail_is_nullable(item - 1) && rules.insert(items.lhs(item)) {
                    pending.push(items.lhs(item));
                }
            }
        }
        Ok(Ancestry { always: pool.union_of(&tails), rules })
    }
}
