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

/// The number of leaves before it; 0 for an `ε` and 1 for a leaf; and the number of `ε` before it.
type Column = (usize, usize, usize);

struct Bracket<'a> {
    label: &'a str,
    first: Column,
    last: Column,
    row: usize,
}

struct Shape<'a> {
    cells: Vec<(Column, &'a str)>,
    brackets: Vec<Bracket<'a>>,
}

pub(super) fn draw(trees: &[Vec<TreeEvent>]) -> Vec<String> {
    let shapes: Vec<_> = trees.iter().map(|tree| shape(tree)).collect();
    // The columns that all trees agree on come first, and get their widths from all.
    let leaves = |shape: &Shape| {
        shape.cells.iter().filter(|it| it.0.1 == 1).map(|it| it.1.to_owned()).collect::<Vec<_>>()
    };
    let first = shapes.first().map(leaves).unwrap_or_default();
    let agreed = shapes
        .iter()
        .map(|it| leaves(it).iter().zip(&first).take_while(|(a, b)| a == b).count())
        .min()
        .unwrap_or(0);
    let is_same = shapes.iter().all(|it| leaves(it) == first);
    let mut shared = BTreeMap::new();
    shapes.iter().for_each(|shape| fit(shape, |column| column.0 < agreed || is_same, &mut shared));
    let render = |shape: &Shape| {
        let mut widths = shared.clone();
        fit(shape, |_| true, &mut widths);
        render(shape, &widths)
    };
    shapes.iter().map(render).collect()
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

fn shape(tree: &[TreeEvent]) -> Shape<'_> {
    let mut shape = Shape { cells: Vec::new(), brackets: Vec::new() };
    let mut leaves = 0;
    let mut empties = 0;
    // Each open node has its label, its first cell and its first bracket.
    let mut open = Vec::new();
    for (at, event) in tree.iter().enumerate() {
        match event {
            TreeEvent::Open { symbol, .. } => {
                open.push((symbol.as_str(), shape.cells.len(), shape.brackets.len()));
                let inside = tree[at + 1..]
                    .iter()
                    .find(|it| !matches!(it, TreeEvent::Leaf(leaf) if leaf == DOT));
                if inside == Some(&TreeEvent::Close) {
                    shape.cells.push(((leaves, 0, empties), "ε"));
                    empties += 1;
                }
            }
            TreeEvent::Leaf(symbol) => {
                shape.cells.push(((leaves, 1, 0), symbol));
                leaves += 1;
                empties = 0;
            }
            TreeEvent::Close => {
                let (Some((label, cell, inner)), Some(&(last, _))) =
                    (open.pop(), shape.cells.last())
                else {
                    continue;
                };
                let first = shape.cells[cell].0;
                let chain = shape.brackets[inner..]
                    .iter()
                    .rev()
                    .take_while(|it| (it.first, it.last) == (first, last))
                    .count();
                if chain >= LONGEST_CHAIN {
                    shape.brackets.pop();
                    shape.brackets.last_mut().into_iter().for_each(|middle| middle.label = "⋮");
                }
                let row = shape.brackets[inner..].iter().map(|it| it.row + 1).max().unwrap_or(0);
                shape.brackets.push(Bracket { label, first, last, row });
            }
        }
    }
    shape
}

/// Widens the columns that pass `includes` until every cell and label fits.
fn fit(shape: &Shape, includes: impl Fn(Column) -> bool, widths: &mut BTreeMap<Column, usize>) {
    for &(column, text) in shape.cells.iter().filter(|it| includes(it.0)) {
        let width = widths.entry(column).or_default();
        *width = text.width().max(*width);
    }
    for bracket in shape.brackets.iter().filter(|it| includes(it.last)) {
        let room =
            widths.range(bracket.first..=bracket.last).map(|(_, width)| width + 1).sum::<usize>()
                - 1;
        *widths.entry(bracket.last).or_default() +=
            (bracket.label.width() + 4).saturating_sub(room);
    }
}

fn render(shape: &Shape, widths: &BTreeMap<Column, usize>) -> String {
    let places = widths.iter().scan(2, |next, (&column, width)| {
        *next += width + 1;
        Some((column, *next - width - 1))
    });
    let starts: BTreeMap<_, _> = places.collect();
    let mut rows =
        vec![String::new(); 2 + shape.brackets.iter().map(|it| it.row).max().unwrap_or(0)];
    let mut put = |row: usize, at: usize, text: &str| {
        let gap = at.saturating_sub(rows[row].width());
        rows[row].extend([&" ".repeat(gap), text]);
    };
    for (column, text) in &shape.cells {
        put(0, starts[column] + (widths[column] - text.width()) / 2, text);
    }
    for Bracket { label, first, last, row } in &shape.brackets {
        let line = starts[last] + widths[last] - starts[first] - label.width() - 4;
        put(
            row + 1,
            starts[first],
            &format!("└{} {label} {}┘", "─".repeat(line / 2), "─".repeat(line - line / 2)),
        );
    }
    rows.join("\n") + "\n"
}
