//! Finds signs that mean something else in textbooks, Lex or LaTeX than they do here.

use std::collections::BTreeSet;

use rowan::{TextRange, TextSize};

use super::tokens::{Kind, RegexToken};
use super::{Item, spell_symbol};
use crate::prefix_length;

/// Text that is read one way, and may have been meant in another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    pub range: TextRange,
    /// It is about a `+` that may be a union.
    pub is_plus: bool,
    pub message: &'static str,
    pub readings: [Meaning; 2],
}

/// One thing that the author may have meant, as a fix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Meaning {
    pub title: &'static str,
    /// It replaces the range of the doubt.
    pub text: String,
}

fn meaning(title: &'static str, text: impl Into<String>) -> Meaning {
    Meaning { title, text: text.into() }
}

/// Books that write a union as `+` have no classes or escapes, so beside those it is not one.
pub(super) fn plus(text: &str, around: &[RegexToken]) -> Option<Doubt> {
    let is_textbook = |token: &RegexToken| {
        !matches!(token.kind, Kind::Operand(Item::Class(_))) && !text[token.range].starts_with('\\')
    };
    let is_followed_closely = around[1].range.end() == around[2].range.start();
    (is_followed_closely && around.iter().all(is_textbook)).then(|| Doubt {
        range: TextRange::new(around[0].range.end(), around[1].range.end()),
        is_plus: true,
        message: "This `+` is read as \"one or more\", but in many textbooks it is a union.",
        readings: [meaning("Make it a union", " + "), meaning("Make it \"one or more\"", "+ ")],
    })
}

/// In Lex, `"if"` is a literal. Here the quotes are characters, as in `"[^"]*"`.
pub(super) fn quotes(text: &str, tokens: &[RegexToken]) -> Vec<Doubt> {
    let quotes: Vec<_> = tokens.iter().map(|it| it.range).filter(|&it| &text[it] == "\"").collect();
    let doubts = quotes.chunks_exact(2).filter_map(|pair| {
        let inside = &text[TextRange::new(pair[0].end(), pair[1].start())];
        let is_literal = !inside.is_empty() && !inside.contains(|it| "[().\\|'".contains(it));
        is_literal.then(|| Doubt {
            range: pair[0].cover(pair[1]),
            is_plus: false,
            message: "These double quotes are read as characters to match. Single quotes make a literal.",
            readings: [
                meaning("Make it a literal", format!("'{inside}'")),
                meaning("Match the quotes too", format!("\\\"{inside}\\\"")),
            ],
        })
    });
    doubts.collect()
}

/// LaTeX raises with a caret: `a^*`, `a^+`, `a^3`, `a^{3}`.
pub(super) fn carets(text: &str, tokens: &[RegexToken]) -> Vec<Doubt> {
    let carets = (1..tokens.len()).filter(|&at| {
        &text[tokens[at].range] == "^"
            && matches!(tokens[at - 1].kind, Kind::Operand(_) | Kind::Close)
    });
    let doubts = carets.filter_map(|at| {
        let caret = tokens[at].range;
        let next = tokens.get(at + 1)?;
        let rest = &text[caret.end().into()..];
        let digits = &rest[..prefix_length(rest, |it| it.is_ascii_digit())];
        let is_raised =
            matches!(next.kind, Kind::Plus | Kind::Repeat(..)) && next.range.start() == caret.end();
        (is_raised || !digits.is_empty()).then(|| Doubt {
            range: TextRange::at(caret.start(), caret.len() + TextSize::of(digits)),
            is_plus: false,
            message: "This `^` is read as a symbol. A repetition needs none: `a*`, `a+`, `a{3}`.",
            readings: [
                meaning(
                    "Make it a repetition",
                    if is_raised { String::new() } else { format!("{{{digits}}}") },
                ),
                meaning("Keep the symbol", format!("\\^{digits}")),
            ],
        })
    });
    doubts.collect()
}

/// In books, `Σ` is any letter.
pub(super) fn sigmas(text: &str, tokens: &[RegexToken]) -> Vec<Doubt> {
    const MOST_LETTERS: usize = 64;
    let (sigmas, others): (Vec<_>, Vec<_>) = tokens.iter().partition(|it| &text[it.range] == "Σ");
    let letters = others.iter().filter_map(|it| match &it.kind {
        Kind::Operand(Item::Symbol(name)) if &text[it.range] != "^" => Some(spell_symbol(name)),
        Kind::Operand(Item::Class(_)) => Some(text[it.range].to_owned()),
        _ => None,
    });
    let letters = Vec::from_iter(BTreeSet::from_iter(letters).into_iter().take(MOST_LETTERS));
    let any = if letters.is_empty() { "a|b".to_owned() } else { letters.join("|") };
    let doubts = sigmas.iter().map(|it| Doubt {
        range: it.range,
        is_plus: false,
        message: "`Σ` is read as one symbol, not as the alphabet. List its letters, as in `(a|b)`.",
        readings: [
            meaning("List the letters", format!("({any})")),
            meaning("Keep the symbol", "\\Σ"),
        ],
    });
    doubts.collect()
}
