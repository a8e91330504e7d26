//! Reads one right side by recursive descent. The caller has bounded its nesting.

use super::lexer::{begins_operand, closer_of, is_postfix};
use super::{character, scan};
use crate::SyntaxKind::{self, *};
use crate::Token;
use crate::builder::{Builder, Lexeme};
use crate::notation::Notation;

pub(super) struct Body<'a, 'b> {
    pub text: &'a str,
    pub notation: Notation,
    pub rest: &'b [Lexeme],
    pub builder: &'b mut Builder<'a>,
}

impl<'a> Body<'a, '_> {
    fn kind(&self, ahead: usize) -> Option<SyntaxKind> {
        self.rest.get(ahead).map(|it| it.kind)
    }

    fn written(&self, ahead: usize) -> &'a str {
        self.rest.get(ahead).map_or("", |it| &self.text[it.range])
    }

    fn is_operand(&self, ahead: usize) -> bool {
        self.kind(ahead).is_some_and(begins_operand)
    }

    fn is_minus(&self, ahead: usize) -> bool {
        self.rest.get(ahead).is_some_and(|it| it.kind == Operator && !is_postfix(self.text, it))
    }

    fn bump(&mut self) {
        self.builder.token(self.rest[0]);
        self.rest = &self.rest[1..];
    }

    pub fn choice(&mut self, is_in_brackets: bool) {
        loop {
            let goes_on = |body: &Self| {
                body.kind(0).is_some_and(|it| it != Bar && !(is_in_brackets && it == Closer))
            };
            self.builder.open(Alternative, self.rest.first().copied().filter(|_| goes_on(self)));
            while goes_on(self) {
                self.part();
            }
            self.builder.close();
            match self.kind(0) {
                Some(Bar) => self.bump(),
                _ => return,
            }
        }
    }

    fn part(&mut self) {
        let sign = self.written(0);
        let message = match self.rest[0].kind {
            Comma | Ellipsis => return self.bump(),
            _ if self.is_operand(0) => return self.exception(),
            Closer => format!("This `{sign}` closes no bracket."),
            Arrow => format!(
                "`{sign}` needs the name of a rule before it. As a terminal it needs quotes."
            ),
            Operator if self.is_minus(0) => format!("`{sign}` needs something on each side."),
            Operator => format!(
                "`{sign}` needs a symbol or a group before it. As a terminal it needs quotes."
            ),
            _ if sign.chars().next().and_then(scan::closing_quote).is_some() => {
                "This quote is not closed on its line.".to_owned()
            }
            _ => format!(
                "`{sign}` means nothing in {}. As a terminal it needs quotes.",
                self.notation
            ),
        };
        let kind = self.rest[0].kind;
        let run =
            self.rest.iter().take_while(|it| it.kind == kind && kind != Closer).count().max(1);
        let stray;
        (stray, self.rest) = self.rest.split_at(run);
        self.builder.reject(stray, message);
    }

    fn exception(&mut self) {
        let mark = self.builder.mark(self.rest[0]);
        self.times();
        let excepts = |body: &Self| body.is_minus(0) && body.is_operand(1);
        if excepts(self) {
            while excepts(self) {
                self.bump();
                self.times();
            }
            self.builder.wrap(mark, Exception);
        }
    }

    fn times(&mut self) {
        let is_counted = matches!(self.notation, Notation::Iso | Notation::Wirth)
            && self.written(0).bytes().all(|it| it.is_ascii_digit())
            && self.written(1) == "*"
            && self.is_operand(2);
        if !is_counted {
            return self.postfixed();
        }
        self.builder.open(Times, Some(self.rest[0]));
        self.bump();
        self.bump();
        self.postfixed();
        self.builder.close();
    }

    /// The node that the next token makes of the operand before it.
    fn postfix(&self) -> Option<SyntaxKind> {
        match (self.kind(0)?, self.written(0)) {
            (Operator, "?") => Some(Optional),
            (Operator, "*") => Some(ZeroOrMore),
            (Operator, "+") | (Ellipsis, _) => Some(OneOrMore),
            _ => None,
        }
    }

    fn postfixed(&mut self) {
        let mark = self.builder.mark(self.rest[0]);
        if self.is_range() {
            (0..3).for_each(|_| self.bump());
            self.builder.wrap(mark, Between);
        } else if self.kind(0) == Some(Opener) {
            let kind = self.brackets();
            // ISO 14977 writes one or more as `{ a }-`: the repetition without the empty word.
            let lacks_empty = kind == ZeroOrMore && self.is_minus(0) && !self.is_operand(1);
            let only_groups = kind == ZeroOrMore
                && (lacks_empty || self.notation == Notation::Sql || self.postfix().is_some());
            self.builder.wrap(mark, if only_groups { Group } else { kind });
            if lacks_empty {
                self.bump();
                return self.builder.wrap(mark, OneOrMore);
            }
        } else {
            self.bump();
        }
        // A third says nothing new, and a long run would make the tree deep.
        for _ in 0..2 {
            let Some(kind) = self.postfix() else { return };
            self.bump();
            self.builder.wrap(mark, kind);
        }
    }

    /// `"a" - "z"` is one too, since that exception would remove nothing.
    fn is_range(&self) -> bool {
        let value = |ahead: usize| {
            let &Lexeme { kind, range } = self.rest.get(ahead)?;
            character(Token { kind, range, text: &self.text[range] }).filter(|_| kind != Word)
        };
        (self.kind(1) == Some(Ellipsis) || self.is_minus(1))
            && value(0).zip(value(2)).is_some_and(|(low, high)| low < high || !self.is_minus(1))
    }

    fn brackets(&mut self) -> SyntaxKind {
        let opener = self.written(0);
        let range = self.rest[0].range;
        self.bump();
        self.choice(true);
        let wanted = closer_of(opener);
        match self.rest.first() {
            None => {
                self.builder.error(range, format!("This `{opener}` has no `{wanted}` in its rule."))
            }
            Some(closer) => {
                if self.written(0) != wanted {
                    self.builder.error(
                        closer.range,
                        format!("Expected `{wanted}`, to close the `{opener}` before it."),
                    );
                }
                self.bump();
            }
        }
        match opener {
            "[" | "(/" => Optional,
            "{" | "(:" => ZeroOrMore,
            _ => Group,
        }
    }
}
