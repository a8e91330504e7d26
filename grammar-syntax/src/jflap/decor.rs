//! What a file says only of its drawing: the places of states, their labels, and notes.
//!
//! Up to JFLAP 7 these stand in the automaton. JFLAP 8 has maps for them around it, and finds the
//! state of a label by its place.

use kurbo::Point;
use roxmltree::Node;

use super::{Note, xml};

/// Beyond this, in pixels, a number is no place.
const FARTHEST: f64 = 1e6;

/// Of an element with `<x>` and `<y>`, or with those in a `<point>`.
pub(super) fn point(element: Node) -> Option<Point> {
    let holder = xml::child(element, "point").unwrap_or(element);
    let length = |tag| {
        let number = xml::text(xml::child(holder, tag)?).trim().parse::<f64>().ok();
        number.filter(|it| it.abs() < FARTHEST)
    };
    Some(Point::new(length("x")?, length("y")?))
}

/// One of JFLAP 8's maps.
pub(super) fn map<'a, 't>(body: Node<'a, 't>, tag: &str) -> Option<Node<'a, 't>> {
    body.ancestors().skip(1).find_map(|frame| xml::child(frame, tag))
}

pub(super) fn entries<'a, 't>(body: Node<'a, 't>, tag: &str) -> impl Iterator<Item = Node<'a, 't>> {
    map(body, tag).into_iter().flat_map(|map| map.children()).filter(Node::is_element)
}

pub(super) fn notes<'a, 't: 'a>(elements: impl Iterator<Item = Node<'a, 't>>) -> Vec<Note> {
    let notes = elements.filter_map(|element| {
        let text = xml::text(xml::child(element, "text").or(xml::child(element, "value"))?);
        Some(Note { text, place: point(element)? })
    });
    notes.filter(|note| !note.text.trim().is_empty()).collect()
}
