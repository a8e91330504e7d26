//! Splits one line of the native notation into tokens.

use std::borrow::Cow;
use std::ops::Range;

use super::pasted;
use crate::SyntaxKind::{self, *};
use crate::builder::Lexeme;
use crate::yacc::quoted_end;
use crate::{Token, is_blank, prefix_length, span};

const ARROWS: [&str; 3] = ["->", "→", "::="];
const EMPTY_WORDS: [&str; 8] = ["ε", "ϵ", "λ", "eps", "epsilon", "%empty", "''", "\"\""];
const ANNOTATIONS: [&str; 3] = ["%prec", "%expect", "%expect-rr"];
/// Bounds the look-ahead for a closing bracket, which would make a long line quadratic.
const LONGEST_NAME: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Words,
    Compact,
    /// Commas separate, bars do not, and `{p,q}` is one name.
    Automaton,
}

/// What separates, besides blanks.
#[derive(Clone, Copy)]
struct Marks {
    arrows: &'static [&'static str],
    has_pasted_bars: bool,
}

/// Only the first arrow is one, and none is if `expects_arrow` is off. The rest are terminals.
pub(super) fn lex(text: &str, line: Range<usize>, mode: Mode, expects_arrow: bool) -> Vec<Lexeme> {
    let mut marks =
        Marks { arrows: if expects_arrow { &ARROWS } else { &[] }, has_pasted_bars: false };
    let written = &text[line.clone()];
    let proper = lex_with(text, line.clone(), mode, marks);
    let lacks = |kind| proper.iter().all(|it| it.kind != kind);
    let is_pasted = |arrow: &&str| written.trim_start().find(arrow).is_some_and(|at| at > 0);
    let has_pasted_arrow = expects_arrow && lacks(Arrow) && pasted::ARROWS.iter().any(is_pasted);
    marks.has_pasted_bars = lacks(Bar) && !written.is_ascii() && written.contains(pasted::BARS);
    if has_pasted_arrow {
        marks.arrows = &pasted::ARROWS;
    }
    if has_pasted_arrow || marks.has_pasted_bars {
        lex_with(text, line, mode, marks)
    } else {
        proper
    }
}

/// Whether `arrow` is one only because its line has no proper one.
pub(super) fn is_pasted_arrow(arrow: &str) -> bool {
    !ARROWS.contains(&arrow)
}

fn lex_with(text: &str, line: Range<usize>, mode: Mode, mut marks: Marks) -> Vec<Lexeme> {
    let mut lexemes: Vec<Lexeme> = Vec::new();
    let mut at = line.start;
    loop {
        at += prefix_length(&text[at..line.end], is_blank);
        let rest = &text[at..line.end];
        let is_heading = lexemes.is_empty()
            && (rest == "#" || rest.starts_with("# ") || rest.starts_with("#\t"));
        if rest.is_empty() || rest.starts_with("//") || is_heading {
            return lexemes;
        }
        let is_argument = lexemes.last().is_some_and(|last| last.kind == Directive);
        let (kind, length) = next(rest, if is_argument { Mode::Words } else { mode }, marks);
        if kind == Arrow {
            marks.arrows = &[];
        }
        lexemes.push(Lexeme { kind, range: span(at, at + length) });
        at += length;
    }
}

fn next(rest: &str, mode: Mode, marks: Marks) -> (SyntaxKind, usize) {
    if let Some(token) = delimiter(rest, mode, marks) {
        return token;
    }
    if let Some(length) = quoted_length(rest).or_else(|| pasted::quoted_length(rest)) {
        return (if rest[..length].chars().nth(2).is_none() { Empty } else { Quoted }, length);
    }
    if let Some(length) = enclosed_length(rest, '{', '}').filter(|_| mode == Mode::Automaton) {
        return (Word, length);
    }
    let ends_word = |at: usize, character: char| {
        is_blank(character)
            || rest[at..].starts_with("//")
            || delimiter(&rest[at..], mode, marks).is_some()
    };
    let longest = if mode == Mode::Compact { LONGEST_NAME } else { usize::MAX };
    let mut characters = rest.char_indices().skip(1);
    let end = characters.find(|&(at, character)| at > longest || ends_word(at, character));
    let mut word = &rest[..end.map_or(rest.len(), |(at, _)| at)];
    if mode != Mode::Automaton && ANNOTATIONS.contains(&word) {
        return (Directive, word.len());
    }
    if mode == Mode::Compact && !EMPTY_WORDS.contains(&word) {
        word = &word[..compact_length(word)];
    }
    (if EMPTY_WORDS.contains(&word) { Empty } else { Word }, word.len())
}

/// A token that needs no blanks around it.
fn delimiter(rest: &str, mode: Mode, marks: Marks) -> Option<(SyntaxKind, usize)> {
    match rest.as_bytes()[0] {
        b',' if mode == Mode::Automaton => Some((Comma, 1)),
        b'|' if mode != Mode::Automaton => Some((Bar, 1)),
        b'<' if mode != Mode::Automaton => Some((Angled, enclosed_length(rest, '<', '>')?)),
        0x80..
            if marks.has_pasted_bars
                && mode != Mode::Automaton
                && rest.starts_with(pasted::BARS) =>
        {
            Some((Bar, rest.chars().next()?.len_utf8()))
        }
        _ => marks.arrows.iter().find(|it| rest.starts_with(**it)).map(|it| (Arrow, it.len())),
    }
}

/// A name in brackets begins with a letter or digit, which tells it from `a < b > c`.
fn enclosed_length(rest: &str, opener: char, closer: char) -> Option<usize> {
    let inside = rest
        .strip_prefix(opener)
        .filter(|it| it.starts_with(|it: char| it.is_alphanumeric() || it == '_'))?;
    let (length, found) = inside
        .char_indices()
        .take(LONGEST_NAME)
        .find(|&(_, it)| [opener, closer, '|'].contains(&it))?;
    (found == closer && !inside[..length].ends_with([' ', '\t', '-'])).then_some(length + 2)
}

fn quoted_length(rest: &str) -> Option<usize> {
    let quote = rest.chars().next().filter(|it| matches!(it, '\'' | '"'))?;
    if rest.chars().take(3).eq([quote; 3]) {
        return Some(3);
    }
    // `'\'` is a backslash, unless another quote follows at once.
    if rest.chars().take(3).eq([quote, '\\', quote]) && !rest[3..].starts_with(quote) {
        return Some(3);
    }
    quoted_end(rest, 0, false)
}

/// The terminal that a quoted word names. A backslash escapes only the quote and itself.
pub fn unquote(written: &str) -> Cow<'_, str> {
    let mut characters = written.chars();
    let quote = characters.next().unwrap_or_default();
    characters.next_back();
    let quote = &written[..quote.len_utf8()];
    let inside = characters.as_str();
    if !inside.contains('\\') {
        return inside.into();
    }
    let pieces: Vec<_> =
        inside.split("\\\\").map(|piece| piece.replace(&format!("\\{quote}"), quote)).collect();
    pieces.join("\\").into()
}

/// The length of the first symbol of `word` under `%compact`.
fn compact_length(word: &str) -> usize {
    let first = word.chars().next().unwrap_or_default();
    let bracketed =
        enclosed_length(word, '[', ']').filter(|_| word[1..].starts_with(char::is_uppercase));
    let mut length = bracketed.unwrap_or(first.len_utf8());
    while first.is_alphabetic() || bracketed.is_some() {
        let rest = &word[length..];
        let opens_quote = |end: usize| end > 3 && !rest[..end].contains(char::is_uppercase);
        length += match rest.chars().next() {
            Some('\'') if quoted_length(rest).is_some_and(opens_quote) => {
                break;
            }
            Some(mark @ ('\'' | '′' | '″' | '’' | '₀'..='ₜ' | '\u{300}'..='\u{36f}')) => {
                mark.len_utf8()
            }
            Some('_') if rest[1..].starts_with(|it: char| it.is_ascii_digit()) => {
                1 + prefix_length(&rest[1..], |it| it.is_ascii_digit())
            }
            _ => break,
        };
    }
    length
}

/// The symbols that `word` would be under `%compact`.
pub fn split_compactly(word: &str) -> Vec<&str> {
    lex(word, 0..word.len(), Mode::Compact, false)
        .iter()
        .map(|lexeme| &word[lexeme.range])
        .collect()
}

/// Whether `name`, written without quotes, reads back as that one symbol anywhere in a rule.
pub fn is_one_word(name: &str, is_compact: bool) -> bool {
    let mode = if is_compact { Mode::Compact } else { Mode::Words };
    let is_plain = !name.starts_with(['\'', '"', '%']) || name == "%";
    is_plain && lexes_as_word(name, mode)
}

fn lexes_as_word(name: &str, mode: Mode) -> bool {
    let lexemes = lex(name, 0..name.len(), mode, true);
    matches!(lexemes[..], [Lexeme { kind: Word, range }] if range == span(0, name.len()))
}

/// A state, letter or stack symbol as a block of an automaton writes it: in quotes, unless it reads
/// back as itself without. Line breaks cannot be written, and become blanks.
pub fn automaton_name(name: &str) -> Cow<'_, str> {
    let is_plain = !name.starts_with(['\'', '"', '#', '%'])
        && name != "}"
        && !name.contains(char::is_whitespace)
        && (!name.starts_with('{') || enclosed_length(name, '{', '}') == Some(name.len()))
        && lexes_as_word(name, Mode::Automaton);
    if is_plain { name.into() } else { quoted(name).into() }
}

/// The tokens of a piece of an automaton's line, without its commas.
pub fn automaton_words(text: &str) -> Vec<Token<'_>> {
    let lexemes = lex(text, 0..text.len(), Mode::Automaton, false);
    let words = lexemes.into_iter().filter(|lexeme| lexeme.kind != Comma);
    words.map(|Lexeme { kind, range }| Token { kind, text: &text[range], range }).collect()
}

/// In single quotes, with blanks for line breaks.
pub(super) fn quoted(name: &str) -> std::string::String {
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'").replace(['\n', '\r'], " "))
}

/// The name that a word or a quoted string stands for.
pub fn name_of(token: Token<'_>) -> Cow<'_, str> {
    if token.kind == Quoted { unquote(token.text) } else { token.text.into() }
}
