//! The LR(0) automaton, with states numbered as Bison numbers them.
//!
//! In an SQL grammar, thousands of states predict the same several hundred keywords. So a state's
//! moves are stored in three layers, of which each hides the moves on the same symbol below it:
//!
//! 1. its own moves, in which its kernel takes part;
//! 2. those of its [`Closure`], shared by the states whose kernels predict the same;
//! 3. those of the [`Keywords`], shared by the closures that predict the same lists of keywords.
//!
//! A state *takes* a shared move if no layer above hides it.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use super::state_index::{StateId, StateIndex};
use super::{ItemId, Skeleton};
use crate::{NonterminalId, ProductionId, Symbol};

define_index_type! { pub(super) struct ClosureId = u32; }
define_index_type! { pub(super) struct KeywordsId = u32; }

#[derive(Clone, Debug)]
pub struct Automaton {
    pub(crate) skeleton: Arc<Skeleton>,
    pub(super) states: IndexVec<StateId, State>,
    /// Empty once states are split.
    pub(super) index: StateIndex,
    pub(super) closures: IndexVec<ClosureId, Closure>,
    pub(super) keywords: IndexVec<KeywordsId, Keywords>,
    /// The kernels of all states, one after another.
    pub(super) kernels: Vec<ItemId>,
    /// Likewise their own moves, each state's sorted by symbol.
    pub(super) own_moves: Vec<Move>,
    /// Likewise the moves of all closures and keywords.
    pub(super) shared_moves: Vec<SharedMove>,
    /// The predicted items of `shared_moves`, after their first step.
    pub(super) advanced: Vec<ItemId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub symbol: Symbol,
    pub target: StateId,
}

/// A copy of an LR(0) state, made by splitting it for LR(1) or IELR(1).
pub(super) struct StateCopy {
    /// The LR(0) state.
    pub core: StateId,
    /// The moves that do not lead to the first copy of their target.
    pub redirected: FxHashMap<Symbol, StateId>,
}

/// A stretch of one of the automaton's lists.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Debug)]
pub(super) struct State {
    pub kernel: Span,
    pub closure: ClosureId,
    pub own_moves: Span,
    /// The state before this one on a shortest path from the start.
    pub parent: Option<StateId>,
    pub depth: u32,
}

/// The items that a kernel predicts, shared by all the `states` whose kernels predict the same.
#[derive(Clone, Debug)]
pub(super) struct Closure {
    pub states: Vec<StateId>,
    /// The predicted ones, sorted.
    pub nonterminals: Vec<NonterminalId>,
    pub empty_productions: Vec<ProductionId>,
    /// Sorted by symbol. One that hides a move of `keywords` takes that move's items along.
    pub moves: Span,
    pub keywords: KeywordsId,
}

/// The alternatives that are a single token, in some rules that have many such.
#[derive(Clone, Debug)]
pub(super) struct Keywords {
    /// Sorted.
    pub rules: Vec<NonterminalId>,
    /// Sorted by symbol.
    pub moves: Span,
}

/// A move of predicted items.
#[derive(Clone, Debug)]
pub(super) struct SharedMove {
    pub symbol: Symbol,
    pub advanced: Span,
    /// Where the move leads from the states that do not hide it. `None` if they all do.
    pub target: Option<StateId>,
}

impl Automaton {
    pub const START: StateId = StateId::from_raw_unchecked(0);

    pub(crate) fn kernel(&self, state: StateId) -> &[ItemId] {
        &self.kernels[self.states[state].kernel.range()]
    }

    pub(super) fn closure(&self, state: StateId) -> &Closure {
        &self.closures[self.states[state].closure]
    }

    pub(super) fn own_moves(&self, state: StateId) -> &[Move] {
        &self.own_moves[self.states[state].own_moves.range()]
    }

    pub(super) fn shared(&self, moves: Span) -> &[SharedMove] {
        &self.shared_moves[moves.range()]
    }

    pub(super) fn advanced(&self, shared: &SharedMove) -> &[ItemId] {
        &self.advanced[shared.advanced.range()]
    }

    pub(super) fn own_move(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let moves = self.own_moves(state);
        let found = moves.binary_search_by_key(&symbol, |own| own.symbol).ok()?;
        Some(moves[found].target)
    }

    pub(super) fn shared_move(&self, moves: Span, symbol: Symbol) -> Option<&SharedMove> {
        let moves = self.shared(moves);
        Some(&moves[moves.binary_search_by_key(&symbol, |shared| shared.symbol).ok()?])
    }

    /// The move of `closure` on `symbol`, or else that of its keywords.
    pub(super) fn predicted_move(&self, closure: &Closure, symbol: Symbol) -> Option<&SharedMove> {
        self.shared_move(closure.moves, symbol)
            .or_else(|| self.shared_move(self.keywords[closure.keywords].moves, symbol))
    }

    pub(crate) fn goto(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        self.own_move(state, symbol)
            .or_else(|| self.predicted_move(self.closure(state), symbol)?.target)
    }

    /// The items of `state` with their dot before `symbol`.
    pub(crate) fn items_before(
        &self,
        state: StateId,
        symbol: Symbol,
    ) -> impl Iterator<Item = ItemId> {
        let advanced = self.goto(state, symbol).map_or(&[][..], |target| self.kernel(target));
        advanced.iter().map(|&item| item - 1)
    }

    /// In the order of their symbols.
    pub(crate) fn moves(&self, state: StateId) -> Vec<Move> {
        let closure = self.closure(state);
        let layers = [closure.moves, self.keywords[closure.keywords].moves];
        let mut moves =
            Vec::with_capacity(self.own_moves(state).len() + closure.moves.range().len());
        moves.extend(self.own_moves(state));
        for layer in layers {
            // A move without a target is hidden by an own one, and so is the keyword below it.
            let taken = |it: &SharedMove| Some(Move { symbol: it.symbol, target: it.target? });
            moves.extend(self.shared(layer).iter().filter_map(taken));
        }
        first_per_symbol(moves)
    }

    /// The symbol on which every move into `state` is made. `None` for the start state.
    pub(crate) fn accessing_symbol(&self, state: StateId) -> Option<Symbol> {
        self.skeleton.before(*self.kernel(state).first()?).last().copied()
    }

    /// A shortest sentential prefix that leads to `state`.
    pub(crate) fn prefix(&self, state: StateId) -> Vec<Symbol> {
        let backwards = std::iter::successors(Some(state), |&it| self.parent(it));
        let mut prefix: Vec<_> =
            backwards.filter_map(|state| self.accessing_symbol(state)).collect();
        prefix.reverse();
        prefix
    }

    /// The automaton whose states are `copies`. A copy uses the same closure as its LR(0) state, so
    /// the moves that it redirects are stored as own moves, which hide the shared ones.
    pub(super) fn with_copies(&self, copies: &IndexVec<StateId, StateCopy>) -> Self {
        let mut split = self.clone();
        split.index = StateIndex::default();
        split.states.clear();
        split.kernels.clear();
        split.own_moves.clear();
        for closure in &mut split.closures {
            closure.states.clear();
        }
        for (state, copy) in copies.iter_enumerated() {
            let redirected =
                copy.redirected.iter().map(|(&symbol, &target)| Move { symbol, target });
            let moves = first_per_symbol(
                redirected.chain(self.own_moves(copy.core).iter().copied()).collect(),
            );
            let closure = self.states[copy.core].closure;
            let first_item = split.kernels.len();
            let first_move = split.own_moves.len();
            split.kernels.extend(self.kernel(copy.core));
            split.own_moves.extend(moves);
            split.states.push(State {
                kernel: Span::new(first_item, split.kernels.len()),
                closure,
                own_moves: Span::new(first_move, split.own_moves.len()),
                parent: None,
                depth: u32::MAX / 2,
            });
            split.closures[closure].states.push(state);
        }
        split.find_shortest_paths();
        split
    }

    /// Sets `parent` and `depth` by a breadth-first search. Each depth must start out too large.
    fn find_shortest_paths(&mut self) {
        self.states[Self::START].depth = 0;
        let mut queue = VecDeque::from([Self::START]);
        while let Some(state) = queue.pop_front() {
            let depth = self.states[state].depth + 1;
            for Move { target, .. } in self.moves(state) {
                if depth < self.states[target].depth {
                    self.states[target].parent = Some(state);
                    self.states[target].depth = depth;
                    queue.push_back(target);
                }
            }
        }
    }

    pub(crate) fn parent(&self, state: StateId) -> Option<StateId> {
        self.states[state].parent
    }

    /// The length of the shortest sentential prefix that leads to `state`.
    pub(crate) fn depth(&self, state: StateId) -> u32 {
        self.states[state].depth
    }
}

/// Sorts `moves` by symbol, and of several on one symbol keeps the one that came first.
fn first_per_symbol(mut moves: Vec<Move>) -> Vec<Move> {
    moves.sort_by_key(|it| it.symbol);
    moves.dedup_by_key(|it| it.symbol);
    moves
}
