//! Where the parts of a diagram go, in pixels with `y` downwards. The panel draws automata by this
//! and TikZ draws everything by it, since neither can ask Graphviz to keep a state in its place.

mod curves;
mod grid;
mod newcomers;
#[cfg(test)]
mod tests;
pub mod tree;

use kurbo::{Point, Rect, Size, Vec2};
use unicode_width::UnicodeWidthStr;

/// Of the monospaced text in a diagram.
pub(crate) const LETTER: f64 = 7.3;
pub(crate) const LINE: f64 = 15.0;
const STATE: f64 = 40.0;

/// What is to be laid out.
#[derive(Default)]
pub(crate) struct Plan {
    pub nodes: Vec<PlannedNode>,
    pub edges: Vec<PlannedEdge>,
}

#[derive(Default)]
pub(crate) struct PlannedNode {
    pub size: Size,
    pub is_start: bool,
    /// Where the user has put it.
    pub place: Option<Point>,
    /// Of the text below it.
    pub caption: Size,
}

pub(crate) struct PlannedEdge {
    pub source: usize,
    pub target: usize,
    pub label: Size,
}

/// In the order of the plan.
#[derive(Debug, Default)]
pub struct Figure {
    pub nodes: Vec<PlacedNode>,
    pub curves: Vec<Curve>,
}

#[derive(Clone, Copy, Debug)]
pub struct PlacedNode {
    pub frame: Rect,
    /// The direction from which the arrow of a start state comes.
    pub entry: f64,
}

/// Angles are in degrees. A direction counts clockwise from the right, as on a screen.
#[derive(Clone, Copy, Debug, Default)]
pub struct Curve {
    /// How far to the left of the straight line it sets out. For a loop, the direction that it points in.
    pub angle: f64,
    /// How far along it the label is, from 0 to 1.
    pub label_at: f64,
    /// From that point, or from the middle of a loop's node, to the middle of the label.
    pub label_offset: Vec2,
}

pub(crate) fn text_size(text: &str) -> Size {
    let width = text.lines().map(UnicodeWidthStr::width).max().unwrap_or(0);
    Size::new(width as f64 * LETTER, text.lines().count() as f64 * LINE)
}

/// A circle, drawn out for a long name.
pub(crate) fn state_size(name: &str) -> Size {
    let text = text_size(name);
    let width = if text.width + 14.0 <= STATE { STATE } else { text.width + 22.0 };
    Size::new(width, STATE.max(text.height + 10.0))
}

impl Plan {
    pub fn places(&self) -> Vec<Point> {
        match self.nodes.iter().any(|node| node.place.is_some()) {
            true => newcomers::place(self),
            false => grid::arrange(self),
        }
    }

    pub fn figure(&self) -> Figure {
        curves::route(self, &self.places())
    }
}
