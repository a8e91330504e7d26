//! An automaton as its file draws it, where a word or a range is the label of one arrow.

use automata::TransitionId;
use grammar_syntax::TextRange;

#[derive(Debug, Default)]
pub struct Drawing {
    /// Those of the file. They come before the ones that its words need.
    pub states: usize,
    pub arrows: Vec<Arrow>,
}

#[derive(Debug)]
pub struct Arrow {
    pub source: usize,
    pub target: usize,
    pub label: String,
    pub range: TextRange,
    /// The move that ends it. An empty range has none.
    pub last: Option<TransitionId>,
}
