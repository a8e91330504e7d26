//! Lowers a grammar in the native notation.

use std::borrow::Cow;

use grammar_analysis::{ParserClass, lr};
use grammar_syntax::SyntaxKind::{self, Angled};
use grammar_syntax::native::name_of;
use grammar_syntax::{Element, Node, Token, ast};
use rustc_hash::FxHashSet;

use super::{general, lexer};
use crate::collector::{Class, Collector, Key, Space, part};
use crate::document::Document;
use crate::grammar::profile::TEXTBOOK;
use crate::grammar::source_map::{Directive, Expected, Part, PartKind};
use crate::outline::Heading;
use crate::unicode::normal;

/// What the top level of a file hands down to the blocks after it.
#[derive(Clone, Default)]
pub struct Defaults {
    pub is_compact: bool,
    pub classes: Option<Vec<ParserClass>>,
}

impl Defaults {
    pub fn take(&mut self, declaration: ast::Declaration) {
        match declaration.keyword.text {
            "%compact" => self.is_compact = true,
            "%parser" => {
                let classes =
                    declaration.arguments().filter_map(|it| it.text.parse::<ParserClass>().ok());
                self.classes.get_or_insert_default().extend(classes);
            }
            _ => {}
        }
    }
}

struct Lowering<'a> {
    collector: Collector,
    rule_names: FxHashSet<Cow<'a, str>>,
    /// Once `%token` is used, a name must be declared or have rules.
    is_strict: bool,
    is_compact: bool,
}

pub(crate) fn lower(body: Node, heading: Heading, defaults: &Defaults, document: &mut Document) {
    if body.rules().any(|rule| rule.left_side().count() > 1) {
        return general::lower(body, heading, document);
    }
    let mut lowering = Lowering {
        collector: Collector::new(document.file, &TEXTBOOK),
        rule_names: body.rules().filter_map(|rule| Some(normal(rule.name()?.text))).collect(),
        is_strict: body.declarations().any(|it| it.keyword.text == "%token"),
        is_compact: defaults.is_compact,
    };
    for item in body.items() {
        match item {
            ast::Item::Declaration(declaration) => lowering.declaration(declaration),
            ast::Item::Rule(rule) => lowering.rule(rule),
            _ => {}
        }
    }
    let mut collector = lowering.collector;
    if collector.source.rules.is_empty() && heading.name.is_some() {
        collector.warn(heading.anchor, "This grammar has no rules.");
    }

    collector.source.classes = collector.source.classes.take().or_else(|| defaults.classes.clone());
    collector.finish(heading, lr::Options::default(), document);
}

impl Lowering<'_> {
    fn key(&mut self, token: Token) -> Key {
        let at = token.range.start();
        if token.kind == Angled || self.rule_names.contains(&*normal(token.text)) {
            return self.collector.intern(Space::Name, token.text, at);
        }
        let name = name_of(token);
        let key = self.collector.intern(Space::Quoted, &name, at);
        if !(self.is_strict && token.text.starts_with(|it: char| it.is_alphabetic() || it == '_')) {
            self.collector.classify(key, Class::Token, token);
        }
        key
    }

    fn declaration(&mut self, declaration: ast::Declaration) {
        let name = &declaration.keyword.text[1..];
        self.collector.open_declaration(name, Directive::named(name), declaration.range());
        for token in declaration.arguments().take_while(|token| token.kind != SyntaxKind::Equals) {
            match name {
                "compact" | "skip" => {}
                "parser" => self.collector.name_parser_class(token),
                "expect" | "expect-rr" => self.collector.expect_in_grammar(name, token),
                _ => {
                    let key = self.key(token);
                    self.collector.mention(key, token, None);
                }
            }
        }
        self.is_compact |= name == "compact";
        if matches!(name, "token" | "skip") {
            lexer::lower(declaration, &mut self.collector);
        }
    }

    fn rule(&mut self, rule: ast::Rule) {
        let Some(name) = rule.name() else { return };
        let key = self.key(name);
        self.collector.open_rule(key, name, rule.range()).is_compact = self.is_compact;
        for alternative in rule.alternatives() {
            self.alternative(alternative);
        }
    }

    fn alternative(&mut self, ast::Alternative { opener, node }: ast::Alternative) {
        let mut expected = Expected::default();
        let parts = node.elements().map(|element| match element {
            Element::Token(token) if token.kind == SyntaxKind::Empty => {
                part(PartKind::Empty, token.range, None)
            }
            Element::Token(token) => {
                let key = self.key(token);
                self.collector.symbol_part(key, token)
            }
            Element::Node(annotation) => self.annotation(annotation, &mut expected),
        });
        let mut parts: Vec<_> = parts.collect();
        self.collector.alternative(opener, node.range(), &mut parts, expected);
    }

    fn annotation(&mut self, node: Node, expected: &mut Expected) -> Part {
        if let Some(annotation) = ast::Declaration::of(node)
            && let Some(argument) = annotation.arguments().next()
        {
            if annotation.keyword.text == "%prec" {
                let key = self.key(argument);
                return self.collector.prec_part(key, argument, node.range());
            }
            self.collector.expect(expected, &annotation.keyword.text[1..], argument);
        }
        part(PartKind::Annotation, node.range(), None)
    }
}
