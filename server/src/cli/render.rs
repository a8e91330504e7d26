//! Diagnostics for a terminal, and as JSON.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use ide::{Diagnostic, FileId, Related, Severity, TextRange, TextSize, TreeEvent, count};
use serde_json::{Value, json};

use super::input::Input;

/// A file's text, by lines.
pub struct Source<'a> {
    pub input: &'a Input,
    /// The other files in which related places stand.
    others: Vec<(FileId, Source<'a>)>,
    line_starts: Vec<usize>,
    /// The characters that begin before each block of bytes, so that a long line is counted once.
    characters: Vec<usize>,
}

/// Both count from 1, and columns count characters.
#[derive(Clone, Copy)]
pub struct LineColumn {
    pub line: usize,
    pub column: usize,
}

const BLOCK: usize = 256;
/// Drawing an excerpt takes a pass over its lines.
const LONGEST_DRAWN_LINE: usize = 20_000;

/// Of a flood, a few places are enough.
fn drawn_places(diagnostic: &Diagnostic) -> usize {
    if diagnostic.related.len() > 10 { 4 } else { diagnostic.related.len() }
}

fn count_characters(bytes: &[u8]) -> usize {
    if bytes.is_ascii() {
        return bytes.len();
    }
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

/// Users' text must not drive the terminal.
pub fn printable(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.to_owned();
    }
    text.replace(|it: char| it.is_control() && it != '\n', "\u{fffd}")
}

impl<'a> Source<'a> {
    pub fn new(input: &'a Input) -> Self {
        let bytes = input.text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let mut characters = vec![0];
        let mut total = 0;
        for block in bytes.chunks(BLOCK) {
            total += count_characters(block);
            characters.push(total);
        }
        Source {
            input,
            others: Vec::new(),
            line_starts: [0].into_iter().chain(ends.map(|at| at + 1)).collect(),
            characters,
        }
    }

    pub fn with_others(self, others: &'a [(FileId, Input)]) -> Self {
        Source {
            others: others.iter().map(|(file, input)| (*file, Source::new(input))).collect(),
            ..self
        }
    }

    /// `None` if `related` stands in this file.
    pub fn other(&self, related: &Related) -> Option<&Source<'a>> {
        self.others.iter().find(|(file, _)| related.file == Some(*file)).map(|(_, source)| source)
    }

    fn characters_before(&self, offset: usize) -> usize {
        let in_block = &self.input.text.as_bytes()[offset / BLOCK * BLOCK..offset];
        self.characters[offset / BLOCK] + count_characters(in_block)
    }

    /// Where the line after `line`, which counts from 1, begins.
    fn line_end(&self, line: usize) -> usize {
        self.line_starts.get(line).copied().unwrap_or(self.input.text.len())
    }

    pub fn position(&self, offset: TextSize) -> LineColumn {
        let line = self.line_starts.partition_point(|&start| start <= usize::from(offset));
        let before_line = self.characters_before(self.line_starts[line - 1]);
        LineColumn { line, column: self.characters_before(offset.into()) - before_line + 1 }
    }

    pub fn offset(&self, LineColumn { line, column }: LineColumn) -> Option<TextSize> {
        let start = *self.line_starts.get(line.checked_sub(1)?)?;
        let text = self.input.text[start..].split(['\n', '\r']).next()?;
        let within =
            text.char_indices().nth(column.checked_sub(1)?).map_or(text.len(), |(at, _)| at);
        TextSize::try_from(start + within).ok()
    }

    pub fn excerpt(&self, diagnostic: &Diagnostic, has_colour: bool) -> String {
        let LineColumn { line, column } = self.position(diagnostic.range.start());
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
        let mut rendered = self.annotated_lines(diagnostic, level, has_colour) + "\n";
        let here = diagnostic.related.iter().filter(|related| self.other(related).is_none());
        if let more @ 1.. = here.count().saturating_sub(drawn_places(diagnostic)) {
            rendered += &format!("  = and {}\n", count(more, "more place"));
        }
        for related in &diagnostic.related {
            if let Some(other) = self.other(related) {
                let LineColumn { line, column } = other.position(related.range.start());
                let name = &other.input.name;
                rendered +=
                    &printable(&format!("  = {name}:{line}:{column}: {}\n", related.message));
            }
        }
        if let Some(example) = &diagnostic.example {
            for line in format!("\n{}", example.drawing).lines() {
                rendered += &printable(format!("  {line}").trim_end());
                rendered.push('\n');
            }
        }
        rendered
    }

    /// The message, and the lines of this file with the diagnostic's places marked.
    fn annotated_lines(&self, diagnostic: &Diagnostic, level: Level, has_colour: bool) -> String {
        // The renderer indexes all that it is given, so it gets only the lines that matter.
        let here = || {
            diagnostic
                .related
                .iter()
                .filter(|related| self.other(related).is_none())
                .take(drawn_places(diagnostic))
        };
        let all = here().fold(diagnostic.range, |all, related| all.cover(related.range));
        let first_line = self.position(all.start()).line;
        let last_line = self.position(all.end()).line;
        let start = self.line_starts[first_line - 1];
        let text = &self.input.text[start..self.line_end(last_line)];
        let text =
            text.split("\r\n").map(|it| it.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n");
        let span =
            |range: TextRange| usize::from(range.start()) - start..usize::from(range.end()) - start;
        let related = here().map(|related| {
            AnnotationKind::Context.span(span(related.range)).label(&related.message)
        });
        let snippet = Snippet::source(&text).line_start(first_line).path(&self.input.name);
        let snippet = snippet
            .annotation(AnnotationKind::Primary.span(span(diagnostic.range)))
            .annotations(related);
        let report =
            [level.primary_title(&diagnostic.message).id(diagnostic.code.name()).element(snippet)];
        let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&report)
    }

    pub fn place(&self, range: TextRange) -> Value {
        let LineColumn { line, column } = self.position(range.start());
        let LineColumn { line: end_line, column: end_column } = self.position(range.end());
        json!({ "file": self.input.name, "line": line, "column": column, "end_line": end_line, "end_column": end_column })
    }

    /// Without its related places and its example.
    pub fn summary(&self, diagnostic: &Diagnostic) -> Value {
        let mut value = self.place(diagnostic.range);
        value["severity"] = diagnostic.severity.name().into();
        value["code"] = diagnostic.code.name().into();
        value["message"] = diagnostic.message.as_str().into();
        value
    }

    pub fn json(&self, diagnostic: &Diagnostic) -> String {
        let mut value = self.summary(diagnostic);
        let place = |related: &Related| {
            let mut value = self.other(related).unwrap_or(self).place(related.range);
            value["message"] = related.message.as_str().into();
            value
        };
        value["related"] = diagnostic.related.iter().map(place).collect();
        if let Some(cause) = &diagnostic.cause {
            value["cause"] = place(cause);
        }
        let Some(example) = &diagnostic.example else { return value.to_string() };
        let kind = json!(example.kind_name());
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

#[cfg(test)]
mod tests {
    use ide::Host;

    use super::*;

    #[test]
    fn a_related_place_in_another_file_is_named_with_that_file() {
        let folder = tempfile::tempdir().unwrap();
        let mut host = Host::default();
        let mut open = |name: &str, text: &str| {
            std::fs::write(folder.path().join(name), text).unwrap();
            let input = Input::read(&folder.path().join(name)).unwrap();
            (host.open(input.dialect, input.text.clone()), input)
        };
        let (own_file, own_input) = open("a.gram", "S -> a | a");
        let (other_file, other_input) = open("b.gram", "\n\nT -> a");
        let mut duplicate = host.analysis().diagnostics(own_file).unwrap().remove(0);
        duplicate.related[0].file = Some(other_file);
        let others = [(other_file, other_input)];
        let source = Source::new(&own_input).with_others(&others);
        assert!(source.excerpt(&duplicate, false).contains("b.gram:3:4: It first appears here."));
        assert!(source.json(&duplicate).contains(r#"b.gram","line":3,"column":4"#));
    }
}
