//! The declarations of a file, as they are written.

use grammar_syntax::yacc::canonical_directive;
use grammar_syntax::{Element, Node, SyntaxKind, TextRange, Token, ast};

pub struct WrittenDirective<'a> {
    /// The modern spelling, without `%`.
    pub name: String,
    pub keyword: Token<'a>,
    pub arguments: Vec<Token<'a>>,
    pub range: TextRange,
    pub is_among_rules: bool,
    pub has_semicolon: bool,
}

/// In the order of [`crate::grammar::source_map::GrammarSource::declarations`].
pub(super) fn all(root: Node<'_>) -> Vec<WrittenDirective<'_>> {
    let mut directives = Vec::new();
    let mut is_among_rules = false;
    let mut elements = root.elements().peekable();
    while let Some(element) = elements.next() {
        is_among_rules |= element.kind() == SyntaxKind::Separator;
        let Element::Node(node) = element else { continue };
        if node.kind() == SyntaxKind::Declaration
            && let Some(declaration) = ast::Declaration::of(node)
        {
            directives.push(WrittenDirective {
                name: canonical_directive(declaration.keyword.text),
                keyword: declaration.keyword,
                arguments: declaration.arguments().collect(),
                range: node.range(),
                is_among_rules,
                has_semicolon: elements.peek().is_some_and(|it| it.kind() == SyntaxKind::Semicolon),
            });
        }
    }
    directives
}

pub(super) fn named<'d, 'a>(
    directives: &'d [WrittenDirective<'a>],
    name: &'d str,
) -> impl Iterator<Item = &'d WrittenDirective<'a>> {
    directives.iter().filter(move |it| it.name == name)
}

impl<'a> WrittenDirective<'a> {
    pub fn argument(&self, kind: SyntaxKind) -> Option<Token<'a>> {
        self.arguments.iter().copied().find(|it| it.kind == kind)
    }

    /// Its string, without the quotes.
    pub fn string(&self) -> Option<&'a str> {
        self.argument(SyntaxKind::String).map(|it| it.text.trim_matches('"'))
    }
}
