//! Lowers `lts`, `bpa` and `bpp` blocks.

mod equations;
pub(super) mod lts;

use automata::process::Composition;
use grammar_syntax::native::name_of;
use grammar_syntax::{Node, SyntaxKind, Token, ast};
use smol_str::SmolStr;

use crate::diagnostic::Severity;
use crate::document::Document;
use crate::outline::Heading;

pub(super) fn lts(block: ast::Definition, heading: Heading, document: &mut Document) {
    lower(block.node, None, heading, document);
}

pub(super) fn bpa(block: ast::Definition, heading: Heading, document: &mut Document) {
    lower(block.node, Some(Composition::Sequential), heading, document);
}

pub(super) fn bpp(block: ast::Definition, heading: Heading, document: &mut Document) {
    lower(block.node, Some(Composition::Parallel), heading, document);
}

/// A transition system has no composition.
fn lower(block: Node, composition: Option<Composition>, heading: Heading, document: &mut Document) {
    let is_unread = |line: &Node| line.kind() == SyntaxKind::Error;
    let earlier = document.problems.len();
    let problems = &mut document.problems;
    let mut lowered = match composition {
        None => lts::lower(block, heading),
        Some(composition) => {
            let lines = block.nodes().filter(|line| !is_unread(line));
            let lines: Vec<Vec<_>> = lines.map(|line| line.tokens().collect()).collect();
            equations::lower(&lines, composition, heading, problems)
        }
    };
    lowered.source.is_partial = block.nodes().any(|line| is_unread(&line))
        || problems[earlier..].iter().any(|it| it.severity == Severity::Error);
    document.machines.push(lowered);
}

/// Of a state or an action. It may be empty, though elsewhere two quotes stand for ε.
fn name(token: Token) -> SmolStr {
    let is_empty = matches!(token.text, "''" | "\"\"");
    if is_empty { SmolStr::default() } else { name_of(token).into() }
}
