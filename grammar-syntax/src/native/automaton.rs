//! The lines of `dfa` and `nfa` blocks.

use std::ops::Range;

use super::lexer::{Mode, lex};
use crate::SyntaxKind::*;
use crate::builder::{Builder, Lexeme};

pub(super) fn line(text: &str, range: Range<usize>, builder: &mut Builder) {
    let mut lexemes = lex(text, range, Mode::Automaton, true);
    let names = |part: &[Lexeme]| part.iter().filter(|lexeme| lexeme.kind != Comma).count();
    let opens_set = |it: &Lexeme| {
        it.kind == Word && text[it.range].starts_with('{') && it.range.len() > 1.into()
    };
    let is_alphabet =
        &text[lexemes[0].range] == "alphabet" && lexemes.iter().all(|it| it.kind != Arrow);
    let has_braced_list =
        lexemes.iter().any(|it| opens_set(it) && (is_alphabet || text[it.range].contains(", ")));
    let message = match lexemes.iter().position(|lexeme| lexeme.kind == Arrow) {
        _ if has_braced_list => {
            "Lists take no braces. Without blanks, `{p,q}` is the name of one state."
        }
        None if ["alphabet", "states", "start", "final"].contains(&&text[lexemes[0].range]) => {
            lexemes[0].kind = Keyword;
            return builder.node(Declaration, &lexemes);
        }
        None => {
            "Expected `alphabet`, `states`, `start`, `final` or a transition such as `p a -> q`."
        }
        Some(arrow) if names(&lexemes[..arrow]) < 2 => {
            "A transition needs a state and an input before its arrow. Write `ε` for no input."
        }
        Some(arrow) if names(&lexemes[arrow + 1..]) == 0 => {
            "A transition needs a state after its arrow."
        }
        Some(_) => return builder.node(Transition, &lexemes),
    };
    builder.reject(&lexemes, message);
}
