//! Many short lists in one array, and a way to store each distinct set of states once.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::StateId;

/// A list for each state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Lists<T> {
    /// Where each list begins in `items`, and then where the last one ends.
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Lists { starts: vec![0], items: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    /// A list for each of `count` states. Its items keep the order in which they were given.
    pub fn grouped(count: usize, entries: impl Iterator<Item = (StateId, T)> + Clone) -> Self {
        // A counting sort. `entries` may be a nest of iterators, which `for_each` runs as nested
        // loops, whereas `for` would re-enter the nest for every item.
        let mut starts = vec![0; count + 2];
        entries.clone().for_each(|(state, _)| starts[state.index() + 2] += 1);
        for at in 2..starts.len() {
            starts[at] += starts[at - 1];
        }
        let filler = entries.clone().next();
        let mut items = filler.map_or(Vec::new(), |(_, item)| vec![item; starts[count + 1]]);
        entries.for_each(|(state, item)| {
            items[starts[state.index() + 1]] = item;
            starts[state.index() + 1] += 1;
        });
        starts.pop();
        Lists { starts, items }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn push(&mut self, list: &[T]) -> StateId {
        self.items.extend_from_slice(list);
        self.starts.push(self.items.len());
        StateId::new(self.len() - 1)
    }
}

impl<T> std::ops::Index<StateId> for Lists<T> {
    type Output = [T];

    fn index(&self, state: StateId) -> &[T] {
        &self.items[self.starts[state.index()]..self.starts[state.index() + 1]]
    }
}

/// Numbers sorted sets of states in the order in which they first come.
#[derive(Default)]
pub(super) struct SetNumbers {
    pub sets: Lists<StateId>,
    numbers: HashTable<Slot>,
}

struct Slot {
    /// Half of the set's hash, kept so that growing the table need not read the sets.
    hash: u32,
    number: StateId,
}

impl SetNumbers {
    pub fn number(&mut self, set: &[StateId]) -> StateId {
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = FxBuildHasher.hash_one(set) as u32;
        let is_same = |slot: &Slot| slot.hash == hash && self.sets[slot.number] == *set;
        let entry = self.numbers.entry(spread(hash), is_same, |slot| spread(slot.hash));
        entry.or_insert_with(|| Slot { hash, number: self.sets.push(set) }).get().number
    }
}
