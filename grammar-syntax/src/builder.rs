//! Builds a tree from the tokens that matter and fills the gaps between them with trivia, so that
//! no reader can lose a byte.

use rowan::{Checkpoint, GreenNodeBuilder, TextRange};

use crate::{ErrorKind, Parse, SyntaxError, SyntaxKind, is_blank, prefix_length};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub kind: SyntaxKind,
    pub range: TextRange,
}

pub(crate) struct Builder<'a> {
    text: &'a str,
    green: GreenNodeBuilder<'static>,
    done: usize,
    /// The length of the comment at the front of a gap.
    comment_length: fn(&str) -> usize,
    pub errors: Vec<SyntaxError>,
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str, comment_length: fn(&str) -> usize) -> Self {
        let mut green = GreenNodeBuilder::new();
        green.start_node(SyntaxKind::File.raw());
        Builder { text, green, done: 0, comment_length, errors: Vec::new() }
    }

    /// Opens a node at its `first` token. One that has none sticks to the token before.
    pub fn open(&mut self, kind: SyntaxKind, first: Option<Lexeme>) {
        if let Some(first) = first {
            self.fill_to(first.range.start().into());
        }
        self.green.start_node(kind.raw());
    }

    /// Marks where a node may turn out to begin.
    pub fn mark(&mut self, first: Lexeme) -> Checkpoint {
        self.fill_to(first.range.start().into());
        self.green.checkpoint()
    }

    /// Makes a node of all that came after `mark`.
    pub fn wrap(&mut self, mark: Checkpoint, kind: SyntaxKind) {
        self.green.start_node_at(mark, kind.raw());
        self.close();
    }

    pub fn close(&mut self) {
        self.green.finish_node();
    }

    pub fn token(&mut self, lexeme: Lexeme) {
        self.fill_to(lexeme.range.start().into());
        self.green.token(lexeme.kind.raw(), &self.text[lexeme.range]);
        self.done = lexeme.range.end().into();
    }

    pub fn node(&mut self, kind: SyntaxKind, lexemes: &[Lexeme]) {
        self.open(kind, lexemes.first().copied());
        lexemes.iter().for_each(|&lexeme| self.token(lexeme));
        self.close();
    }

    /// Reports `lexemes`, and keeps them in a node that lowering passes over.
    pub fn reject(&mut self, lexemes: &[Lexeme], message: impl Into<String>) {
        if let (Some(first), Some(last)) = (lexemes.first(), lexemes.last()) {
            self.error(first.range.cover(last.range), message);
            self.node(SyntaxKind::Error, lexemes);
        }
    }

    pub fn report(&mut self, error: SyntaxError) {
        self.errors.push(error);
    }

    pub fn error(&mut self, range: TextRange, message: impl Into<String>) {
        self.errors.push(SyntaxError::new(range, message));
    }

    pub fn warn(&mut self, range: TextRange, message: impl Into<String>) {
        self.errors.push(SyntaxError::new(range, message).with_kind(ErrorKind::Warning));
    }

    pub fn finish(mut self) -> Parse {
        self.fill_to(self.text.len());
        self.green.finish_node();
        self.errors.sort_by_key(|error| error.range.start());
        self.errors.dedup_by_key(|error| (error.range.start(), error.is_warning()));
        Parse { green: self.green.finish(), errors: self.errors, reading: None }
    }

    fn fill_to(&mut self, end: usize) {
        while self.done < end {
            let gap = &self.text[self.done..end];
            let (kind, length) = match prefix_length(gap, is_blank) {
                0 => (SyntaxKind::Comment, (self.comment_length)(gap)),
                blanks => (SyntaxKind::Whitespace, blanks),
            };
            self.green.token(kind.raw(), &gap[..length]);
            self.done += length;
        }
    }
}
