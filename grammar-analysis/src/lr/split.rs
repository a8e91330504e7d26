//! Splits LR(0) states by their lookaheads: wherever those differ for canonical LR(1), and only
//! where they could change an action for IELR(1). States are split in Bison's order, so the
//! results have its numbers.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::annotations::{Annotation, Annotations};
use super::follows::{Follows, Origin};
use super::{Automaton, StateId};
use crate::{Budget, GaveUp, Symbol, TokenSet};

/// A copy of an LR(0) state.
pub(super) struct Isocore {
    pub core: StateId,
    /// The moves that do not lead to the first copy of their target.
    pub detours: FxHashMap<Symbol, StateId>,
    /// For each kernel item. `None` until a move has been followed into the state.
    lookaheads: Option<Vec<TokenSet>>,
    /// The copies of one core form a ring.
    next: StateId,
}

struct Splitter<'a, 'f> {
    automaton: &'a Automaton,
    follows: &'f mut Follows<'a>,
    /// `None` for canonical LR(1).
    annotations: Option<&'f Annotations>,
    states: IndexVec<StateId, Isocore>,
    /// For each core, the lookaheads of each kernel item that some annotation reads.
    filters: FxHashMap<StateId, Vec<TokenSet>>,
    canonical: FxHashMap<(StateId, Vec<TokenSet>), StateId>,
}

pub(super) fn split(
    follows: &mut Follows,
    annotations: Option<&Annotations>,
    budget: &mut Budget,
) -> Result<IndexVec<StateId, Isocore>, GaveUp> {
    let automaton = follows.automaton;
    let states = automaton.states.indices().map(|core| Isocore {
        core,
        detours: FxHashMap::default(),
        lookaheads: None,
        next: core,
    });
    let mut splitter = Splitter {
        automaton,
        follows,
        annotations,
        states: states.collect(),
        filters: FxHashMap::default(),
        canonical: FxHashMap::default(),
    };
    let mut state = Automaton::START;
    while state < splitter.states.len() {
        for (symbol, core) in automaton.moves(splitter.states[state].core) {
            budget.spend(1)?;
            splitter.follow_with_consequences(state, symbol, core, budget)?;
        }
        state += 1;
    }
    Ok(splitter.states)
}

impl Splitter<'_, '_> {
    fn target(&self, from: StateId, symbol: Symbol, core: StateId) -> StateId {
        self.states[from].detours.get(&symbol).copied().unwrap_or(core)
    }

    /// Where a merge brings new lookaheads, the moves that were followed before are followed again.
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
            pending.extend(
                grown.take().map(|state| {
                    (state, self.automaton.moves(self.states[state].core).into_iter())
                }),
            );
            let Some((state, moves)) = pending.last_mut() else { return Ok(()) };
            let state = *state;
            match moves.next().filter(|&(symbol, core)| {
                self.states[self.target(state, symbol, core)].lookaheads.is_some()
            }) {
                Some((symbol, core)) => grown = self.follow(state, symbol, core, budget)?,
                None => _ = pending.pop(),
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
            None => self
                .canonical
                .get(&(core, lookaheads.clone()))
                .copied()
                .or(self.states[core].lookaheads.is_none().then_some(core)),
        };
        let target = match fitting {
            Some(target) => target,
            None => self.copy(current, budget)?,
        };
        if target != current {
            self.states[from].detours.insert(symbol, target);
        }
        let Some(known) = &mut self.states[target].lookaheads else {
            self.canonical
                .extend(self.annotations.is_none().then(|| ((core, lookaheads.clone()), target)));
            self.states[target].lookaheads = Some(lookaheads);
            return Ok(None);
        };
        let grows = known.iter().zip(&lookaheads).any(|(known, new)| !new.is_subset(known));
        known.iter_mut().zip(&lookaheads).for_each(|(known, new)| known.union_with(new));
        Ok(grows.then_some(target))
    }

    /// What the kernel of `core` gets from `from`, as far as it matters.
    fn lookaheads(
        &mut self,
        from: StateId,
        core: StateId,
        budget: &mut Budget,
    ) -> Result<Vec<TokenSet>, GaveUp> {
        let empty = TokenSet::default();
        let kernel = self.automaton.kernel(core);
        budget.spend(4 * kernel.len())?;
        let own = self.states[from].lookaheads.as_deref().unwrap_or_default();
        let mut all = Vec::new();
        for &item in kernel {
            all.push(match self.follows.origin(self.states[from].core, item - 1, budget)? {
                Origin::Kernel(position) => own.get(position).unwrap_or(&empty).clone(),
                Origin::Predicted(source) => {
                    let mut set = source.always.clone();
                    source
                        .kernel
                        .ones()
                        .filter_map(|it| own.get(it))
                        .for_each(|it| set.union_with(it));
                    set
                }
            });
        }
        let Some(annotations) = self.annotations else { return Ok(all) };
        let filters = self.filters.entry(core).or_insert_with(|| {
            let mut filters = vec![empty; kernel.len()];
            annotations[core]
                .iter()
                .flat_map(|it| it.relevant())
                .for_each(|(item, token)| filters[item].insert(token));
            filters
        });
        all.iter_mut().zip(filters).for_each(|(set, filter)| set.intersect_with(filter));
        Ok(all)
    }

    /// The first copy, from `current` on, in which every conflict would have the same winner.
    fn compatible(
        &self,
        current: StateId,
        lookaheads: &[TokenSet],
        annotations: &Annotations,
        budget: &mut Budget,
    ) -> Result<Option<StateId>, GaveUp> {
        let grammar = self.automaton.items.grammar();
        let annotations = &annotations[self.states[current].core];
        for state in self.ring(current) {
            budget.spend(1 + annotations.len() / 8)?;
            let agrees = |known: &Vec<TokenSet>| {
                let is_alike = |it: &Annotation| {
                    it.relevant().all(|(item, token)| {
                        known[item].contains(token) == lookaheads[item].contains(token)
                    })
                };
                let has_same_winner = |it: &Annotation| {
                    it.winner(grammar, lookaheads)
                        .zip(it.winner(grammar, known))
                        .is_none_or(|(new, old)| new == old)
                };
                known == lookaheads
                    || annotations.iter().all(|it| is_alike(it) || has_same_winner(it))
            };
            if self.states[state].lookaheads.as_ref().is_none_or(agrees) {
                return Ok(Some(state));
            }
        }
        Ok(None)
    }

    fn ring(&self, first: StateId) -> impl Iterator<Item = StateId> {
        std::iter::successors(Some(first), move |&it| {
            Some(self.states[it].next).filter(|&next| next != first)
        })
    }

    fn copy(&mut self, of: StateId, budget: &mut Budget) -> Result<StateId, GaveUp> {
        budget.spend(200)?;
        let core = self.states[of].core;
        let Some(last) = self.annotations.and_then(|_| self.ring(of).last()) else {
            return Ok(self.states.push(Isocore {
                core,
                detours: FxHashMap::default(),
                lookaheads: None,
                next: core,
            }));
        };
        self.states[last].next = self.states.next_idx();
        Ok(self.states.push(Isocore {
            core,
            detours: self.states[of].detours.clone(),
            lookaheads: None,
            next: of,
        }))
    }
}
