//! A diagram with places in the protocol's types, and `sentential/draw`.

use ide::page::canvas::Site;
use ide::page::{Graph, Shape};
use ide::{Cancellable, LabelForm};

use crate::error::RequestError;
use crate::protocol::drawing::{
    DrawParams, Drawing, DrawnArrow, DrawnState, Editing, Gesture, Note, Point, Problem,
};
use crate::protocol::{Range, TextEdit};
use crate::snapshot::Snapshot;
use crate::text::Text;

fn point(ide::Point { x, y }: ide::Point) -> Point {
    Point { x, y }
}

/// `None` for a graph that is left to Graphviz.
pub fn of_graph(text: &Text, graph: &Graph) -> Option<Drawing> {
    let canvas = graph.canvas.as_ref()?;
    let figure = graph.figure();
    let details = figure.nodes.into_iter().zip(graph.captions());
    let states = graph.nodes.iter().zip(details).map(|(node, (placed, caption))| DrawnState {
        name: node.cell.text.clone(),
        at: point(placed.frame.center()),
        width: placed.frame.width(),
        height: placed.frame.height(),
        is_final: node.shape == Shape::FinalState,
        entry: node.is_start.then_some(placed.entry),
        caption,
    });
    let details = figure.curves.into_iter().zip(graph.typed_labels());
    let arrows = graph.edges.iter().zip(details).map(|(edge, (curve, typed))| DrawnArrow {
        source: edge.source,
        target: edge.target,
        angle: curve.angle,
        label_at: curve.label_at,
        label_offset: point(curve.label_offset.to_point()),
        typed,
    });
    let problems = canvas.problems.iter().map(|problem| Problem {
        severity: problem.diagnostic.severity.name(),
        message: problem.diagnostic.message.clone(),
        range: Range::of(text, problem.diagnostic.range),
        id: match problem.site {
            Site::Node(number) => Some(format!("n{number}")),
            Site::Edge(number) => Some(format!("e{number}")),
            Site::Whole => None,
        },
    });
    let form = canvas.label_form();
    let editing = Editing {
        example_label: form.example(),
        has_lines: form != LabelForm::Letters,
        has_silent_moves: canvas.has_silent_moves(),
        sets: canvas.accepting_sets().map(<[_]>::to_vec),
    };
    Some(Drawing {
        states: states.collect(),
        arrows: arrows.collect(),
        notes: canvas
            .notes()
            .map(|(at, text)| Note { at: point(at), text: text.to_owned() })
            .collect(),
        problems: problems.collect(),
        editing: canvas.is_editable.then_some(editing),
    })
}

pub fn draw(
    snapshot: &Snapshot,
    params: &DrawParams,
) -> Cancellable<Result<Vec<TextEdit>, RequestError>> {
    let edits = snapshot.analysis.draw(snapshot.file, &params.name, &gesture(&params.gesture))?;
    let convert = |edit| TextEdit::of(&snapshot.text, edit);
    Ok(edits.map(|edits| edits.into_iter().map(convert).collect()).map_err(RequestError::Failed))
}

fn gesture(gesture: &Gesture) -> ide::Gesture {
    /// In pixels. No drawing is that large, and a file keeps no larger number.
    const FARTHEST: f64 = 100_000.0;
    let place = |Point { x, y }| {
        ide::Point::new(x.clamp(-FARTHEST, FARTHEST), y.clamp(-FARTHEST, FARTHEST))
    };
    match gesture.clone() {
        Gesture::AddState { at } => ide::Gesture::AddState { at: place(at) },
        Gesture::Move { states } => ide::Gesture::Move {
            states: states.into_iter().map(|it| (it.state, place(it.at))).collect(),
        },
        Gesture::Arrange => ide::Gesture::Arrange,
        Gesture::Rename { state, name } => ide::Gesture::Rename { state, name },
        Gesture::RemoveStates { states } => ide::Gesture::RemoveStates { states },
        Gesture::ToggleStart { state } => ide::Gesture::ToggleStart { state },
        Gesture::ToggleFinal { states } => ide::Gesture::ToggleFinal { states },
        Gesture::Connect { source, target, label } => {
            ide::Gesture::Connect { source, target, label }
        }
        Gesture::Relabel { source, target, label } => {
            ide::Gesture::Relabel { source, target, label }
        }
        Gesture::Disconnect { source, target } => ide::Gesture::Disconnect { source, target },
    }
}
