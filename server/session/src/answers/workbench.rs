//! `sentential/page` and `sentential/tikz`: a page of the workbench in the protocol's types.

use ide::{Cancellable, PageOutcome, ReportError, page};

use super::drawing;
use crate::error::RequestError;
use crate::protocol::{
    Cell, Control, Inputs, Page, PageParams, Range, RichCell, Section, Step, TextEdit, TikzParams,
    Tone, Tree, TreeNode, View,
};
use crate::snapshot::Snapshot;
use crate::text::Text;

fn outcome(
    Snapshot { analysis, file, text, .. }: &Snapshot,
    params: &PageParams,
) -> Cancellable<PageOutcome> {
    let Inputs(inputs) = &params.inputs;
    let request = ide::PageRequest {
        name: params.name.clone(),
        page: params.page.clone(),
        cursor: params
            .position
            .map(|at| text.offset(lsp_types::Position::new(at.line, at.character))),
        inputs: inputs.clone().into_iter().collect(),
        is_whole: false,
        is_from_program: !text.support.has_workbench,
    };
    analysis.page(*file, &request)
}

pub fn tikz(snapshot: &Snapshot, params: &TikzParams) -> Cancellable<Result<String, RequestError>> {
    let page = outcome(snapshot, &params.page)?.page;
    let picture = page.sections.get(params.section).and_then(|it| page::tikz::picture(&it.view));
    let picture = picture.unwrap_or_else(|| Err("The page has no picture there.".to_owned()));
    Ok(picture.map(|picture| picture.text).map_err(RequestError::Failed))
}

pub fn page(snapshot: &Snapshot, params: &PageParams) -> Cancellable<Page> {
    let text = &snapshot.text;
    let PageOutcome { page, error } = outcome(snapshot, params)?;
    let error = error.map(|error| match error {
        ReportError::Invalid(problem) => RichCell {
            range: Some(Range::of(text, problem.range)),
            text: problem.message,
            ..RichCell::default()
        },
        ReportError::Usage(text) | ReportError::GaveUp(text) => {
            RichCell { text, ..RichCell::default() }
        }
    });
    let section = |section: page::Section| Section {
        title: section.title,
        is_folded: section.is_folded.then_some(true),
        view: view(text, section.view),
    };
    Ok(Page {
        names: page.names,
        name: page.name,
        titles: page.titles,
        title: page.title,
        imported_as: ide::IMPORTED,
        controls: page.controls.into_iter().map(control).collect(),
        sections: page.sections.into_iter().map(section).collect(),
        error,
    })
}

fn control(page::Control { key, label, value, placeholder, options }: page::Control) -> Control {
    Control { key, label, value, placeholder, options }
}

fn tone(tone: page::Tone) -> Tone {
    match tone {
        page::Tone::Plain => Tone::Plain,
        page::Tone::Good => Tone::Good,
        page::Tone::Bad => Tone::Bad,
        page::Tone::Doubt => Tone::Doubt,
        page::Tone::Accent => Tone::Accent,
        page::Tone::Faint => Tone::Faint,
    }
}

fn view(text: &Text, view: page::View) -> View {
    let cells = |cells: Vec<page::Cell>| cells.into_iter().map(|it| cell(text, it)).collect();
    match view {
        page::View::Text(shade, text) => View::Text { tone: tone(shade), text },
        page::View::Buttons(buttons) => View::Buttons { buttons: cells(buttons) },
        page::View::Trees(trees) => {
            View::Trees { trees: trees.into_iter().map(|it| tree(text, it)).collect() }
        }
        page::View::Table(page::Table { columns, rows, first_row, row_count, focus }) => {
            View::Table {
                columns,
                rows: rows.into_iter().map(cells).collect(),
                first_row,
                row_count,
                focus,
            }
        }
        page::View::Graph(graph) => {
            let nodes =
                graph.shown_nodes().map(|(number, node)| (format!("n{number}"), &node.cell));
            let edges = graph
                .edges
                .iter()
                .enumerate()
                .map(|(number, edge)| (format!("e{number}"), &edge.cell));
            let cells = nodes.chain(edges).map(|(id, own)| (id, cell(text, own.clone()))).collect();
            View::Graph { dot: graph.dot(), cells, drawing: drawing::of_graph(text, &graph) }
        }
        page::View::Trace(page::Trace { columns, steps }) => {
            let step = |step: page::Step| Step {
                cells: step.cells,
                range: step.range.map(|it| Range::of(text, it)),
                nodes: step.nodes,
            };
            View::Trace { columns, steps: steps.into_iter().map(step).collect() }
        }
    }
}

fn tree(text: &Text, tree: page::Tree) -> Tree {
    let placed = page::layout::tree::place(&tree);
    let node = |(node, x): (page::TreeNode, f64)| TreeNode {
        depth: node.depth,
        cell: cell(text, node.cell),
        note: node.note,
        x: x.round(),
        step: node.step,
    };
    let nodes = tree.nodes.into_iter().zip(placed.centres).map(node).collect();
    Tree { title: tree.title, nodes, width: placed.width.round() }
}

/// A string, if it is nothing but text.
fn cell(text: &Text, cell: page::Cell) -> Cell {
    let is_plain = cell.tone == page::Tone::Plain;
    if is_plain && cell.link == page::Link::default() && cell.tooltip.is_none() && !cell.is_sentence
    {
        return Cell::Plain(cell.text);
    }
    let page::Link { range: place, inputs, line, edits } = cell.link;
    let edit = |edit| TextEdit::of(text, edit);
    let owned = |(key, value): (&str, String)| (key.to_owned(), value);
    Cell::Rich(Box::new(RichCell {
        text: cell.text,
        tone: (!is_plain).then(|| tone(cell.tone)),
        is_sentence: cell.is_sentence.then_some(true),
        tooltip: cell.tooltip,
        range: place.map(|it| Range::of(text, it)),
        inputs: (!inputs.is_empty()).then(|| Inputs(inputs.into_iter().map(owned).collect())),
        line,
        edits: (!edits.is_empty()).then(|| edits.into_iter().map(edit).collect()),
    }))
}
