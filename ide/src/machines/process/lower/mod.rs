//! Lowers `lts`, `bpa` and `bpp` blocks, and Aldebaran files.

mod aldebaran;
mod equations;
mod lts;

use automata::process::{Composition, Step};
use grammar_syntax::native::unquote;
use grammar_syntax::{Node, SyntaxKind, TextRange, Token};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

pub(crate) use self::aldebaran::lower_file;
use crate::lower::{Document, Heading};
use crate::machines::Mention;
use crate::{NameKind, Severity};

#[derive(Debug, Default)]
pub(crate) struct Source {
    /// Of a transition system, in the order of the text.
    pub(super) steps: Vec<(Step, TextRange)>,
    /// Something could not be read, so the model may lack summands.
    pub(super) is_partial: bool,
}

pub(crate) fn lower(block: Node, keyword: &str, heading: Heading, document: &mut Document) {
    let lines = block.nodes().filter(|it| it.kind() != SyntaxKind::Error);
    let lines: Vec<Vec<_>> = lines.map(|it| it.tokens().collect()).collect();
    let earlier = document.problems.len();
    let problems = &mut document.problems;
    let mut lowered = match keyword {
        "lts" => lts::lower(&lines, heading),
        "bpa" => equations::lower(&lines, Composition::Sequential, heading, problems),
        _ => equations::lower(&lines, Composition::Parallel, heading, problems),
    };
    lowered.source.is_partial = lines.len() < block.nodes().count()
        || problems[earlier..].iter().any(|it| it.severity == Severity::Error);
    document.machines.processes.push(lowered);
}

fn name(token: Token) -> SmolStr {
    let is_quoted = token.kind != SyntaxKind::Word && token.text.starts_with(['\'', '"']);
    if is_quoted { unquote(token.text).into() } else { token.text.into() }
}

/// Numbers states or actions as they come.
#[derive(Default)]
struct Names(IndexSet<SmolStr, FxBuildHasher>);

impl Names {
    fn mention(&mut self, kind: NameKind, token: Token, mentions: &mut Vec<Mention>) -> usize {
        let name = name(token);
        let number = self.0.insert_full(name.clone()).0;
        mentions.push(Mention { kind, number, name, range: token.range, defines: false });
        number
    }
}
