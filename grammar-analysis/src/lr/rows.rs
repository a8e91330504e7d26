//! What each state can do on tokens.

use std::sync::Arc;

use index_vec::IndexVec;

use super::StateId;
use crate::set_pool::{SetId, SetPool};
use crate::{ProductionId, TerminalId, TokenSet};

#[derive(Clone, Debug)]
pub(super) struct Rows {
    /// The sets of the LALR(1) rows, which the rows that are made from those share.
    pub pool: Arc<SetPool>,
    /// The sets that a class or precedence has put in their place. Their ids follow the pool's.
    pub added: Vec<TokenSet>,
    pub shifts: IndexVec<StateId, SetId>,
    /// Those of all states, one after another. Each state's are in the order of the grammar, which
    /// decides reduce/reduce conflicts.
    pub reductions: Vec<Reduction>,
    /// Where each state's begin, and where the last state's end.
    pub starts: IndexVec<StateId, u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reduction {
    pub production: ProductionId,
    pub lookaheads: SetId,
}

impl Rows {
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.shifts.len()).map(StateId::new)
    }

    pub fn set(&self, id: SetId) -> &TokenSet {
        match id.index().checked_sub(self.pool.len()) {
            Some(index) => &self.added[index],
            None => &self.pool[id],
        }
    }

    pub fn add(&mut self, set: TokenSet) -> SetId {
        self.added.push(set);
        SetId::new(self.pool.len() + self.added.len() - 1)
    }

    pub fn shifts(&self, state: StateId) -> &TokenSet {
        self.set(self.shifts[state])
    }

    /// The indices of the reductions of `state`.
    pub fn range(&self, state: StateId) -> std::ops::Range<usize> {
        self.starts[state] as usize..self.starts[state + 1] as usize
    }

    pub fn reductions(&self, state: StateId) -> &[Reduction] {
        &self.reductions[self.range(state)]
    }

    pub fn reductions_on(
        &self,
        state: StateId,
        token: TerminalId,
    ) -> impl Iterator<Item = ProductionId> {
        let applies = move |it: &&Reduction| self.set(it.lookaheads).contains(token);
        self.reductions(state).iter().filter(applies).map(|reduction| reduction.production)
    }

    /// Those with more than one action on some token.
    pub fn contested_states(&self) -> Vec<StateId> {
        let is_contested = |&state: &StateId| match self.reductions(state) {
            [] => false,
            [only] => self.shifts(state).intersects(self.set(only.lookaheads)),
            _ => !self.contested(state).is_empty(),
        };
        self.states().filter(is_contested).collect()
    }

    /// The tokens on which `state` has more than one action.
    pub fn contested(&self, state: StateId) -> TokenSet {
        let mut contested = TokenSet::default();
        let mut claimed = self.shifts(state).clone();
        for &Reduction { lookaheads, .. } in self.reductions(state) {
            contested.union_with(&claimed.intersection(self.set(lookaheads)));
            claimed.union_with(self.set(lookaheads));
        }
        contested
    }
}
