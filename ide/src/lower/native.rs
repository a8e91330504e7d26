//! Lowers a grammar in the native notation.

use std::borrow::Cow;

use grammar_analysis::lr;
use grammar_syntax::SyntaxKind::{self, Angled, Quoted};
use grammar_syntax::native::unquote;
use grammar_syntax::{Element, Node, TextRange, Token};
use rustc_hash::FxHashSet;

use super::collector::{Class, Collector, Key, Space, normal, part};
use super::{Document, Expected, Heading, Part, PartKind, general};
use crate::ParserClass;
use crate::machines::lexer;

/// What the top level of a file hands down to the blocks after it.
#[derive(Clone, Default)]
pub(super) struct Defaults {
    pub is_compact: bool,
    pub classes: Option<Vec<ParserClass>>,
}

struct Lowering<'a> {
    collector: Collector,
    rule_names: FxHashSet<Cow<'a, str>>,
    /// Once `%token` is used, a name must be declared or have rules.
    is_strict: bool,
    is_compact: bool,
}

pub(super) fn grammar(body: Node, heading: Heading, defaults: &Defaults, document: &mut Document) {
    let heads = || body.nodes().filter(|node| node.kind() == SyntaxKind::Rule).map(Node::tokens);
    if heads().any(|mut tokens| tokens.nth(1).is_some_and(|it| it.kind != SyntaxKind::Arrow)) {
        return general::lower(body, heading, document);
    }
    let mut lowering = Lowering {
        collector: Collector::default(),
        rule_names: heads().filter_map(|mut tokens| Some(normal(tokens.next()?.text))).collect(),
        is_strict: body.nodes().any(|node| {
            node.kind() == SyntaxKind::Declaration
                && node.tokens().next().is_some_and(|it| it.text == "%token")
        }),
        is_compact: defaults.is_compact,
    };
    for node in body.nodes() {
        match node.kind() {
            SyntaxKind::Declaration => lowering.declaration(node),
            SyntaxKind::Rule => lowering.rule(node),
            _ => {}
        }
    }
    let mut collector = lowering.collector;
    if collector.source.rules.is_empty() && heading.name.is_some() {
        collector.warn(heading.anchor, "This grammar has no rules.");
    }
    collector.source.heading = heading;
    collector.source.classes = collector.source.classes.take().or_else(|| defaults.classes.clone());
    collector.finish(lr::Options::default(), document);
}

impl Lowering<'_> {
    fn key(&mut self, token: Token) -> Key {
        let at = token.range.start();
        if token.kind == Angled || self.rule_names.contains(&*normal(token.text)) {
            return self.collector.intern(Space::Name, token.text, at);
        }
        let name = if token.kind == Quoted { unquote(token.text) } else { token.text.into() };
        let key = self.collector.intern(Space::Quoted, &name, at);
        if !(self.is_strict && token.text.starts_with(|it: char| it.is_alphabetic() || it == '_')) {
            self.collector.classify(key, Class::Token, token);
        }
        key
    }

    fn declaration(&mut self, node: Node) {
        let mut tokens = node.tokens().take_while(|token| token.kind != SyntaxKind::Equals);
        let Some(name) = tokens.next().map(|directive| &directive.text[1..]) else { return };
        self.collector.open_declaration(name, node);
        for token in tokens {
            match name {
                "compact" | "skip" => {}
                "parser" => match token.text.parse() {
                    Ok(class) => self.collector.source.classes.get_or_insert_default().push(class),
                    Err(message) => self.collector.error(token.range, message),
                },
                "expect" | "expect-rr" => {
                    let mut expected = self.collector.source.expected;
                    self.collector.expect(&mut expected, name, token);
                    self.collector.source.expected = expected;
                }
                _ => {
                    let key = self.key(token);
                    self.collector.mention(key, token, None);
                }
            }
        }
        self.is_compact |= name == "compact";
        if matches!(name, "token" | "skip") {
            lexer::lower(node, &mut self.collector);
        }
    }

    fn rule(&mut self, node: Node) {
        let Some(name) = node.tokens().next() else { return };
        let key = self.key(name);
        self.collector.open_rule(key, name, node.range()).is_compact = self.is_compact;
        let mut opener = name.range;
        for element in node.elements() {
            match element {
                Element::Token(token) => opener = token.range,
                Element::Node(alternative) => self.alternative(opener, alternative),
            }
        }
    }

    fn alternative(&mut self, opener: TextRange, node: Node) {
        let mut expected = Expected::default();
        let parts = node.elements().map(|element| match element {
            Element::Token(token) if token.kind == SyntaxKind::Empty => {
                part(PartKind::Empty, token.range, None)
            }
            Element::Token(token) => {
                let key = self.key(token);
                part(PartKind::Symbol, token.range, Some(self.collector.used(key, token)))
            }
            Element::Node(annotation) => self.annotation(annotation, &mut expected),
        });
        let mut parts: Vec<_> = parts.collect();
        self.collector.alternative(opener, node.range(), &mut parts, expected);
    }

    fn annotation(&mut self, node: Node, expected: &mut Expected) -> Part {
        match node.tokens().collect::<Vec<_>>()[..] {
            [directive, token] if directive.text == "%prec" => {
                let key = self.key(token);
                self.collector.classify(key, Class::Token, token);
                return Part {
                    range: node.range(),
                    ..part(PartKind::Prec, token.range, Some(self.collector.used(key, token)))
                };
            }
            [directive, number] => self.collector.expect(expected, &directive.text[1..], number),
            _ => {}
        }
        part(PartKind::Annotation, node.range(), None)
    }
}
