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
use super::blocks::{Block, Blocks};
use super::tails::Tails;
use super::{Automaton, ItemId, Move, StateId};
use crate::inclusions::{Inclusions, Node};
use crate::set_pool::{SetId, SetPool};
use crate::{NonterminalId, Symbol};

/// Some states with the same closure, which all hide the same keywords.
pub(super) struct KeywordUsers {
    pub example: StateId,
    pub block: Block,
}

pub(super) struct Solution<'a> {
    automaton: &'a Automaton,
    sets: IndexVec<Node, SetId>,
    first_kernel_item: Node,
    state_blocks: IndexVec<StateId, Block>,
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
        self.follow_among(&KeywordUsers { example: state, block: self.state_blocks[state] }, rule)
    }

    /// Known if `rule` is a list of keywords.
    pub fn follow_among(&self, users: &KeywordUsers, rule: NonterminalId) -> SetId {
        let predicted = &self.automaton.closure(users.example).nonterminals;
        self.sets[users.block.first + predicted.partition_point(|&other| other < rule)]
    }
}

pub(super) struct Relations<'a> {
    automaton: &'a Automaton,
    pool: &'a mut SetPool,
    tails: Tails<'a>,
    inclusions: Inclusions,
    first_kernel_item: Node,
    blocks: Blocks,
    state_blocks: IndexVec<StateId, Block>,
    keyword_users: IndexVec<KeywordsId, Vec<KeywordUsers>>,
    /// The node of each item in the kernel of the current state.
    kernel_nodes: IndexVec<ItemId, Node>,
}

impl<'a> Relations<'a> {
    pub fn solve<'s: 'a>(automaton: &'s Automaton, pool: &'a mut SetPool) -> Solution<'s> {
        let mut inclusions = Inclusions::with_capacity(3 * automaton.kernels.len());
        let first_kernel_item = inclusions.add_nodes(automaton.kernels.len());
        let mut relations = Relations {
            automaton,
            tails: Tails::new(&automaton.skeleton, pool),
            pool,
            inclusions,
            first_kernel_item,
            blocks: Blocks::new(&automaton.skeleton),
            state_blocks: index_vec![Block { first: first_kernel_item }; automaton.states.len()],
            keyword_users: automaton.keywords.iter().map(|_| Vec::new()).collect(),
            kernel_nodes: index_vec![first_kernel_item; automaton.skeleton.len()],
        };
        for closure in &automaton.closures {
            relations.add_closure(closure);
        }
        let Relations { inclusions, pool, state_blocks, keyword_users, .. } = relations;
        Solution {
            automaton,
            sets: inclusions.solve(pool),
            first_kernel_item,
            state_blocks,
            keyword_users,
        }
    }

    fn add_closure(&mut self, closure: &Closure) {
        let automaton = self.automaton;
        self.blocks.enter(automaton, closure, &mut self.tails, self.pool);
        // A hider has an own move in place of a shared one that other states take. The other states
        // all pass their lookaheads along the same moves, so one block can stand for them.
        let mut takers = Vec::new();
        let mut hiders = Vec::new();
        let mut hidden = Vec::new();
        for &state in &closure.states {
            let hidden_before = hidden.len();
            self.add_state(state, closure, &mut hidden);
            let group = if hidden.len() == hidden_before { &mut takers } else { &mut hiders };
            group.push(state);
        }
        hidden.sort_unstable();
        hidden.dedup();

        let of_all = self.union_block(closure, &closure.states);
        let of_takers = if hiders.is_empty() { of_all } else { self.union_block(closure, &takers) };
        for shared in automaton.shared(closure.moves) {
            if hidden.binary_search(&shared.symbol).is_err() {
                self.add_shared_move(shared, of_all);
                continue;
            }
            self.add_shared_move(shared, of_takers);
            for &state in
                hiders.iter().filter(|&&it| automaton.own_move(it, shared.symbol).is_none())
            {
                self.add_shared_move(shared, Some(self.state_blocks[state]));
            }
        }
        if let Some((&example, block)) = takers.first().zip(of_takers) {
            self.add_keyword_users(closure, KeywordUsers { example, block });
        }
        for example in hiders {
            self.add_keyword_users(
                closure,
                KeywordUsers { example, block: self.state_blocks[example] },
            );
        }
    }

    /// Where `state` hides a shared move that others may take, it adds the symbol to `hidden`.
    fn add_state(&mut self, state: StateId, closure: &Closure, hidden: &mut Vec<Symbol>) {
        let automaton = self.automaton;
        let items = &automaton.skeleton;
        let block = self.blocks.add(&mut self.inclusions);
        self.state_blocks[state] = block;
        for (node, item) in self.kernel(state) {
            self.kernel_nodes[item] = node;
            if let Some(Symbol::Nonterminal(root)) = items.next(item) {
                let follow = self.blocks.node(block, root);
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
            if hides && self.may_be_taken(closure, symbol) {
                hidden.push(symbol);
            }
        }
        for &production in &closure.empty_productions {
            self.follow(block, items.lhs(items.first(production)));
        }
    }

    /// If the closure has no move on `symbol`, it is a keyword's, which other closures share too.
    fn may_be_taken(&self, closure: &Closure, symbol: Symbol) -> bool {
        self.automaton.shared_move(closure.moves, symbol).is_none_or(|it| it.target.is_some())
    }

    fn add_shared_move(&mut self, shared: &SharedMove, from: Option<Block>) {
        let Some((target, block)) = shared.target.zip(from) else { return };
        for (node, item) in self.kernel(target) {
            let follow = self.follow(block, self.automaton.skeleton.lhs(item));
            self.inclusions.include(node, follow);
        }
    }

    fn add_keyword_users(&mut self, closure: &Closure, users: KeywordUsers) {
        for &rule in &self.automaton.keywords[closure.keywords].rules {
            self.follow(users.block, rule);
        }
        self.keyword_users[closure.keywords].push(users);
    }

    /// The block for all of `states`, if there are any.
    fn union_block(&mut self, closure: &Closure, states: &[StateId]) -> Option<Block> {
        if states.len() < 2 || closure.nonterminals.is_empty() {
            return states.first().map(|&only| self.state_blocks[only]);
        }
        let union = self.blocks.add(&mut self.inclusions);
        // The states differ only in what their kernels put after the nonterminals before their dots.
        let items = &self.automaton.skeleton;
        for &state in states {
            let next = self.automaton.kernel(state).iter().filter_map(|&item| items.next(item));
            for root in next.filter_map(Symbol::nonterminal) {
                let own = self.blocks.node(self.state_blocks[state], root);
                self.inclusions.include(self.blocks.node(union, root), own);
            }
        }
        Some(union)
    }

    fn follow(&mut self, block: Block, rule: NonterminalId) -> Node {
        self.blocks.tied_node(block, rule, &mut self.inclusions)
    }

    /// The items in the kernel of `state`, each with its node.
    fn kernel(&self, state: StateId) -> impl Iterator<Item = (Node, ItemId)> + use<'a> {
        let first = self.first_kernel_item + self.automaton.states[state].kernel.range().start;
        self.automaton.kernel(state).iter().enumerate().map(move |(at, &item)| (first + at, item))
    }
}
