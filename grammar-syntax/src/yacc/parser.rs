//! Groups Yacc tokens into declarations and rules.

use super::HostLanguage;
use super::directives::{self, Slot, canonical_directive};
use super::lexer::lex;
use super::scan::comment_length;
use crate::SyntaxKind::{self, *};
use crate::builder::{Builder, Lexeme};
use crate::{Parse, SyntaxError, line_start, span};

const PREPROCESSOR_LINE: &str = "Host code belongs within `%{` and `%}`, or after a second `%%`. Comments begin with `//` or `/*`.";

pub fn parse(text: &str) -> Parse {
    let mut parse = parse_fragment(text, HostLanguage::detect(text), false);
    if parse.errors.iter().all(|error| error.is_warning())
        && parse.root().nodes().all(|node| node.kind() != Rule)
    {
        let end = text.trim_end().len();
        let message = "This file has no rules. They come after a `%%` line.".to_owned();
        parse.errors.push(SyntaxError::new(span(end, end), message));
    }
    parse
}

/// `in_rules` tells whether a `%%` comes before `text`.
pub(super) fn parse_fragment(text: &str, language: HostLanguage, in_rules: bool) -> Parse {
    let mut builder = Builder::new(text, comment_length);
    let lexemes = lex(text, language, in_rules, &mut builder);
    let mut parser = Parser { text, rest: &lexemes, builder };
    parser.file(in_rules);
    Parse { host_language: language, ..parser.builder.finish() }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a [Lexeme],
    builder: Builder<'a>,
}

impl<'a> Parser<'a> {
    fn file(&mut self, mut in_rules: bool) {
        while let Some(&first) = self.rest.first() {
            match first.kind {
                Separator | Prologue | Epilogue | Semicolon => {
                    in_rules |= first.kind == Separator;
                    self.bump();
                }
                Directive => self.declaration(),
                _ if self.is_rule_at(0) => {
                    if !std::mem::replace(&mut in_rules, true) {
                        self.builder
                            .error(first.range, "Rules come after a `%%` line, which is missing.");
                    }
                    self.rule();
                }
                _ => {
                    let written = &self.text[first.range];
                    let message = match first.kind {
                        _ if written == "#" => PREPROCESSOR_LINE.to_owned(),
                        Word if in_rules => {
                            format!("Expected `:` after `{written}`, to begin a rule.")
                        }
                        _ if in_rules => {
                            "Expected a rule, which begins with a name and `:`.".to_owned()
                        }
                        _ => "Expected a declaration such as `%token`, or `%%` before the rules."
                            .to_owned(),
                    };
                    self.builder.error(first.range, message);
                    let stray = self.take(self.distance_to_item(1));
                    self.builder.node(Error, stray);
                }
            }
        }
    }

    fn declaration(&mut self) {
        let directive = self.rest[0];
        let written = &self.text[directive.range];
        let name = canonical_directive(written);
        let Some(slots) = directives::declaration(&name) else {
            if directives::annotation(&name).is_none() {
                // An unknown directive takes whatever follows it.
                let lexemes = self.take(self.distance_to_item(1));
                return self.builder.node(Declaration, lexemes);
            }
            let message = format!("`{written}` belongs inside an alternative.");
            self.builder.error(directive.range, message);
            let skipped = self.take(self.distance_to_item(1));
            return self.builder.node(Error, skipped);
        };
        let errors = self.builder.errors.len();
        self.directive(Declaration, slots);
        let extra = self.take(self.distance_to_item(0));
        if let Some(first) = extra.first() {
            let message = match &self.text[first.range] {
                "<" => {
                    // The symbols that seem to be missing stand after it.
                    self.builder.errors.truncate(errors);
                    "This `<` has no closing `>`.".to_owned()
                }
                "#" => PREPROCESSOR_LINE.to_owned(),
                _ => format!("`{written}` cannot take this."),
            };
            self.builder.error(first.range, message);
            self.builder.node(Error, extra);
        }
    }

    fn directive(&mut self, kind: SyntaxKind, slots: &[Slot]) {
        let directive = self.rest[0];
        self.builder.open(kind, Some(directive));
        self.bump();
        for slot in slots {
            let mut count = 0;
            while (count == 0 || slot.repeats) && self.is_at(slot.kinds) && !self.is_rule_at(0) {
                self.bump();
                count += 1;
            }
            if let (0, Some(wanted)) = (count, slot.required) {
                let written = &self.text[directive.range];
                self.builder.error(directive.range, format!("`{written}` needs {wanted}."));
            }
        }
        self.builder.close();
    }

    fn rule(&mut self) {
        self.builder.open(Rule, self.rest.first().copied());
        self.bump();
        self.eat(Label);
        self.bump();
        loop {
            self.builder
                .open(Alternative, self.rest.first().copied().filter(|_| !self.ends_alternative()));
            while !self.ends_alternative() {
                self.part();
            }
            self.builder.close();
            // Bison lets `|` go on after a semicolon.
            while self.eat(Semicolon) {}
            if !self.eat(Bar) {
                return self.builder.close();
            }
        }
    }

    fn part(&mut self) {
        let first = self.rest[0];
        match (first.kind, self.kind_at(1)) {
            (Word | Quoted | String | Code, _) => {
                self.bump();
                self.eat(Label);
            }
            // `=` is how the oldest Yacc files begin an action.
            (Empty | Predicate, _) | (Angled | Equals, Some(Code)) => self.bump(),
            (Directive, _) => {
                let slots = directives::annotation(&canonical_directive(&self.text[first.range]));
                self.directive(Annotation, slots.unwrap_or_default());
            }
            _ => {
                let is_stray =
                    |it: &&Lexeme| it.kind == Text || (first.kind, it.kind) == (Arrow, Equals);
                let run = self.rest[1..].iter().take_while(is_stray).count();
                let stray = self.take(1 + run);
                let is_suffix = self.text[..first.range.start().into()]
                    .ends_with(|it: char| it.is_alphanumeric() || "_)'".contains(it));
                let message = match &self.text[first.range] {
                    "#" => PREPROCESSOR_LINE,
                    ":" if self.text[first.range.start().into()..].starts_with(":=") => {
                        "In Yacc, a rule has `:` in place of `::=`."
                    }
                    "?" | "*" | "+" if is_suffix => {
                        "Bison has no `?`, `*` or `+`. Write a rule for the option or the list, \
                         or put a character token in single quotes."
                    }
                    _ => "Expected a symbol or an action. A character token needs single quotes.",
                };
                self.builder.reject(stray, message);
            }
        }
    }

    fn ends_alternative(&self) -> bool {
        let Some(&next) = self.rest.first() else { return true };
        if next.kind != Directive {
            return matches!(next.kind, Bar | Semicolon | Separator | Prologue)
                || self.is_rule_at(0);
        }
        let name = canonical_directive(&self.text[next.range]);
        let start = next.range.start().into();
        directives::annotation(&name).is_none()
            && (directives::declaration(&name).is_some() || line_start(self.text, start) == start)
    }

    /// How far it is to the next declaration or rule, looking from `from` on.
    fn distance_to_item(&self, from: usize) -> usize {
        let begins_item = |&at: &usize| {
            matches!(self.rest[at].kind, Directive | Prologue | Separator | Semicolon)
                || self.is_rule_at(at)
        };
        (from..self.rest.len()).find(begins_item).unwrap_or(self.rest.len())
    }

    fn is_rule_at(&self, at: usize) -> bool {
        let colon = at + 1 + usize::from(self.kind_at(at + 1) == Some(Label));
        self.kind_at(at) == Some(Word) && self.kind_at(colon) == Some(Arrow)
    }

    fn kind_at(&self, at: usize) -> Option<SyntaxKind> {
        self.rest.get(at).map(|lexeme| lexeme.kind)
    }

    fn is_at(&self, kinds: &[SyntaxKind]) -> bool {
        self.kind_at(0).is_some_and(|kind| kinds.contains(&kind))
    }

    fn take(&mut self, count: usize) -> &'a [Lexeme] {
        let taken;
        (taken, self.rest) = self.rest.split_at(count);
        taken
    }

    fn bump(&mut self) {
        let next = self.take(1)[0];
        self.builder.token(next);
    }

    fn eat(&mut self, kind: SyntaxKind) -> bool {
        let is_there = self.is_at(&[kind]);
        if is_there {
            self.bump();
        }
        is_there
    }
}
