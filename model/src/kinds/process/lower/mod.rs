//! Lowers `lts`, `bpa` and `bpp` blocks.

mod equations;
pub(super) mod lts;

use automata::process::Composition;
use grammar_syntax::native::name_of;
use grammar_syntax::{Node, SyntaxKind, Token, ast};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use crate::diagnostic::Severity;
use crate::document::Document;
use crate::outline::{Heading, Mention, NameKind};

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
    let lines = block.nodes().filter(|it| it.kind() != SyntaxKind::Error);
    let lines: Vec<Vec<_>> = lines.map(|it| it.tokens().collect()).collect();
    let earlier = document.problems.len();
    let problems = &mut document.problems;
    let mut lowered = match composition {
        None => lts::lower(&lines, heading),
        Some(composition) => equations::lower(&lines, composition, heading, problems),
    };
    lowered.source.is_partial = lines.len() < block.nodes().count()
        || problems[earlier..].iter().any(|it| it.severity == Severity::Error);
    document.machines.push(lowered);
}

/// Numbers states or actions as they come.
#[derive(Default)]
struct Names(IndexSet<SmolStr, FxBuildHasher>);

impl Names {
    fn mention(&mut self, kind: NameKind, token: Token, mentions: &mut Vec<Mention>) -> usize {
        // An action may have the empty name, though elsewhere two quotes stand for ε.
        let is_empty = matches!(token.text, "''" | "\"\"");
        let name = if is_empty { SmolStr::default() } else { name_of(token).into() };
        let number = self.0.insert_full(name.clone()).0;
        mentions.push(Mention { kind, number, name, range: token.range, defines: false });
        number
    }
}
