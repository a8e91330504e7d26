//! The native notation for grammars and automata. It is read line by line.

pub mod formula;
mod lexer;
mod parser;
pub mod regex;
mod statement;
#[cfg(test)]
mod tests;

pub use lexer::{is_one_word, split_compactly, unquote};
pub use parser::parse;
pub use statement::{Claim, Expression, Predicate, Statement, Word, expression, statement};
