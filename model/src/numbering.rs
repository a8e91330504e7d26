//! Gives names consecutive numbers, in the order in which a text first has them.

use std::hash::Hash;
use std::ops::Deref;

use grammar_syntax::TextRange;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use crate::outline::{Mention, NameKind};

#[derive(Default)]
pub(crate) struct Numbering<T = SmolStr>(IndexSet<T, FxBuildHasher>);

impl<T: Hash + Eq> Numbering<T> {
    /// A new name gets the next number.
    pub fn number(&mut self, name: T) -> usize {
        let (number, _is_new) = self.0.insert_full(name);
        number
    }

    /// In the order of their numbers.
    pub fn into_names(self) -> impl Iterator<Item = T> {
        self.0.into_iter()
    }
}

impl Numbering {
    /// Numbers `name`, and describes its occurrence at `range`.
    pub fn mention(
        &mut self,
        kind: NameKind,
        name: SmolStr,
        range: TextRange,
        defines: bool,
    ) -> Mention {
        Mention { kind, number: self.number(name.clone()), name, range, defines }
    }
}

impl<T> Deref for Numbering<T> {
    type Target = IndexSet<T, FxBuildHasher>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: Hash + Eq> FromIterator<T> for Numbering<T> {
    fn from_iter<I: IntoIterator<Item = T>>(names: I) -> Self {
        Numbering(names.into_iter().collect())
    }
}
