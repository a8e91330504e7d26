//! Diagnostics for a terminal, and as JSON.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use ide::{Diagnostic, Severity, TextRange, TextSize, TreeEvent};
use serde_json::{Value, json};

use crate::input::Input;

/// A file's text, by lines.
pub struct Source<'a> {
    input: &'a Input,
    line_starts: Vec<usize>,
    /// The characters that begin before each block of bytes, so that a long line is counted once.
    characters: Vec<usize>,
}

const BLOCK: usize = 256;
/// Drawing an excerpt takes a pass over its lines.
const LONGEST_DRAWN_LINE: usize = 20_000;

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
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
        let mut characters = vec![0];
        bytes.chunks(BLOCK).for_each(|it| {
            characters.push(characters[characters.len() - 1] + count_characters(it))
        });
        Source {
            input,
            line_starts: [0].into_iter().chain(ends.map(|at| at + 1)).collect(),
            characters,
        }
    }

    fn characters_before(&self, offset: usize) -> usize {
        let in_block = &self.input.text.as_bytes()[offset / BLOCK * BLOCK..offset];
        self.characters[offset / BLOCK] + count_characters(in_block)
    }

    /// Where the line after `line`, which counts from 1, begins.
    fn line_end(&self, line: usize) -> usize {
        self.line_starts.get(line).copied().unwrap_or(self.input.text.len())
    }

    /// Line and column, from 1. Columns count characters.
    pub fn position(&self, offset: TextSize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= usize::from(offset));
        let [start, own] =
            [self.line_starts[line - 1], offset.into()].map(|it| self.characters_before(it));
        (line, own - start + 1)
    }

    pub fn offset(&self, (line, column): (usize, usize)) -> Option<TextSize> {
        let start = *self.line_starts.get(line.checked_sub(1)?)?;
        let text = self.input.text[start..].split(['\n', '\r']).next()?;
        let within = text.char_indices().nth(column.checked_sub(1)?).map_or(text.len(), |it| it.0);
        TextSize::try_from(start + within).ok()
    }

    pub fn excerpt(&self, diagnostic: &Diagnostic, has_colour: bool) -> String {
        let (line, column) = self.position(diagnostic.range.start());
        let is_drawn = self.line_end(line) - self.line_starts[line - 1] <= LONGEST_DRAWN_LINE;
        let level = match diagnostic.severity {
            Severity::Error if is_drawn => Level::ERROR,
            Severity::Warning if is_drawn => Level::WARNING,
            Severity::Info if is_drawn => Level::INFO,
            severity => {
                let name = &self.input.name;
                let code = diagnostic.code.name();
                return printable(&format!(
                    "{name}:{line}:{column}: {}[{code}]: {}",
                    severity.name(),
                    diagnostic.message
                ));
            }
        };
        // The renderer indexes all that it is given, so it gets only the lines that matter.
        let all =
            diagnostic.related.iter().fold(diagnostic.range, |all, related| all.cover(related.0));
        let first_line = self.position(all.start()).0;
        let last_line = self.position(all.end()).0;
        let start = self.line_starts[first_line - 1];
        let text = &self.input.text[start..self.line_end(last_line)];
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
        let (line, column) = self.position(range.start());
        let (end_line, end_column) = self.position(range.end());
        json!({ "file": self.input.name, "line": line, "column": column, "end_line": end_line, "end_column": end_column })
    }

    pub fn json(&self, diagnostic: &Diagnostic) -> String {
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
        let Some(example) = &diagnostic.example else { return value.to_string() };
        let kind = json!(example.kind);
        let trees = example.derivations.each_ref().map(|it| tree(it));
        let example = format!(r#"{{"kind":{kind},"derivations":[{}]}}"#, trees.join(","));
        with_field(&value, "counterexample", &example)
    }
}

/// `object` as text, with one more field that is JSON already.
pub fn with_field(object: &Value, key: &str, json: &str) -> String {
    format!(r#"{},"{key}":{json}}}"#, object.to_string().strip_suffix('}').unwrap_or_default())
}

/// JSON as text, which takes no stack however deep the tree is.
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
