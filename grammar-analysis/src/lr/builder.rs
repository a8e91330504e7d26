//! Finds the states of the LR(0) automaton, breadth first and in the order of their symbols. That
//! is Bison's order, so the ids of the states need no later pass to become its numbers.

use std::sync::Arc;

use index_vec::IndexVec;

use super::automaton::{ClosureId, KeywordsId, Span, State};
use super::closures::{Closures, Step};
use super::reuse::{OldState, Reuse};
use super::state_index::StateIndex;
use super::{Automaton, ItemId, Move, Skeleton, StateId};
use crate::{Budget, GaveUp, NonterminalId, Symbol};

impl Automaton {
    /// An `earlier` automaton, of any grammar, only saves time: the result and the steps spent are
    /// the same without it. Its states must not have been split.
    pub fn new(
        items: Arc<Skeleton>,
        earlier: Option<&Automaton>,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let mut builder = Builder::new(items, earlier);
        let mut state = Self::START;
        while state < builder.automaton.states.len() {
            builder.expand(state, budget)?;
            state += 1;
        }
        Ok(builder.automaton)
    }
}

struct Builder<'a> {
    automaton: Automaton,
    closures: Closures,
    reuse: Option<Reuse<'a>>,
    /// A shared move gets its target when the first state takes it. These are the indices of the
    /// moves that each closure still has to offer, in the order of their symbols.
    untaken: IndexVec<ClosureId, Vec<usize>>,
    /// Likewise for keywords, as of the last closure that was built on them.
    untaken_keywords: IndexVec<KeywordsId, Vec<usize>>,
    /// The shared moves that the current state has yet to take or to hide, with the next one last.
    to_take: Vec<usize>,
    /// These three are scratch space.
    steps: Vec<Step>,
    roots: Vec<NonterminalId>,
    kernel: Vec<ItemId>,
}

impl<'a> Builder<'a> {
    fn new(items: Arc<Skeleton>, earlier: Option<&'a Automaton>) -> Self {
        let mut builder = Builder {
            closures: Closures::new(&items),
            reuse: earlier.map(|old| Reuse::new(old, &items)),
            untaken: IndexVec::new(),
            untaken_keywords: IndexVec::new(),
            to_take: Vec::new(),
            steps: Vec::new(),
            roots: Vec::new(),
            kernel: items.accepting().iter().map(|&it| items.first(it)).collect(),
            // The sizes are those that real grammars come near.
            automaton: Automaton {
                states: IndexVec::with_capacity(items.len()),
                index: StateIndex::new(items.len()),
                closures: IndexVec::new(),
                keywords: IndexVec::new(),
                kernels: Vec::with_capacity(2 * items.len()),
                own_moves: Vec::with_capacity(items.len()),
                shared_moves: Vec::with_capacity(2 * items.len()),
                advanced: Vec::with_capacity(2 * items.len()),
                skeleton: items,
            },
        };
        builder.add_state(None, None);
        builder
    }

    /// Finds the moves of `state`. New states are numbered in the order of their symbols.
    fn expand(&mut self, state: StateId, budget: &mut Budget) -> Result<(), GaveUp> {
        let template = self.reuse.as_ref().and_then(|reuse| reuse.template(state));
        let closure = self.closure(state, template, budget)?;
        self.automaton.states[state].closure = closure;
        self.automaton.closures[closure].states.push(state);
        // Lookaheads cost one node for each predicted nonterminal, so they are paid for here.
        let gotos = self.automaton.closures[closure].nonterminals.len();
        budget.spend(16 + self.automaton.kernel(state).len() + 4 * gotos)?;

        let first_move = self.automaton.own_moves.len();
        self.to_take.extend(self.untaken[closure].drain(..).rev());
        match template {
            Some(old) => self.copy_own_moves(state, old),
            None => self.find_own_moves(state),
        }
        while let Some(index) = self.to_take.pop() {
            self.take_shared_move(state, index);
        }
        let automaton = &mut self.automaton;
        automaton.states[state].own_moves = Span::new(first_move, automaton.own_moves.len());
        budget.spend(
            automaton.own_moves(state).iter().map(|it| automaton.kernel(it.target).len()).sum(),
        )
    }

    fn find_own_moves(&mut self, state: StateId) {
        let items = &self.automaton.skeleton;
        let mut steps = std::mem::take(&mut self.steps);
        steps.clear();
        steps.extend(self.automaton.kernel(state).iter().filter_map(|&it| Step::of(items, it)));
        steps.sort_unstable_by_key(Step::order);
        for own in steps.chunk_by(|a, b| a.symbol == b.symbol) {
            let symbol = own[0].symbol;
            self.take_shared_moves_before(state, symbol);
            let automaton = &self.automaton;
            self.kernel.clear();
            self.kernel.extend(own.iter().map(|step| step.advanced));
            if let Some(shared) = automaton.predicted_move(automaton.closure(state), symbol) {
                self.kernel.extend(automaton.advanced(shared));
                self.kernel.sort();
            }
            let target = self.state_with_kernel(state);
            self.automaton.own_moves.push(Move { symbol, target });
        }
        self.steps = steps;
    }

    fn copy_own_moves(&mut self, state: StateId, OldState(template): OldState) {
        for old in self.reuse().old.own_moves(template) {
            let symbol = self.reuse().ids.symbol(old.symbol);
            self.take_shared_moves_before(state, symbol);
            let target = self.state_like(OldState(old.target), state);
            self.automaton.own_moves.push(Move { symbol, target });
        }
    }

    fn reuse(&self) -> &Reuse<'a> {
        self.reuse.as_ref().expect("an old state comes from an earlier automaton")
    }

    /// `state` has an own move on `symbol`, which hides the shared move on that symbol. So that one
    /// is left for another state to take.
    fn take_shared_moves_before(&mut self, state: StateId, symbol: Symbol) {
        while let Some(index) =
            self.to_take.pop_if(|it| self.automaton.shared_moves[*it].symbol <= symbol)
        {
            if self.automaton.shared_moves[index].symbol == symbol {
                self.untaken[self.automaton.states[state].closure].push(index);
            } else {
                self.take_shared_move(state, index);
            }
        }
    }

    /// Finds the target of a shared move, unless a state with another closure has done so.
    fn take_shared_move(&mut self, from: StateId, index: usize) {
        let shared = &self.automaton.shared_moves[index];
        if shared.target.is_some() {
            return;
        }
        let target = match self.reuse.as_ref().and_then(|reuse| reuse.old_target(index)) {
            Some(old) => self.state_like(old, from),
            None => {
                self.kernel.clear();
                self.kernel.extend(self.automaton.advanced(shared));
                self.state_with_kernel(from)
            }
        };
        self.automaton.shared_moves[index].target = Some(target);
    }

    /// The state whose kernel is in the scratch space, which is added if it is new.
    fn state_with_kernel(&mut self, parent: StateId) -> StateId {
        let known = self.automaton.index.find(&self.kernel, |it| self.automaton.kernel(it));
        known.unwrap_or_else(|| self.add_state(Some(parent), None))
    }

    /// The state with the kernel of `old`, which is added if it is new.
    fn state_like(&mut self, old: OldState, parent: StateId) -> StateId {
        if let Some(known) = self.reuse().state(old) {
            return known;
        }
        let mut kernel = std::mem::take(&mut self.kernel);
        let reuse = self.reuse();
        kernel.clear();
        kernel.extend(reuse.old.kernel(old.0).iter().map(|&item| reuse.ids.item(item)));
        self.kernel = kernel;
        self.add_state(Some(parent), Some(old))
    }

    /// Its kernel is in the scratch space.
    fn add_state(&mut self, parent: Option<StateId>, twin: Option<OldState>) -> StateId {
        let Automaton { states, kernels, index, .. } = &mut self.automaton;
        let state = states.push(State {
            kernel: Span::new(kernels.len(), kernels.len() + self.kernel.len()),
            closure: ClosureId::new(0),
            own_moves: Span::default(),
            parent,
            depth: parent.map_or(0, |parent| states[parent].depth + 1),
        });
        kernels.extend(&self.kernel);
        index.insert(state, |it| &kernels[states[it].kernel.range()]);
        if let Some(reuse) = &mut self.reuse {
            reuse.add_state(&self.kernel, twin);
        }
        state
    }

    fn closure(
        &mut self,
        state: StateId,
        template: Option<OldState>,
        budget: &mut Budget,
    ) -> Result<ClosureId, GaveUp> {
        let old = template.map(|OldState(old)| self.reuse().old.states[old].closure);
        if let Some(known) = old.and_then(|old| self.reuse().closures[old]) {
            return Ok(known);
        }
        let items = &self.automaton.skeleton;
        let next = self.automaton.kernel(state).iter().filter_map(|&item| items.next(item));
        self.roots.clear();
        self.roots.extend(next.filter_map(Symbol::nonterminal));
        self.roots.sort_unstable();
        self.roots.dedup();
        let template =
            old.zip(self.reuse.as_mut()).map(|(old, reuse)| (&reuse.old.closures[old], reuse));
        let id = self.closures.of(&self.roots, template, &mut self.automaton, budget)?;
        if let Some((old, reuse)) = old.zip(self.reuse.as_mut()) {
            reuse.closures[old] = Some(id);
        }
        if id == self.untaken.next_idx() {
            let untaken = self.moves_to_take(id);
            self.untaken.push(untaken);
        }
        Ok(id)
    }

    /// The moves of a new closure, and the moves of its keywords that it does not hide and that
    /// still lack a target.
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
