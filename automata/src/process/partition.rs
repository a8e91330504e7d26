//! A partition of states that is refined in time proportional to the states marked (Valmari and
//! Lehtinen, 2008), and that remembers when each block came about.

use std::ops::Range;

use index_vec::{IndexVec, define_index_type, index_vec};

use crate::StateId;

define_index_type! { pub struct BlockId = u32; }

/// A state's block, and its index in `members`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Place {
    block: BlockId,
    position: u32,
}

/// A stretch of `members`, in which the marked states come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Block {
    start: u32,
    first_unmarked: u32,
    end: u32,
}

/// The block that a block was split off from, and when. A block starts with at most half the states
/// of its parent, so it has O(log n) ancestors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Origin {
    pub parent: BlockId,
    pub round: u32,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Partition {
    members: Vec<StateId>,
    places: IndexVec<StateId, Place>,
    blocks: IndexVec<BlockId, Block>,
    pub origins: IndexVec<BlockId, Origin>,
    /// The blocks that have marked states.
    touched: Vec<BlockId>,
}

impl Partition {
    /// One block with all the states.
    pub fn whole(states: usize) -> Self {
        let root = BlockId::new(0);
        let end = states as u32;
        Partition {
            members: (0..states).map(StateId::new).collect(),
            places: (0..end).map(|position| Place { block: root, position }).collect(),
            blocks: index_vec![Block { start: 0, first_unmarked: 0, end }],
            origins: index_vec![Origin { parent: root, round: 0 }],
            touched: Vec::new(),
        }
    }

    pub fn state_count(&self) -> usize {
        self.members.len()
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub fn block(&self, state: StateId) -> BlockId {
        self.places[state].block
    }

    /// The block that `state` was in when `round` ended.
    pub fn block_after(&self, state: StateId, round: usize) -> BlockId {
        let mut block = self.block(state);
        while self.origins[block].round as usize > round {
            block = self.origins[block].parent;
        }
        block
    }

    pub fn is_alone(&self, state: StateId) -> bool {
        let block = self.blocks[self.block(state)];
        block.end - block.start == 1
    }

    /// Where the blocks from number `first` on lie in `members`. Later splits only reorder such a
    /// stretch, so it goes on holding the same states.
    pub fn stretches_from(&self, first: usize) -> impl Iterator<Item = Range<u32>> {
        self.blocks.raw[first..].iter().map(|it| it.start..it.end)
    }

    pub fn members(&self, stretch: Range<u32>) -> &[StateId] {
        &self.members[stretch.start as usize..stretch.end as usize]
    }

    /// Separates `states`, which must be distinct, from the rest of their blocks.
    pub fn split(&mut self, states: impl Iterator<Item = StateId>, round: u32) {
        for state in states {
            self.mark(state);
        }
        while let Some(parent) = self.touched.pop() {
            let Block { start, first_unmarked: cut, end } = self.blocks[parent];
            let (smaller, larger) = match cut - start <= end - cut {
                true => (start..cut, cut..end),
                false => (cut..end, start..cut),
            };
            let unmarked = |Range { start, end }| Block { start, first_unmarked: start, end };
            self.blocks[parent] = unmarked(larger);
            if !smaller.is_empty() {
                let child = self.blocks.push(unmarked(smaller.clone()));
                self.origins.push(Origin { parent, round });
                for at in smaller {
                    self.places[self.members[at as usize]].block = child;
                }
            }
        }
    }

    /// Moves an unmarked state into the marked front of its block.
    fn mark(&mut self, state: StateId) {
        let Place { block: id, position } = self.places[state];
        let block = &mut self.blocks[id];
        if block.end - block.start == 1 {
            return;
        }
        let front = block.first_unmarked;
        if front == block.start {
            self.touched.push(id);
        }
        block.first_unmarked += 1;
        let displaced = std::mem::replace(&mut self.members[front as usize], state);
        self.members[position as usize] = displaced;
        self.places[displaced].position = position;
        self.places[state].position = front;
    }
}
