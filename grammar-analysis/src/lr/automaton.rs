//! The LR(0) automaton, with states numbered as Bison numbers them.
//!
//! In an SQL grammar, thousands of states predict the same several hundred keywords. So the items
//! that a kernel predicts, and the moves on them, form a [`Closure`] that is built and stored
//! once. A state keeps only the moves in which its own kernel takes part.

use std::collections::VecDeque;
use std::ops::Range;

use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, define_index_type, index_vec};
use rustc_hash::FxHashMap;

use super::{ItemId, Items};
use crate::graph::{Edges, Graph};
use crate::{Budget, GaveUp, NonterminalId, ProductionId, Symbol};

define_index_type! { pub struct StateId = u32; }
define_index_type! { pub(super) struct ClosureId = u32; }

#[derive(Debug)]
pub(crate) struct Automaton {
    pub items: Items,
    pub(super) states: IndexVec<StateId, State>,
    pub(super) closures: IndexVec<ClosureId, Closure>,
    /// The kernels of all states, one after another.
    pub(super) kernels: Vec<ItemId>,
    /// Likewise their own moves, each state's sorted by symbol. An own move hides the closure's
    /// move on the same symbol.
    own_moves: Vec<Move>,
}

#[derive(Clone, Copy, Debug)]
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

#[derive(Debug)]
pub(super) struct State {
    pub kernel: Range<usize>,
    pub closure: ClosureId,
    own_moves: Range<usize>,
    /// The state before this one on a shortest path from the start.
    parent: Option<StateId>,
    depth: u32,
}

/// The items that a kernel predicts, shared by all the `states` whose kernels predict the same.
#[derive(Debug, Default)]
pub(super) struct Closure {
    pub states: Vec<StateId>,
    /// The predicted ones, sorted.
    pub nonterminals: Vec<NonterminalId>,
    pub empty_productions: Vec<ProductionId>,
    /// Sorted by symbol.
    pub moves: Vec<SharedMove>,
    /// The predicted items after their first step, in the order of `moves`.
    advanced: Vec<ItemId>,
}

/// A move of a closure's items. `advanced` is a range of [`Closure::advanced`].
#[derive(Debug)]
pub(super) struct SharedMove {
    pub symbol: Symbol,
    advanced: Range<u32>,
    /// Where the move leads from the states that have no own move on the symbol. `None` if they all
    /// have one.
    pub target: Option<StateId>,
}

impl Closure {
    pub fn advanced(&self, shared: &SharedMove) -> &[ItemId] {
        &self.advanced[shared.advanced.start as usize..shared.advanced.end as usize]
    }

    pub fn position(&self, symbol: Symbol) -> Option<usize> {
        self.moves.binary_search_by_key(&symbol, |shared| shared.symbol).ok()
    }
}

impl Automaton {
    pub const START: StateId = StateId::from_raw_unchecked(0);

    pub(crate) fn new(items: Items, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut builder = Builder::new(items);
        let mut state = Self::START;
        while state < builder.automaton.states.len() {
            builder.expand(state, budget)?;
            state += 1;
        }
        Ok(builder.automaton)
    }

    pub fn kernel(&self, state: StateId) -> &[ItemId] {
        &self.kernels[self.states[state].kernel.clone()]
    }

    pub(super) fn closure(&self, state: StateId) -> &Closure {
        &self.closures[self.states[state].closure]
    }

    pub(super) fn own_moves(&self, state: StateId) -> &[Move] {
        &self.own_moves[self.states[state].own_moves.clone()]
    }

    pub(super) fn own_move(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let moves = self.own_moves(state);
        let found = moves.binary_search_by_key(&symbol, |own| own.symbol).ok()?;
        Some(moves[found].target)
    }

    pub fn goto(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        self.own_move(state, symbol).or_else(|| {
            let closure = self.closure(state);
            closure.moves[closure.position(symbol)?].target
        })
    }

    /// The items of `state` with their dot before `symbol`.
    pub fn items_before(&self, state: StateId, symbol: Symbol) -> impl Iterator<Item = ItemId> {
        let advanced = self.goto(state, symbol).map_or(&[][..], |target| self.kernel(target));
        advanced.iter().map(|&item| item - 1)
    }

    /// In the order of their symbols.
    pub fn moves(&self, state: StateId) -> Vec<Move> {
        let shared = self
            .closure(state)
            .moves
            .iter()
            .filter_map(|shared| Some(Move { symbol: shared.symbol, target: shared.target? }));
        first_per_symbol(self.own_moves(state).iter().copied().chain(shared))
    }

    /// The symbol on which every move into `state` is made. `None` for the start state.
    pub fn accessing_symbol(&self, state: StateId) -> Option<Symbol> {
        self.items.before(*self.kernel(state).first()?).last().copied()
    }

    /// A shortest sentential prefix that leads to `state`.
    pub fn prefix(&self, state: StateId) -> Vec<Symbol> {
        let backwards = std::iter::successors(Some(state), |&it| self.parent(it));
        let mut prefix: Vec<_> =
            backwards.filter_map(|state| self.accessing_symbol(state)).collect();
        prefix.reverse();
        prefix
    }

    /// Replaces the states by their `copies`. A copy uses the same closure as its LR(0) state, so
    /// the moves that it redirects are stored as own moves, which hide the shared ones.
    pub(super) fn adopt(&mut self, copies: &IndexVec<StateId, StateCopy>) {
        let mut states = IndexVec::new();
        let mut kernels = Vec::new();
        let mut own_moves = Vec::new();
        for closure in &mut self.closures {
            closure.states.clear();
        }
        for (state, copy) in copies.iter_enumerated() {
            let redirected =
                copy.redirected.iter().map(|(&symbol, &target)| Move { symbol, target });
            let moves =
                first_per_symbol(redirected.chain(self.own_moves(copy.core).iter().copied()));
            let closure = self.states[copy.core].closure;
            let first_item = kernels.len();
            let first_move = own_moves.len();
            kernels.extend(self.kernel(copy.core));
            own_moves.extend(moves);
            states.push(State {
                kernel: first_item..kernels.len(),
                closure,
                own_moves: first_move..own_moves.len(),
                parent: None,
                depth: u32::MAX / 2,
            });
            self.closures[closure].states.push(state);
        }
        self.states = states;
        self.kernels = kernels;
        self.own_moves = own_moves;
        self.find_shortest_paths();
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

    pub fn parent(&self, state: StateId) -> Option<StateId> {
        self.states[state].parent
    }

    /// The length of the shortest sentential prefix that leads to `state`.
    pub fn depth(&self, state: StateId) -> u32 {
        self.states[state].depth
    }
}

/// Sorts `moves` by symbol, and of several on one symbol keeps the one that came first.
fn first_per_symbol(moves: impl Iterator<Item = Move>) -> Vec<Move> {
    let mut moves: Vec<_> = moves.collect();
    moves.sort_by_key(|it| it.symbol);
    moves.dedup_by_key(|it| it.symbol);
    moves
}

/// The dot of an item moves over `symbol`, which gives `advanced`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    symbol: Symbol,
    advanced: ItemId,
}

/// The steps that the items in `from` can take, sorted by symbol.
fn sorted_steps(items: &Items, from: impl Iterator<Item = ItemId>) -> Vec<Step> {
    let step = |item| Some(Step { symbol: items.next(item)?, advanced: item + 1 });
    let mut steps: Vec<_> = from.filter_map(step).collect();
    steps.sort_unstable();
    steps
}

struct Builder {
    automaton: Automaton,
    /// Most kernels are a single item, and need no hashing.
    state_of_item: IndexVec<ItemId, Option<StateId>>,
    state_of_kernel: FxHashMap<Box<[ItemId]>, StateId>,
    closure_of_roots: FxHashMap<Vec<NonterminalId>, ClosureId>,
    /// The shared moves that no state has taken yet.
    untaken: IndexVec<ClosureId, Vec<u32>>,
    /// The first step of every production, sorted, so that a set of ranks comes out in order.
    first_steps: Vec<Step>,
    /// The index of each production in `first_steps`. `None` for an empty production.
    rank: IndexVec<ProductionId, Option<u32>>,
    /// This and `is_predicted` are scratch space, and all false between two closures.
    predicted_ranks: FixedBitSet,
    is_predicted: IndexVec<NonterminalId, bool>,
}

impl Builder {
    fn new(items: Items) -> Self {
        let grammar = items.grammar();
        let firsts = grammar.productions().indices().map(|production| items.first(production));
        let first_steps = sorted_steps(&items, firsts);
        let mut rank = index_vec![None; grammar.productions().len()];
        for (position, step) in first_steps.iter().enumerate() {
            rank[items.production(step.advanced)] = Some(position as u32);
        }
        let start: Vec<_> = items.accepting().iter().map(|&it| items.first(it)).collect();
        let mut builder = Builder {
            state_of_item: index_vec![None; items.len()],
            state_of_kernel: FxHashMap::default(),
            closure_of_roots: FxHashMap::default(),
            untaken: IndexVec::new(),
            predicted_ranks: FixedBitSet::with_capacity(first_steps.len()),
            is_predicted: grammar.per_nonterminal(false),
            first_steps,
            rank,
            automaton: Automaton {
                items,
                states: IndexVec::new(),
                closures: IndexVec::new(),
                kernels: Vec::new(),
                own_moves: Vec::new(),
            },
        };
        builder.state(&start, None);
        builder
    }

    /// Finds the moves of `state`. New states are numbered in the order of their symbols.
    fn expand(&mut self, state: StateId, budget: &mut Budget) -> Result<(), GaveUp> {
        let steps =
            sorted_steps(&self.automaton.items, self.automaton.kernel(state).iter().copied());
        let mut roots: Vec<_> = steps.iter().filter_map(|step| step.symbol.nonterminal()).collect();
        roots.dedup();
        let closure = self.closure(roots, budget)?;
        self.automaton.closures[closure].states.push(state);
        // Lookaheads cost one node for each predicted nonterminal, so they are paid for here.
        let gotos = self.automaton.closures[closure].nonterminals.len();
        budget.spend(16 + steps.len() + 4 * gotos)?;

        let first_own_move = self.automaton.own_moves.len();
        let mut untaken = std::mem::take(&mut self.untaken[closure]).into_iter().peekable();
        let mut kernel = Vec::new();
        for own in steps.chunk_by(|a, b| a.symbol == b.symbol) {
            let symbol = own[0].symbol;
            let symbol_of = |builder: &Self, index: u32| {
                builder.automaton.closures[closure].moves[index as usize].symbol
            };
            while let Some(index) = untaken.next_if(|&index| symbol_of(self, index) < symbol) {
                self.take_shared_move(state, closure, index, &mut kernel);
            }
            // The own move hides this shared one, which is left for another state to take.
            if let Some(hidden) = untaken.next_if(|&index| symbol_of(self, index) == symbol) {
                self.untaken[closure].push(hidden);
            }

            let shared = &self.automaton.closures[closure];
            kernel.clear();
            kernel.extend(own.iter().map(|step| step.advanced));
            if let Some(position) = shared.position(symbol) {
                kernel.extend(shared.advanced(&shared.moves[position]));
                kernel.sort_unstable();
            }
            budget.spend(kernel.len())?;
            let target = self.state(&kernel, Some(state));
            self.automaton.own_moves.push(Move { symbol, target });
        }
        for index in untaken {
            self.take_shared_move(state, closure, index, &mut kernel);
        }

        let state = &mut self.automaton.states[state];
        state.closure = closure;
        state.own_moves = first_own_move..self.automaton.own_moves.len();
        Ok(())
    }

    /// Finds the target of a shared move, for the first state that takes it. `kernel` is scratch
    /// space.
    fn take_shared_move(
        &mut self,
        from: StateId,
        id: ClosureId,
        index: u32,
        kernel: &mut Vec<ItemId>,
    ) {
        let closure = &self.automaton.closures[id];
        kernel.clear();
        kernel.extend(closure.advanced(&closure.moves[index as usize]));
        let target = self.state(kernel, Some(from));
        self.automaton.closures[id].moves[index as usize].target = Some(target);
    }

    /// The state with `kernel`, which is added if it is new.
    fn state(&mut self, kernel: &[ItemId], parent: Option<StateId>) -> StateId {
        let known = match *kernel {
            [item] => self.state_of_item[item],
            _ => self.state_of_kernel.get(kernel).copied(),
        };
        known.unwrap_or_else(|| {
            let Automaton { states, kernels, .. } = &mut self.automaton;
            let depth = parent.map_or(0, |parent| states[parent].depth + 1);
            let range = kernels.len()..kernels.len() + kernel.len();
            kernels.extend(kernel);
            let closure = ClosureId::new(0);
            let state =
                states.push(State { kernel: range, closure, own_moves: 0..0, parent, depth });
            match *kernel {
                [item] => self.state_of_item[item] = Some(state),
                _ => {
                    self.state_of_kernel.insert(kernel.into(), state);
                }
            }
            state
        })
    }

    /// The closure that the nonterminals in `roots` predict, which is built if it is new.
    fn closure(
        &mut self,
        roots: Vec<NonterminalId>,
        budget: &mut Budget,
    ) -> Result<ClosureId, GaveUp> {
        if let Some(&known) = self.closure_of_roots.get(&roots) {
            return Ok(known);
        }
        let mut closure = Closure::default();
        let mut pending = roots.clone();
        let mut ranks = Range { start: usize::MAX, end: 0 };
        while let Some(nonterminal) = pending.pop() {
            if std::mem::replace(&mut self.is_predicted[nonterminal], true) {
                continue;
            }
            closure.nonterminals.push(nonterminal);
            let alternatives = self.automaton.items.alternatives(nonterminal);
            budget.spend(alternatives.len())?;
            for &production in alternatives {
                let Some(rank) = self.rank[production].map(|rank| rank as usize) else {
                    closure.empty_productions.push(production);
                    continue;
                };
                self.predicted_ranks.insert(rank);
                ranks = ranks.start.min(rank)..ranks.end.max(rank + 1);
                pending.extend(self.first_steps[rank].symbol.nonterminal());
            }
        }
        closure.nonterminals.sort_unstable();
        for &nonterminal in &closure.nonterminals {
            self.is_predicted[nonterminal] = false;
        }
        if !ranks.is_empty() {
            self.add_shared_moves(&mut closure, ranks);
        }
        self.untaken.push((0..closure.moves.len() as u32).collect());
        let id = self.automaton.closures.push(closure);
        self.closure_of_roots.insert(roots, id);
        Ok(id)
    }

    /// Turns the predicted ranks, which all lie in `ranks`, into moves, and clears them.
    fn add_shared_moves(&mut self, closure: &mut Closure, ranks: Range<usize>) {
        let count = self.predicted_ranks.count_ones(ranks.clone());
        closure.advanced.reserve_exact(count);
        closure.moves.reserve_exact(count);
        for rank in self.predicted_ranks.ones().take(count) {
            let Step { symbol, advanced } = self.first_steps[rank];
            let start = closure.advanced.len() as u32;
            closure.advanced.push(advanced);
            match closure.moves.last_mut() {
                Some(last) if last.symbol == symbol => last.advanced.end += 1,
                _ => closure.moves.push(SharedMove {
                    symbol,
                    advanced: start..start + 1,
                    target: None,
                }),
            }
        }
        self.predicted_ranks.remove_range(ranks);
    }
}

/// The automaton's moves backwards, with shared moves still stored once.
pub(crate) struct Predecessors<'a> {
    automaton: &'a Automaton,
    states: Graph,
    closures: Graph,
}

impl<'a> Predecessors<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let mut states = Edges::default();
        let mut closures = Edges::default();
        for state in automaton.states.indices() {
            for Move { target, .. } in automaton.own_moves(state) {
                states.add(target.index(), state.index());
            }
        }
        for (id, closure) in automaton.closures.iter_enumerated() {
            for target in closure.moves.iter().filter_map(|shared| shared.target) {
                closures.add(target.index(), id.index());
            }
        }
        let count = automaton.states.len();
        Predecessors {
            automaton,
            states: states.into_graph(count),
            closures: closures.into_graph(count),
        }
    }

    /// The states from which `distance` moves lead to `target`, in order.
    pub fn at_distance(&self, target: StateId, distance: usize) -> Vec<StateId> {
        let mut states = vec![target];
        for _ in 0..distance {
            states = states.iter().flat_map(|&it| self.of(it)).collect();
            states.sort_unstable();
            states.dedup();
        }
        states
    }

    pub fn of(&self, target: StateId) -> impl Iterator<Item = StateId> {
        let automaton = self.automaton;
        let symbol = automaton.accessing_symbol(target);
        let sharers = self.closures.successors(target.index()).flat_map(move |id| {
            automaton.closures[id].states.iter().copied().filter(move |&state| {
                symbol.is_some_and(|symbol| automaton.own_move(state, symbol).is_none())
            })
        });
        self.states.successors(target.index()).map(StateId::new).chain(sharers)
    }
}
