//! How a kind is written in a native file.

use grammar_syntax::ast::Definition;

use crate::document::Document;
use crate::outline::Heading;
use crate::sketch::LabelForm;
use crate::snippet::Snippet;

/// One of the keywords that begin a definition, such as `dfa`.
pub struct Form {
    /// Its label is the keyword.
    pub snippet: Snippet,
    pub lower: fn(Definition, Heading, &mut Document),
    /// `None` for a kind that cannot be edited in its diagram.
    pub drawn_as: Option<DrawnAs>,
}

/// What a gesture needs to know of a kind.
#[derive(Clone, Copy)]
pub struct DrawnAs {
    pub labels: LabelForm,
    pub has_one_start: bool,
    pub has_silent_moves: bool,
    /// It has no `final` line, but sets on an `accept` line, of which a run must keep to exactly one.
    pub accepts_by_sets: bool,
}

impl DrawnAs {
    pub const NFA: DrawnAs = DrawnAs {
        labels: LabelForm::Letters,
        has_one_start: false,
        has_silent_moves: true,
        accepts_by_sets: false,
    };
}

impl Form {
    pub fn keyword(&self) -> &'static str {
        self.snippet.label
    }
}
