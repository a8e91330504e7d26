//! What each state can do on tokens.

use index_vec::IndexVec;

use super::StateId;
use crate::set_pool::{SetId, SetPool};
use crate::{ProductionId, TerminalId, TokenSet};

#[derive(Clone, Debug)]
pub(super) struct Rows {
    pub pool: SetPool,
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

    pub fn shifts(&self, state: StateId) -> &TokenSet {
        &self.pool[self.shifts[state]]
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
        let applies = move |it: &&Reduction| self.pool[it.lookaheads].contains(token);
        self.reductions(state).iter().filter(applies).map(|reduction| reduction.production)
    }

    /// The tokens on which `state` has more than one action.
    pub fn contested(&self, state: StateId) -> TokenSet {
        let mut contested = TokenSet::default();
        match self.reductions(state) {
            [] => {}
            [only] if !self.shifts(state).intersects(&self.pool[only.lookaheads]) => {}
            reductions => {
                let mut claimed = self.shifts(state).clone();
                for &Reduction { lookaheads, .. } in reductions {
                    contested.union_with(&claimed.intersection(&self.pool[lookaheads]));
                    claimed.union_with(&self.pool[lookaheads]);
                }
            }
        }
        contested
    }
}
