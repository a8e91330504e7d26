//! A log in SARIF 2.1.0, with what GitHub's code scanning requires of one.

use ide::{Code, Diagnostic, TextRange};
use serde_json::{Value, json};

use super::{ReviewPath, rules};
use crate::cli::render::{LineColumn, Source};

#[derive(Default)]
pub struct Log {
    results: Vec<Value>,
    failures: Vec<Value>,
}

impl Log {
    pub fn add(&mut self, path: &ReviewPath, source: &Source, diagnostic: &Diagnostic) {
        let place = |range| physical_location(path, source, range);
        let related = diagnostic.related.iter().enumerate().map(|(id, related)| {
            let place = match source.other(related) {
                Some(other) => {
                    physical_location(&ReviewPath::of(other.input), other, related.range)
                }
                None => place(related.range),
            };
            json!({ "id": id, "physicalLocation": place, "message": message(&related.message) })
        });
        self.results.push(json!({
            "ruleId": diagnostic.code.name(),
            "ruleIndex": Code::ALL.iter().position(|&code| code == diagnostic.code),
            "level": rules::level(diagnostic.severity),
            "message": message(&diagnostic.message),
            "locations": [{ "physicalLocation": place(diagnostic.range) }],
            "relatedLocations": related.collect::<Vec<_>>(),
        }));
    }

    /// Records why a file could not be checked.
    pub fn add_failure(&mut self, reason: &str) {
        self.failures.push(json!({ "level": "error", "message": message(reason) }));
    }

    pub fn into_json(self) -> Value {
        let driver = json!({
            "name": "Sentential",
            "version": env!("CARGO_PKG_VERSION"),
            "semanticVersion": env!("CARGO_PKG_VERSION"),
            "rules": Code::ALL.iter().copied().map(rules::rule).collect::<Vec<_>>(),
        });
        let invocation = json!({
            "executionSuccessful": self.failures.is_empty(),
            "toolExecutionNotifications": self.failures,
        });
        json!({
            "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
            "version": "2.1.0",
            "runs": [{
                "tool": { "driver": driver },
                "invocations": [invocation],
                "columnKind": "unicodeCodePoints",
                "results": self.results,
            }],
        })
    }
}

/// Square brackets would make links, and braces placeholders.
fn message(text: &str) -> Value {
    let without_links = text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]");
    json!({ "text": without_links.replace('{', "{{").replace('}', "}}") })
}

fn physical_location(path: &ReviewPath, source: &Source, range: TextRange) -> Value {
    let mut artifact = json!({ "uri": path.uri() });
    if let ReviewPath::InRepository(_) = path {
        artifact["uriBaseId"] = "%SRCROOT%".into();
    }
    let LineColumn { line, column } = source.position(range.start());
    let LineColumn { line: end_line, column: end_column } = source.position(range.end());
    json!({
        "artifactLocation": artifact,
        "region": {
            "startLine": line,
            "startColumn": column,
            "endLine": end_line,
            "endColumn": end_column,
        },
    })
}
