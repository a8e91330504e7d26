//! The two trees of a conflict, cut down to a few short lines: the leaves near the dot, and the
//! nodes around it.

use std::ops::Range;

use model::diagnostic::example::{DOT, TreeEvent};
use unicode_width::UnicodeWidthStr;

use super::tree_drawing::{back_to_back, draw_tightly};

/// A hover breaks a longer line, which tears the brackets from their leaves.
const WIDEST: usize = 76;
const MOST_LEAVES_BESIDE_DOT: usize = 16;

struct Node<'a> {
    symbol: &'a str,
    leaves: Range<usize>,
}

/// Its nodes are in preorder.
struct FlatTree<'a> {
    leaves: Vec<&'a str>,
    nodes: Vec<Node<'a>>,
    dot: usize,
}

/// It takes more than `lines` lines only if one bracket for each tree does.
pub(super) fn draw(trees: &[Vec<TreeEvent>; 2], labels: [&str; 2], lines: usize) -> String {
    let trees = trees.each_ref().map(|tree| FlatTree::new(tree));
    let rows_of_leaves = if trees[0].leaves == trees[1].leaves { 1 } else { 2 };
    let rows = (lines.saturating_sub(rows_of_leaves) / 2).max(1);
    let mut drawing = String::new();
    for reach in (1..=MOST_LEAVES_BESIDE_DOT).rev() {
        let drawings = draw_tightly(&trees.each_ref().map(|tree| tree.excerpt(rows, reach)));
        drawing = back_to_back(&drawings, labels).unwrap_or_else(|| stacked(&drawings, labels));
        if drawing.lines().all(|line| line.width() <= WIDEST) {
            break;
        }
    }
    drawing
}

fn stacked(drawings: &[String], labels: [&str; 2]) -> String {
    let lines = drawings.iter().zip(labels).flat_map(|(drawing, label)| {
        let margins = [label].into_iter().chain(std::iter::repeat(""));
        drawing.lines().zip(margins).map(|(line, margin)| format!("{margin:6}{line}\n"))
    });
    lines.collect()
}

impl<'a> FlatTree<'a> {
    fn new(events: &'a [TreeEvent]) -> Self {
        let mut tree = FlatTree { leaves: Vec::new(), nodes: Vec::new(), dot: 0 };
        let mut open = Vec::new();
        for event in events {
            let next = tree.leaves.len();
            match event {
                TreeEvent::Open { symbol, .. } => {
                    open.push(tree.nodes.len());
                    tree.nodes.push(Node { symbol, leaves: next..next });
                }
                TreeEvent::Leaf(symbol) => tree.leaves.push(symbol),
                TreeEvent::Close => {
                    if let Some(node) = open.pop() {
                        tree.nodes[node].leaves.end = next;
                    }
                }
            }
        }
        tree.dot = tree.leaves.iter().position(|&leaf| leaf == DOT).unwrap_or(0);
        tree
    }

    /// Of the nodes that hold the dot, the innermost and the root. Beside them, the largest nodes
    /// that do not, as they take no row of their own.
    fn telling_nodes(&self, rows: usize) -> Vec<&Node<'a>> {
        let holds_dot = |node: &Node| node.leaves.contains(&self.dot);
        let path_length = self.nodes.iter().filter(|it| holds_dot(it)).count();
        let Some(innermost) = self.nodes.iter().rfind(|it| holds_dot(it)) else {
            return Vec::new();
        };
        let mut kept = Vec::new();
        let mut depth = 0;
        let mut covered = 0;
        for node in &self.nodes {
            if holds_dot(node) {
                depth += 1;
                let is_root = depth == 1 && rows > 1;
                let is_inner = path_length - depth < (rows - 1).max(1);
                kept.extend((is_root || is_inner).then_some(node));
            } else if node.leaves.len() > 1
                && node.leaves.start >= covered
                && !innermost.leaves.contains(&node.leaves.start)
            {
                covered = node.leaves.end;
                kept.push(node);
            }
        }
        kept
    }

    /// With `reach` leaves on each side of the dot, and an ellipsis for the others.
    fn excerpt(&self, rows: usize, reach: usize) -> Vec<TreeEvent> {
        let first = self.dot.saturating_sub(reach + 1);
        let end = self.leaves.len().min(self.dot + reach + 2);
        let is_cut =
            |leaf| leaf == first && first > 0 || leaf + 1 == end && end < self.leaves.len();
        let mut nodes = self.telling_nodes(rows);
        nodes.retain(|node| {
            node.leaves.end > first + 1 && node.leaves.start + 1 < end
                || node.leaves.contains(&self.dot)
        });
        let mut events = Vec::new();
        for leaf in first..end {
            let opened = nodes.iter().filter(|node| node.leaves.start.max(first) == leaf);
            events.extend(opened.map(|it| TreeEvent::Open { symbol: it.symbol.into(), rule: 0 }));
            events.push(TreeEvent::Leaf(if is_cut(leaf) { "…" } else { self.leaves[leaf] }.into()));
            let closed = nodes.iter().filter(|node| node.leaves.end.min(end) == leaf + 1);
            events.extend(closed.map(|_| TreeEvent::Close));
        }
        events
    }
}
