//! Borrowed views of a rowan tree. Unlike rowan's cursors they allocate nothing and lend out
//! their text for as long as the tree lives.

use rowan::{GreenNode, GreenNodeData, NodeOrToken, TextRange, TextSize};

use crate::SyntaxKind;
use crate::host_language::HostLanguage;
use crate::notation::Reading;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub range: TextRange,
    pub message: String,
    pub kind: ErrorKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Malformed,
    /// The text is understood all the same.
    Warning,
    /// The text may be right, but it nests more deeply than is read.
    TooDeep,
    /// The text uses a part of its format that is not read.
    Unsupported,
}

/// For expressions and process terms, which are evaluated by recursion.
pub(crate) const DEEPEST_TERM: usize = 50;

impl SyntaxError {
    pub(crate) fn new(range: TextRange, message: impl Into<String>) -> Self {
        SyntaxError { range, message: message.into(), kind: ErrorKind::Malformed }
    }

    pub(crate) fn too_deep(range: TextRange) -> Self {
        let message = format!(
            "Brackets can nest only {DEEPEST_TERM} deep here. Give an inner part a name of its own."
        );
        SyntaxError { range, message, kind: ErrorKind::TooDeep }
    }

    pub(crate) fn with_kind(self, kind: ErrorKind) -> Self {
        SyntaxError { kind, ..self }
    }

    pub fn is_warning(&self) -> bool {
        self.kind == ErrorKind::Warning
    }
}

#[derive(Debug)]
pub struct Parse {
    pub(crate) green: GreenNode,
    pub errors: Vec<SyntaxError>,
    /// For BNF and EBNF.
    pub reading: Option<Reading>,
    /// For Yacc.
    pub host_language: HostLanguage,
}

impl Parse {
    pub fn has_same_tree(&self, other: &Parse) -> bool {
        self.green == other.green
    }

    pub fn root(&self) -> Node<'_> {
        Node { green: &self.green, start: TextSize::new(0) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: SyntaxKind,
    pub text: &'a str,
    pub range: TextRange,
}

#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    green: &'a GreenNodeData,
    start: TextSize,
}

#[derive(Clone, Copy, Debug)]
pub enum Element<'a> {
    Node(Node<'a>),
    Token(Token<'a>),
}

impl Element<'_> {
    pub fn kind(self) -> SyntaxKind {
        match self {
            Element::Node(node) => node.kind(),
            Element::Token(token) => token.kind,
        }
    }

    pub fn range(self) -> TextRange {
        match self {
            Element::Node(node) => node.range(),
            Element::Token(token) => token.range,
        }
    }
}

impl<'a> Node<'a> {
    pub fn kind(self) -> SyntaxKind {
        SyntaxKind::from_raw(self.green.kind())
    }

    /// It neither begins nor ends with blanks or comments, unless this is the root.
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    /// Whether the two are one piece of memory, as after a reparse that left this node alone.
    pub(crate) fn is_shared_with(self, other: Node) -> bool {
        std::ptr::eq(self.green, other.green)
    }

    /// The children, without blanks and comments.
    pub fn elements(self) -> impl Iterator<Item = Element<'a>> {
        self.children().filter(|it| !matches!(it, Element::Token(token) if token.kind.is_trivia()))
    }

    pub fn nodes(self) -> impl Iterator<Item = Node<'a>> {
        self.children()
            .filter_map(|it| if let Element::Node(node) = it { Some(node) } else { None })
    }

    /// The tokens among [`Node::elements`].
    pub fn tokens(self) -> impl Iterator<Item = Token<'a>> {
        self.elements()
            .filter_map(|it| if let Element::Token(token) = it { Some(token) } else { None })
    }

    /// Visits every token below, blanks and comments too. Every reader bounds the depth of its trees.
    pub fn for_each_token(self, visit: &mut impl FnMut(Token<'a>)) {
        for child in self.children() {
            match child {
                Element::Node(node) => node.for_each_token(visit),
                Element::Token(token) => visit(token),
            }
        }
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Element<'a>> {
        let mut end = self.start;
        self.green.children().map(move |child| {
            let start = end;
            end += child.text_len();
            match child {
                NodeOrToken::Node(green) => Element::Node(Node { green, start }),
                NodeOrToken::Token(green) => Element::Token(Token {
                    kind: SyntaxKind::from_raw(green.kind()),
                    text: green.text(),
                    range: TextRange::new(start, end),
                }),
            }
        })
    }
}
