//! Diagnostics for a terminal, and as JSON.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use ide::{Diagnostic, Severity, TextRange, TextSize, TreeEvent};
use serde_json::{Value, json};

use crate::input::Input;

/// A file's text, by lines.
pub struct Source<'a> {
    input: &'a Input,
    line_starts: Vec<usize>,
}

/// Users' text must not drive the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|it: char| it.is_control() && it != '\n', "\u{fffd}")
}

impl<'a> Source<'a> {
    pub fn new(input: &'a Input) -> Self {
        let bytes = input.text.as_bytes();
        let ends = (0..bytes.len()).filter(|&at| {
            bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
        });
        Source { input, line_starts: [0].into_iter().chain(ends.map(|at| at + 1)).collect() }
    }

    /// Line and column, from 1. Columns count characters.
    pub fn position(&self, offset: TextSize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= usize::from(offset));
        (line, self.input.text[self.line_starts[line - 1]..offset.into()].chars().count() + 1)
    }

    pub fn offset(&self, (line, column): (usize, usize)) -> Option<TextSize> {
        let start = *self.line_starts.get(line.checked_sub(1)?)?;
        let text = self.input.text[start..].split(['\n', '\r']).next()?;
        let within = text.char_indices().nth(column.checked_sub(1)?).map_or(text.len(), |it| it.0);
        TextSize::try_from(start + within).ok()
    }

    pub fn excerpt(&self, diagnostic: &Diagnostic, has_colour: bool) -> String {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Info => Level::INFO,
            Severity::Hint => {
                let (line, column) = self.position(diagnostic.range.start());
                return printable(&format!(
                    "{}:{line}:{column}: hint[{}]: {}",
                    self.input.name,
                    diagnostic.code.name(),
                    diagnostic.message
                ));
            }
        };
        // The renderer indexes all that it is given, so it gets only the lines that matter.
        let all =
            diagnostic.related.iter().fold(diagnostic.range, |all, related| all.cover(related.0));
        let (first_line, last_line) = (self.position(all.start()).0, self.position(all.end()).0);
        let start = self.line_starts[first_line - 1];
        let text = &self.input.text
            [start..self.line_starts.get(last_line).copied().unwrap_or(self.input.text.len())];
        let text =
            text.split("\r\n").map(|it| it.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n");
        let span =
            |range: TextRange| usize::from(range.start()) - start..usize::from(range.end()) - start;
        let related = diagnostic
            .related
            .iter()
            .map(|(range, note)| AnnotationKind::Context.span(span(*range)).label(note));
        let snippet = Snippet::source(&text).line_start(first_line).path(&self.input.name);
        let snippet = snippet
            .annotation(AnnotationKind::Primary.span(span(diagnostic.range)))
            .annotations(related);
        let report =
            [level.primary_title(&diagnostic.message).id(diagnostic.code.name()).element(snippet)];
        let mut rendered =
            if has_colour { Renderer::styled() } else { Renderer::plain() }.render(&report) + "\n";
        if let Some(example) = &diagnostic.example {
            rendered.extend(
                ["", &example.drawing]
                    .join("\n")
                    .lines()
                    .map(|line| printable(format!("  {line}").trim_end()) + "\n"),
            );
        }
        rendered
    }

    fn place(&self, range: TextRange) -> Value {
        let ((line, column), (end_line, end_column)) =
            (self.position(range.start()), self.position(range.end()));
        json!({ "file": self.input.name, "line": line, "column": column, "end_line": end_line, "end_column": end_column })
    }

    pub fn json(&self, diagnostic: &Diagnostic) -> Value {
        let mut value = self.place(diagnostic.range);
        value["severity"] = diagnostic.severity.name().into();
        value["code"] = diagnostic.code.name().into();
        value["message"] = diagnostic.message.as_str().into();
        let related = diagnostic.related.iter().map(|(range, note)| {
            let mut value = self.place(*range);
            value["message"] = note.as_str().into();
            value
        });
        value["related"] = related.collect();
        if let Some(example) = &diagnostic.example {
            value["counterexample"] = json!({ "kind": example.kind });
            value["counterexample"]["derivations"] =
                example.derivations.iter().map(|it| nested(it)).collect();
        }
        value
    }
}

/// The same as [`nested`], but as text, which takes no stack however deep the tree is.
pub fn tree(events: &[TreeEvent]) -> String {
    let mut text = String::new();
    for event in events {
        let comma = if text.ends_with('}') { "," } else { "" };
        text += &match event {
            TreeEvent::Open { symbol, rule } => {
                format!(r#"{comma}{{"symbol":{},"rule":{rule},"children":["#, json!(symbol))
            }
            TreeEvent::Leaf(symbol) => format!(r#"{comma}{{"symbol":{}}}"#, json!(symbol)),
            TreeEvent::Close => "]}".to_owned(),
        };
    }
    text
}

fn nested(events: &[TreeEvent]) -> Value {
    let (mut open, mut children) = (Vec::new(), Vec::new());
    for event in events {
        match event {
            TreeEvent::Open { symbol, rule } => open
                .push((json!({ "symbol": symbol, "rule": rule }), std::mem::take(&mut children))),
            TreeEvent::Leaf(symbol) => children.push(json!({ "symbol": symbol })),
            TreeEvent::Close => {
                let Some((mut node, siblings)) = open.pop() else { break };
                node["children"] = Value::Array(std::mem::replace(&mut children, siblings));
                children.push(node);
            }
        }
    }
    children.pop().unwrap_or_default()
}
