//! From text to the models of grammars and automata, and from models back to text. This crate knows
//! nothing of salsa, LSP or I/O.
//!
//! A *dialect* is a file format, such as Yacc. A *kind* is a sort of definition, such as a pushdown
//! automaton. *Lowering* turns a tree into *models*, which hold no positions, and *source maps*,
//! which lead from a model back to its text.

pub mod abridge;
pub mod actions;
mod collector;
pub mod deletion;
pub mod diagnostic;
pub mod dialect;
mod dialects;
pub mod document;
pub mod edit;
pub mod edit_result;
mod formatter;
pub mod grammar;
pub mod kinds;
pub mod lexer;
pub mod limits;
pub mod location;
mod machines;
mod moving;
mod numbering;
pub mod outline;
pub mod pattern;
pub mod print;
pub mod sketch;
pub mod snippet;
pub mod unicode;
pub mod wording;
pub mod words;
