//! The types of the workbench's requests, which `docs/protocol.md` describes. The extension's
//! `protocol.ts` is generated from them.

pub mod drawing;

use std::collections::BTreeMap;

use lsp_types::Url;
use serde::{Deserialize, Serialize};

use self::drawing::Drawing;
use crate::text::Text;

#[derive(Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

impl Range {
    pub(crate) fn of(text: &Text, range: ide::TextRange) -> Self {
        let position = |offset| {
            let lsp_types::Position { line, character } = text.position(offset);
            Position { line, character }
        };
        Range { start: position(range.start()), end: position(range.end()) }
    }
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TextDocument {
    #[cfg_attr(test, ts(type = "string"))]
    pub uri: Url,
}

/// The values of a page's fields, by their keys.
#[derive(Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Inputs(
    #[cfg_attr(test, ts(type = "Record<string, string>"))] pub BTreeMap<String, String>,
);

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(test, ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct PageParams {
    pub text_document: TextDocument,
    pub position: Option<Position>,
    pub name: Option<String>,
    pub page: Option<String>,
    #[serde(default)]
    pub inputs: Inputs,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TikzParams {
    pub page: PageParams,
    /// The place of a graph or of trees among the sections of that page.
    pub section: usize,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Tone {
    Plain,
    Good,
    Bad,
    Doubt,
    Accent,
    Faint,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct RichCell {
    pub text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub tone: Option<Tone>,
    /// It is prose, with backticks around the user's words.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub is_sentence: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub tooltip: Option<String>,
    /// A click shows this in the editor.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub range: Option<Range>,
    /// A click asks for the page again with these.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub inputs: Option<Inputs>,
    /// A click adds this line to the file.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub line: Option<String>,
    /// A click makes these in the file, if that is still at the version of the request.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub edits: Option<Vec<TextEdit>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct TextEdit {
    pub range: Range,
    pub new_text: String,
}

impl TextEdit {
    pub(crate) fn of(text: &Text, edit: ide::TextEdit) -> Self {
        TextEdit { range: Range::of(text, edit.range), new_text: edit.text }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Cell {
    Plain(String),
    Rich(Box<RichCell>),
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TreeNode {
    pub depth: usize,
    pub cell: Cell,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub note: Option<String>,
    /// The middle of its text, in pixels.
    pub x: f64,
    /// The step of the page's trace that makes it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub step: Option<usize>,
}

/// Its nodes are in preorder.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Tree {
    pub title: String,
    pub nodes: Vec<TreeNode>,
    pub width: f64,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Step {
    pub cells: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub range: Option<Range>,
    /// The nodes that light up in the page's graph.
    pub nodes: Vec<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase", rename_all_fields = "camelCase")]
pub enum View {
    Text {
        tone: Tone,
        text: String,
    },
    Buttons {
        buttons: Vec<Cell>,
    },
    Table {
        columns: Vec<String>,
        rows: Vec<Vec<Cell>>,
        first_row: usize,
        row_count: usize,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(test, ts(optional))]
        focus: Option<usize>,
    },
    Graph {
        dot: String,
        #[cfg_attr(test, ts(type = "Record<string, Cell>"))]
        cells: BTreeMap<String, Cell>,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(test, ts(optional))]
        drawing: Option<Drawing>,
    },
    Trees {
        trees: Vec<Tree>,
    },
    Trace {
        columns: Vec<String>,
        steps: Vec<Step>,
    },
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Section {
    #[serde(flatten)]
    pub view: View,
    pub title: String,
    /// Only its title shows until the user opens it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub is_folded: Option<bool>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Control {
    pub key: &'static str,
    pub label: &'static str,
    pub value: String,
    pub placeholder: String,
    /// Empty for a text field.
    pub options: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Page {
    pub names: Vec<String>,
    pub name: String,
    pub titles: Vec<&'static str>,
    pub title: &'static str,
    pub imported_as: &'static str,
    pub controls: Vec<Control>,
    pub sections: Vec<Section>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub error: Option<RichCell>,
}

#[cfg(test)]
mod tests {
    use ts_rs::TS;

    use super::drawing::*;
    use super::*;

    /// `UPDATE_EXPECT=1 cargo test -p session` writes the file.
    #[test]
    fn the_extension_has_these_types() {
        let declarations = [
            Position::decl(),
            Range::decl(),
            TextDocument::decl(),
            Inputs::decl(),
            PageParams::decl(),
            Tone::decl(),
            TextEdit::decl(),
            RichCell::decl(),
            Cell::decl(),
            TreeNode::decl(),
            Tree::decl(),
            Step::decl(),
            Point::decl(),
            DrawnState::decl(),
            DrawnArrow::decl(),
            Note::decl(),
            Problem::decl(),
            Editing::decl(),
            Drawing::decl(),
            Section::decl(),
            Control::decl(),
            Page::decl(),
            TikzParams::decl(),
            Placement::decl(),
            Gesture::decl(),
            DrawParams::decl(),
        ];
        let mut text =
            "// Generated from server/session/src/protocol. Change the types there.\n".to_owned();
        for declaration in declarations {
            text += &format!("\nexport {declaration}\n");
        }
        expect_test::expect_file!["../../../../vscode-extension/src/protocol.ts"]
            .assert_eq(&text.replace(" \n", "\n"));
    }
}
