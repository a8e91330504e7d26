//! The commands that a client with the workbench carries out itself.

use lsp_types::{Command, Url};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Map, Value, json};

/// In Markdown.
pub fn workbench_link(uri: &Url, inputs: &[(&str, String)]) -> String {
    let inputs: Map<_, _> =
        inputs.iter().map(|(key, value)| ((*key).to_owned(), Value::from(&**value))).collect();
    let arguments = json!([{ "uri": uri, "inputs": inputs }]).to_string();
    // VS Code decodes a command's arguments twice.
    let arguments = arguments.replace('%', "\\u0025");
    let query = utf8_percent_encode(&arguments, NON_ALPHANUMERIC);
    format!("[Open in the workbench](command:sentential.showInWorkbench?{query})")
}

/// Lists the code actions that have these titles.
pub fn submenu(title: &str, members: Vec<&str>) -> Command {
    Command::new(title.to_owned(), "sentential.showSubmenu".to_owned(), Some(vec![json!(members)]))
}

/// Fills an empty file.
pub fn start_with(title: String, uri: &Url, text: &str) -> Command {
    Command::new(title, "sentential.startWith".to_owned(), Some(vec![json!(uri), json!(text)]))
}
