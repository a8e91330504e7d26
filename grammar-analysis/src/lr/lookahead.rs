//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets" (1982).
//!
//! Their *reads*, *includes* and *lookback* relations form one graph here, solved in one pass.
//! The paper finds the last two by walking every production from every state that predicts it,
//! which takes most of Bison's time on a large grammar. We route them through a node for each
//! kernel item instead, so that walks which meet are continued once, and we make the first step
//! once for all the states that share a closure.

use index_vec::IndexVec;

use super::automaton::Closure;
use super::{Automaton, ItemId, StateId};
use crate::graph::Edges;
use crate::token_set::{SetId, SetPool};
use crate::{NonterminalId, ProductionId, Symbol, TerminalId, TokenSet, Usefulness};

/// What a state can do on terminals.
#[derive(Debug)]
pub(super) struct Row {
    pub shifts: SetId,
    /// In the order of the grammar, which decides reduce/reduce conflicts.
    pub reductions: Vec<Reduction>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reduction {
    pub production: ProductionId,
    pub lookaheads: SetId,
}

impl Row {
    /// The tokens with more than one action.
    pub fn contested(&self, pool: &SetPool) -> TokenSet {
        let mut claimed = pool[self.shifts].clone();
        let mut contested = TokenSet::default();
        for &Reduction { lookaheads, .. } in &self.reductions {
            contested.union_with(&claimed.intersection(&pool[lookaheads]));
            claimed.union_with(&pool[lookaheads]);
        }
        contested
    }

    pub fn reductions_on(
        &self,
        token: TerminalId,
        pool: &SetPool,
    ) -> impl Iterator<Item = ProductionId> {
        let applies = move |reduction: &&Reduction| pool[reduction.lookaheads].contains(token);
        self.reductions.iter().filter(applies).map(|reduction| reduction.production)
    }
}

/// The row of every state, before precedence is applied.
pub(super) fn rows(
    automaton: &Automaton,
    usefulness: &Usefulness,
    pool: &mut SetPool,
) -> IndexVec<StateId, Row> {
    let mut rows = shift_rows(automaton, pool);
    let mut relations = Relations {
        automaton,
        usefulness,
        includes: Edges::default(),
        nodes: automaton.states.len() + automaton.kernels.len(),
        slot: automaton.items.grammar().per_nonterminal(0),
        lookbacks: Vec::new(),
    };
    for closure in &automaton.closures {
        relations.add_closure(closure);
    }

    let mut sets: Vec<_> = rows.iter().map(|row| row.shifts).collect();
    sets.resize(relations.nodes, SetPool::EMPTY);
    pool.propagate(&relations.includes.into_graph(relations.nodes), &mut sets);
    for Lookback { state, production, node } in relations.lookbacks {
        rows[state].reductions.push(Reduction { production, lookaheads: sets[node] });
    }
    for row in &mut rows {
        row.reductions.sort_unstable();
    }
    rows
}

fn shift_rows(automaton: &Automaton, pool: &mut SetPool) -> IndexVec<StateId, Row> {
    let mut rows: IndexVec<StateId, _> = (automaton.states.iter())
        .map(|_| Row { shifts: SetPool::EMPTY, reductions: Vec::new() })
        .collect();
    let mut shifts = TokenSet::default();
    for closure in &automaton.closures {
        shifts.clear();
        // Moves are sorted by symbol, and terminals come first.
        for token in closure.moves.iter().map_while(|shared| shared.symbol.terminal()) {
            shifts.insert(token);
        }
        let shared = pool.intern(&shifts);
        for &state in &closure.states {
            let own = automaton.own_moves(state).iter().map_while(|own| own.symbol.terminal());
            let mut own = own.peekable();
            rows[state].shifts = if own.peek().is_none() {
                shared
            } else {
                shifts.clear();
                shifts.union_with(&pool[shared]);
                for token in own {
                    shifts.insert(token);
                }
                pool.intern(&shifts)
            };
        }
    }
    rows
}

/// The nodes are, in order: Read of each state, the lookaheads of each kernel item, and then, for
/// one closure after another, blocks of Follow sets with a slot for each predicted nonterminal.
struct Relations<'a> {
    automaton: &'a Automaton,
    usefulness: &'a Usefulness,
    includes: Edges,
    nodes: usize,
    /// Where each nonterminal of the current closure stands within a block.
    slot: IndexVec<NonterminalId, usize>,
    lookbacks: Vec<Lookback>,
}

/// The lookaheads on which `state` reduces by `production` are the set of `node`.
struct Lookback {
    state: StateId,
    production: ProductionId,
    node: usize,
}

impl Relations<'_> {
    fn add_closure(&mut self, closure: &Closure) {
        let automaton = self.automaton;
        let width = closure.nonterminals.len();
        for (slot, &nonterminal) in closure.nonterminals.iter().enumerate() {
            self.slot[nonterminal] = slot;
        }
        let first_block = self.nodes;
        let blocks =
            closure.states.iter().enumerate().map(|(n, &state)| (state, first_block + n * width));
        // One more block holds the union of all the others.
        let union_block = first_block + closure.states.len() * width;
        self.nodes = union_block + width;

        let mut is_hidden_somewhere = vec![false; closure.moves.len()];
        for (state, block) in blocks.clone() {
            self.add_state(state, closure, block);
            for slot in 0..width {
                self.includes.add(union_block + slot, block + slot);
            }
            for position in
                automaton.own_moves(state).iter().filter_map(|own| closure.position(own.symbol))
            {
                is_hidden_somewhere[position] = true;
            }
        }
        for (shared, is_hidden_somewhere) in closure.moves.iter().zip(is_hidden_somewhere) {
            let mut step = |target: Option<StateId>, block: usize| {
                let Some(target) = target else { return };
                for &item in closure.advanced(shared) {
                    let follow = block + self.slot[automaton.items.lhs(item)];
                    self.includes.add(self.kernel_node(target, item), follow);
                }
            };
            // Where an own move hides the shared one, the states differ in their target.
            if is_hidden_somewhere {
                for (state, block) in blocks.clone() {
                    step(automaton.goto(state, shared.symbol), block);
                }
            } else {
                step(shared.target, union_block);
            }
        }
    }

    /// Adds the edges of one state, whose Follow sets are the nodes from `block` on.
    fn add_state(&mut self, state: StateId, closure: &Closure, block: usize) {
        let automaton = self.automaton;
        let items = &automaton.items;
        let first_goto = closure.moves.partition_point(|it| it.symbol.terminal().is_some());
        let mut gotos = closure.moves[first_goto..].iter().peekable();
        for (slot, &nonterminal) in closure.nonterminals.iter().enumerate() {
            let shared = gotos.next_if(|shared| shared.symbol == nonterminal.into());
            let own = automaton.own_move(state, nonterminal.into());
            let Some(target) = own.or(shared.and_then(|shared| shared.target)) else { continue };
            self.includes.add(block + slot, target.index());
            if self.usefulness.is_nullable(nonterminal) {
                self.includes.add(state.index(), target.index());
            }
            for &item in shared.map_or(&[][..], |shared| closure.advanced(shared)) {
                if items.tail_is_nullable(item - 1) {
                    self.includes.add(block + slot, block + self.slot[items.lhs(item)]);
                }
            }
        }
        for &production in &closure.empty_productions {
            let node = block + self.slot[items.grammar()[production].lhs];
            self.lookbacks.push(Lookback { state, production, node });
        }
        let first_node = automaton.states.len() + automaton.states[state].kernel.start;
        for (node, &item) in (first_node..).zip(automaton.kernel(state)) {
            let Some(symbol) = items.next(item) else {
                self.lookbacks.push(Lookback { state, production: items.production(item), node });
                continue;
            };
            if let Some(target) = automaton.own_move(state, symbol) {
                self.includes.add(self.kernel_node(target, item + 1), node);
            }
            if let Symbol::Nonterminal(nonterminal) = symbol
                && items.tail_is_nullable(item)
            {
                self.includes.add(block + self.slot[nonterminal], node);
            }
        }
    }

    fn kernel_node(&self, state: StateId, item: ItemId) -> usize {
        let position = self.automaton.kernel(state).partition_point(|&other| other < item);
        self.automaton.states.len() + self.automaton.states[state].kernel.start + position
    }
}
