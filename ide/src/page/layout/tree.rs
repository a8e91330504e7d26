//! Gives each subtree a strip of its own. There is no recursion, since a tree may be very deep.

use super::{LETTER, text_size};
use crate::page::Tree;

const GAP: f64 = 12.0;

pub struct PlacedTree {
    /// For each node, the middle of its text.
    pub centres: Vec<f64>,
    pub parents: Vec<Option<usize>>,
    pub width: f64,
}

#[derive(Clone, Copy, Default)]
struct Strip {
    left: f64,
    width: f64,
    /// The room that the children take, and how much of that is given out.
    inner: f64,
    used: f64,
    /// The centres of the first and the last child.
    span: Option<[f64; 2]>,
}

pub fn place(tree: &Tree) -> PlacedTree {
    let mut path = Vec::new();
    let parents = tree.nodes.iter().enumerate().map(|(number, node)| {
        path.truncate(node.depth);
        let parent = path.last().copied();
        path.push(number);
        parent
    });
    let parents: Vec<_> = parents.collect();
    let mut strips = vec![Strip::default(); parents.len()];
    for (number, node) in tree.nodes.iter().enumerate().rev() {
        // A note stands to the right of the node, and the strip keeps the node in its middle.
        let note = node.note.as_ref().map_or(0.0, |it| 2.0 * (text_size(it).width + LETTER));
        let title = if number == 0 { text_size(&tree.title).width } else { 0.0 };
        let own = text_size(&node.cell.text).width.max(note).max(title) + GAP;
        strips[number].width = own.max(strips[number].inner);
        if let Some(parent) = parents[number] {
            strips[parent].inner += strips[number].width;
        }
    }
    for (number, parent) in parents.iter().enumerate() {
        if let Some(parent) = *parent {
            let Strip { left, width, inner, used, .. } = strips[parent];
            strips[number].left = left + (width - inner) / 2.0 + used;
            strips[parent].used += strips[number].width;
        }
    }
    let mut centres = vec![0.0; parents.len()];
    for (number, node) in tree.nodes.iter().enumerate().rev() {
        let Strip { left, width, span, .. } = strips[number];
        let half = text_size(&node.cell.text).width / 2.0;
        let wanted = span.map_or(left + width / 2.0, |[first, last]| first.midpoint(last));
        let centre = wanted.clamp(left + half, left + width - half);
        centres[number] = centre;
        if let Some(parent) = parents[number] {
            let [_, last] = strips[parent].span.unwrap_or([centre; 2]);
            strips[parent].span = Some([centre, last]);
        }
    }
    PlacedTree { centres, parents, width: strips.first().map_or(0.0, |root| root.width) }
}
