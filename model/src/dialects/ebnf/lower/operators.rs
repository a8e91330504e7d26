//! Turns what an alternative holds into symbols, and each operator into a nonterminal.

use grammar_analysis::{GaveUp, ProductionId};
use grammar_syntax::ebnf::{character, unquote};
use grammar_syntax::{Element, Node, SyntaxKind, TextRange, Token};
use indexmap::IndexMap;

use super::Lowering;
use super::names::{elided, is_name, listed, name_of, operands};
use crate::collector::{Class, Key, Space, part};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::characters::{self, Characters};
use crate::grammar::operators::{OperatorKind, shortened};
use crate::grammar::source_map::{Directive, Origin, Part, PartKind};
use crate::wording::code;

/// Names that mean the empty word, unless they have rules.
pub(crate) const EMPTY_NAMES: [&str; 5] = ["empty", "epsilon", "<empty>", "<epsilon>", "<ε>"];

/// An operator whose alternatives are still to be made.
#[derive(Clone, Copy)]
pub struct Invented {
    pub key: Key,
    pub kind: OperatorKind,
    pub range: TextRange,
    /// The alternative of a named rule in which it stands.
    pub written: ProductionId,
}

/// A class whose alternatives are made last, since its tokens depend on all other classes.
pub struct CharacterClass {
    operator: Invented,
    members: Characters,
}

impl<'a> Lowering<'a> {
    /// The symbol that a name or a string stands for.
    pub fn key(&mut self, token: Token) -> Key {
        let at = token.range.start();
        if token.kind == SyntaxKind::Angled || self.rules.defines(token) {
            return self.collector.intern(Space::Name, &name_of(token), at);
        }
        let name = match (character(token), token.kind) {
            (Some(one), _) => Characters::between(one, one).name().into(),
            (_, SyntaxKind::Quoted) => unquote(token.text),
            _ => name_of(token),
        };
        let key = self.collector.intern(Space::Quoted, &name, at);
        self.collector.classify(key, Class::Token, token);
        key
    }

    /// Of the one at `at` among `alternatives`, within the alternative `written`.
    pub fn parts(
        &mut self,
        alternatives: &[Node<'a>],
        at: usize,
        written: ProductionId,
    ) -> Vec<Part> {
        let node = alternatives[at];
        if let Some(set) = elided(alternatives, at) {
            return vec![self.class(set, node.range(), written)];
        }
        let elements = node
            .elements()
            .filter(|it| !matches!(it.kind(), SyntaxKind::Comma | SyntaxKind::Error));
        let mut parts = Vec::new();
        for element in elements {
            match element {
                Element::Token(remark) if remark.text.starts_with("!! ") && !parts.is_empty() => {
                    self.note(
                        remark.range,
                        "This restriction is in prose, so it is left out.".to_owned(),
                    );
                }
                _ => parts.push(self.operand(element, written)),
            }
        }
        parts
    }

    fn operand(&mut self, element: Element<'a>, written: ProductionId) -> Part {
        let range = element.range();
        let is_class = match element {
            Element::Token(token) => {
                token.kind == SyntaxKind::Characters && character(token).is_none()
            }
            Element::Node(node) => node.kind() == SyntaxKind::Between,
        };
        match element {
            _ if is_class => match listed(element) {
                Ok(set) => self.class(set, range, written),
                Err(message) => {
                    self.collector.problems.push(Diagnostic::new(
                        Code::SyntaxError,
                        range,
                        message,
                    ));
                    self.opaque(range, written)
                }
            },
            Element::Node(node) => self.operator(node, written),
            Element::Token(token)
                if matches!(token.kind, SyntaxKind::Prose | SyntaxKind::Ellipsis) =>
            {
                let part = self.opaque(range, written);
                let name = code(&self.opaque_name(range, written));
                self.note(range, format!("This is prose, so it is read as one token, {name}, which overlaps with no other."));
                part
            }
            Element::Token(token)
                if token.kind == SyntaxKind::Empty
                    || EMPTY_NAMES.contains(&token.text) && !self.rules.defines(token) =>
            {
                part(PartKind::Empty, range, None)
            }
            Element::Token(token) => {
                let key = self.key(token);
                self.collector.symbol_part(key, token)
            }
        }
    }

    /// Prose that is the whole right side of a rule is named after that rule.
    fn opaque_name(&self, range: TextRange, written: ProductionId) -> String {
        let source = &self.collector.source;
        let rule = source.alternatives.get(written).map_or(source.rules.len() - 1, |it| it.rule);
        let own = self.quotations[written].of(range);
        let quotation = &self.quotations[written];
        let name = self.text[source.rules[rule].name].trim_matches(['<', '>']);
        // A name of one letter would stand for that character.
        let is_whole = own == quotation.text && self.has_one_alternative[rule];
        if is_whole && Characters::named(name).is_none() { name.to_owned() } else { shortened(own) }
    }

    /// A token for text whose words are not known.
    pub fn opaque(&mut self, range: TextRange, written: ProductionId) -> Part {
        let key = self.unwritten_token(&self.opaque_name(range, written), range);
        part(PartKind::Symbol, range, Some(key))
    }

    fn unwritten_token(&mut self, name: &str, range: TextRange) -> Key {
        let key = self.collector.intern(Space::Quoted, name, range.start());
        let symbol = &mut self.collector.symbols[key];
        if std::mem::replace(&mut symbol.class, Class::Token) == Class::Unknown {
            symbol.source.origin = Origin::Invented;
        }
        key
    }

    fn invent(&mut self, kind: OperatorKind, range: TextRange, written: ProductionId) -> Invented {
        let mut name = shortened(self.quotations[written].of(range));
        if kind == OperatorKind::More {
            let operand = name.trim_end_matches(['+', '-', '.', '…', ' ']);
            name = if operand.ends_with('}') { operand.to_owned() } else { format!("{operand}*") };
        }
        Invented { key: self.collector.invent(&name, range.start()), kind, range, written }
    }

    fn class(&mut self, set: Characters, range: TextRange, written: ProductionId) -> Part {
        let class = self.invent(OperatorKind::Class, range, written);
        self.classes.push(CharacterClass { operator: class, members: set });
        part(PartKind::Symbol, range, Some(class.key))
    }

    fn operator(&mut self, node: Node<'a>, written: ProductionId) -> Part {
        let kind = match node.kind() {
            SyntaxKind::Optional => OperatorKind::Optional,
            SyntaxKind::ZeroOrMore => OperatorKind::ZeroOrMore,
            SyntaxKind::OneOrMore => OperatorKind::OneOrMore,
            SyntaxKind::Times => OperatorKind::Times,
            SyntaxKind::Exception => match self.exception(node, written) {
                Some(exact) => return exact,
                None => OperatorKind::Exception,
            },
            _ => OperatorKind::Group,
        };
        let operator = self.invent(kind, node.range(), written);
        self.pending.push_back((operator, node));
        part(PartKind::Symbol, node.range(), Some(operator.key))
    }

    /// Context-free languages are not closed under difference, but sets of characters are.
    fn exception(&mut self, node: Node<'a>, written: ProductionId) -> Option<Part> {
        let set = self.rules.characters(Element::Node(node), 0).filter(|it| it.count() > 0);
        let kept = operands(node).next()?.range();
        let message = match set {
            Some(_) => {
                "Both sides of this exception are sets of characters, so it is read exactly."
                    .to_owned()
            }
            None => format!(
                "This exception is read as {} alone. So the grammar derives the excepted words too, and they may cause conflicts.",
                code(&shortened(self.quotations[written].of(kept)))
            ),
        };
        if self.note(node.range(), message) {
            // The names that the model leaves out are uses all the same.
            self.collector.open_declaration("", Directive::Exception, node.range());
            node.for_each_token(&mut |token| {
                if is_name(token.kind) && (set.is_some() || !kept.contains_range(token.range)) {
                    let key = self.key(token);
                    self.collector.mention(key, token, None);
                }
            });
        }
        Some(self.class(set?, node.range(), written))
    }

    fn add(
        &mut self,
        operator: Invented,
        opener: TextRange,
        range: TextRange,
        parts: &[Part],
    ) -> Result<(), GaveUp> {
        let rule = self.collector.source.alternatives[operator.written].rule;
        self.collector.inner_alternative(operator.key, rule, opener, range, parts);
        self.inner.push(operator);
        self.budget.spend(1 + parts.len())
    }

    /// An alternative that the operator itself stands for.
    fn add_implied(&mut self, operator: Invented, symbols: &[Part]) -> Result<(), GaveUp> {
        let parts: Vec<_> =
            symbols.iter().map(|&it| Part { kind: PartKind::Implied, ..it }).collect();
        self.add(operator, operator.range, TextRange::empty(operator.range.end()), &parts)
    }

    /// Gives an operator its alternatives.
    pub fn expand(&mut self, operator: Invented, node: Node<'a>) -> Result<(), GaveUp> {
        let Invented { kind, range, written, .. } = operator;
        let round = (kind == OperatorKind::ZeroOrMore)
            .then(|| part(PartKind::Implied, range, Some(operator.key)));
        let alternatives: Vec<_> =
            node.nodes().filter(|it| it.kind() == SyntaxKind::Alternative).collect();
        let openers =
            node.tokens().filter(|it| matches!(it.kind, SyntaxKind::Opener | SyntaxKind::Bar));
        for (at, opener) in openers.enumerate() {
            let mut parts = self.parts(&alternatives, at, written);
            parts.extend(round);
            self.add(operator, opener.range, alternatives[at].range(), &parts)?;
        }
        if alternatives.is_empty() {
            self.expand_operand(operator, node, round)?;
        }
        match kind {
            OperatorKind::Optional | OperatorKind::ZeroOrMore => self.add_implied(operator, &[]),
            _ => Ok(()),
        }
    }

    /// For an operator without brackets, as in `a+` or `3 * a`. `round` is the symbol with which a
    /// repetition goes on.
    fn expand_operand(
        &mut self,
        operator: Invented,
        node: Node<'a>,
        round: Option<Part>,
    ) -> Result<(), GaveUp> {
        let Invented { kind, range, written, .. } = operator;
        let mut operands = operands(node);
        let number = if kind == OperatorKind::Times { operands.next() } else { None };
        let count = number.map_or(1, |it| self.text[it.range()].parse().unwrap_or(usize::MAX));
        let Some(operand) = operands.next() else { return Ok(()) };
        self.budget.spend(count)?;
        let mut parts: Vec<_> = (0..count).map(|_| self.operand(operand, written)).collect();
        for copy in parts.iter_mut().skip(1) {
            copy.kind = PartKind::Implied;
        }
        parts.retain(|it| it.symbol.is_some());
        let more = (kind == OperatorKind::OneOrMore)
            .then(|| self.invent(OperatorKind::More, range, written));
        parts.extend(round.or(more.map(|it| part(PartKind::Implied, range, Some(it.key)))));
        self.add(operator, TextRange::empty(range.start()), operand.range(), &parts)?;
        if let Some(more) = more {
            self.add_implied(more, &parts)?;
            self.add_implied(more, &[])?;
        }
        Ok(())
    }

    /// Gives each class its tokens. Returns the names of all that stand for characters.
    pub fn expand_classes(&mut self) -> Result<IndexMap<String, Characters>, GaveUp> {
        let tokens = self.collector.symbols.iter().filter(|it| it.class == Class::Token);
        let singles: IndexMap<_, _> = tokens
            .filter_map(|it| Some((it.name.to_string(), Characters::named(&it.name)?)))
            .collect();
        let classes = std::mem::take(&mut self.classes);
        let sets: Vec<_> = classes.iter().map(|class| &class.members).collect();
        let tokens = characters::tokens(&sets, singles.values().copied(), &mut self.budget)?;
        let mut members = vec![Vec::new(); classes.len()];
        for token in &tokens {
            let first_class = classes[token.classes[0]].operator;
            let key = self.unwritten_token(&token.characters.name(), first_class.range);
            for &class in &token.classes {
                members[class].push(key);
            }
        }
        for (&CharacterClass { operator, .. }, members) in classes.iter().zip(members) {
            for member in members {
                self.add_implied(
                    operator,
                    &[part(PartKind::Implied, operator.range, Some(member))],
                )?;
            }
        }
        let singles = singles.into_iter().map(|(name, it)| (name, Characters::between(it, it)));
        let of_classes = tokens.into_iter().map(|it| (it.characters.name(), it.characters));
        Ok(singles.chain(of_classes).collect())
    }
}
