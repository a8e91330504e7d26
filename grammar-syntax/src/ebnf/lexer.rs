//! Splits a text into tokens. Where terminals go unquoted, [`super::bare`] then tells which of the
//! signs are operators.

use super::scan::{self, closed_by, ends_symbol, window};
use crate::SyntaxKind::{self, *};
use crate::builder::Lexeme;
use crate::notation::Notation::{self, *};
use crate::{is_blank, line_end, prefix_length, span};

const DIRECTIVES: [&str; 4] = ["%start", "%token", "%parser", "%notation"];
const EMPTY_WORDS: [&str; 4] = ["ε", "ϵ", "λ", "%empty"];
const BARS: [char; 3] = ['|', '∣', '│'];

pub(super) struct Lexed {
    pub lexemes: Vec<Lexeme>,
    /// Where a comment begins that never ends.
    pub open_comment: Option<usize>,
}

struct Lexer<'a> {
    text: &'a str,
    notation: Notation,
    arrow: &'a str,
    at: usize,
    begins_line: bool,
    lexed: Lexed,
}

/// `arrow` is the one that the rules of `text` use.
pub(super) fn lex(text: &str, notation: Notation, arrow: &str) -> Lexed {
    let lexed = Lexed { lexemes: Vec::new(), open_comment: None };
    let mut lexer = Lexer { text, notation, arrow, at: 0, begins_line: true, lexed };
    loop {
        let blanks = &lexer.rest()[..prefix_length(lexer.rest(), is_blank)];
        lexer.begins_line |= blanks.contains(['\n', '\r']);
        lexer.at += blanks.len();
        if lexer.rest().is_empty() {
            return lexer.lexed;
        }
        match lexer.comment() {
            Some(length) => lexer.at += length,
            None => lexer.token(),
        }
    }
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn push(&mut self, kind: SyntaxKind, length: usize) {
        self.lexed.lexemes.push(Lexeme { kind, range: span(self.at, self.at + length) });
        self.at += length;
        self.begins_line = false;
    }

    fn comment(&mut self) -> Option<usize> {
        let rest = self.rest();
        let is_bare = self.notation.has_bare_terminals();
        if scan::opens_block_comment(rest) {
            // `(* | /)` chooses between two bare operators.
            if is_bare && !self.begins_line {
                let line = &rest[..line_end(window(rest), 0)];
                return scan::block_comment(line);
            }
            let length = scan::block_comment(rest);
            self.lexed.open_comment = length.is_none().then_some(self.at);
            return length.or(Some(rest.len()));
        }
        let is_at_margin = || {
            self.text[..self.at].chars().next_back().is_none_or(|it| "\n\r\u{feff}".contains(it))
        };
        let takes_line = match rest.as_bytes() {
            [b'/', b'/', ..] => true,
            [b'#', ..] => scan::code_point(rest).is_none() && (self.begins_line || !is_bare),
            [b';', b';', ..] | [b'-', b'-', ..] => is_at_margin(),
            [b';', ..] => is_at_margin() && !rest[1..line_end(rest, 0)].trim().is_empty(),
            _ => false,
        };
        let note = || scan::constraint_note(rest).or(scan::instruction(rest).filter(|_| !is_bare));
        takes_line.then(|| line_end(rest, 0)).or_else(note)
    }

    fn token(&mut self) {
        let rest = self.rest();
        let is_directive = |name: &&str| rest.strip_prefix(name).is_some_and(ends_symbol);
        if let Some(name) = DIRECTIVES.into_iter().find(|it| self.begins_line && is_directive(it)) {
            return self.directive(name);
        }
        let label = self.begins_line.then(|| scan::label(rest)).flatten();
        let (kind, length) = match label {
            Some(length) => (Label, length),
            None if self.notation.has_bare_terminals() => self.bare(rest),
            None => self.extended(rest),
        };
        let is_empty = EMPTY_WORDS.contains(&&rest[..length])
            || kind == Quoted && rest[..length].chars().count() == 2;
        self.push(if is_empty { Empty } else { kind }, length);
    }

    fn directive(&mut self, name: &str) {
        self.push(Directive, name.len());
        // The other arguments are symbols, but these are words such as `LL(1)`.
        while ["%parser", "%notation"].contains(&name) {
            self.at += prefix_length(self.rest(), |it| matches!(it, ' ' | '\t'));
            match self.rest().starts_with(char::is_alphabetic) {
                true => self.push(Word, prefix_length(self.rest(), |it| !is_blank(it))),
                false => return,
            }
        }
    }

    /// The tokens that are the same in all notations.
    fn common(&self, rest: &str) -> Option<(SyntaxKind, usize)> {
        let first = rest.chars().next()?;
        Some(match first {
            _ if rest.starts_with(self.arrow) => (Arrow, self.arrow.len()),
            _ if BARS.contains(&first) => (Bar, first.len_utf8()),
            '(' | '[' | '{' => (Opener, 1),
            ')' | ']' | '}' => (Closer, 1),
            '…' => (Ellipsis, first.len_utf8()),
            '.' if rest.starts_with("...") => (Ellipsis, 3),
            '!' if rest.starts_with("!! ") => (Prose, rest[..line_end(rest, 0)].trim_end().len()),
            _ => (Angled, scan::angled(rest)?),
        })
    }

    fn bare(&self, rest: &str) -> (SyntaxKind, usize) {
        if (rest.starts_with("||") || rest.starts_with("|=")) && ends_symbol(&rest[2..]) {
            return (Word, 2);
        }
        // In `" <letters> "` and in `' | '`, the quotes are terminals themselves.
        let is_string = |&length: &usize| {
            let mut places = rest[..length].char_indices();
            !rest[..length].contains(" | ")
                && !places.any(|(at, _)| at > 1 && scan::angled(&rest[at..length]).is_some())
        };
        let string = || Some((Quoted, scan::quoted(rest).filter(is_string)?));
        self.common(rest).or_else(string).unwrap_or_else(|| {
            let is_operator = rest.starts_with(['*', '+', '?']) && ends_symbol(&rest[1..]);
            let ends_word = |&(at, character): &(usize, char)| {
                is_blank(character)
                    || self.common(&rest[at..]).is_some_and(|(kind, _)| kind != Arrow)
            };
            let length =
                rest.char_indices().skip(1).find(ends_word).map_or(rest.len(), |(end, _)| end);
            (if is_operator && length == 1 { Operator } else { Word }, length)
        })
    }

    fn extended(&self, rest: &str) -> (SyntaxKind, usize) {
        let is_iso = self.notation == Iso;
        let special = match rest.as_bytes() {
            [b'[', ..] => self.class(rest).map(|length| (Characters, length)),
            [b'#', ..] => scan::code_point(rest).map(|length| (Characters, length)),
            [b'?', ..] => self.special_sequence(rest).map(|length| (Prose, length)),
            [b'(', b'/' | b':', ..] if is_iso => Some((Opener, 2)),
            [b'/' | b':', b')', ..] if is_iso => Some((Closer, 2)),
            _ if rest.starts_with("%empty") => Some((Empty, "%empty".len())),
            _ => None,
        };
        let string = || Some((Quoted, scan::quoted(rest)?));
        special.or_else(|| self.common(rest)).or_else(string).unwrap_or_else(|| {
            match rest.chars().next().unwrap_or_default() {
                '.' if rest.starts_with("..") => (Ellipsis, 2),
                ';' | '.' => (Semicolon, 1),
                ',' => (Comma, 1),
                '/' | '!' if is_iso => (Bar, 1),
                sign @ ('?' | '*' | '+' | '-' | '−' | '–') => (Operator, sign.len_utf8()),
                other => match self.name(rest) {
                    0 => (Text, other.len_utf8()),
                    length => (Word, length),
                },
            }
        })
    }

    fn name(&self, rest: &str) -> usize {
        match self.notation {
            Iso => scan::phrase(rest),
            W3c => scan::dotted(rest),
            _ => scan::name(rest),
        }
    }

    /// Outside the W3C's notation, only what no option looks like is a class.
    fn class(&self, rest: &str) -> Option<usize> {
        let length = closed_by(rest, 2, b']')?;
        let inside = &rest[1..length - 1];
        let is_spaced = inside.starts_with(' ') && inside.ends_with(' ') && inside.len() > 2;
        let has_range = || {
            let is_range = |three: &[u8]| {
                let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
                matches!(three, [low, b'-', high] if low < high && kinds.iter().any(|is| is(low) && is(high)))
            };
            let bytes = inside.trim_start_matches(['_', '-', '+']).as_bytes();
            bytes.get(..3).is_some_and(is_range) && !inside.contains(' ') && !is_hyphenated(inside)
        };
        let is_class = match self.notation {
            W3c => !is_spaced,
            _ => inside.starts_with('^') || inside.starts_with("#x") || has_range(),
        };
        is_class.then_some(length)
    }

    /// `? any letter ?`, unless the first sign makes an operand optional.
    fn special_sequence(&self, rest: &str) -> Option<usize> {
        let operand = self.lexed.lexemes.last().filter(|it| ends_operand(self.text, it));
        match operand {
            None => window(&rest[1..]).find('?').map(|at| at + 2),
            Some(last) if self.notation == Wirth && usize::from(last.range.end()) < self.at => {
                closed_by(rest, 1, b'?')
            }
            Some(_) => None,
        }
    }
}

/// `[a-list]` holds a name, and `[a-zA-Z_]` ranges.
fn is_hyphenated(inside: &str) -> bool {
    inside
        .rsplit('-')
        .next()
        .is_some_and(|last| last.len() > 2 && last.bytes().all(|it| it.is_ascii_lowercase()))
}

pub(super) fn begins_operand(kind: SyntaxKind) -> bool {
    matches!(kind, Word | Angled | Quoted | Empty | Characters | Prose | Opener)
}

pub(super) fn ends_operand(text: &str, lexeme: &Lexeme) -> bool {
    lexeme.kind == Closer
        || begins_operand(lexeme.kind) && lexeme.kind != Opener
        || is_postfix(text, lexeme)
}

pub(super) fn is_postfix(text: &str, lexeme: &Lexeme) -> bool {
    lexeme.kind == Operator && ["?", "*", "+"].contains(&&text[lexeme.range])
}

pub(super) fn closer_of(opener: &str) -> &'static str {
    match opener {
        "[" => "]",
        "{" => "}",
        "(/" => "/)",
        "(:" => ":)",
        _ => ")",
    }
}
