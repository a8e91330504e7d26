//! `sentential/page`: a page of the workbench as JSON. `docs/protocol.md` describes it, and
//! `vscode-extension/src/protocol.ts` has its types.

use std::collections::BTreeMap;

use ide::workbench::{Cell, Control, IMPORTED, Request, Section, Tone, Tree, View};
use ide::{Cancellable, ReportError};
use serde_json::{Value, json};
use tower_lsp::lsp_types::{Position, TextDocumentIdentifier};

use super::convert::Text;
use super::engine::Snapshot;

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PageParams {
    pub text_document: TextDocumentIdentifier,
    position: Option<Position>,
    name: Option<String>,
    page: Option<String>,
    #[serde(default)]
    inputs: BTreeMap<String, String>,
}

impl Snapshot {
    pub fn page(&self, params: &PageParams) -> Cancellable<Value> {
        let request = Request {
            name: params.name.clone(),
            page: params.page.clone(),
            cursor: params.position.map(|it| self.text.offset(it)),
            inputs: params.inputs.clone().into_iter().collect(),
            is_whole: false,
        };
        let (page, error) = self.analysis.page(self.file, &request)?;
        let error = error.map(|error| match error {
            ReportError::Invalid(it) => {
                json!({ "text": it.message, "range": self.text.range(it.range) })
            }
            ReportError::Usage(text) | ReportError::GaveUp(text) => json!({ "text": text }),
        });
        Ok(object([
            ("names", json!(page.names)),
            ("name", json!(page.name)),
            ("titles", json!(page.titles)),
            ("title", json!(page.title)),
            ("importedAs", json!(IMPORTED)),
            ("controls", page.controls.iter().map(control).collect()),
            ("sections", page.sections.iter().map(|it| self.text.section(it)).collect()),
            ("error", json!(error)),
        ]))
    }
}

/// Without what is null. Unlike `json!`, it does not copy a table's million cells.
fn object<const N: usize>(fields: [(&str, Value); N]) -> Value {
    fields.into_iter().filter(|it| !it.1.is_null()).collect()
}

fn control(it: &Control) -> Value {
    json!({ "key": it.key, "label": it.label, "value": it.value, "placeholder": it.placeholder, "options": it.options })
}

impl Text {
    fn section(&self, Section { title, view }: &Section) -> Value {
        let cells = |cells: &Vec<Cell>| cells.iter().map(|it| self.cell(it)).collect::<Value>();
        let (kind, mut section) = match view {
            View::Text(tone, text) => ("text", json!({ "tone": tone.name(), "text": text })),
            View::Buttons(buttons) => ("buttons", object([("buttons", cells(buttons))])),
            View::Trees(trees) => {
                ("trees", object([("trees", trees.iter().map(|it| self.tree(it)).collect())]))
            }
            View::Table(table) => (
                "table",
                object([
                    ("columns", json!(table.columns)),
                    ("rows", table.rows.iter().map(cells).collect()),
                    ("firstRow", json!(table.first_row)),
                    ("rowCount", json!(table.row_count)),
                    ("focus", json!(table.focus)),
                ]),
            ),
            View::Graph(graph) => {
                let nodes = graph
                    .shown_nodes()
                    .map(|(number, it)| (format!("n{number}"), self.cell(&it.cell)));
                let edges = graph
                    .edges
                    .iter()
                    .enumerate()
                    .map(|(number, it)| (format!("e{number}"), self.cell(&it.cell)));
                (
                    "graph",
                    object([("dot", json!(graph.dot())), ("cells", nodes.chain(edges).collect())]),
                )
            }
            View::Trace(trace) => {
                let steps = trace.steps.iter().map(|it| {
                    object([
                        ("cells", json!(it.cells)),
                        ("range", json!(it.range.map(|it| self.range(it)))),
                        ("nodes", json!(it.nodes)),
                    ])
                });
                ("trace", object([("columns", json!(trace.columns)), ("steps", steps.collect())]))
            }
        };
        section["kind"] = json!(kind);
        section["title"] = json!(title);
        section
    }

    fn tree(&self, tree: &Tree) -> Value {
        let nodes = tree.nodes.iter().map(|it| {
            object([
                ("depth", json!(it.depth)),
                ("cell", self.cell(&it.cell)),
                ("note", json!(it.note)),
            ])
        });
        object([("title", json!(tree.title)), ("nodes", nodes.collect())])
    }

    /// A string, if it is nothing but text.
    fn cell(&self, cell: &Cell) -> Value {
        let link = &cell.link;
        if cell.tone == Tone::Plain
            && *link == Default::default()
            && cell.tooltip.is_none()
            && !cell.is_sentence
        {
            return json!(cell.text);
        }
        object([
            ("text", json!(cell.text)),
            ("tone", json!((cell.tone != Tone::Plain).then(|| cell.tone.name()))),
            ("isSentence", json!(cell.is_sentence.then_some(true))),
            ("tooltip", json!(cell.tooltip)),
            ("range", json!(link.range.map(|it| self.range(it)))),
            (
                "inputs",
                if link.inputs.is_empty() {
                    Value::Null
                } else {
                    link.inputs.iter().cloned().collect()
                },
            ),
            ("line", json!(link.line)),
        ])
    }
}
