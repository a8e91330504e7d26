//! The lines of `buchi` and `muller` blocks.

use std::ops::Range;

use super::lexer::{Mode, lex};
use crate::builder::Builder;

pub(super) fn line(_keyword: &str, text: &str, range: Range<usize>, builder: &mut Builder) {
    builder.node(crate::SyntaxKind::Transition, &lex(text, range, Mode::Automaton, true));
}
