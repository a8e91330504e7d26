//! Finds the states of the LR(0) automaton, breadth first and in the order of their symbols. That
//! is Bison's order, so the ids of the states need no later pass to become its numbers.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxBuildHasher;

use super::automaton::{ClosureId, KeywordsId, Span, State};
use super::closures::{Closures, Step};
use super::{Automaton, ItemId, Move, Skeleton, StateId};
use crate::{Budget, GaveUp, NonterminalId};

impl Automaton {
    pub fn new(items: Arc<Skeleton>, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut builder = Builder::new(items);
        let mut scratch = Scratch::default();
        let mut state = Self::START;
        while state < builder.automaton.states.len() {
            builder.expand(state, &mut scratch, budget)?;
            state += 1;
        }
        Ok(builder.automaton)
    }
}

struct Builder {
    automaton: Automaton,
    closures: Closures,
    /// Most kernels are a single item, and need no hashing.
    state_of_item: IndexVec<ItemId, Option<StateId>>,
    /// The other states, by the hash of their kernels.
    larger_states: HashTable<StateId>,
    /// The indices of the shared moves that no state with this closure has taken yet, by symbol.
    untaken: IndexVec<ClosureId, Vec<usize>>,
    /// Likewise for keywords, as of the last closure that was built on them.
    untaken_keywords: IndexVec<KeywordsId, Vec<usize>>,
}

/// Buffers that each state would otherwise allocate.
#[derive(Default)]
struct Scratch {
    steps: Vec<Step>,
    roots: Vec<NonterminalId>,
    kernel: Vec<ItemId>,
    untaken: Vec<usize>,
}

impl Builder {
    fn new(items: Arc<Skeleton>) -> Self {
        let start: Vec<_> = items.accepting().iter().map(|&it| items.first(it)).collect();
        let mut builder = Builder {
            closures: Closures::new(&items),
            state_of_item: index_vec![None; items.len()],
            larger_states: HashTable::with_capacity(items.len() / 8),
            untaken: IndexVec::new(),
            untaken_keywords: IndexVec::new(),
            automaton: Automaton {
                states: IndexVec::with_capacity(items.len()),
                closures: IndexVec::new(),
                keywords: IndexVec::new(),
                kernels: Vec::with_capacity(2 * items.len()),
                own_moves: Vec::with_capacity(items.len()),
                shared_moves: Vec::with_capacity(2 * items.len()),
                advanced: Vec::with_capacity(2 * items.len()),
                items,
            },
        };
        builder.state(&start, None);
        builder
    }

    /// Finds the moves of `state`. New states are numbered in the order of their symbols.
    fn expand(
        &mut self,
        state: StateId,
        Scratch { steps, roots, kernel, untaken }: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let items = &self.automaton.items;
        steps.clear();
        steps.extend(self.automaton.kernel(state).iter().filter_map(|&it| Step::of(items, it)));
        steps.sort_unstable_by_key(Step::order);
        roots.clear();
        roots.extend(steps.iter().filter_map(|step| step.symbol.nonterminal()));
        roots.dedup();
        let closure = self.closure(roots, budget)?;
        self.automaton.closures[closure].states.push(state);
        // Lookaheads cost one node for each predicted nonterminal, so they are paid for here.
        let gotos = self.automaton.closures[closure].nonterminals.len();
        budget.spend(16 + steps.len() + 4 * gotos)?;

        let first_own_move = self.automaton.own_moves.len();
        untaken.clear();
        untaken.append(&mut self.untaken[closure]);
        let mut untaken = untaken.iter().copied().peekable();
        for own in steps.chunk_by(|a, b| a.symbol == b.symbol) {
            let symbol = own[0].symbol;
            while let Some(index) =
                untaken.next_if(|&it| self.automaton.shared_moves[it].symbol < symbol)
            {
                self.take_shared_move(state, index, kernel);
            }
            // The own move hides this shared one, which is left for another state to take.
            let hidden = untaken.next_if(|&it| self.automaton.shared_moves[it].symbol == symbol);
            self.untaken[closure].extend(hidden);

            kernel.clear();
            kernel.extend(own.iter().map(|step| step.advanced));
            if gotos > 0
                && let Some(shared) =
                    self.automaton.predicted_move(&self.automaton.closures[closure], symbol)
            {
                kernel.extend(self.automaton.advanced(shared));
                kernel.sort();
            }
            budget.spend(kernel.len())?;
            let target = self.state(kernel, Some(state));
            self.automaton.own_moves.push(Move { symbol, target });
        }
        for index in untaken {
            self.take_shared_move(state, index, kernel);
        }

        let state = &mut self.automaton.states[state];
        state.closure = closure;
        state.own_moves = Span::new(first_own_move, self.automaton.own_moves.len());
        Ok(())
    }

    /// Finds the target of a shared move, unless a state with another closure has done so.
    fn take_shared_move(&mut self, from: StateId, index: usize, kernel: &mut Vec<ItemId>) {
        let shared = &self.automaton.shared_moves[index];
        if shared.target.is_none() {
            kernel.clear();
            kernel.extend(self.automaton.advanced(shared));
            self.automaton.shared_moves[index].target = Some(self.state(kernel, Some(from)));
        }
    }

    /// The state with `kernel`, which is added if it is new.
    fn state(&mut self, kernel: &[ItemId], parent: Option<StateId>) -> StateId {
        let known = match *kernel {
            [item] => self.state_of_item[item],
            _ => {
                let has_kernel = |&state: &StateId| self.automaton.kernel(state) == kernel;
                self.larger_states.find(FxBuildHasher.hash_one(kernel), has_kernel).copied()
            }
        };
        known.unwrap_or_else(|| self.add_state(kernel, parent))
    }

    fn add_state(&mut self, kernel: &[ItemId], parent: Option<StateId>) -> StateId {
        let Automaton { states, kernels, .. } = &mut self.automaton;
        let state = states.push(State {
            kernel: Span::new(kernels.len(), kernels.len() + kernel.len()),
            closure: ClosureId::new(0),
            own_moves: Span::default(),
            parent,
            depth: parent.map_or(0, |parent| states[parent].depth + 1),
        });
        kernels.extend(kernel);
        match *kernel {
            [item] => self.state_of_item[item] = Some(state),
            _ => {
                let hash = |&state: &StateId| FxBuildHasher.hash_one(self.automaton.kernel(state));
                self.larger_states.insert_unique(hash(&state), state, hash);
            }
        }
        state
    }

    fn closure(
        &mut self,
        roots: &[NonterminalId],
        budget: &mut Budget,
    ) -> Result<ClosureId, GaveUp> {
        let id = self.closures.of(roots, &mut self.automaton, budget)?;
        if id == self.untaken.next_idx() {
            let untaken = self.moves_to_take(id);
            self.untaken.push(untaken);
        }
        Ok(id)
    }

    /// Those of a new closure, and those of its keywords that it does not hide and that still lack
    /// a target.
    fn moves_to_take(&mut self, id: ClosureId) -> Vec<usize> {
        let automaton = &self.automaton;
        let closure = &automaton.closures[id];
        if closure.keywords == self.untaken_keywords.next_idx() {
            self.untaken_keywords
                .push(automaton.keywords[closure.keywords].moves.range().collect());
        }
        let keywords = &mut self.untaken_keywords[closure.keywords];
        keywords.retain(|&index| automaton.shared_moves[index].target.is_none());
        let symbol_of = |&index: &usize| automaton.shared_moves[index].symbol;
        let mut moves: Vec<_> = closure.moves.range().chain(keywords.iter().copied()).collect();
        if !keywords.is_empty() {
            moves.sort_by_key(symbol_of);
            moves.dedup_by_key(|index| symbol_of(index));
        }
        moves
    }
}
