//! From one EBNF to another. It reads the tree, since the model has neither exceptions nor prose.

use grammar_analysis::NonterminalId;
use grammar_syntax::SyntaxKind::*;
use grammar_syntax::ebnf::{character, unquote};
use grammar_syntax::notation::Notation;
use grammar_syntax::{Element, Node, Token};
use rustc_hash::FxHashMap;

use super::lower::names::{elided, is_name, listed, name_of, operands};
use super::lower::operators::EMPTY_NAMES;
use super::print::EbnfWriter;
use crate::grammar::characters::Characters;
use crate::grammar::written::WrittenGrammar;
use crate::print::phrase::Phrase;

pub(super) fn file(original: WrittenGrammar, notation: Notation) -> std::string::String {
    let named: Vec<_> =
        original.grammar.nonterminals().filter(|&it| !original.model.is_invented(it)).collect();
    let translation = Translation {
        original,
        writer: EbnfWriter::new(original.grammar, &named, notation),
        rules: named.iter().map(|&it| (original.grammar.name(it), it)).collect(),
    };
    let rules = original.root.rules().filter_map(|written| {
        let rule = translation.rule(written.name()?)?;
        let alternatives = translation.alternatives(written.alternatives().map(|it| it.node));
        Some(translation.writer.rule(rule, alternatives))
    });
    translation.writer.finish(rules.collect())
}

struct Translation<'a> {
    original: WrittenGrammar<'a>,
    writer: EbnfWriter<'a>,
    rules: FxHashMap<&'a str, NonterminalId>,
}

impl Translation<'_> {
    fn rule(&self, token: Token) -> Option<NonterminalId> {
        self.rules.get(&*name_of(token)).copied().filter(|_| is_name(token.kind))
    }

    fn alternatives<'n>(&self, nodes: impl Iterator<Item = Node<'n>>) -> Vec<Phrase> {
        let style = self.writer.style;
        let all = nodes.collect::<Vec<_>>();
        let write = |at: usize| match elided(&all, at) {
            Some(set) => style.class(&set),
            None => {
                let parts = all[at].elements().filter(|it| it.kind() != Comma).enumerate();
                let is_remark = |&(at, it): &(usize, Element)| {
                    at > 0 && self.original.text[it.range()].starts_with("!! ")
                };
                let kept = parts.filter(|it| !is_remark(it));
                style.sequence(kept.map(|(_, element)| self.element(element)).collect())
            }
        };
        (0..all.len()).map(write).collect()
    }

    fn element(&self, element: Element) -> Phrase {
        let style = self.writer.style;
        let written = &self.original.text[element.range()];
        match element {
            Element::Token(token) if token.kind != Characters => self.token(token),
            Element::Token(_) if style.notation == Notation::W3c && !written.contains(' ') => {
                Phrase::atom(written)
            }
            Element::Node(node) if node.kind() != Between => self.operator(node),
            _ => style.class(&listed(element).unwrap_or_default()),
        }
    }

    fn operator(&self, node: Node) -> Phrase {
        let style = self.writer.style;
        let mut operands = operands(node);
        let is_bracketed = node.nodes().any(|it| it.kind() == Alternative);
        let mut inside = || match operands.next() {
            Some(operand) if !is_bracketed => self.element(operand),
            _ => style.choice(self.alternatives(node.nodes())),
        };
        match node.kind() {
            Optional => style.optional(inside()),
            ZeroOrMore => style.zero_or_more(inside()),
            OneOrMore => style.one_or_more(inside()),
            Group => inside(),
            Times => {
                let count =
                    operands.next().and_then(|it| self.original.text[it.range()].parse().ok());
                let operand = style.sequence(operands.map(|it| self.element(it)).collect());
                style.times(count.unwrap_or(0), operand)
            }
            _ => style.exception(operands.map(|it| self.element(it)).collect()),
        }
    }

    fn token(&self, token: Token) -> Phrase {
        match (self.rule(token), token.kind, character(token)) {
            (Some(rule), ..) => Phrase::atom(&self.writer.rules[rule]),
            (_, Prose | Ellipsis, _) => self.prose(token),
            (_, kind, _) if kind == Empty || EMPTY_NAMES.contains(&token.text) => Phrase::atom(""),
            (.., Some(one)) => self.writer.style.class(&Characters::between(one, one)),
            (_, Quoted, _) => self.writer.token(&unquote(token.text), false),
            _ => {
                // In BNF a keyword goes without quotes, though it stands for its own text.
                let is_named =
                    self.original.operators().is_some_and(|it| !it.notation.has_bare_terminals());
                self.writer.token(&name_of(token), is_named)
            }
        }
    }

    /// Only a whole right side can be a comment, and only ISO 14977 has another way to write prose.
    fn prose(&self, token: Token) -> Phrase {
        let source = self.original.source;
        let style = self.writer.style;
        let words = token.text.trim_matches(['?', '!', '(', ')', '/', '*']).split_whitespace();
        let words = words.collect::<Vec<_>>().join(" ");
        let is_whole = source.rule_at(token.range.start()).is_some_and(|rule| {
            matches!(rule.alternatives[..], [only] if source.alternatives[only].range == token.range)
        });
        match style.notation {
            Notation::Iso if is_whole || token.text.starts_with('?') => {
                Phrase::atom(format!("? {} ?", words.replace('?', "")))
            }
            _ if is_whole => Phrase::atom(format!("/* {} */", words.replace("*/", "* /"))),
            _ => style.string(&token.text.split_whitespace().collect::<Vec<_>>().join(" ")),
        }
    }
}
