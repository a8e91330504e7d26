//! Within one LR(0) state: where the lookaheads of each item come from.

use std::collections::BTreeSet;

use index_vec::{IndexVec, index_vec};

use super::automaton::ClosureId;
use super::tails::Tails;
use super::{Automaton, ItemId, StateId};
use crate::graph::Edges;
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
#[derive(Clone)]
struct SharedSource {
    always: SetId,
    /// The nonterminals after the kernel's dots that can both begin and end with this one, sorted.
    roots: Vec<NonterminalId>,
}

/// Works out the [`Origin`] of an item when it is first asked about.
pub(super) struct Follows<'a> {
    pub automaton: &'a Automaton,
    tails: Tails<'a>,
    /// These two are by predicted nonterminal, and are empty until they are needed.
    shared: IndexVec<ClosureId, Vec<SharedSource>>,
    sources: IndexVec<StateId, Vec<Option<Source>>>,
}

impl<'a> Follows<'a> {
    /// It must be given the same `pool` ever after.
    pub fn new(automaton: &'a Automaton, pool: &mut SetPool) -> Self {
        Follows {
            automaton,
            tails: Tails::new(&automaton.skeleton, pool),
            shared: index_vec![Vec::new(); automaton.closures.len()],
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
        if !automaton.skeleton.is_predicted(item) {
            return Ok(Origin::Kernel(automaton.kernel(state).partition_point(|&it| it < item)));
        }
        let rule = automaton.skeleton.lhs(item);
        let predicted = &automaton.closure(state).nonterminals;
        let slot = predicted.partition_point(|&other| other < rule);
        self.sources[state].resize(predicted.len(), None);
        let source = match self.sources[state][slot].take() {
            Some(known) => known,
            None => self.source(state, slot, pool, budget)?,
        };
        Ok(Origin::Predicted(self.sources[state][slot].insert(source)))
    }

    /// `slot` is the position of a nonterminal among those that `state` predicts.
    fn source(
        &mut self,
        state: StateId,
        slot: usize,
        pool: &mut SetPool,
        budget: &mut Budget,
    ) -> Result<Source, GaveUp> {
        let items = &self.automaton.skeleton;
        let closure = self.automaton.states[state].closure;
        if self.shared[closure].is_empty() {
            self.shared[closure] = self.shared_sources(state, pool, budget)?;
        }
        let shared = &self.shared[closure][slot];
        let kernel = self.automaton.kernel(state);
        budget.spend(1 + kernel.len() / 8)?;
        let mut source = Source { always: shared.always, kernel: Vec::new() };
        for (position, &item) in kernel.iter().enumerate() {
            let next = items.next(item).and_then(Symbol::nonterminal);
            if next.is_some_and(|next| shared.roots.binary_search(&next).is_ok()) {
                let tail = self.tails.first(item + 1, pool);
                source.always = pool.union(source.always, tail);
                source.kernel.extend(items.tail_is_nullable(item).then_some(position));
            }
        }
        Ok(source)
    }

    fn shared_sources(
        &mut self,
        state: StateId,
        pool: &mut SetPool,
        budget: &mut Budget,
    ) -> Result<Vec<SharedSource>, GaveUp> {
        let automaton = self.automaton;
        let items = &automaton.skeleton;
        let closure = automaton.closure(state);
        let slot_of = |rule| closure.nonterminals.partition_point(|&other| other < rule);
        // A nonterminal inherits what follows the left side of an item that it begins and ends.
        let mut parents = Edges::default();
        let mut heirs = Edges::default();
        let mut always = Vec::new();
        for (slot, &rule) in closure.nonterminals.iter().enumerate() {
            let goto = automaton.shared_move(closure.moves, rule.into());
            let advanced = goto.map_or(&[][..], |shared| automaton.advanced(shared));
            budget.spend(8 * advanced.len())?;
            for &item in advanced.iter().filter(|&&item| items.tail_is_nullable(item - 1)) {
                parents.add(slot, slot_of(items.lhs(item)));
                heirs.add(slot_of(items.lhs(item)), slot);
            }
            let tails: Vec<_> = advanced.iter().map(|&item| self.tails.first(item, pool)).collect();
            always.push(pool.union_of(&tails));
        }
        pool.propagate(&parents.into_graph(always.len()), &mut always);
        let heirs = heirs.into_graph(always.len());
        let mut sources: Vec<_> =
            always.into_iter().map(|always| SharedSource { always, roots: Vec::new() }).collect();

        let next =
            automaton.kernel(state).iter().filter_map(|&item| items.next(item)?.nonterminal());
        for root in next.collect::<BTreeSet<_>>() {
            let mut pending = vec![slot_of(root)];
            while let Some(slot) = pending.pop() {
                budget.spend(1)?;
                if sources[slot].roots.last() != Some(&root) {
                    sources[slot].roots.push(root);
                    pending.extend(heirs.successors(slot));
                }
            }
        }
        Ok(sources)
    }
}
