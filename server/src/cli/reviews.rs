//! Diagnostics for pull requests: GitHub's workflow commands, and SARIF 2.1.0.

use ide::{Code, Diagnostic, Severity, TextRange};
use serde_json::{Value, json};

use super::render::{Source, printable};

fn relative(name: &str) -> String {
    name.trim_start_matches("./").replace(std::path::MAIN_SEPARATOR, "/")
}

/// `None` for a hint, since GitHub shows only a few annotations.
pub fn github(name: &str, source: &Source, diagnostic: &Diagnostic) -> Option<String> {
    let level = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info => "notice",
        Severity::Hint => return None,
    };
    let data = |text: &str| printable(text).replace('%', "%25").replace('\n', "%0A");
    let file = data(&relative(name)).replace(':', "%3A").replace(',', "%2C");
    let ((line, column), (end_line, end_column)) =
        (source.position(diagnostic.range.start()), source.position(diagnostic.range.end()));
    let drawing = diagnostic
        .example
        .as_ref()
        .map(|it| format!("\n{}", it.drawing.trim_end()))
        .unwrap_or_default();
    let (title, message) =
        (diagnostic.code.name(), data(&format!("{}{drawing}", diagnostic.message)));
    Some(format!(
        "::{level} file={file},line={line},col={column},endLine={end_line},endColumn={end_column},title={title}::{message}"
    ))
}

pub fn sarif_result(name: &str, source: &Source, diagnostic: &Diagnostic) -> Value {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte);
    let uri: String = relative(name)
        .bytes()
        .map(
            |byte| {
                if is_plain(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") }
            },
        )
        .collect();
    // Square brackets would make links, and braces placeholders.
    let message = |text: &str| json!({ "text": text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}") });
    let place = |range: TextRange| {
        let ((line, column), (end_line, end_column)) =
            (source.position(range.start()), source.position(range.end()));
        json!({ "artifactLocation": { "uri": uri }, "region": { "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column } })
    };
    let related = diagnostic.related.iter().zip(0..).map(|((range, note), id): (_, u32)| json!({ "id": id, "physicalLocation": place(*range), "message": message(note) }));
    json!({
        "ruleId": diagnostic.code.name(),
        "level": if diagnostic.severity <= Severity::Warning { diagnostic.severity.name() } else { "note" },
        "message": message(&diagnostic.message),
        "locations": [{ "physicalLocation": place(diagnostic.range) }],
        "relatedLocations": related.collect::<Vec<_>>(),
    })
}

pub fn sarif(results: Vec<Value>, is_complete: bool) -> Value {
    let rules: Vec<_> = Code::ALL.iter().map(|code| json!({ "id": code.name() })).collect();
    let run = json!({
        "tool": { "driver": { "name": "Sentential", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
        "invocations": [{ "executionSuccessful": is_complete }],
        "columnKind": "unicodeCodePoints",
        "results": results,
    });
    json!({ "$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run] })
}
