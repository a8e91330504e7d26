//! One version of a text: between byte offsets and the protocol's positions.

use ide::{TextRange, TextSize};
use lsp_types::*;
use ropey::Rope;

use crate::plain_text;
use crate::support::{PositionEncoding, Support};

/// One version of an open document. Cloning it is cheap.
#[derive(Clone)]
pub struct Text {
    pub uri: Url,
    pub version: i32,
    pub rope: Rope,
    /// Of the client that it is converted for.
    pub support: Support,
}

impl Text {
    /// A position past the end of its line or of the text means that end.
    fn char_index(&self, position: Position) -> usize {
        let Some(line) = self.rope.get_line(position.line as usize) else {
            return self.rope.len_chars();
        };
        let breaks = line
            .chars_at(line.len_chars())
            .reversed()
            .take_while(|it| matches!(it, '\n' | '\r'))
            .count();
        let line = line.slice(..line.len_chars() - breaks);
        let column = position.character as usize;
        let within_line = match self.support.encoding {
            PositionEncoding::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            PositionEncoding::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
        };
        self.rope.line_to_char(position.line as usize) + within_line
    }

    pub fn apply(&mut self, change: TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            self.rope = Rope::from(change.text);
            return;
        };
        let start = self.char_index(range.start);
        let end = self.char_index(range.end);
        self.rope.remove(start.min(end)..start.max(end));
        self.rope.insert(start.min(end), &change.text);
    }

    pub fn offset(&self, position: Position) -> TextSize {
        TextSize::new(self.rope.char_to_byte(self.char_index(position)) as u32)
    }

    pub fn text_range(&self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub fn position(&self, offset: TextSize) -> Position {
        let line = self.rope.byte_to_line(offset.into());
        let before = self.rope.byte_slice(self.rope.line_to_byte(line)..offset.into());
        let column = if self.support.encoding == PositionEncoding::Utf8 {
            before.len_bytes()
        } else {
            before.len_utf16_cu()
        };
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    pub fn edits(&self, edits: Vec<ide::TextEdit>) -> Vec<TextEdit> {
        edits.into_iter().map(|edit| TextEdit::new(self.range(edit.range), edit.text)).collect()
    }

    pub fn location(&self, range: TextRange) -> Location {
        Location::new(self.uri.clone(), self.range(range))
    }

    pub fn hover(&self, hover: ide::Hover) -> Hover {
        let content = if self.support.markdown_hovers {
            MarkupContent { kind: MarkupKind::Markdown, value: hover.markdown }
        } else {
            let value = plain_text::from_markdown(&hover.markdown);
            MarkupContent { kind: MarkupKind::PlainText, value }
        };
        Hover { contents: HoverContents::Markup(content), range: Some(self.range(hover.range)) }
    }
}

/// Converts ranges that mostly follow each other closely, as hundreds of hints on declarations do.
pub struct Walk<'a> {
    text: &'a Text,
    /// The same as the rope.
    bytes: &'a [u8],
    offset: usize,
    position: Position,
}

impl<'a> Walk<'a> {
    /// Counting this many bytes takes about as long as asking the rope.
    const LONGEST_STEP: usize = 128;

    pub fn new(text: &'a Text, content: &'a str) -> Self {
        Walk { text, bytes: content.as_bytes(), offset: 0, position: Position::default() }
    }

    pub fn range(&mut self, range: TextRange) -> Range {
        Range::new(self.go_to(range.start()), self.go_to(range.end()))
    }

    fn go_to(&mut self, offset: TextSize) -> Position {
        let is_plain = |step: &&[u8]| step.len() <= Self::LONGEST_STEP && step.is_ascii();
        match self.bytes.get(self.offset..offset.into()).filter(is_plain) {
            Some(step) => {
                for (at, &byte) in (self.offset..).zip(step) {
                    if byte == b'\n' || byte == b'\r' && self.bytes.get(at + 1) != Some(&b'\n') {
                        self.position = Position::new(self.position.line + 1, 0);
                    } else {
                        self.position.character += 1;
                    }
                }
            }
            None => self.position = self.text.position(offset),
        }
        self.offset = offset.into();
        self.position
    }
}

pub struct FileEdit {
    pub uri: Url,
    /// `None` for a file that is not open.
    pub version: Option<i32>,
    pub edits: Vec<TextEdit>,
}

impl From<FileEdit> for TextDocumentEdit {
    fn from(FileEdit { uri, version, edits }: FileEdit) -> Self {
        TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        }
    }
}

pub fn workspace_edit(
    files: impl IntoIterator<Item = FileEdit>,
    support: Support,
) -> WorkspaceEdit {
    let files = files.into_iter();
    if !support.edits.checks_versions {
        return WorkspaceEdit::new(files.map(|file| (file.uri, file.edits)).collect());
    }
    let changes = DocumentChanges::Edits(files.map(TextDocumentEdit::from).collect());
    WorkspaceEdit { document_changes: Some(changes), ..WorkspaceEdit::default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_walk_gives_the_positions_of_the_rope() {
        let content = "a\r\nbé\rc\n\n𝔸 d\r\r\n\u{c}e".repeat(9) + &" ".repeat(200);
        let text = Text {
            uri: Url::parse("file:///a").unwrap(),
            version: 0,
            rope: content.as_str().into(),
            support: Support::new(&ClientCapabilities::default()),
        };
        let offsets: Vec<_> =
            content.char_indices().map(|(at, _)| TextSize::new(at as u32)).collect();
        for length in [0, 1, 2, 5, 150] {
            let mut walk = Walk::new(&text, &content);
            for window in offsets.windows(length + 1) {
                let range = TextRange::new(window[0], window[length]);
                assert_eq!(walk.range(range), text.range(range));
            }
        }
    }
}
