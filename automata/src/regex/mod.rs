//! Regular expressions and lexers.

mod compile;
mod eliminate;
mod expression;
mod lexer;
mod print;
mod terms;
#[cfg(test)]
mod tests;

pub use eliminate::{Edge, Elimination, PathTable};
pub use expression::{Node, NodeId, Regex};
pub use lexer::{Lexeme, Lexer, RuleId, Scan, Use};
