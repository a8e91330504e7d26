//! The native notation for grammars and automata. It is read line by line.

mod automaton;
pub mod formula;
mod lexer;
pub mod omega;
mod parser;
mod pasted;
mod process;
mod pushdown;
pub mod regex;
mod statement;
#[cfg(test)]
mod tests;

pub use lexer::{automaton_name, is_one_word, name_of, split_compactly, unquote};
pub use parser::parse;
pub use pasted::BARS as PASTED_BARS;
pub use statement::{Claim, Expression, Predicate, Statement, Word, expression, statement};
