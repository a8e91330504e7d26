//! What a diagram has besides its graph, if the automaton is written in the page's file.

use grammar_syntax::TextRange;
use kurbo::Point;
use model::diagnostic::Diagnostic;
use model::sketch::{LabelForm, Sketch};

#[derive(Debug)]
pub struct Canvas {
    pub(crate) sketch: Sketch,
    /// Of the definition. The ranges of the sketch count from its start.
    pub(crate) range: TextRange,
    pub is_editable: bool,
    pub problems: Vec<Problem>,
}

#[derive(Debug)]
pub struct Problem {
    pub diagnostic: Diagnostic,
    pub site: Site,
}

/// By their numbers in the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    Node(usize),
    Edge(usize),
    Whole,
}

impl Canvas {
    pub fn notes(&self) -> impl Iterator<Item = (Point, &str)> {
        self.sketch.notes.iter().map(|note| (note.place, note.text.as_str()))
    }

    pub fn label_form(&self) -> LabelForm {
        self.sketch.labels
    }

    pub fn has_silent_moves(&self) -> bool {
        self.sketch.has_silent_moves
    }

    pub fn accepting_sets(&self) -> Option<&[Vec<String>]> {
        self.sketch.sets.as_deref()
    }
}
