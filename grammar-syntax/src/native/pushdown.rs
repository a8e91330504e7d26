//! The lines of `pda` blocks.

use std::ops::Range;

use super::lexer::{Mode, lex};
use crate::builder::Builder;

pub(super) fn line(text: &str, range: Range<usize>, builder: &mut Builder) {
    builder.node(crate::SyntaxKind::Transition, &lex(text, range, Mode::Automaton, true));
}
