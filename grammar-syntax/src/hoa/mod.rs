//! The Hanoi format for ω-automata, version 1 (Babiak and others, 2015).
//!
//! These files are generated, so they are read into plain structs and not a tree. Declared counts
//! are only compared with what follows, and nothing is allocated by them.

mod formula;
mod lexer;
mod reader;
#[cfg(test)]
mod tests;

use crate::native::Word;
use crate::{SyntaxError, TextRange};
pub use reader::read;

#[derive(Debug, Default)]
pub struct File {
    pub automata: Vec<Automaton>,
    pub problems: Vec<Problem>,
}

#[derive(Debug)]
pub struct Problem {
    pub kind: ProblemKind,
    pub error: SyntaxError,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    Syntax,
    /// A number disagrees with a declared count.
    Count,
    Unsupported,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number {
    pub value: u32,
    pub range: TextRange,
}

/// It is consistent unless an error lies within its range.
#[derive(Debug, Default)]
pub struct Automaton {
    pub range: TextRange,
    /// The `HOA:` that it begins with.
    pub anchor: TextRange,
    pub starts: Vec<Number>,
    pub propositions: Vec<Word>,
    /// Each uses only those before it.
    pub aliases: Vec<Formula>,
    /// Each alias's name where it is defined and where it is used.
    pub alias_mentions: Vec<AliasMention>,
    pub mark_count: u32,
    pub acceptance: Formula,
    /// The word `deterministic` among its `properties:`.
    pub claims_determinism: Option<TextRange>,
    pub states: Vec<State>,
}

#[derive(Debug)]
pub struct AliasMention {
    /// An index into [`Automaton::aliases`].
    pub alias: usize,
    pub name: Word,
}

impl Automaton {
    /// Those of aliases, states and edges, in the order of the text.
    pub fn labels(&self) -> impl Iterator<Item = &Formula> {
        let of_state = self.states.iter().flat_map(|state| {
            state.label.iter().chain(state.edges.iter().filter_map(|edge| edge.label.as_ref()))
        });
        self.aliases.iter().chain(of_state)
    }
}

#[derive(Debug)]
pub struct State {
    pub number: Number,
    pub name: Option<String>,
    /// It stands for the label of each edge.
    pub label: Option<Formula>,
    pub marks: Vec<Number>,
    pub edges: Vec<Edge>,
}

#[derive(Debug)]
pub struct Edge {
    /// If its state has none either, bit `n` of its index says whether proposition `n` holds.
    pub label: Option<Formula>,
    pub target: Number,
    pub marks: Vec<Number>,
    pub range: TextRange,
}

/// In postfix order.
pub type Formula = Vec<Item>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Constant(bool),
    Proposition(Number),
    /// A place in [`Automaton::aliases`].
    Alias(usize),
    /// `Inf(0)` or `Fin(0)`. `Inf(!0)` is about the edges outside the set.
    Recurrence {
        is_infinite: bool,
        is_outside: bool,
        mark: Number,
    },
    Not,
    And,
    Or,
}

impl Item {
    pub fn proposition(&self) -> Option<&Number> {
        if let Item::Proposition(number) = self { Some(number) } else { None }
    }
}

/// `text` as a string of the format.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
