//! Diagrams, and their text in Graphviz's DOT.

use std::collections::VecDeque;
use std::fmt::Write;

use automata::TransitionId;
use indexmap::{IndexMap, IndexSet};
use model::kinds::drawing::Drawing;

use super::canvas::Canvas;
use super::{Cell, Tone, Tree};

/// Graphviz takes seconds beyond this, and nobody can read the result.
pub(crate) const MOST_NODES: usize = 60;
pub(super) const MOST_LABELS: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    State,
    FinalState,
    /// Its first line is a title, and the others are set flush left.
    Card,
    Box,
    Pill,
    Text,
    Point,
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub cell: Cell,
    pub shape: Shape,
    pub is_start: bool,
    /// Only in a diagram that is laid out already.
    pub(crate) place: Option<Placement>,
}

/// In points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    pub centre: [f32; 2],
    pub width: f32,
}

#[derive(Clone, Debug, Default)]
pub struct Edge {
    pub source: usize,
    pub target: usize,
    pub cell: Cell,
    /// The control points of a Bézier spline, in a diagram that is laid out already.
    pub(crate) route: Vec<[f32; 2]>,
}

/// Nodes are numbered as they are added.
#[derive(Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The nodes that are drawn, if not all are.
    shown: Option<Vec<bool>>,
    is_top_down: bool,
    pub canvas: Option<Box<Canvas>>,
}

impl Graph {
    pub(crate) fn node(&mut self, cell: impl Into<Cell>, shape: Shape, is_start: bool) -> usize {
        self.nodes.push(Node { cell: cell.into(), shape, is_start, place: None });
        self.nodes.len() - 1
    }

    pub(crate) fn edge(&mut self, source: usize, target: usize, label: impl Into<Cell>) {
        self.edges.push(Edge { source, target, cell: label.into(), route: Vec::new() });
    }

    /// Makes one edge of those that join the same nodes in the same tone.
    pub(crate) fn merge_parallel_edges(&mut self, separator: &str) {
        let mut merged = IndexMap::<_, (Edge, usize)>::new();
        for edge in self.edges.drain(..) {
            let key = (edge.source, edge.target, edge.cell.tone as u8);
            let Some((first, count)) = merged.get_mut(&key) else {
                merged.insert(key, (edge, 1));
                continue;
            };
            *count += 1;
            match *count {
                ..=MOST_LABELS => first.cell.text.extend([separator, &edge.cell.text]),
                count if count == MOST_LABELS + 1 => first.cell.text.extend([separator, "…"]),
                _ => {}
            }
        }
        self.edges = merged.into_values().map(|(edge, _)| edge).collect();
    }

    /// Draws only the `most` nodes nearest to `centre`. All keep their numbers.
    pub fn keep_near(&mut self, centre: usize, most: usize) {
        let mut neighbours = vec![Vec::new(); self.nodes.len()];
        // Successors come first, so that they are preferred when there is no room for all.
        for edge in &self.edges {
            neighbours[edge.source].push(edge.target);
        }
        for edge in &self.edges {
            neighbours[edge.target].push(edge.source);
        }
        let mut shown = vec![false; self.nodes.len()];
        let mut queue = VecDeque::from([centre]);
        let mut left = most;
        while let Some(node) = queue.pop_front().filter(|_| left > 0) {
            if !std::mem::replace(&mut shown[node], true) {
                left -= 1;
                queue.extend(&neighbours[node]);
            }
        }
        self.edges.retain(|it| shown[it.source] && shown[it.target]);
        self.shown = Some(shown);
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.shown.is_none()
    }

    /// Without the nodes that are not drawn, so the others get new numbers.
    pub(crate) fn drawn_part(&self) -> Graph {
        let numbers: IndexSet<_> = self.shown_nodes().map(|(number, _)| number).collect();
        let edges = self.edges.iter().filter_map(|edge| {
            let [source, target] = [edge.source, edge.target].map(|it| numbers.get_index_of(&it));
            Some(Edge { source: source?, target: target?, ..edge.clone() })
        });
        let nodes = numbers.iter().map(|&number| self.nodes[number].clone());
        Graph { nodes: nodes.collect(), edges: edges.collect(), ..Graph::default() }
    }

    pub fn shown_nodes(&self) -> impl Iterator<Item = (usize, &Node)> {
        let is_shown = |number: usize| self.shown.as_ref().is_none_or(|shown| shown[number]);
        self.nodes.iter().enumerate().filter(move |&(number, _)| is_shown(number))
    }

    pub fn of_trees(trees: &[Tree]) -> Self {
        let mut graph = Graph { is_top_down: true, ..Graph::default() };
        for tree in trees {
            let mut ancestors = Vec::<(usize, &str)>::new();
            for node in &tree.nodes {
                ancestors.truncate(node.depth);
                let number = graph.node(node.cell.clone(), Shape::Text, false);
                if let Some(&(parent, note)) = ancestors.last() {
                    graph.edge(parent, number, note);
                }
                ancestors.push((number, node.note.as_deref().unwrap_or_default()));
            }
        }
        graph
    }

    /// Nodes and edges have the ids `n0` and `e0` and so on, and their tone as a class.
    pub fn dot(&self) -> String {
        let is_placed = self.nodes.first().is_some_and(|it| it.place.is_some());
        let layout = match (is_placed, self.is_top_down) {
            (true, _) => "layout=nop2, pad=0.1",
            (_, true) => "ordering=out, ranksep=0.3",
            // Cards are wide, and the panel is narrow.
            _ if self.nodes.iter().any(|it| it.shape == Shape::Card) => {
                "nodesep=0.25, ranksep=0.25"
            }
            _ => "rankdir=LR, nodesep=0.3, ranksep=0.35",
        };
        let arrows = if is_placed || self.is_top_down { "dir=none" } else { "arrowsize=0.7" };
        let mut dot = format!(
            "digraph {{\n  graph [{layout}];\n  node [fontname=Courier, fontsize=12];\n  edge [fontname=Courier, fontsize=12, {arrows}];\n"
        );
        for (number, node) in self.shown_nodes() {
            _ = writeln!(
                dot,
                "  n{number} [id=n{number}, {}{}];",
                node_attributes(node),
                class(node.cell.tone)
            );
            if node.is_start {
                _ = writeln!(
                    dot,
                    "  s{number} [shape=none, label=\"\", width=0, height=0];\n  s{number} -> n{number};"
                );
            }
        }
        let mut with_loop = IndexSet::new();
        for (number, Edge { source, target, cell, route }) in self.edges.iter().enumerate() {
            _ = write!(dot, "  n{source} -> n{target} [id=e{number}{}", class(cell.tone));
            // Graphviz nests the loops of a node, and their labels then touch.
            if source == target && !with_loop.insert(source) {
                dot += ", tailport=s, headport=s";
            }
            // Outside the panel no style sheet reads the class, and a path must still stand out.
            if matches!(cell.tone, Tone::Accent | Tone::Good) {
                dot += ", penwidth=2";
            }
            if !cell.text.is_empty() {
                _ = write!(dot, ", label=\"{}\"", escape(&cell.text, "\\n"));
            }
            if !route.is_empty() {
                let points: Vec<_> = route.iter().map(|[x, y]| format!("{x},{y}")).collect();
                _ = write!(dot, ", pos=\"{}\"", points.join(" "));
            }
            dot += "];\n";
        }
        dot + "}\n"
    }
}

fn node_attributes(node: &Node) -> String {
    /// A circle around a longer name takes too much room.
    const ROUND_NAME: usize = 4;
    let is_short = node.cell.text.chars().count() <= ROUND_NAME && !node.cell.text.contains('\n');
    let round = if is_short {
        "shape=circle, width=0.45, margin=0.02"
    } else {
        "shape=box, style=rounded, height=0.4"
    };
    let mut label = escape(&node.cell.text, "\\n");
    let shape = match node.shape {
        Shape::State => round.to_owned(),
        Shape::FinalState => format!("{round}, peripheries=2"),
        Shape::Card => {
            label = escape(&node.cell.text, "\\l") + "\\l";
            "shape=box, style=rounded, height=0.3".to_owned()
        }
        Shape::Box => "shape=box, height=0.33".to_owned(),
        Shape::Pill => "shape=box, style=rounded, height=0.33".to_owned(),
        Shape::Text => "shape=plain".to_owned(),
        Shape::Point => "shape=point".to_owned(),
    };
    let place = node.place.map(|Placement { centre: [x, y], width }| {
        format!(", pos=\"{x},{y}\", width={:.3}, fixedsize=true", width / 72.0)
    });
    format!("label=\"{label}\", {shape}{}", place.unwrap_or_default())
}

fn class(tone: Tone) -> String {
    if tone == Tone::Plain { String::new() } else { format!(", class={}", tone.name()) }
}

/// Graphviz reads entities and backslashes even between quotes.
fn escape(text: &str, line_break: &str) -> String {
    /// Older versions of Graphviz refuse a string of 16 KiB.
    const LONGEST_LABEL: usize = 3000;
    let mut escaped = String::new();
    for character in text.chars().take(LONGEST_LABEL) {
        match character {
            '"' | '\\' => escaped.extend(['\\', character]),
            '&' => escaped += "&amp;",
            '\n' => escaped += line_break,
            _ if character.is_control() => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}

impl Graph {
    /// Replaces the transitions by the arrows that the file draws. An arrow that reads several
    /// letters is a chain of transitions in the model, whose inner states are dropped here.
    pub fn redraw(&mut self, drawing: &Drawing, tone: impl Fn(TransitionId) -> Tone) {
        self.nodes.truncate(drawing.states);
        self.edges.clear();
        for arrow in &drawing.arrows {
            let label = Cell::from(arrow.label.as_str()).at(Some(arrow.range));
            let label = label.toned(arrow.last.map_or(Tone::Faint, &tone));
            self.edge(arrow.source, arrow.target, label);
        }
        self.merge_parallel_edges("\n");
    }
}
