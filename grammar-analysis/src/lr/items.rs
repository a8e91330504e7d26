//! The augmented grammar: its skeleton, together with the names and precedences that this omits.

use std::ops::Deref;
use std::sync::Arc;

use super::Skeleton;
use crate::{Grammar, Production, Usefulness};

/// It dereferences to its [`Skeleton`], which knows the items.
#[derive(Debug)]
pub struct Items {
    grammar: Grammar,
    skeleton: Arc<Skeleton>,
}

impl Items {
    pub(crate) fn new(original: &Grammar, usefulness: &Usefulness) -> Self {
        Items::around(Arc::new(Skeleton::new(original, usefulness)), original)
    }

    /// `skeleton` is that of `original`.
    pub(crate) fn around(skeleton: Arc<Skeleton>, original: &Grammar) -> Self {
        let mut grammar = original.clone();
        let lhs = grammar.add_nonterminal("$accept");
        for &accepting in skeleton.accepting() {
            let rhs = skeleton.after(skeleton.first(accepting)).to_vec();
            grammar.add_production(Production { lhs, rhs, precedence: None });
        }
        Items { grammar, skeleton }
    }

    /// The grammar with `$accept: start $end` added at its end, so that all ids stay valid.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }
}

impl Deref for Items {
    type Target = Skeleton;

    fn deref(&self) -> &Skeleton {
        &self.skeleton
    }
}
