//! A page as plain text, for the command line.

use std::fmt::{self, Display, Formatter};

use model::wording::grid;

use super::graph::{Graph, Shape};
use super::{Page, Tree, View};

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
        let with_header = |columns: &Vec<String>, rows: &mut dyn Iterator<Item = Vec<String>>| {
            grid(
                &(!columns.is_empty())
                    .then(|| columns.clone())
                    .into_iter()
                    .chain(rows)
                    .collect::<Vec<_>>(),
            )
        };
        match self {
            View::Text(_, text) => writeln!(out, "{text}"),
            View::Buttons(buttons) => {
                buttons.iter().filter(|it| !it.link.inputs.is_empty()).try_for_each(|button| {
                    // What leads to another page is only a convenience.
                    if button.link.inputs[0].0 == "page" {
                        return writeln!(out, "{}", button.text);
                    }
                    let inputs =
                        button.link.inputs.iter().map(|(key, value)| format!("{key}={value}"));
                    writeln!(out, "{}  [{}]", button.text, inputs.collect::<Vec<_>>().join(", "))
                })
            }
            View::Table(table) => {
                let rows = table.rows.iter();
                out.write_str(&with_header(
                    &table.columns,
                    &mut rows.map(|row| row.iter().map(|it| it.text.clone()).collect()),
                ))
            }
            View::Trace(trace) => out.write_str(&with_header(
                &trace.columns,
                &mut trace.steps.iter().map(|it| it.cells.clone()),
            )),
            View::Graph(it) => graph(it, out),
            View::Trees(trees) => trees.iter().try_for_each(|it| tree(it, out)),
        }
    }
}

/// Each node with the edges that leave it. `→` marks a start and `*` a final state.
fn graph(graph: &Graph, out: &mut Formatter) -> fmt::Result {
    let name = |node: usize| graph.nodes[node].cell.text.lines().next().unwrap_or("·");
    let mut leaving = vec![Vec::new(); graph.nodes.len()];
    graph.edges.iter().for_each(|edge| leaving[edge.source].push(edge));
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
    tree.nodes.iter().try_for_each(|node| {
        let note = node.note.as_ref().map(|it| format!("   ({it})")).unwrap_or_default();
        writeln!(out, "{}{}{note}", "  ".repeat(node.depth), node.cell.text)
    })
}
