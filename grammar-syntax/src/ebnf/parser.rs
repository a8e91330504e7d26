//! Cuts the tokens into rules, declarations and stray text.

use super::body::Body;
use super::detect::{Heads, detect};
use super::lexer::lex;
use super::{bare, scan};
use crate::SyntaxKind::{self, *};
use crate::builder::{Builder, Lexeme};
use crate::notation::{DEEPEST_NESTING, Notation};
use crate::{Parse, TextRange, is_blank, line_start, span};

/// Unless a notation is `chosen`, it is detected.
pub fn parse(text: &str, chosen: Option<Notation>) -> Parse {
    let heads = Heads::of(text);
    let reading = detect(text, &heads, chosen);
    let arrow = heads.arrow;
    let notation = reading.notation;
    let lexed = lex(text, notation, arrow);
    let lexemes = &lexed.lexemes[..];
    let mut builder = Builder::new(text, scan::comment_length);
    if let Some(start) = lexed.open_comment {
        builder.error(span(start, start + 2), "This comment is never closed.");
    }
    let count = |kind| lexemes.iter().filter(|it| it.kind == kind).count();
    let is_ended = 2 * count(Semicolon) >= count(Arrow).max(1);
    let mut parser = Parser { text, notation, arrow, lexemes, is_ended, builder };
    let mut at = 0;
    while at < lexemes.len() {
        at = match parser.arrow_of_head(at) {
            Some(arrow) => parser.rule(at, arrow),
            None if lexemes[at].kind == Directive => parser.declaration(at),
            None => parser.stray(at),
        };
    }
    Parse { reading: Some(reading), ..parser.builder.finish() }
}

/// Its methods take places among the lexemes, and return where they stopped.
struct Parser<'a> {
    text: &'a str,
    notation: Notation,
    arrow: &'a str,
    lexemes: &'a [Lexeme],
    /// Most rules end with `;` or `.`.
    is_ended: bool,
    builder: Builder<'a>,
}

impl<'a> Parser<'a> {
    fn kind(&self, at: usize) -> Option<SyntaxKind> {
        self.lexemes.get(at).map(|it| it.kind)
    }

    /// The blanks and comments before the lexeme at `at`, which may be one past the last.
    fn gap(&self, at: usize) -> TextRange {
        let start = at.checked_sub(1).map_or(0, |it| self.lexemes[it].range.end().into());
        span(start, self.lexemes.get(at).map_or(self.text.len(), |it| it.range.start().into()))
    }

    fn begins_line(&self, at: usize) -> bool {
        at == 0 || self.text[self.gap(at)].contains(['\n', '\r'])
    }

    fn arrow_of_head(&self, at: usize) -> Option<usize> {
        let name = at + usize::from(self.kind(at) == Some(Label));
        let is_head = matches!(self.kind(name)?, Word | Angled) && self.kind(name + 1)? == Arrow;
        let may_be_terminal = self.notation.has_bare_terminals()
            && !(self.arrow.starts_with("::") && self.kind(name) == Some(Angled));
        (is_head && (!may_be_terminal || self.begins_line(at))).then_some(name + 1)
    }

    fn begins_item(&self, at: usize) -> bool {
        self.kind(at).is_none_or(|it| it == Directive) || self.arrow_of_head(at).is_some()
    }

    /// Whether a heading or a sentence follows the rule that begins at `first`.
    fn begins_paragraph(&self, at: usize, first: usize) -> bool {
        let goes_on = self.is_ended
            || matches!(self.kind(at), Some(Bar | Closer))
            || matches!(self.kind(at - 1), Some(Bar | Opener | Comma));
        let indent = |at: usize| {
            let start = self.lexemes[at].range.start().into();
            start - line_start(self.text, start)
        };
        let has_blank_line = || {
            let gap = self.text[self.gap(at)].replace("\r\n", "\n");
            let mut lines = gap.split(['\n', '\r']);
            // The first and the last piece share their lines with tokens.
            lines.next();
            lines.next_back();
            lines.any(|it| it.chars().all(is_blank))
        };
        !goes_on && self.begins_line(at) && has_blank_line() && indent(at) <= indent(first)
    }

    fn declaration(&mut self, first: usize) -> usize {
        let end = (first + 1..).find(|&at| self.kind(at).is_none() || self.begins_line(at));
        let line = &self.lexemes[first..end.unwrap_or(first + 1)];
        let is_argument = |it: &&Lexeme| matches!(it.kind, Word | Angled | Comma);
        let directive = &self.text[line[0].range];
        match line[1..].iter().find(|it| !is_argument(it)) {
            Some(other) => {
                self.builder.error(other.range, format!("`{directive}` takes only names."))
            }
            None if line.len() == 1 => self
                .builder
                .error(line[0].range, format!("`{directive}` needs something after it.")),
            None => {}
        }
        self.builder.node(Declaration, line);
        first + line.len()
    }

    /// Specifications have headings and page numbers between their rules.
    fn stray(&mut self, first: usize) -> usize {
        let end = (first + 1..).find(|&at| self.begins_item(at)).unwrap_or(first + 1);
        let stray = &self.lexemes[first..end];
        let last = stray[stray.len() - 1];
        let is_broken_rule = stray[0].kind == Bar
            || stray.iter().any(|it| it.kind == Arrow)
            || self.is_ended
                && last.kind == Semicolon
                && stray.iter().any(|it| matches!(it.kind, Quoted | Bar))
            || self.is_ended && &self.text[last.range] == ";";
        if is_broken_rule {
            let message =
                format!("Expected a rule, which begins with a name and `{}`.", self.arrow);
            self.builder.reject(stray, message);
        } else {
            let message = "This text belongs to no rule, so it is skipped.";
            self.builder.warn(stray[0].range.cover(last.range), message);
            self.builder.node(Error, stray);
        }
        end
    }

    fn rule(&mut self, first: usize, arrow: usize) -> usize {
        let ends_body = |&at: &usize| {
            self.begins_item(at)
                || self.kind(at) == Some(Semicolon)
                || self.begins_paragraph(at, first)
        };
        let end = (arrow + 1..).find(ends_body).unwrap_or(arrow + 1);
        let mut body = self.lexemes[arrow + 1..end].to_vec();
        if self.notation.has_bare_terminals() {
            bare::settle(self.text, self.notation, &mut body);
        }
        body.extend(body.is_empty().then(|| self.comment_as_prose(end)).flatten());
        self.builder.open(Rule, Some(self.lexemes[first]));
        self.lexemes[first..=arrow].iter().for_each(|&it| self.builder.token(it));
        if nesting(&body) > DEEPEST_NESTING {
            self.builder.node(TooDeep, &body);
        } else {
            let Parser { text, notation, .. } = *self;
            Body { text, notation, rest: &body, builder: &mut self.builder }.choice(false);
        }
        let terminator = self.lexemes.get(end).filter(|it| it.kind == Semicolon);
        match terminator {
            Some(&terminator) => self.builder.token(terminator),
            None if self.is_ended => self.builder.warn(
                self.lexemes[end - 1].range,
                "This rule has no `;` or `.` at its end, as the others have.",
            ),
            None => {}
        }
        self.builder.close();
        end + usize::from(terminator.is_some())
    }

    /// `letter = /* any Unicode letter */ .` does not mean that a letter is empty.
    fn comment_as_prose(&self, end: usize) -> Option<Lexeme> {
        let gap = &self.text[self.gap(end)];
        let rest = gap.trim_start_matches(is_blank);
        let is_in_rule = self.kind(end) == Some(Semicolon)
            || !gap[..gap.len() - rest.len()].contains(['\n', '\r']);
        let length = (is_in_rule && scan::opens_block_comment(rest))
            .then(|| scan::block_comment(rest))??;
        let words = rest[2..length - 2].trim().to_lowercase();
        let start = usize::from(self.gap(end).end()) - rest.len();
        (!["", "empty", "nothing", "epsilon", "ε"].contains(&&*words))
            .then(|| Lexeme { kind: Prose, range: span(start, start + length) })
    }
}

fn nesting(body: &[Lexeme]) -> usize {
    let depths = body.iter().scan(0usize, |depth, lexeme| {
        *depth = (*depth + usize::from(lexeme.kind == Opener))
            .saturating_sub(usize::from(lexeme.kind == Closer));
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}
