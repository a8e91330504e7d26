//! An alternative as messages quote it: on one line and without comments. Formatting keeps it.

use std::ops::Range;

use grammar_syntax::{Node, SyntaxKind, TextRange, TextSize};

pub struct Quotation {
    pub text: String,
    /// Where each token begins in the file, and where it stands in `text`.
    tokens: Vec<(TextSize, Range<usize>)>,
}

impl Quotation {
    pub fn new(alternative: Node) -> Self {
        let mut text = String::new();
        let mut tokens = Vec::new();
        let mut wants_blank = false;
        alternative.for_each_token(&mut |token| {
            if !token.kind.is_trivia() {
                let has_blank =
                    wants_blank && token.kind != SyntaxKind::Comma || token.kind == SyntaxKind::Bar;
                text.extend(has_blank.then_some(' '));
                let start = text.len();
                text.extend(token.text.chars().map(|it| if it.is_control() { ' ' } else { it }));
                tokens.push((token.range.start(), start..text.len()));
            }
            wants_blank =
                token.kind.is_trivia() || matches!(token.kind, SyntaxKind::Bar | SyntaxKind::Comma);
        });
        Quotation { text, tokens }
    }

    /// Where a range of the file stands in the text.
    pub fn find(&self, range: TextRange) -> Range<usize> {
        let [first, end] =
            [range.start(), range.end()].map(|at| self.tokens.partition_point(|it| it.0 < at));
        let start = self.tokens.get(first).map_or(self.text.len(), |it| it.1.start);
        start..if first < end { self.tokens[end - 1].1.end } else { start }
    }

    pub fn of(&self, range: TextRange) -> &str {
        &self.text[self.find(range)]
    }
}
