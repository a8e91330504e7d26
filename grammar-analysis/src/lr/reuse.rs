//! What an automaton that is being built can take from that of the grammar before an edit.
//!
//! A closure is *intact* if no rule that it predicts has changed. A state with the kernel of an old
//! state and an intact closure has the same moves, to states with the same kernels. So its moves
//! are copied. States are still visited from the start, which gives them the ids that they would
//! get without reuse.

use index_vec::{IndexVec, index_vec};

use super::automaton::{Closure, ClosureId, KeywordsId, SharedMove, Span};
use super::correspondence::Correspondence;
use super::{Automaton, ItemId, Skeleton, StateId};

/// A state of the old automaton.
#[derive(Clone, Copy)]
pub(super) struct OldState(pub StateId);

pub(super) struct Reuse<'a> {
    pub old: &'a Automaton,
    pub ids: Correspondence,
    /// These three are by old id.
    is_intact: IndexVec<ClosureId, bool>,
    pub closures: IndexVec<ClosureId, Option<ClosureId>>,
    states: IndexVec<StateId, Option<StateId>>,
    /// By new id, the old state with the same kernel.
    old_states: IndexVec<StateId, Option<OldState>>,
    /// For each shared move that was copied, by its new index.
    old_targets: Vec<Option<OldState>>,
    old_kernel: Vec<ItemId>,
}

impl<'a> Reuse<'a> {
    pub fn new(old: &'a Automaton, items: &Skeleton) -> Self {
        let ids = Correspondence::new(&old.skeleton, items);
        let is_intact =
            |closure: &Closure| closure.nonterminals.iter().all(|&it| ids.is_intact(it));
        Reuse {
            old,
            is_intact: old.closures.iter().map(is_intact).collect(),
            ids,
            closures: index_vec![None; old.closures.len()],
            states: index_vec![None; old.states.len()],
            old_states: IndexVec::with_capacity(old.states.len()),
            old_targets: Vec::with_capacity(old.shared_moves.len()),
            old_kernel: Vec::new(),
        }
    }

    /// Must be told of each state as it is added. `twin` is its old state, if that is known.
    pub fn add_state(&mut self, kernel: &[ItemId], twin: Option<OldState>) {
        let twin = twin.or_else(|| self.find(kernel));
        let state = self.old_states.push(twin);
        if let Some(OldState(old)) = twin {
            self.states[old] = Some(state);
        }
    }

    fn find(&mut self, kernel: &[ItemId]) -> Option<OldState> {
        self.old_kernel.clear();
        for &item in kernel {
            self.old_kernel.push(self.ids.old_item(item)?);
        }
        self.old.index.find(&self.old_kernel, |it| self.old.kernel(it)).map(OldState)
    }

    /// The new state with the kernel of this one, if it has been added.
    pub fn state(&self, OldState(old): OldState) -> Option<StateId> {
        self.states[old]
    }

    /// The old state whose moves `state` can copy.
    pub fn template(&self, state: StateId) -> Option<OldState> {
        self.old_states[state].filter(|&OldState(old)| self.is_intact[self.old.states[old].closure])
    }

    pub fn old_target(&self, shared_move: usize) -> Option<OldState> {
        *self.old_targets.get(shared_move)?
    }

    /// Adds the moves of an intact closure to `automaton`, and returns the closure.
    pub fn copy_closure(
        &mut self,
        closure: &Closure,
        keywords: KeywordsId,
        automaton: &mut Automaton,
    ) -> Closure {
        let Reuse { old, ids, .. } = self;
        let first_move = automaton.shared_moves.len();
        self.old_targets.resize(first_move, None);
        for shared in old.shared(closure.moves) {
            let start = automaton.advanced.len();
            automaton.advanced.extend(old.advanced(shared).iter().map(|&item| ids.item(item)));
            automaton.shared_moves.push(SharedMove {
                symbol: ids.symbol(shared.symbol),
                advanced: Span::new(start, automaton.advanced.len()),
                target: None,
            });
            self.old_targets.push(shared.target.map(OldState));
        }
        let production = |&it| automaton.skeleton.production(ids.item(old.skeleton.first(it)));
        Closure {
            states: Vec::with_capacity(closure.states.len()),
            nonterminals: closure.nonterminals.iter().map(|&rule| ids.rule(rule)).collect(),
            empty_productions: closure.empty_productions.iter().map(production).collect(),
            moves: Span::new(first_move, automaton.shared_moves.len()),
            keywords,
        }
    }
}
