//! The nodes for the Follow sets of one closure's nonterminals.
//!
//! An expression's closure predicts some fifty nonterminals in hundreds of states, but most of those
//! states are asked about only one. So a node is tied to what it includes when it is first needed.

use std::ops::Range;

use index_vec::IndexVec;

use super::automaton::Closure;
use super::tails::Tails;
use super::{Automaton, Skeleton};
use crate::NonterminalId;
use crate::inclusions::{Inclusions, Node};
use crate::set_pool::{SetId, SetPool};

/// The Follow sets of one state, or their unions over several states with the same closure. It has
/// a *slot* for each nonterminal of the closure, in their order.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub first: Node,
}

/// What follows a predicted nonterminal in the closure's own items.
struct Slot {
    tokens: SetId,
    /// In [`Blocks::parents`].
    parents: Range<usize>,
}

/// Makes the blocks of one closure after another.
pub(super) struct Blocks {
    slot_of: IndexVec<NonterminalId, usize>,
    slots: Vec<Slot>,
    /// For one slot after another, the slots whose nonterminals can begin and end with its own.
    parents: Vec<usize>,
    /// By node, for those in the blocks so far.
    is_tied: IndexVec<Node, bool>,
    /// These two are scratch space.
    to_tie: Vec<usize>,
    tails: Vec<SetId>,
}

impl Blocks {
    pub fn new(items: &Skeleton) -> Self {
        Blocks {
            slot_of: items.per_rule(0),
            slots: Vec::new(),
            parents: Vec::new(),
            is_tied: IndexVec::new(),
            to_tie: Vec::new(),
            tails: Vec::new(),
        }
    }

    /// From now on, the other methods are about `closure`.
    pub fn enter(
        &mut self,
        automaton: &Automaton,
        closure: &Closure,
        tails: &mut Tails,
        pool: &mut SetPool,
    ) {
        let items = &automaton.skeleton;
        for (slot, &rule) in closure.nonterminals.iter().enumerate() {
            self.slot_of[rule] = slot;
        }
        self.slots.clear();
        self.parents.clear();
        let moves = automaton.shared(closure.moves);
        let first_goto = moves.partition_point(|it| it.symbol.terminal().is_some());
        let mut gotos = moves[first_goto..].iter().peekable();
        for &rule in &closure.nonterminals {
            let goto = gotos.next_if(|shared| shared.symbol == rule.into());
            let first_parent = self.parents.len();
            self.tails.clear();
            for &item in goto.map_or(&[][..], |shared| automaton.advanced(shared)) {
                self.tails.push(tails.first(item, pool));
                if items.tail_is_nullable(item - 1) {
                    self.parents.push(self.slot_of[items.lhs(item)]);
                }
            }
            let tokens = pool.union_of(&self.tails);
            self.slots.push(Slot { tokens, parents: first_parent..self.parents.len() });
        }
    }

    pub fn add(&mut self, inclusions: &mut Inclusions) -> Block {
        let first = inclusions.add_nodes(self.slots.len());
        self.is_tied.resize(first.index() + self.slots.len(), false);
        Block { first }
    }

    /// The node of `rule`, for adding to it.
    pub fn node(&self, block: Block, rule: NonterminalId) -> Node {
        block.first + self.slot_of[rule]
    }

    /// The node of `rule`, for reading it.
    #[inline]
    pub fn tied_node(
        &mut self,
        block: Block,
        rule: NonterminalId,
        inclusions: &mut Inclusions,
    ) -> Node {
        let node = self.node(block, rule);
        if !self.is_tied[node] {
            self.tie(block, self.slot_of[rule], inclusions);
        }
        node
    }

    #[inline(never)]
    fn tie(&mut self, block: Block, slot: usize, inclusions: &mut Inclusions) {
        self.to_tie.push(slot);
        while let Some(slot) = self.to_tie.pop() {
            let node = block.first + slot;
            if std::mem::replace(&mut self.is_tied[node], true) {
                continue;
            }
            let Slot { tokens, parents } = &self.slots[slot];
            inclusions.include_set(node, *tokens);
            for &parent in self.parents[parents.clone()].iter().filter(|&&it| it != slot) {
                inclusions.include(node, block.first + parent);
                self.to_tie.push(parent);
            }
        }
    }
}
