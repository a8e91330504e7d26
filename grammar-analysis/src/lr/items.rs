//! The augmented grammar: its skeleton, together with the names and precedences that this omits.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::Skeleton;
use crate::{Grammar, Production, Usefulness};

/// It dereferences to its [`Skeleton`], which knows the items.
#[derive(Debug)]
pub struct Items {
    original: Grammar,
    /// It takes a copy of every production, which a table without conflicts can do without.
    augmented: OnceLock<Grammar>,
    skeleton: Arc<Skeleton>,
}

impl Items {
    pub(crate) fn new(original: &Grammar, usefulness: &Usefulness) -> Self {
        Items::around(Arc::new(Skeleton::new(original, usefulness)), original)
    }

    /// `skeleton` is that of `original`.
    pub(crate) fn around(skeleton: Arc<Skeleton>, original: &Grammar) -> Self {
        Items { original: original.clone(), augmented: OnceLock::new(), skeleton }
    }

    pub fn original(&self) -> &Grammar {
        &self.original
    }

    /// The grammar with `$accept: start $end` added at its end, so that all ids stay valid.
    pub fn grammar(&self) -> &Grammar {
        self.augmented.get_or_init(|| {
            let mut grammar = self.original.clone();
            let lhs = grammar.add_nonterminal("$accept");
            for &accepting in self.accepting() {
                let rhs = self.after(self.first(accepting)).to_vec();
                grammar.add_production(Production { lhs, rhs, precedence: None });
            }
            grammar
        })
    }
}

impl Deref for Items {
    type Target = Skeleton;

    fn deref(&self) -> &Skeleton {
        &self.skeleton
    }
}
