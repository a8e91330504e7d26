//! Lays a graph out, with its states where its file puts them, and its problems on them.

use kurbo::{Point, Size};
use model::diagnostic::Diagnostic;
use model::sketch::{Sketch, SketchedState};
use rustc_hash::FxHashMap;

use super::canvas::{Canvas, Problem, Site};
use super::graph::{Graph, MOST_LABELS, Shape};
use super::layout::{self, Figure, Plan, PlannedEdge, PlannedNode};

/// One for each state of `sketch`: its own, or else a good one.
pub(crate) fn places(sketch: &Sketch) -> Vec<Point> {
    let nodes = sketch.states.iter().map(|state| PlannedNode {
        size: layout::state_size(&state.name),
        is_start: state.is_start,
        place: state.place,
        caption: layout::text_size(&caption(state).unwrap_or_default()),
    });
    let edges = sketch.arrows.iter().map(|arrow| {
        let shown = &arrow.labels[..arrow.labels.len().min(MOST_LABELS)];
        let label = layout::text_size(&shown.join(sketch.labels.separator()));
        PlannedEdge { source: arrow.source, target: arrow.target, label }
    });
    Plan { nodes: nodes.collect(), edges: edges.collect() }.places()
}

/// Broken into short lines.
fn caption(state: &SketchedState) -> Option<String> {
    const LONGEST_LINE: usize = 26;
    let mut lines = Vec::<String>::new();
    for word in state.caption.as_ref()?.split_whitespace() {
        match lines.last_mut().filter(|it| it.chars().chain(word.chars()).count() < LONGEST_LINE) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    Some(lines.join("\n"))
}

impl Graph {
    /// For each node, its place in the sketch. The states within a word of JFLAP have none.
    fn sketched(&self) -> Vec<Option<usize>> {
        let states = self.canvas.iter().flat_map(|canvas| &canvas.sketch.states);
        let by_name: FxHashMap<_, _> = states.map(|state| &state.name).zip(0..).collect();
        self.nodes.iter().map(|node| by_name.get(&node.cell.text).copied()).collect()
    }

    /// For each node, the text below it.
    pub fn captions(&self) -> Vec<Option<String>> {
        let of_state = |state: Option<usize>| caption(&self.canvas.as_ref()?.sketch.states[state?]);
        self.sketched().into_iter().map(of_state).collect()
    }

    /// For each edge, all its labels as a user would type them.
    pub fn typed_labels(&self) -> Vec<String> {
        let sketched = self.sketched();
        let typed = self.edges.iter().map(|edge| {
            let sketch = &self.canvas.as_ref()?.sketch;
            let arrow = sketch.arrow(sketched[edge.source]?, sketched[edge.target]?)?;
            Some(arrow.labels.join(sketch.labels.separator()))
        });
        typed.map(Option::unwrap_or_default).collect()
    }

    /// It has an entry for every node, so the graph must not be cut down.
    pub fn figure(&self) -> Figure {
        let places = self.canvas.as_ref().map(|it| places(&it.sketch)).unwrap_or_default();
        let details = self.sketched().into_iter().zip(self.captions());
        let nodes = self.nodes.iter().zip(details).map(|(node, (state, caption))| PlannedNode {
            size: match node.shape {
                Shape::Card => layout::text_size(&node.cell.text) + Size::new(16.0, 12.0),
                _ => layout::state_size(&node.cell.text),
            },
            is_start: node.is_start,
            place: state.map(|state| places[state]),
            caption: layout::text_size(&caption.unwrap_or_default()),
        });
        let edges = self.edges.iter().map(|edge| PlannedEdge {
            source: edge.source,
            target: edge.target,
            label: layout::text_size(&edge.cell.text),
        });
        Plan { nodes: nodes.collect(), edges: edges.collect() }.figure()
    }

    /// Puts those of `found` that are in the definition on its states and arrows.
    pub(crate) fn show_problems(&mut self, found: &[Diagnostic]) {
        let sketched = self.sketched();
        let Some(Canvas { sketch, range, problems, .. }) = self.canvas.as_deref_mut() else {
            return;
        };
        let start = range.start();
        for diagnostic in found.iter().filter(|it| range.contains_range(it.range)) {
            let within = diagnostic.range - start;
            let node = sketched.iter().position(|state| {
                state.is_some_and(|it| sketch.states[it].mentions.contains(&within))
            });
            // The transitions of a line with several targets lie one within another.
            let edges = self.edges.iter().enumerate().filter_map(|(number, edge)| {
                let arrow = sketch.arrow(sketched[edge.source]?, sketched[edge.target]?)?;
                let holding = arrow.ranges.iter().filter(|range| range.contains_range(within));
                Some((holding.map(|range| range.len()).min()?, number))
            });
            let edge = || edges.min().map(|(_, number)| Site::Edge(number));
            let site = node.map(Site::Node).or_else(edge).unwrap_or(Site::Whole);
            problems.push(Problem { diagnostic: diagnostic.clone(), site });
        }
    }
}
