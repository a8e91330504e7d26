//! A page as plain text, for the command line.

use std::fmt::{self, Display, Formatter};

use model::wording::grid;

use super::graph::{Graph, Shape};
use super::{Cell, Page, Tree, View};

impl Display for Page {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let mut is_first = true;
        for section in &self.sections {
            let body = section.view.to_string();
            if !body.is_empty() {
                let is_block = !section.title.is_empty() || !matches!(section.view, View::Text(..));
                let gap = if !std::mem::take(&mut is_first) && is_block { "\n" } else { "" };
                let line_break = if section.title.is_empty() { "" } else { "\n" };
                write!(out, "{gap}{}{line_break}{body}", section.title)?;
            }
        }
        Ok(())
    }
}

impl Display for View {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            View::Text(_, text) => writeln!(out, "{text}"),
            View::Buttons(buttons) => buttons.iter().try_for_each(|it| button(it, out)),
            View::Table(table) => {
                let texts = |row: &Vec<Cell>| row.iter().map(|cell| cell.text.clone()).collect();
                rows(&table.columns, table.rows.iter().map(texts), out)
            }
            View::Trace(trace) => {
                rows(&trace.columns, trace.steps.iter().map(|step| step.cells.clone()), out)
            }
            View::Graph(it) => graph(it, out),
            View::Trees(trees) => trees.iter().try_for_each(|it| tree(it, out)),
        }
    }
}

/// With the inputs that it sets, which the user can pass to `--set`.
fn button(button: &Cell, out: &mut Formatter) -> fmt::Result {
    match &button.link.inputs[..] {
        [] => Ok(()),
        // What leads to another page is only a convenience.
        [("page", _), ..] => writeln!(out, "{}", button.text),
        inputs => {
            let inputs: Vec<_> =
                inputs.iter().map(|(key, value)| format!("{key}={value}")).collect();
            writeln!(out, "{}  [{}]", button.text, inputs.join(", "))
        }
    }
}

fn rows(
    columns: &[String],
    body: impl Iterator<Item = Vec<String>>,
    out: &mut Formatter,
) -> fmt::Result {
    let header = (!columns.is_empty()).then(|| columns.to_vec());
    let rows: Vec<_> = header.into_iter().chain(body).collect();
    out.write_str(&grid(&rows))
}

/// Each node with the edges that leave it. `→` marks a start and `*` a final state.
fn graph(graph: &Graph, out: &mut Formatter) -> fmt::Result {
    let name = |node: usize| graph.nodes[node].cell.text.lines().next().unwrap_or("·");
    let mut leaving = vec![Vec::new(); graph.nodes.len()];
    for edge in &graph.edges {
        leaving[edge.source].push(edge);
    }
    for (number, node) in graph.shown_nodes() {
        let start = if node.is_start { "→ " } else { "" };
        let end = if node.shape == Shape::FinalState { " *" } else { "" };
        writeln!(out, "{start}{}{end}", node.cell.text.replace('\n', "\n  "))?;
        for edge in &leaving[number] {
            writeln!(out, "    {} → {}", edge.cell.text.replace('\n', "; "), name(edge.target))?;
        }
    }
    Ok(())
}

fn tree(tree: &Tree, out: &mut Formatter) -> fmt::Result {
    if !tree.title.is_empty() {
        writeln!(out, "{}", tree.title)?;
    }
    for node in &tree.nodes {
        let note = node.note.as_ref().map(|it| format!("   ({it})")).unwrap_or_default();
        writeln!(out, "{}{}{note}", "  ".repeat(node.depth), node.cell.text)?;
    }
    Ok(())
}
