//! Builds a tree from the tokens that matter and fills the gaps between them with trivia, so that
//! no reader can lose a byte.

use rowan::{GreenNode, GreenToken, NodeOrToken, TextRange};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::host_language::HostLanguage;
use crate::{ErrorKind, Parse, SyntaxError, SyntaxKind, is_blank, prefix_length};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub kind: SyntaxKind,
    pub range: TextRange,
}

/// A place among the finished elements.
#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

/// Tokens up to this length are stored once, however often they are written.
const LONGEST_SHARED: usize = 32;

/// rowan's own builder hashes every node too, which takes a third of the time of parsing.
pub(crate) struct Builder<'a> {
    text: &'a str,
    /// The finished elements that have no parent yet.
    elements: Vec<NodeOrToken<GreenNode, GreenToken>>,
    open: Vec<(SyntaxKind, Mark)>,
    shared_tokens: FxHashMap<&'a str, GreenToken>,
    done: usize,
    /// The length of the comment at the front of a gap.
    comment_length: fn(&str) -> usize,
    pub errors: Vec<SyntaxError>,
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str, comment_length: fn(&str) -> usize) -> Self {
        Builder {
            text,
            elements: Vec::new(),
            open: Vec::new(),
            shared_tokens: FxHashMap::with_capacity_and_hasher(
                text.len().min(100_000) / 32,
                FxBuildHasher,
            ),
            done: 0,
            comment_length,
            errors: Vec::new(),
        }
    }

    /// Opens a node at its `first` token. One that has none sticks to the token before.
    pub fn open(&mut self, kind: SyntaxKind, first: Option<Lexeme>) {
        if let Some(first) = first {
            self.fill_to(first.range.start().into());
        }
        self.open.push((kind, Mark(self.elements.len())));
    }

    /// Marks where a node may turn out to begin.
    pub fn mark(&mut self, first: Lexeme) -> Mark {
        self.fill_to(first.range.start().into());
        Mark(self.elements.len())
    }

    /// Makes a node of all that came after `mark`.
    pub fn wrap(&mut self, Mark(first): Mark, kind: SyntaxKind) {
        let node = GreenNode::new(kind.raw(), self.elements.drain(first..));
        self.elements.push(node.into());
    }

    pub fn close(&mut self) {
        let (kind, mark) = self.open.pop().expect("a node is open");
        self.wrap(mark, kind);
    }

    pub fn token(&mut self, lexeme: Lexeme) {
        self.fill_to(lexeme.range.start().into());
        self.push_token(lexeme.kind, &self.text[lexeme.range]);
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
        self.errors.sort_by_key(|error| error.range.start());
        self.errors.dedup_by_key(|error| (error.range.start(), error.is_warning()));
        let green = GreenNode::new(SyntaxKind::File.raw(), self.elements);
        Parse { green, errors: self.errors, reading: None, host_language: HostLanguage::Other }
    }

    fn push_token(&mut self, kind: SyntaxKind, text: &'a str) {
        let new = || GreenToken::new(kind.raw(), text);
        let shared = (text.len() <= LONGEST_SHARED)
            .then(|| &*self.shared_tokens.entry(text).or_insert_with(new));
        let token = shared.filter(|it| it.kind() == kind.raw()).map_or_else(new, GreenToken::clone);
        self.elements.push(token.into());
    }

    fn fill_to(&mut self, end: usize) {
        while self.done < end {
            let gap = &self.text[self.done..end];
            let (kind, length) = match prefix_length(gap, is_blank) {
                0 => (SyntaxKind::Comment, (self.comment_length)(gap)),
                blanks => (SyntaxKind::Whitespace, blanks),
            };
            self.push_token(kind, &gap[..length]);
            self.done += length;
        }
    }
}
