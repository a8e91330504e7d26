//! Monadic second-order logic on finite words. The empty word is a word too: on it, `exists x` is
//! false and `forall x` is true.

mod atoms;
mod compile;
mod counter;
#[cfg(test)]
mod tests;
mod tracks;
mod witness;

use index_vec::{IndexVec, define_index_type};
use smol_str::SmolStr;

use crate::LetterId;
pub use counter::{Counter, find_counter};
pub use witness::Witness;

define_index_type! {
    /// Each quantifier binds a variable of its own, whatever its name.
    pub struct VariableId = u32;
}

/// What a variable ranges over: positions of the word, or sets of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Position,
    Set,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: SmolStr,
    pub sort: Sort,
}

/// A formula without connectives or quantifiers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atom {
    Constant(bool),
    Letter(LetterId, VariableId),
    First(VariableId),
    Last(VariableId),
    /// The second position comes right after the first.
    Successor(VariableId, VariableId),
    Less(VariableId, VariableId),
    AtMost(VariableId, VariableId),
    SamePosition(VariableId, VariableId),
    Member(VariableId, VariableId),
    Subset(VariableId, VariableId),
    SameSet(VariableId, VariableId),
}

/// An element of a formula in postfix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Atom(Atom),
    Not,
    And,
    Or,
    Implies,
    Iff,
    Exists(VariableId),
    Forall(VariableId),
}

impl Item {
    fn arity(self) -> usize {
        match self {
            Item::Atom(_) => 0,
            Item::Not | Item::Exists(_) | Item::Forall(_) => 1,
            Item::And | Item::Or | Item::Implies | Item::Iff => 2,
        }
    }
}

/// A formula that is well sorted and has no free variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sentence {
    pub letters: IndexVec<LetterId, SmolStr>,
    pub variables: IndexVec<VariableId, Variable>,
    /// In postfix order.
    pub items: Vec<Item>,
}

impl Sentence {
    pub fn is_first_order(&self) -> bool {
        self.variables.iter().all(|variable| variable.sort == Sort::Position)
    }
}
