//! Draws trees as their leaves with a bracket under each node. Trees with the same leaves share
//! their columns, so the eye finds where they differ.
//!
//! ```text
//!         ┌─── E ───┐
//! Shift       ┌─ E ─┐
//!         E + E • + E
//! Reduce  └─ E ─┘
//!         └─── E ───┘
//! ```

use std::collections::BTreeMap;

use model::diagnostic::example::{DOT, TreeEvent};
use unicode_width::UnicodeWidthStr;

/// Of a chain of nodes over the same leaves, as in an expression grammar, only the ends are shown.
const LONGEST_CHAIN: usize = 4;

/// A place in the row of leaves. The fields are in the order in which columns are sorted, so each
/// `ε` stands before the next leaf, and leaves line up however many `ε` a tree has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct LeafColumn {
    leaves_before: usize,
    /// False for an `ε`.
    is_leaf: bool,
    /// For an `ε`, how many others stand between it and the previous leaf.
    empties_before: usize,
}

/// A leaf or an `ε`.
struct Caption<'a> {
    column: LeafColumn,
    text: &'a str,
}

struct Bracket<'a> {
    label: &'a str,
    first: LeafColumn,
    last: LeafColumn,
    row: usize,
}

struct Sketch<'a> {
    captions: Vec<Caption<'a>>,
    brackets: Vec<Bracket<'a>>,
}

impl<'a> Sketch<'a> {
    fn leaves(&self) -> Vec<&'a str> {
        self.captions
            .iter()
            .filter(|caption| caption.column.is_leaf)
            .map(|caption| caption.text)
            .collect()
    }
}

/// A node whose end has not been reached.
struct OpenNode<'a> {
    label: &'a str,
    first_caption: usize,
    first_bracket: usize,
}

pub(super) fn draw(trees: &[Vec<TreeEvent>]) -> Vec<String> {
    aligned(trees.iter().map(|tree| sketch(tree, true)).collect())
}

/// An empty node that holds the dot gets its bracket under the dot, and no `ε`.
pub(super) fn draw_tightly(trees: &[Vec<TreeEvent>]) -> Vec<String> {
    aligned(trees.iter().map(|tree| sketch(tree, false)).collect())
}

fn aligned(sketches: Vec<Sketch>) -> Vec<String> {
    // The columns that all trees agree on come first, and get their widths from all.
    let first = sketches.first().map(Sketch::leaves).unwrap_or_default();
    let common_prefix =
        |sketch: &Sketch| sketch.leaves().iter().zip(&first).take_while(|(a, b)| a == b).count();
    let agreed = sketches.iter().map(common_prefix).min().unwrap_or(0);
    let is_same = sketches.iter().all(|sketch| sketch.leaves() == first);
    let mut shared = BTreeMap::new();
    for sketch in &sketches {
        fit(sketch, |column| column.leaves_before < agreed || is_same, &mut shared);
    }
    let render = |sketch: &Sketch| {
        let mut widths = shared.clone();
        fit(sketch, |_| true, &mut widths);
        render(sketch, &widths)
    };
    sketches.iter().map(render).collect()
}

/// Two drawings over one row of leaves, the first above it and the second below.
pub(super) fn back_to_back(drawings: &[String], labels: [&str; 2]) -> Option<String> {
    let [upper, lower] = [0, 1].map(|side| drawings[side].lines().collect::<Vec<_>>());
    let labelled = |rows: &[&str], label: &str| {
        let labels = [label].into_iter().chain(std::iter::repeat(""));
        rows.iter().zip(labels).map(|(row, label)| format!("{label:6}{row}\n")).collect::<Vec<_>>()
    };
    let above = labelled(&upper[1..], labels[0])
        .into_iter()
        .rev()
        .map(|row| row.replace('└', "┌").replace('┘', "┐"));
    (upper[0] == lower[0]).then(|| {
        above.chain(labelled(&upper[..1], "")).chain(labelled(&lower[1..], labels[1])).collect()
    })
}

fn sketch(tree: &[TreeEvent], has_empty_at_dot: bool) -> Sketch<'_> {
    let mut sketch = Sketch { captions: Vec::new(), brackets: Vec::new() };
    let mut leaves = 0;
    let mut empties = 0;
    let mut open = Vec::new();
    for (at, event) in tree.iter().enumerate() {
        match event {
            TreeEvent::Open { symbol, .. } => {
                open.push(OpenNode {
                    label: symbol,
                    first_caption: sketch.captions.len(),
                    first_bracket: sketch.brackets.len(),
                });
                let inside = tree[at + 1..].iter().find(|it| {
                    !(has_empty_at_dot && matches!(it, TreeEvent::Leaf(leaf) if leaf == DOT))
                });
                if inside == Some(&TreeEvent::Close) {
                    let column = LeafColumn {
                        leaves_before: leaves,
                        is_leaf: false,
                        empties_before: empties,
                    };
                    sketch.captions.push(Caption { column, text: "ε" });
                    empties += 1;
                }
            }
            TreeEvent::Leaf(symbol) => {
                let column = LeafColumn { leaves_before: leaves, is_leaf: true, empties_before: 0 };
                sketch.captions.push(Caption { column, text: symbol });
                leaves += 1;
                empties = 0;
            }
            TreeEvent::Close => {
                if let Some(node) = open.pop() {
                    close(&mut sketch, node);
                }
            }
        }
    }
    sketch
}

/// Adds the bracket of `node`, one row below those of its descendants.
fn close<'a>(sketch: &mut Sketch<'a>, node: OpenNode<'a>) {
    let Some(last) = sketch.captions.last().map(|caption| caption.column) else { return };
    let first = sketch.captions[node.first_caption].column;
    let descendants = sketch.brackets[node.first_bracket..].iter().rev();
    let chain = descendants.take_while(|it| it.first == first && it.last == last).count();
    if chain >= LONGEST_CHAIN {
        sketch.brackets.pop();
        if let Some(middle) = sketch.brackets.last_mut() {
            middle.label = "⋮";
        }
    }
    let row = sketch.brackets[node.first_bracket..].iter().map(|it| it.row + 1).max().unwrap_or(0);
    sketch.brackets.push(Bracket { label: node.label, first, last, row });
}

/// Widens the columns that pass `includes` until every caption and label fits.
fn fit(
    sketch: &Sketch,
    includes: impl Fn(LeafColumn) -> bool,
    widths: &mut BTreeMap<LeafColumn, usize>,
) {
    for &Caption { column, text } in
        sketch.captions.iter().filter(|caption| includes(caption.column))
    {
        let width = widths.entry(column).or_default();
        *width = text.width().max(*width);
    }
    for bracket in sketch.brackets.iter().filter(|it| includes(it.last)) {
        let spanned = widths.range(bracket.first..=bracket.last);
        let room = spanned.map(|(_, width)| width + 1).sum::<usize>() - 1;
        *widths.entry(bracket.last).or_default() +=
            (bracket.label.width() + 4).saturating_sub(room);
    }
}

fn render(sketch: &Sketch, widths: &BTreeMap<LeafColumn, usize>) -> String {
    let places = widths.iter().scan(2, |next, (&column, width)| {
        *next += width + 1;
        Some((column, *next - width - 1))
    });
    let starts: BTreeMap<_, _> = places.collect();
    let mut rows =
        vec![String::new(); 2 + sketch.brackets.iter().map(|it| it.row).max().unwrap_or(0)];
    let mut put = |row: usize, at: usize, text: &str| {
        let gap = at.saturating_sub(rows[row].width());
        rows[row].extend([&" ".repeat(gap), text]);
    };
    for Caption { column, text } in &sketch.captions {
        put(0, starts[column] + (widths[column] - text.width()) / 2, text);
    }
    for Bracket { label, first, last, row } in &sketch.brackets {
        let line = starts[last] + widths[last] - starts[first] - label.width() - 4;
        put(
            row + 1,
            starts[first],
            &format!("└{} {label} {}┘", "─".repeat(line / 2), "─".repeat(line - line / 2)),
        );
    }
    rows.join("\n") + "\n"
}
