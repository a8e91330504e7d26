//! Algorithms on context-free grammars. This crate knows nothing of syntax, salsa, LSP or I/O.
//!
//! - A *terminal* is a token. Terminal 0, [`END`], is the end of input.
//! - A *production* is one alternative of a *nonterminal*; a *rule* is all of them.
//! - An *item* is a production with a dot in it.
//! - A symbol is *nullable*, or can *vanish*, if it derives ε. Otherwise it is *solid*.
//! - The *left corners* of a production are its symbols up to and including the first solid one.
//! - A *component* is a strongly connected one: a largest set of nodes that all reach each other.
//!
//! Nothing here recurses on the depth of its input, and whatever can explode takes a [`Budget`].

pub mod blame;
mod budget;
pub mod classes;
mod combine;
pub mod counterexample;
mod derivation;
pub mod difference;
mod facts;
pub mod general;
mod grammar;
pub mod graph;
mod inclusions;
pub mod ll1;
pub mod lr;
mod parser_class;
pub mod parsing;
pub mod recursion;
pub mod revision;
mod set_pool;
mod sets;
mod sets_k;
mod shortest;
#[cfg(test)]
mod testing;
pub mod threading;
mod token_set;
mod trail;
pub mod transform;
mod usefulness;
pub mod words;

pub use budget::{Budget, GaveUp};
pub use combine::Operation;
pub use derivation::{Derivation, Event};
pub use facts::Facts;
pub use grammar::{
    Associativity, END, Entry, Grammar, NonterminalId, Precedence, Production, ProductionId,
    Symbol, Terminal, TerminalId,
};
pub use parser_class::ParserClass;
pub use sets::Sets;
pub use sets_k::{SetsK, Word, Words};
pub use shortest::ShortestWords;
pub use token_set::TokenSet;
pub use usefulness::Usefulness;
