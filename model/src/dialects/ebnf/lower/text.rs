//! An alternative as messages quote it: on one line and without comments.

use std::ops::Range;

use grammar_syntax::{Node, SyntaxKind, TextRange, TextSize};

pub struct Quotation {
    pub text: String,
    tokens: Vec<QuotedToken>,
}

struct QuotedToken {
    start_in_file: TextSize,
    in_quotation: Range<usize>,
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
                tokens.push(QuotedToken {
                    start_in_file: token.range.start(),
                    in_quotation: start..text.len(),
                });
            }
            wants_blank =
                token.kind.is_trivia() || matches!(token.kind, SyntaxKind::Bar | SyntaxKind::Comma);
        });
        Quotation { text, tokens }
    }

    /// Where a range of the file stands in the text.
    pub fn find(&self, range: TextRange) -> Range<usize> {
        let tokens_before = |offset| self.tokens.partition_point(|it| it.start_in_file < offset);
        let first = tokens_before(range.start());
        let end = tokens_before(range.end());
        let start = self.tokens.get(first).map_or(self.text.len(), |it| it.in_quotation.start);
        start..if first < end { self.tokens[end - 1].in_quotation.end } else { start }
    }

    pub fn of(&self, range: TextRange) -> &str {
        &self.text[self.find(range)]
    }
}
