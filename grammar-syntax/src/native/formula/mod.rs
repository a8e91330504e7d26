//! `mso NAME over LETTERS = FORMULA`. The formula comes out in postfix order, with each variable
//! tied to its quantifier, so it may nest to any depth.

mod lexer;
mod parser;
mod spacing;
#[cfg(test)]
mod tests;

use super::Word;
use super::lexer::{quoted, unquote};
use crate::{Node, SyntaxError};
pub use spacing::blanks;

#[derive(Debug, Default)]
pub struct Definition {
    pub name: Option<Word>,
    /// `None` without `over`.
    pub alphabet: Option<Vec<Word>>,
    /// The letter of each `Q_a`.
    pub letters: Vec<Word>,
    /// In the order of the text.
    pub occurrences: Vec<Occurrence>,
    /// Incomplete if there is an error.
    pub parts: Vec<Part>,
    /// Reading stops at the first.
    pub error: Option<SyntaxError>,
}

/// One place at which a variable is named.
#[derive(Debug)]
pub struct Occurrence {
    pub name: Word,
    /// The occurrence that binds it, which may be this one. `None` if it is free.
    pub binder: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    /// Of positions or of sets.
    AtMost,
    Equal,
    Member,
    Subset,
    Successor,
}

/// The numbers are places in [`Definition::occurrences`], except for `letter`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Constant(bool),
    Letter { letter: usize, position: usize },
    First(usize),
    Last(usize),
    Related(usize, Relation, usize),
    Not,
    And,
    Or,
    Implies,
    Iff,
    Exists(usize),
    Forall(usize),
}

/// `statement` begins with the keyword `mso`.
pub fn read(statement: Node) -> Definition {
    parser::parse(&lexer::lex(statement))
}

/// `letter` as it must be written after `over` and after `Q_`.
pub fn letter_name(letter: &str) -> String {
    if !["", "ε"].contains(&letter) && letter.chars().all(|it| it.is_alphanumeric() || it == '_') {
        return letter.to_owned();
    }
    // After `Q_`, quotes do not keep a comment from starting.
    quoted(letter).replace("//", "/\\/").replace("//", "/\\/")
}

/// What [`letter_name`] has put in quotes.
fn letter(quoted: &str) -> String {
    let pieces: Vec<_> = quoted.split("\\\\").map(|it| it.replace("\\/", "/")).collect();
    unquote(&pieces.join("\\\\")).into_owned()
}
