//! Names conflicts in terms that outlast an edit, so that those of two tables can be compared.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::lr::{Clash, StateId, Table};
use crate::{ProductionId, TerminalId};

/// In a cell with more reductions, only the pairs with the first are entered.
const MOST_PAIRED: usize = 8;

/// Two competing actions, in the ids of the newest grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Rivalry {
    token: TerminalId,
    reduction: ProductionId,
    /// `None` for a shift. Otherwise it comes before `reduction`.
    rival: Option<ProductionId>,
}

impl Rivalry {
    fn new(token: TerminalId, reduction: ProductionId, rival: Option<ProductionId>) -> Self {
        Rivalry {
            token,
            reduction: rival.map_or(reduction, |it| it.max(reduction)),
            rival: rival.map(|it| it.min(reduction)),
        }
    }

    pub fn of(table: &Table, clash: &Clash) -> Self {
        let items = table.items();
        let rival = items.next(clash.winner).is_none().then(|| items.production(clash.winner));
        Rivalry::new(clash.token, clash.loser, rival)
    }
}

/// For each rivalry of a table, the states in which it occurs, known by their [`fingerprint`]s.
#[derive(Debug, Default)]
pub(super) struct Ledger(FxHashMap<Rivalry, Vec<u64>>);

impl Ledger {
    /// `token` and `production` translate the ids of `table` into those of the newest grammar.
    pub fn new(
        table: &Table,
        token: impl Fn(TerminalId) -> Option<TerminalId>,
        production: impl Fn(ProductionId) -> Option<ProductionId> + Copy,
    ) -> Self {
        let mut entries = FxHashMap::<_, Vec<_>>::default();
        for in_state in table.conflicts().chunk_by(|a, b| a.state == b.state) {
            let state = fingerprint(table, in_state[0].state, production);
            for conflict in in_state {
                let Some(token) = token(conflict.token) else { continue };
                let reductions: Vec<_> =
                    conflict.reductions.iter().filter_map(|&it| production(it)).collect();
                let rivals = if reductions.len() > MOST_PAIRED { 1 } else { MOST_PAIRED };
                for (at, &reduction) in reductions.iter().enumerate() {
                    let earlier = reductions[..at].iter().take(rivals).copied().map(Some);
                    for rival in earlier.chain(conflict.shifts.then_some(None)) {
                        entries
                            .entry(Rivalry::new(token, reduction, rival))
                            .or_default()
                            .push(state);
                    }
                }
            }
        }
        Ledger(entries)
    }

    pub fn states(&self, rivalry: Rivalry) -> &[u64] {
        let Ledger(entries) = self;
        entries.get(&rivalry).map_or(&[], Vec::as_slice)
    }
}

/// The same for states of two tables that have the same kernel.
pub(super) fn fingerprint(
    table: &Table,
    state: StateId,
    production: impl Fn(ProductionId) -> Option<ProductionId>,
) -> u64 {
    let items = table.items();
    let written =
        table.kernel(state).iter().filter(|&&it| !items.is_accepting(items.production(it)));
    let hashes = written
        .map(|&item| FxBuildHasher.hash_one((production(items.production(item)), items.dot(item))));
    hashes.fold(0, u64::wrapping_add)
}
