//! An automaton with the places of its parts, and the gestures of `sentential/draw`. Lengths are
//! in pixels, and directions in degrees clockwise from the right.

use serde::{Deserialize, Serialize};

use super::{Range, TextDocument};

#[derive(Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// The n-th is the node `n` of the graph.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct DrawnState {
    pub name: String,
    pub at: Point,
    pub width: f64,
    pub height: f64,
    pub is_final: bool,
    /// For a start state, the direction from which its arrow comes.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub entry: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub caption: Option<String>,
}

/// The n-th is the edge `n` of the graph.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct DrawnArrow {
    pub source: usize,
    pub target: usize,
    /// How far to the left of the straight line it sets out. For a loop, its direction.
    pub angle: f64,
    /// How far along it the label is, from 0 to 1.
    pub label_at: f64,
    /// From that point, or from the middle of a loop's state, to the middle of the label.
    pub label_offset: Point,
    /// All its labels, as the gesture `relabel` takes them.
    pub typed: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Note {
    /// Its upper left corner.
    pub at: Point,
    pub text: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Problem {
    #[cfg_attr(test, ts(type = "'error' | 'warning' | 'info' | 'hint'"))]
    pub severity: &'static str,
    pub message: String,
    pub range: Range,
    /// The id of the node or edge that it is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub id: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Editing {
    pub example_label: &'static str,
    /// An arrow has one label on each line.
    pub has_lines: bool,
    /// An empty label is ε.
    pub has_silent_moves: bool,
    /// The names in each accepting set, if `toggleFinal` adds and removes those.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub sets: Option<Vec<Vec<String>>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Drawing {
    pub states: Vec<DrawnState>,
    pub arrows: Vec<DrawnArrow>,
    pub notes: Vec<Note>,
    pub problems: Vec<Problem>,
    /// Only if it takes gestures.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub editing: Option<Editing>,
}

#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Placement {
    pub state: String,
    pub at: Point,
}

#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Gesture {
    AddState { at: Point },
    Move { states: Vec<Placement> },
    Arrange,
    Rename { state: String, name: String },
    RemoveStates { states: Vec<String> },
    ToggleStart { state: String },
    ToggleFinal { states: Vec<String> },
    Connect { source: String, target: String, label: String },
    Relabel { source: String, target: String, label: String },
    Disconnect { source: String, target: String },
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct DrawParams {
    pub text_document: TextDocument,
    /// As the page has it.
    pub name: String,
    pub gesture: Gesture,
}
