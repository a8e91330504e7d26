//! Splits LR(0) states by their lookaheads: wherever those differ for canonical LR(1), and only
//! where they could change an action for IELR(1). States are split in Bison's order, so the
//! results have its numbers.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::annotations::Annotations;
use super::automaton::StateCopy;
use super::follows::{Follows, Origin};
use super::{Automaton, Move, StateId};
use crate::set_pool::{SetId, SetPool};
use crate::{Budget, GaveUp, Symbol};

/// A [`StateCopy`] under construction. Denny and Malloy call states with the same core isocores.
struct Isocore {
    core: StateId,
    /// The moves that do not lead to the first copy of their target.
    redirected: FxHashMap<Symbol, StateId>,
    /// For each kernel item. `None` until a move has been followed into the state.
    lookaheads: Option<Vec<SetId>>,
    /// For IELR(1), the copies of one core form a ring.
    next: StateId,
}

impl Isocore {
    fn new(core: StateId) -> Self {
        Isocore { core, redirected: FxHashMap::default(), lookaheads: None, next: core }
    }
}

struct Splitter<'a, 'f> {
    automaton: &'a Automaton,
    pool: &'f mut SetPool,
    follows: &'f mut Follows<'a>,
    /// `None` for canonical LR(1).
    annotations: Option<&'f Annotations>,
    states: IndexVec<StateId, Isocore>,
    /// For each core, the lookaheads of each kernel item that some annotation reads.
    filters: FxHashMap<StateId, Vec<SetId>>,
    /// For canonical LR(1), the copy of each core that has exactly these lookaheads.
    canonical: FxHashMap<(StateId, Vec<SetId>), StateId>,
}

/// The first copy of each state keeps its id. Without `annotations`, the result is canonical LR(1).
pub(super) fn split(
    follows: &mut Follows,
    pool: &mut SetPool,
    annotations: Option<&Annotations>,
    budget: &mut Budget,
) -> Result<IndexVec<StateId, StateCopy>, GaveUp> {
    let automaton = follows.automaton;
    let states = automaton.states.indices().map(Isocore::new);
    let mut splitter = Splitter {
        automaton,
        pool,
        follows,
        annotations,
        states: states.collect(),
        filters: FxHashMap::default(),
        canonical: FxHashMap::default(),
    };
    let mut state = Automaton::START;
    while state < splitter.states.len() {
        for Move { symbol, target: core } in automaton.moves(splitter.states[state].core) {
            budget.spend(1)?;
            splitter.follow_with_consequences(state, symbol, core, budget)?;
        }
        state += 1;
    }
    let finish = |Isocore { core, redirected, .. }| StateCopy { core, redirected };
    Ok(splitter.states.into_iter().map(finish).collect())
}

impl Splitter<'_, '_> {
    /// The copy of `core` to which the move from `from` leads at present.
    fn target(&self, from: StateId, symbol: Symbol, core: StateId) -> StateId {
        self.states[from].redirected.get(&symbol).copied().unwrap_or(core)
    }

    /// Follows a move. If its target gains lookaheads, they must reach the target's successors too,
    /// so the moves that were already followed from there are followed again, depth first.
    fn follow_with_consequences(
        &mut self,
        from: StateId,
        symbol: Symbol,
        core: StateId,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let mut grown = self.follow(from, symbol, core, budget)?;
        let mut pending = Vec::new();
        loop {
            if let Some(state) = grown.take() {
                pending.push((state, self.automaton.moves(self.states[state].core).into_iter()));
            }
            let Some((state, moves)) = pending.last_mut() else { return Ok(()) };
            let state = *state;
            let was_followed = |&Move { symbol, target: core }: &Move| {
                self.states[self.target(state, symbol, core)].lookaheads.is_some()
            };
            match moves.next().filter(was_followed) {
                Some(Move { symbol, target: core }) => {
                    grown = self.follow(state, symbol, core, budget)?
                }
                None => {
                    pending.pop();
                }
            }
        }
    }

    /// Points the move at a copy that fits its lookaheads. Returns that copy if it gained some.
    fn follow(
        &mut self,
        from: StateId,
        symbol: Symbol,
        core: StateId,
        budget: &mut Budget,
    ) -> Result<Option<StateId>, GaveUp> {
        if self.annotations.is_some_and(|it| it[core].is_empty()) {
            self.states[core].lookaheads.get_or_insert_default();
            return Ok(None);
        }
        let lookaheads = self.lookaheads(from, core, budget)?;
        let current = self.target(from, symbol, core);
        let fitting = match self.annotations {
            Some(annotations) => self.compatible(current, &lookaheads, annotations, budget)?,
            None => {
                let same = self.canonical.get(&(core, lookaheads.clone())).copied();
                same.or(self.states[core].lookaheads.is_none().then_some(core))
            }
        };
        let target = match fitting {
            Some(target) => target,
            None => self.copy(current, budget)?,
        };
        if target != current {
            self.states[from].redirected.insert(symbol, target);
        }
        let Some(known) = &mut self.states[target].lookaheads else {
            if self.annotations.is_none() {
                self.canonical.insert((core, lookaheads.clone()), target);
            }
            self.states[target].lookaheads = Some(lookaheads);
            return Ok(None);
        };
        let mut grows = false;
        for (known, new) in known.iter_mut().zip(lookaheads) {
            let union = self.pool.union(*known, new);
            grows |= std::mem::replace(known, union) != union;
        }
        Ok(grows.then_some(target))
    }

    /// The lookaheads that the kernel of `core` gets from the state `from`. For IELR(1), only those
    /// that some annotation reads.
    fn lookaheads(
        &mut self,
        from: StateId,
        core: StateId,
        budget: &mut Budget,
    ) -> Result<Vec<SetId>, GaveUp> {
        let kernel = self.automaton.kernel(core);
        budget.spend(4 * kernel.len())?;
        let filters = self.annotations.map(|annotations| {
            &*self
                .filters
                .entry(core)
                .or_insert_with(|| filters(annotations, core, kernel.len(), self.pool))
        });
        let Isocore { core: from_core, lookaheads, .. } = &self.states[from];
        let own = |position: usize| {
            lookaheads.as_ref().and_then(|it| it.get(position).copied()).unwrap_or(SetPool::EMPTY)
        };
        let mut all = vec![SetPool::EMPTY; kernel.len()];
        for (position, &item) in kernel.iter().enumerate() {
            let filter = filters.map(|filters| filters[position]);
            if filter == Some(SetPool::EMPTY) {
                continue;
            }
            let set = match self.follows.origin(*from_core, item - 1, self.pool, budget)? {
                Origin::Kernel(position) => own(position),
                Origin::Predicted(source) => source
                    .kernel
                    .iter()
                    .fold(source.always, |set, &at| self.pool.union(set, own(at))),
            };
            all[position] = filter.map_or(set, |filter| self.pool.intersection(set, filter));
        }
        Ok(all)
    }

    /// The first copy, from `current` on, in which every conflict would have the same winner.
    fn compatible(
        &self,
        current: StateId,
        lookaheads: &[SetId],
        annotations: &Annotations,
        budget: &mut Budget,
    ) -> Result<Option<StateId>, GaveUp> {
        let annotations = &annotations[self.states[current].core];
        for state in self.ring(current) {
            budget.spend(1 + annotations.len())?;
            let agrees = |known: &Vec<SetId>| {
                known == lookaheads
                    || annotations.iter().all(|(annotation, &tokens)| {
                        annotation.agrees(&self.pool[tokens], [known, lookaheads], self.pool)
                    })
            };
            if self.states[state].lookaheads.as_ref().is_none_or(agrees) {
                return Ok(Some(state));
            }
        }
        Ok(None)
    }

    fn ring(&self, first: StateId) -> impl Iterator<Item = StateId> {
        std::iter::successors(Some(first), move |&state| {
            Some(self.states[state].next).filter(|&next| next != first)
        })
    }

    fn copy(&mut self, of: StateId, budget: &mut Budget) -> Result<StateId, GaveUp> {
        budget.spend(200)?;
        let core = self.states[of].core;
        let Some(last) = self.annotations.and_then(|_| self.ring(of).last()) else {
            return Ok(self.states.push(Isocore::new(core)));
        };
        self.states[last].next = self.states.next_idx();
        Ok(self.states.push(Isocore {
            core,
            redirected: self.states[of].redirected.clone(),
            lookaheads: None,
            next: of,
        }))
    }
}

/// For each item in the kernel of `core`, the lookaheads that some annotation reads.
fn filters(
    annotations: &Annotations,
    core: StateId,
    items: usize,
    pool: &mut SetPool,
) -> Vec<SetId> {
    let mut filters = vec![SetPool::EMPTY; items];
    for (annotation, &tokens) in &annotations[core] {
        for position in annotation.relevant() {
            filters[position] = pool.union(filters[position], tokens);
        }
    }
    filters
}
