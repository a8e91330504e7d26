//! The lines of `pda` blocks. Commas only separate, as in the textbooks' `p, a, Z -> q, A Z`.

use std::ops::Range;

use super::lexer::{Mode, lex};
use crate::SyntaxKind::{self, *};
use crate::builder::Builder;

pub(super) fn line(text: &str, range: Range<usize>, builder: &mut Builder) {
    let mut lexemes = lex(text, range, Mode::Automaton, true);
    let names = lexemes.iter().filter(|it| it.kind != Comma);
    let names: Vec<_> = names.map(|it| Name { kind: it.kind, text: &text[it.range] }).collect();
    let read = match names.iter().position(|it| it.kind == Arrow) {
        Some(arrow) => transition(&names[..arrow], &names[arrow + 1..]).map(|()| (Transition, 0)),
        None => keyword_count(&names).map(|count| (Declaration, count)),
    };
    match read {
        Ok((kind, keywords)) => {
            let words = lexemes.iter_mut().filter(|it| it.kind != Comma);
            for word in words.take(keywords) {
                word.kind = Keyword;
            }
            builder.node(kind, &lexemes);
        }
        Err(message) => builder.reject(&lexemes, message),
    }
}

/// A token other than a comma.
struct Name<'a> {
    kind: SyntaxKind,
    text: &'a str,
}

fn transition(before: &[Name], after: &[Name]) -> Result<(), &'static str> {
    let opens_tuple = |name: &Name| name.text.trim_start_matches(['δ', '{']).starts_with('(');
    Err(match (before, after) {
        ([], _) | ([_], _) | ([Name { kind: Empty, .. }, ..], _) => {
            "A transition needs a state and an input before its arrow. Write `ε` for no input."
        }
        (_, [] | [Name { kind: Empty, .. }, ..]) => "A transition needs a state after its arrow.",
        ([source, ..], [target, ..]) if opens_tuple(source) || opens_tuple(target) => {
            "A transition takes no brackets: write `p a Z -> q A Z`."
        }
        _ if after.iter().any(|it| ["->", "→"].contains(&it.text)) => {
            "A transition has one arrow. Each needs a line of its own."
        }
        _ if after.iter().any(|it| it.kind == Word && it.text == "|") => {
            "Each choice needs a line of its own. If `|` is a stack symbol, quote it."
        }
        _ => return Ok(()),
    })
}

/// How many words at the front of a declaration are keywords.
fn keyword_count(names: &[Name]) -> Result<usize, &'static str> {
    let words: Vec<_> = names.iter().map(|it| it.text).collect();
    match words[..] {
        ["alphabet" | "states" | "start" | "final", ref list @ ..]
            if list.iter().any(|it| it.len() > 1 && it.starts_with('{') && it.contains(", ")) =>
        {
            Err("Lists take no braces. Without blanks, `{p,q}` is the name of one state.")
        }
        ["states" | "start" | "final", ..] if names.iter().any(|it| it.kind == Empty) => {
            Err("The empty word is no state. If a state has that name, quote it.")
        }
        ["alphabet" | "states" | "start" | "final", ..] | ["bottom", _] => Ok(1),
        ["bottom", ..] => Err("`bottom` takes one stack symbol."),
        ["accept", "by", "final" | "empty" | "both"]
        | ["accept", "by", "final", "state"]
        | ["accept", "by", "empty", "stack"] => Ok(words.len()),
        ["accept", ..] => Err("Expected `accept by final`, `accept by empty` or `accept by both`."),
        _ => Err(
            "Expected `start`, `final`, `bottom`, `accept by`, `alphabet`, `states` or a transition such as `p a Z -> q A Z`.",
        ),
    }
}
