//! How a kind is written in a native file.

use grammar_syntax::ast::Definition;

use crate::document::Document;
use crate::outline::Heading;
use crate::snippet::Snippet;

/// One of the keywords that begin a definition, such as `dfa`.
pub struct Form {
    /// Its label is the keyword.
    pub snippet: Snippet,
    pub lower: fn(Definition, Heading, &mut Document),
}

impl Form {
    pub fn keyword(&self) -> &'static str {
        self.snippet.label
    }
}
