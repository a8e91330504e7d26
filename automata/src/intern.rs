//! Numbering values in the order in which they are first met.

use std::hash::{BuildHasher, Hash};

use indexmap::IndexSet;

pub(crate) trait Intern<T> {
    /// The index of `value`, which is added at the end if it is new.
    fn intern(&mut self, value: T) -> usize;
}

impl<T: Eq + Hash, S: BuildHasher> Intern<T> for IndexSet<T, S> {
    #[inline]
    fn intern(&mut self, value: T) -> usize {
        let (index, _is_new) = self.insert_full(value);
        index
    }
}
