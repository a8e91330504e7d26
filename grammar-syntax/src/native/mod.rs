//! The native notation for grammars and automata. It is read line by line.

mod automaton;
pub mod formula;
pub mod layout;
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

pub use lexer::{automaton_name, automaton_words, is_one_word, name_of, split_compactly, unquote};
pub use parser::parse;
pub use pasted::BARS as PASTED_BARS;
pub use statement::{Claim, Expression, Predicate, Statement, Word, expression, statement};

use crate::{Node, SyntaxKind, TextRange};

/// The blanks inside tokens that the formatter replaces. A line of a sentence is one token, and so
/// is a set of states.
pub fn inner_blanks(item: Node<'_>) -> Vec<(TextRange, &'static str)> {
    match (item.kind(), item.tokens().next().map(|keyword| keyword.text)) {
        (SyntaxKind::Statement, Some("mso")) => formula::blanks(item),
        (SyntaxKind::Block, Some("buchi" | "muller")) => omega::blanks(item),
        _ => Vec::new(),
    }
}
