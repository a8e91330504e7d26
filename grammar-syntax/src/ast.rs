//! Typed views of the nodes that the dialects of grammars and automata share.
//!
//! People type half a rule at a time, so whatever may be missing is an `Option`.

use crate::{Element, Node, SyntaxKind, TextRange, Token};

/// A left side, and the alternatives that follow it.
#[derive(Clone, Copy, Debug)]
pub struct Rule<'a>(Node<'a>);

#[derive(Clone, Copy, Debug)]
pub struct Alternative<'a> {
    /// The arrow or the bar before it.
    pub opener: TextRange,
    pub node: Node<'a>,
}

/// A directive or a keyword with its arguments, such as `%left + -` or `start p`. Inside an
/// alternative, such as `%prec X`, it is called an annotation.
#[derive(Clone, Copy, Debug)]
pub struct Declaration<'a> {
    pub keyword: Token<'a>,
    node: Node<'a>,
}

/// A line of an automaton, such as `p a, b -> q`. Its commas are left out.
#[derive(Clone, Debug)]
pub struct Transition<'a> {
    pub source: Token<'a>,
    /// What stands between the source and the arrow.
    pub inputs: Vec<Token<'a>>,
    /// What follows the arrow.
    pub targets: Vec<Token<'a>>,
    pub range: TextRange,
}

/// What begins with a keyword at the top level of a native file: a block such as `dfa M { … }`,
/// or a statement such as `regex R = a*` or `assert M is empty`.
#[derive(Clone, Copy, Debug)]
pub struct Definition<'a> {
    pub keyword: Token<'a>,
    pub node: Node<'a>,
}

/// A child of a file or of a block that could be read.
#[derive(Clone, Debug)]
pub enum Item<'a> {
    Declaration(Declaration<'a>),
    Rule(Rule<'a>),
    Transition(Transition<'a>),
    Definition(Definition<'a>),
}

impl<'a> Node<'a> {
    /// In the order of the text.
    pub fn items(self) -> impl Iterator<Item = Item<'a>> {
        self.nodes().filter_map(|node| match node.kind() {
            SyntaxKind::Declaration => Declaration::of(node).map(Item::Declaration),
            SyntaxKind::Rule => Some(Item::Rule(Rule(node))),
            SyntaxKind::Transition => Transition::of(node).map(Item::Transition),
            _ => Definition::of(node).map(Item::Definition),
        })
    }

    pub fn rules(self) -> impl Iterator<Item = Rule<'a>> {
        self.nodes_of_kind(SyntaxKind::Rule).map(Rule)
    }

    pub fn declarations(self) -> impl Iterator<Item = Declaration<'a>> {
        self.nodes_of_kind(SyntaxKind::Declaration).filter_map(Declaration::of)
    }

    pub fn transitions(self) -> impl Iterator<Item = Transition<'a>> {
        self.nodes_of_kind(SyntaxKind::Transition).filter_map(Transition::of)
    }

    pub fn definitions(self) -> impl Iterator<Item = Definition<'a>> {
        self.nodes().filter_map(Definition::of)
    }

    fn nodes_of_kind(self, kind: SyntaxKind) -> impl Iterator<Item = Node<'a>> {
        self.nodes().filter(move |node| node.kind() == kind)
    }
}

fn is_not_comma(token: &Token) -> bool {
    token.kind != SyntaxKind::Comma
}

impl<'a> Rule<'a> {
    pub(crate) fn of(element: Element<'a>) -> Option<Self> {
        match element {
            Element::Node(node) if node.kind() == SyntaxKind::Rule => Some(Rule(node)),
            _ => None,
        }
    }

    pub fn range(self) -> TextRange {
        self.0.range()
    }

    /// The first symbol of the left side. A specification may put a number before it.
    pub fn name(self) -> Option<Token<'a>> {
        self.left_side().next()
    }

    /// The symbols before the arrow. Only in a general grammar are there several.
    pub fn left_side(self) -> impl Iterator<Item = Token<'a>> {
        self.head().filter(|token| token.kind != SyntaxKind::Label)
    }

    /// Yacc's `[name]`, or the number of a production in a specification.
    pub fn label(self) -> Option<Token<'a>> {
        self.head().find(|token| token.kind == SyntaxKind::Label)
    }

    pub fn bars(self) -> impl Iterator<Item = Token<'a>> {
        self.0.tokens().filter(|token| token.kind == SyntaxKind::Bar)
    }

    pub fn alternatives(self) -> impl Iterator<Item = Alternative<'a>> {
        let mut opener = self.range();
        self.0.elements().filter_map(move |element| match element {
            Element::Node(node) => Some(Alternative { opener, node }),
            Element::Token(token) => {
                opener = token.range;
                None
            }
        })
    }

    /// Visits every token of the rule, blanks and comments too.
    pub fn for_each_token(self, visit: &mut impl FnMut(Token<'a>)) {
        self.0.for_each_token(visit);
    }

    fn head(self) -> impl Iterator<Item = Token<'a>> {
        self.0.tokens().take_while(|token| token.kind != SyntaxKind::Arrow)
    }
}

impl<'a> Declaration<'a> {
    /// Of a declaration, or of an annotation.
    pub fn of(node: Node<'a>) -> Option<Self> {
        Some(Declaration { keyword: node.tokens().next()?, node })
    }

    pub fn range(self) -> TextRange {
        self.node.range()
    }

    /// What follows the keyword, without commas.
    pub fn arguments(self) -> impl Iterator<Item = Token<'a>> {
        self.node.tokens().skip(1).filter(is_not_comma)
    }
}

impl<'a> Transition<'a> {
    fn of(node: Node<'a>) -> Option<Self> {
        let mut tokens = node.tokens().filter(is_not_comma);
        let source = tokens.next()?;
        let inputs = tokens.by_ref().take_while(|token| token.kind != SyntaxKind::Arrow).collect();
        Some(Transition { source, inputs, targets: tokens.collect(), range: node.range() })
    }
}

impl<'a> Definition<'a> {
    fn of(node: Node<'a>) -> Option<Self> {
        let is_definition = matches!(node.kind(), SyntaxKind::Block | SyntaxKind::Statement);
        let keyword = node.tokens().next().filter(|_| is_definition)?;
        Some(Definition { keyword, node })
    }

    pub fn name(self) -> Option<Token<'a>> {
        self.node.tokens().nth(1).filter(|token| token.kind == SyntaxKind::Word)
    }

    /// The rest of a statement, which has a reader of its own.
    pub fn text(self) -> Option<Token<'a>> {
        self.node.tokens().find(|token| token.kind == SyntaxKind::Text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ebnf, native, yacc};

    fn texts<'a>(tokens: impl IntoIterator<Item = Token<'a>>) -> Vec<&'a str> {
        tokens.into_iter().map(|token| token.text).collect()
    }

    #[test]
    fn a_rule_has_the_same_parts_in_every_dialect() {
        let cases = [
            ("s -> a | b", native::parse as fn(&str) -> _, None),
            ("%%\ns[own]: a | b ;", yacc::parse, Some("[own]")),
            ("[1] s ::= a | b", |text| ebnf::parse(text, None), Some("[1]")),
        ];
        for (text, parse, label) in cases {
            let parse = parse(text);
            let rule = parse.root().rules().next().unwrap();
            assert_eq!(texts(rule.left_side()), ["s"]);
            assert_eq!(rule.label().map(|token| token.text), label);
            let last = rule.alternatives().last().unwrap();
            assert_eq!([&text[last.opener], &text[last.node.range()]], ["|", "b"]);
        }
    }

    #[test]
    fn the_lines_of_an_automaton_lose_their_commas() {
        let parse = native::parse("nfa N {\n  start p, q\n  p a, b -> q, r\n}");
        let block = parse.root().definitions().next().unwrap();
        assert_eq!(texts([block.keyword, block.name().unwrap()]), ["nfa", "N"]);
        assert_eq!(texts(block.node.declarations().flat_map(Declaration::arguments)), ["p", "q"]);
        let transition = block.node.transitions().next().unwrap();
        assert_eq!([texts(transition.inputs), texts(transition.targets)], [["a", "b"], ["q", "r"]]);
    }
}
