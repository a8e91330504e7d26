//! The inclusions between LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of
//! LALR(1) Look-Ahead Sets" (1982).
//!
//! Their *includes* and *lookback* relations form one graph here, and FIRST takes the place of
//! *reads*. The paper walks every production from every state that predicts it, which takes most
//! of Bison's time on a large grammar. We depart from that in three ways:
//!
//! - Each kernel item has a node, so that walks which meet are continued once.
//! - A shared move is made once, from Follow sets that stand for all the states that share it.
//! - A Follow set is only tied into the graph if some move or reduction asks for it.

use index_vec::{IndexVec, index_vec};

use super::automaton::{Closure, KeywordsId, SharedMove};
use super::tails::Tails;
use super::{Automaton, ItemId, Move, StateId};
use crate::inclusions::{Inclusions, Node};
use crate::set_pool::{SetId, SetPool};
use crate::{NonterminalId, Symbol};

/// The Follow sets of one state, or their unions over several states with the same closure. They
/// are the nodes from this one on, in the order of the closure's nonterminals.
#[derive(Clone, Copy)]
pub(super) struct Block(Node);

/// Some states with the same closure, which all hide the same keywords.
pub(super) struct KeywordUsers {
    pub example: StateId,
    pub block: Block,
}

pub(super) struct Solution<'a> {
    automaton: &'a Automaton,
    sets: IndexVec<Node, SetId>,
    first_kernel_item: Node,
    blocks: IndexVec<StateId, Block>,
    /// Their moves on keywords are not in the graph, so the targets still lack those lookaheads.
    pub keyword_users: IndexVec<KeywordsId, Vec<KeywordUsers>>,
}

impl Solution<'_> {
    /// `index` counts through the kernels of all states.
    pub fn of_kernel_item(&self, index: usize) -> SetId {
        self.sets[self.first_kernel_item + index]
    }

    pub fn set_kernel_item(&mut self, index: usize, set: SetId) {
        self.sets[self.first_kernel_item + index] = set;
    }

    /// Known if `rule` has an empty production.
    pub fn follow(&self, state: StateId, rule: NonterminalId) -> SetId {
        self.follow_among(&KeywordUsers { example: state, block: self.blocks[state] }, rule)
    }

    /// Known if `rule` is a list of keywords.
    pub fn follow_among(&self, users: &KeywordUsers, rule: NonterminalId) -> SetId {
        let predicted = &self.automaton.closure(users.example).nonterminals;
        self.sets[users.block.0 + predicted.partition_point(|&other| other < rule)]
    }
}

pub(super) struct Relations<'a> {
    automaton: &'a Automaton,
    pool: &'a mut SetPool,
    tails: Tails<'a>,
    inclusions: Inclusions,
    first_kernel_item: Node,
    blocks: IndexVec<StateId, Block>,
    keyword_users: IndexVec<KeywordsId, Vec<KeywordUsers>>,
    /// The node of each item in the kernel of the current state.
    kernel_nodes: IndexVec<ItemId, Node>,
    /// The rest is about the current closure.
    slot_of: IndexVec<NonterminalId, usize>,
    slots: Vec<Slot>,
    /// The slots' lists of the slots whose nonterminals can end with theirs.
    parents: Vec<usize>,
    /// By node, from the closure's first on.
    is_tied: Vec<bool>,
    first_node: Node,
    /// Scratch space.
    to_tie: Vec<usize>,
    tails_in_slot: Vec<SetId>,
}

/// What follows a predicted nonterminal in the closure's own items.
struct Slot {
    tokens: SetId,
    parents: std::ops::Range<usize>,
}

impl<'a> Relations<'a> {
    pub fn solve<'s: 'a>(automaton: &'s Automaton, pool: &'a mut SetPool) -> Solution<'s> {
        let mut inclusions = Inclusions::with_capacity(3 * automaton.kernels.len());
        let first_kernel_item = inclusions.add_nodes(automaton.kernels.len());
        let mut relations = Relations {
            automaton,
            tails: Tails::new(&automaton.items, pool),
            pool,
            inclusions,
            first_kernel_item,
            blocks: index_vec![Block(first_kernel_item); automaton.states.len()],
            keyword_users: automaton.keywords.iter().map(|_| Vec::new()).collect(),
            kernel_nodes: index_vec![first_kernel_item; automaton.items.len()],
            slot_of: automaton.items.per_rule(0),
            slots: Vec::new(),
            parents: Vec::new(),
            is_tied: Vec::new(),
            first_node: first_kernel_item,
            to_tie: Vec::new(),
            tails_in_slot: Vec::new(),
        };
        for closure in &automaton.closures {
            relations.add_closure(closure);
        }
        let Relations { inclusions, pool, blocks, keyword_users, .. } = relations;
        Solution {
            automaton,
            sets: inclusions.solve(pool),
            first_kernel_item,
            blocks,
            keyword_users,
        }
    }

    fn add_closure(&mut self, closure: &Closure) {
        let automaton = self.automaton;
        self.describe(closure);
        // The states that take all the shared moves that any state takes, and those that hide some.
        let mut takers = Vec::new();
        let mut hiders = Vec::new();
        let mut hidden = Vec::new();
        for &state in &closure.states {
            let hidden_before = hidden.len();
            self.add_state(state, closure, &mut hidden);
            if hidden.len() == hidden_before { &mut takers } else { &mut hiders }.push(state);
        }
        hidden.sort_unstable();
        hidden.dedup();

        let of_all = self.union_block(&closure.states);
        let of_takers = if hiders.is_empty() { of_all } else { self.union_block(&takers) };
        for shared in automaton.shared(closure.moves) {
            if hidden.binary_search(&shared.symbol).is_err() {
                self.add_shared_move(shared, of_all);
                continue;
            }
            self.add_shared_move(shared, of_takers);
            for &state in
                hiders.iter().filter(|&&it| automaton.own_move(it, shared.symbol).is_none())
            {
                self.add_shared_move(shared, Some(self.blocks[state]));
            }
        }
        if let Some((&example, block)) = takers.first().zip(of_takers) {
            self.add_keyword_users(closure, KeywordUsers { example, block });
        }
        for example in hiders {
            self.add_keyword_users(closure, KeywordUsers { example, block: self.blocks[example] });
        }
    }

    /// Makes `closure` the current one.
    fn describe(&mut self, closure: &Closure) {
        let automaton = self.automaton;
        let items = &automaton.items;
        for (slot, &rule) in closure.nonterminals.iter().enumerate() {
            self.slot_of[rule] = slot;
        }
        self.slots.clear();
        self.parents.clear();
        self.is_tied.clear();
        self.first_node = self.inclusions.add_nodes(0);
        let moves = automaton.shared(closure.moves);
        let first_goto = moves.partition_point(|it| it.symbol.terminal().is_some());
        let mut gotos = moves[first_goto..].iter().peekable();
        for &rule in &closure.nonterminals {
            let goto = gotos.next_if(|shared| shared.symbol == rule.into());
            let first_parent = self.parents.len();
            self.tails_in_slot.clear();
            for &item in goto.map_or(&[][..], |shared| automaton.advanced(shared)) {
                self.tails_in_slot.push(self.tails.first(item, self.pool));
                if items.tail_is_nullable(item - 1) {
                    self.parents.push(self.slot_of[items.lhs(item)]);
                }
            }
            let tokens = self.pool.union_of(&self.tails_in_slot);
            self.slots.push(Slot { tokens, parents: first_parent..self.parents.len() });
        }
    }

    /// Adds the symbols of the shared moves that it hides to `hidden`, unless all states hide them.
    fn add_state(&mut self, state: StateId, closure: &Closure, hidden: &mut Vec<Symbol>) {
        let automaton = self.automaton;
        let items = &automaton.items;
        let block = self.new_block();
        self.blocks[state] = block;
        for (node, item) in self.kernel(state) {
            self.kernel_nodes[item] = node;
            if let Some(Symbol::Nonterminal(root)) = items.next(item) {
                let follow = block.0 + self.slot_of[root];
                self.inclusions.include_set(follow, self.tails.first(item + 1, self.pool));
                if items.tail_is_nullable(item) {
                    self.inclusions.include(follow, node);
                }
            }
        }
        for &Move { symbol, target } in automaton.own_moves(state) {
            let mut hides = false;
            for (node, item) in self.kernel(target) {
                let source = if items.is_predicted(item - 1) {
                    hides = true;
                    self.follow(block, items.lhs(item))
                } else {
                    self.kernel_nodes[item - 1]
                };
                self.inclusions.include(node, source);
            }
            if hides && self.is_taken_elsewhere(closure, symbol) {
                hidden.push(symbol);
            }
        }
        for &production in &closure.empty_productions {
            self.follow(block, items.lhs(items.first(production)));
        }
    }

    fn is_taken_elsewhere(&self, closure: &Closure, symbol: Symbol) -> bool {
        self.automaton.shared_move(closure.moves, symbol).is_none_or(|it| it.target.is_some())
    }

    fn add_shared_move(&mut self, shared: &SharedMove, from: Option<Block>) {
        let Some((target, block)) = shared.target.zip(from) else { return };
        for (node, item) in self.kernel(target) {
            let follow = self.follow(block, self.automaton.items.lhs(item));
            self.inclusions.include(node, follow);
        }
    }

    fn add_keyword_users(&mut self, closure: &Closure, users: KeywordUsers) {
        for &rule in &self.automaton.keywords[closure.keywords].rules {
            self.follow(users.block, rule);
        }
        self.keyword_users[closure.keywords].push(users);
    }

    fn new_block(&mut self) -> Block {
        let first = self.inclusions.add_nodes(self.slots.len());
        self.is_tied.resize(first.index() - self.first_node.index() + self.slots.len(), false);
        Block(first)
    }

    /// The block for all of `states`, if there are any.
    fn union_block(&mut self, states: &[StateId]) -> Option<Block> {
        if states.len() < 2 || self.slots.is_empty() {
            return states.first().map(|&only| self.blocks[only]);
        }
        let union = self.new_block();
        // The states differ only in what their kernels put after the nonterminals before their dots.
        let items = &self.automaton.items;
        for &state in states {
            let next = self.automaton.kernel(state).iter().filter_map(|&item| items.next(item));
            for slot in next.filter_map(Symbol::nonterminal).map(|root| self.slot_of[root]) {
                self.inclusions.include(union.0 + slot, self.blocks[state].0 + slot);
            }
        }
        Some(union)
    }

    /// The node of `rule` in `block`, tied to all that it includes.
    #[inline]
    fn follow(&mut self, block: Block, rule: NonterminalId) -> Node {
        let slot = self.slot_of[rule];
        if !self.is_tied[block.0.index() - self.first_node.index() + slot] {
            self.tie(block, slot);
        }
        block.0 + slot
    }

    #[inline(never)]
    fn tie(&mut self, block: Block, slot: usize) {
        let is_tied = &mut self.is_tied[block.0.index() - self.first_node.index()..];
        self.to_tie.push(slot);
        while let Some(slot) = self.to_tie.pop() {
            if std::mem::replace(&mut is_tied[slot], true) {
                continue;
            }
            let Slot { tokens, parents } = &self.slots[slot];
            self.inclusions.include_set(block.0 + slot, *tokens);
            for &parent in self.parents[parents.clone()].iter().filter(|&&it| it != slot) {
                self.inclusions.include(block.0 + slot, block.0 + parent);
                self.to_tie.push(parent);
            }
        }
    }

    /// The items in the kernel of `state`, each with its node.
    fn kernel(&self, state: StateId) -> impl Iterator<Item = (Node, ItemId)> + use<'a> {
        let first = self.first_kernel_item + self.automaton.states[state].kernel.range().start;
        self.automaton.kernel(state).iter().enumerate().map(move |(at, &item)| (first + at, item))
    }
}
