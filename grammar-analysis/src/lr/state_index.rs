//! The ids of states, and the way to one from its kernel.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use index_vec::{IndexVec, define_index_type, index_vec};
use rustc_hash::FxBuildHasher;

use super::ItemId;

define_index_type! { pub struct StateId = u32; }

/// It does not hold the kernels, so its methods are given a way to look them up.
#[derive(Clone, Debug, Default)]
pub(super) struct StateIndex {
    /// Most kernels are a single item, and need no hashing.
    of_item: IndexVec<ItemId, Option<StateId>>,
    larger: HashTable<StateId>,
}

impl StateIndex {
    pub fn new(item_count: usize) -> Self {
        StateIndex {
            of_item: index_vec![None; item_count],
            larger: HashTable::with_capacity(item_count / 8),
        }
    }

    pub fn find<'k>(
        &self,
        kernel: &[ItemId],
        kernel_of: impl Fn(StateId) -> &'k [ItemId],
    ) -> Option<StateId> {
        match *kernel {
            [item] => self.of_item[item],
            _ => self
                .larger
                .find(FxBuildHasher.hash_one(kernel), |&it| kernel_of(it) == kernel)
                .copied(),
        }
    }

    pub fn insert<'k>(&mut self, state: StateId, kernel_of: impl Fn(StateId) -> &'k [ItemId]) {
        let hash = |&state: &StateId| FxBuildHasher.hash_one(kernel_of(state));
        match *kernel_of(state) {
            [item] => self.of_item[item] = Some(state),
            _ => _ = self.larger.insert_unique(hash(&state), state, hash),
        }
    }
}
