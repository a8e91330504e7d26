//! An automaton as something to draw on: what its text says of the picture, and how a gesture
//! changes that text. A dialect that can be drawn has a [`Pen`].

pub(crate) mod label;

use grammar_syntax::TextRange;
pub use grammar_syntax::jflap::Note;
use kurbo::Point;
use rustc_hash::FxHashMap;

use crate::wording::code;

/// Its functions take the text of one definition, and its ranges count from the start of that.
pub struct Pen {
    /// `None` for what is no automaton.
    pub read: fn(&str) -> Option<Sketch>,
    /// The new text, or a sentence on why there is none. It leaves the places to `place`.
    pub change: fn(&str, &Sketch, &Change) -> Result<String, String>,
    /// It gets a place for each state.
    pub place: fn(&str, &Sketch, &[Point]) -> Result<String, String>,
}

impl Pen {
    /// `text` with its states where `drawn` has those of the same names. `None` if it lacks one.
    pub fn with_places_of(&self, drawn: &Sketch, text: &str) -> Option<String> {
        let known: FxHashMap<_, _> =
            drawn.states.iter().filter_map(|it| Some((&it.name, it.place?))).collect();
        let sketch = (!known.is_empty()).then(|| (self.read)(text))??;
        let places = sketch.states.iter().map(|state| known.get(&state.name).copied());
        (self.place)(text, &sketch, &places.collect::<Option<Vec<_>>>()?).ok()
    }
}

#[derive(Debug, Default)]
pub struct Sketch {
    pub states: Vec<SketchedState>,
    pub arrows: Vec<SketchedArrow>,
    pub notes: Vec<Note>,
    pub labels: LabelForm,
    pub has_silent_moves: bool,
    /// The names in each accepting set, if it has those in place of final states.
    pub sets: Option<Vec<Vec<String>>>,
}

#[derive(Debug, Default)]
pub struct SketchedState {
    pub name: String,
    pub is_start: bool,
    /// In pixels.
    pub place: Option<Point>,
    /// Free text below it.
    pub caption: Option<String>,
    pub mentions: Vec<TextRange>,
    /// Its name beside its place, where that is a comment and so no mention.
    pub name_in_layout: Option<TextRange>,
}

/// All the transitions from one state to another.
#[derive(Debug)]
pub struct SketchedArrow {
    pub source: usize,
    pub target: usize,
    /// As a user would type them.
    pub labels: Vec<String>,
    pub ranges: Vec<TextRange>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LabelForm {
    /// With commas between them.
    #[default]
    Letters,
    /// One on each line, since a word may hold a comma.
    Words,
    /// One on each line: what it reads, pops and pushes.
    StackMoves,
}

impl LabelForm {
    pub fn separator(self) -> &'static str {
        if self == LabelForm::Letters { ", " } else { "\n" }
    }

    pub fn example(self) -> &'static str {
        if self == LabelForm::StackMoves { "a, Z / A Z" } else { "a, b" }
    }
}

/// States go by their places in the [`Sketch`].
pub enum Change<'a> {
    AddState {
        name: &'a str,
    },
    Rename {
        state: usize,
        name: &'a str,
    },
    RemoveStates(Vec<usize>),
    ToggleStart(usize),
    /// Where an automaton accepts by sets of states, these are one such set.
    ToggleFinal(Vec<usize>),
    /// Gives an arrow these labels and no others. Without any, it goes.
    Label {
        source: usize,
        target: usize,
        labels: Vec<&'a str>,
    },
}

impl Sketch {
    pub fn state(&self, name: &str) -> Result<usize, String> {
        let place = self.states.iter().position(|state| state.name == name);
        place.ok_or_else(|| format!("There is no state {}.", code(name)))
    }

    pub fn arrow(&self, source: usize, target: usize) -> Option<&SketchedArrow> {
        self.arrows.iter().find(|arrow| arrow.source == source && arrow.target == target)
    }
}

/// One transition, on its way into an arrow.
pub(crate) struct Stroke {
    pub ends: [usize; 2],
    pub label: String,
    pub range: TextRange,
}

pub(crate) fn arrows(strokes: impl IntoIterator<Item = Stroke>) -> Vec<SketchedArrow> {
    let mut arrows = indexmap::IndexMap::new();
    for Stroke { ends: [source, target], label, range } in strokes {
        let empty = || SketchedArrow { source, target, labels: Vec::new(), ranges: Vec::new() };
        let arrow = arrows.entry([source, target]).or_insert_with(empty);
        arrow.ranges.push(range);
        if !arrow.labels.contains(&label) {
            arrow.labels.push(label);
        }
    }
    arrows.into_values().collect()
}
