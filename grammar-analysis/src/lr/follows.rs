//! Within one LR(0) state: where the lookaheads of each item come from.

use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};

use super::{Automaton, ItemId, StateId};
use crate::{Budget, GaveUp, Sets, TokenSet, Usefulness};

/// Where the lookaheads of the items of one predicted nonterminal come from.
#[derive(Clone)]
pub(super) struct Source {
    /// The tokens that follow whatever the state's own lookaheads are.
    pub always: TokenSet,
    /// The kernel items whose lookaheads follow too.
    pub kernel: FixedBitSet,
}

pub(super) enum Origin<'a> {
    /// The item stands at this position of the kernel, and has that position's lookaheads.
    Kernel(usize),
    Predicted(&'a Source),
}

/// Works out the [`Origin`] of items, for each state when it is first asked about.
pub(super) struct Follows<'a> {
    pub automaton: &'a Automaton,
    usefulness: &'a Usefulness,
    sets: &'a Sets,
    /// For the states asked about so far, one source per predicted nonterminal.
    predicted: IndexVec<StateId, Vec<Source>>,
}

impl<'a> Follows<'a> {
    pub fn new(automaton: &'a Automaton, usefulness: &'a Usefulness, sets: &'a Sets) -> Self {
        Follows {
            automaton,
            usefulness,
            sets,
            predicted: index_vec![Vec::new(); automaton.states.len()],
        }
    }

    /// `item` is in `state`, in its kernel or predicted.
    pub fn origin(
        &mut self,
        state: StateId,
        item: ItemId,
        budget: &mut Budget,
    ) -> Result<Origin<'_>, GaveUp> {
        if let Ok(position) = self.automaton.kernel(state).binary_search(&item) {
            return Ok(Origin::Kernel(position));
        }
        if self.predicted[state].is_empty() {
            self.predicted[state] = self.solve(state, budget)?;
        }
        Ok(Origin::Predicted(&self.predicted[state][self.slot(state, item)]))
    }

    /// The position of the left side of `item` among the nonterminals that `state` predicts.
    fn slot(&self, state: StateId, item: ItemId) -> usize {
        let lhs = self.automaton.items.lhs(item);
        self.automaton.closure(state).nonterminals.partition_point(|&other| other < lhs)
    }

    fn solve(&self, state: StateId, budget: &mut Budget) -> Result<Vec<Source>, GaveUp> {
        let items = &self.automaton.items;
        let kernel = self.automaton.kernel(state);
        let nonterminals = &self.automaton.closure(state).nonterminals;
        let empty = Source {
            always: TokenSet::default(),
            kernel: FixedBitSet::with_capacity(kernel.len()),
        };
        let mut sources = vec![empty; nonterminals.len()];
        // For each nonterminal, those that inherit its lookaheads because they can end it.
        let mut heirs = vec![Vec::new(); nonterminals.len()];
        for (slot, &nonterminal) in nonterminals.iter().enumerate() {
            for parent in self.automaton.items_before(state, nonterminal.into()) {
                budget.spend(8)?;
                for &corner in self.usefulness.left_corners(items.after(parent + 1)) {
                    self.sets.add_first(corner, &mut sources[slot].always);
                }
                match kernel.binary_search(&parent) {
                    _ if !items.tail_is_nullable(parent) => {}
                    Ok(position) => sources[slot].kernel.insert(position),
                    Err(_) => heirs[self.slot(state, parent)].push(slot),
                }
            }
        }
        let mut pending: Vec<_> = (0..sources.len()).collect();
        while let Some(slot) = pending.pop() {
            for &heir in &heirs[slot] {
                budget.spend(1)?;
                let Ok([from, to]) = sources.get_disjoint_mut([slot, heir]) else { continue };
                if !(from.always.is_subset(&to.always) && from.kernel.is_subset(&to.kernel)) {
                    to.always.union_with(&from.always);
                    to.kernel.union_with(&from.kernel);
                    pending.push(heir);
                }
            }
        }
        Ok(sources)
    }
}
