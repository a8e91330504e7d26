//! Splits a regular expression into operands and operators.

use std::ops::RangeInclusive;

use rowan::TextRange;

use super::{Item, Purpose, error};
use crate::{SyntaxError, is_blank, prefix_length, span};

/// Books write these between factors.
pub(super) const PRODUCT_SIGNS: [char; 3] = ['·', '⋅', '∘'];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
pub(super) const ESCAPES: [(char, char); 6] =
    [('n', '\n'), ('r', '\r'), ('t', '\t'), ('f', '\u{c}'), ('v', '\u{b}'), ('0', '\0')];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Operand(Item),
    Open,
    Close,
    Bar,
    /// A union or a repetition, by the blanks around it.
    Plus,
    Repeat(u32, Option<u32>),
}

#[derive(Clone, Debug)]
pub(super) struct RegexToken {
    pub kind: Kind,
    pub range: TextRange,
}

type Result<T> = std::result::Result<T, SyntaxError>;
type Ranges = Vec<RangeInclusive<char>>;

enum Escaped {
    One(char),
    Any(Ranges),
}

struct Cursor<'a> {
    text: &'a str,
    at: usize,
    purpose: Purpose,
}

/// Up to the end of `text`, or to a comment.
pub(super) fn split(text: &str, purpose: Purpose) -> impl Iterator<Item = Result<RegexToken>> {
    let mut cursor = Cursor { text, at: 0, purpose };
    std::iter::from_fn(move || {
        cursor.at += prefix_length(cursor.rest(), |it| is_blank(it) || PRODUCT_SIGNS.contains(&it));
        let start = cursor.at;
        let first = if cursor.rest().starts_with("//") { None } else { cursor.bump() }?;
        Some(
            cursor
                .token(first, start)
                .map(|kind| RegexToken { kind, range: span(start, cursor.at) }),
        )
    })
}

/// The length of the expression with which the line `text` begins, without a comment after it.
/// Slashes within quotes or brackets begin none.
pub fn length(text: &str) -> usize {
    let ends =
        split(text, Purpose::Lexer).map(|token| token.map_or_else(|it| it.range, |it| it.range));
    ends.last().map_or(0, |range| range.end().into())
}

impl Cursor<'_> {
    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    fn bump(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|it| self.at += it.len_utf8())
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.rest().starts_with(wanted) && self.bump().is_some()
    }

    fn fail<T>(&self, start: usize, message: impl Into<String>) -> Result<T> {
        Err(error(span(start, start + self.text[start..self.at].trim_end().len()), message))
    }

    fn token(&mut self, first: char, start: usize) -> Result<Kind> {
        let operand = match first {
            '(' => return Ok(Kind::Open),
            ')' => return Ok(Kind::Close),
            '|' | '∪' => return Ok(Kind::Bar),
            '+' => return Ok(Kind::Plus),
            '⁺' => return Ok(Kind::Repeat(1, None)),
            '*' | '∗' => return Ok(Kind::Repeat(0, None)),
            '?' => return Ok(Kind::Repeat(0, Some(1))),
            '{' => return self.counts(start),
            _ if self.purpose == Purpose::Language && SUPERSCRIPTS.contains(first) => {
                return self.power(start);
            }
            ']' | '}' => {
                return self.fail(
                    start,
                    format!(
                        "This `{first}` has nothing to close. For the symbol, write `'{first}'`."
                    ),
                );
            }
            'ε' | 'ϵ' | 'λ' => Item::EmptyWord,
            '∅' => Item::Nothing,
            '\'' => self.quoted(start)?,
            '[' => Item::Class(self.class(start)?),
            '.' if self.purpose == Purpose::Lexer => {
                Item::Class(self.others(start, vec!['\n'..='\n'])?)
            }
            '\\' => match self.escape(start)? {
                Escaped::One(character) => Item::Symbol(character.into()),
                Escaped::Any(ranges) => Item::Class(ranges),
            },
            _ => Item::Symbol(first.into()),
        };
        Ok(Kind::Operand(operand))
    }

    /// `³` is `{3}`.
    fn power(&mut self, start: usize) -> Result<Kind> {
        self.at += prefix_length(self.rest(), |it| SUPERSCRIPTS.contains(it));
        let mut digits = self.text[start..self.at]
            .chars()
            .filter_map(|it| SUPERSCRIPTS.chars().position(|digit| digit == it));
        match digits.try_fold(0u32, |sum, digit| sum.checked_mul(10)?.checked_add(digit as u32)) {
            Some(count) => Ok(Kind::Repeat(count, Some(count))),
            None => self.fail(start, format!("A count is at most {}.", u32::MAX)),
        }
    }

    /// `{2}`, `{2,}`, `{,3}` or `{2,3}`
    fn counts(&mut self, start: usize) -> Result<Kind> {
        let length = prefix_length(self.rest(), |it| it.is_ascii_digit() || ", ".contains(it));
        let inside = &self.text[self.at..self.at + length];
        if !self.rest()[length..].starts_with('}')
            || !inside.contains(|it: char| it.is_ascii_digit())
        {
            return self.fail(
                start,
                "Expected counts such as `{2}`, `{2,}` or `{2,3}`. For the symbol, write `'{'`.",
            );
        }
        self.at += length + 1;
        let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
        let count = |text: &str| {
            Some(text.trim()).filter(|it| !it.is_empty()).map(str::parse::<u32>).transpose()
        };
        match [count(least), count(most)] {
            [Ok(Some(least)), Ok(Some(most))] if least > most => {
                self.fail(start, format!("The smaller count comes first: `{{{most},{least}}}`."))
            }
            [Ok(least), Ok(most)] => Ok(Kind::Repeat(least.unwrap_or(0), most)),
            _ => self.fail(start, format!("Expected one or two counts, of at most {}.", u32::MAX)),
        }
    }

    fn quoted(&mut self, start: usize) -> Result<Item> {
        // As in a rule, `'''` is a quote, and `'\'` a backslash unless another quote follows.
        if self.rest().starts_with("''")
            || self.rest().starts_with("\\'") && !self.rest().starts_with("\\''")
        {
            self.at += 2;
            return Ok(Item::Symbol(self.text[start + 1..start + 2].into()));
        }
        let mut name = String::new();
        loop {
            let at = self.at;
            match self.bump() {
                None => {
                    return self
                        .fail(start, "This quote is not closed. For the symbol, write `\\'`.");
                }
                Some('\'') if name.is_empty() => return Ok(Item::EmptyWord),
                Some('\'') => return Ok(Item::Symbol(name)),
                Some('\\') => match self.escape(at)? {
                    Escaped::One(character) => name.push(character),
                    Escaped::Any(_) => {
                        return self.fail(at, "A class cannot stand between quotes.");
                    }
                },
                Some(character) => name.push(character),
            }
        }
    }

    fn escape(&mut self, start: usize) -> Result<Escaped> {
        let Some(sign) = self.bump() else {
            return self
                .fail(start, "This `\\` has nothing to escape. For the symbol, write `\\\\`.");
        };
        let ranges = match sign.to_ascii_lowercase() {
            'd' => vec!['0'..='9'],
            's' => vec!['\t'..='\r', ' '..=' '],
            'w' => vec!['0'..='9', 'A'..='Z', '_'..='_', 'a'..='z'],
            _ if sign == 'x' || sign == 'u' => {
                return self.code_point(start, if sign == 'x' { 2 } else { 4 });
            }
            _ if !sign.is_ascii_alphanumeric() => return Ok(Escaped::One(sign)),
            _ => match ESCAPES.iter().find(|&&(letter, _)| letter == sign) {
                Some(&(_, character)) => return Ok(Escaped::One(character)),
                None => {
                    return self.fail(
                        start,
                        format!("There is no escape `\\{sign}`. For a backslash, write `\\\\`."),
                    );
                }
            },
        };
        Ok(Escaped::Any(if sign.is_uppercase() { self.others(start, ranges)? } else { ranges }))
    }

    /// Exactly `width` hexadecimal digits, or any number in braces.
    fn code_point(&mut self, start: usize, width: usize) -> Result<Escaped> {
        let is_braced = self.eat('{');
        let found = prefix_length(self.rest(), |it| it.is_ascii_hexdigit());
        let digits =
            &self.text[self.at..self.at + if is_braced { found } else { found.min(width) }];
        self.at += digits.len();
        let is_whole = if is_braced { self.eat('}') } else { digits.len() == width };
        match u32::from_str_radix(digits, 16).ok().and_then(char::from_u32).filter(|_| is_whole) {
            Some(character) => Ok(Escaped::One(character)),
            None => self.fail(
                start,
                "Expected the code of a character, as in `\\x41`, `\\u00e9` or `\\u{1f600}`.",
            ),
        }
    }

    fn class(&mut self, start: usize) -> Result<Ranges> {
        let is_negated = self.eat('^');
        let mut ranges = Vec::new();
        // A bracket that comes first is a member.
        while ranges.is_empty() || !self.eat(']') {
            let at = self.at;
            match self.member(start)? {
                Escaped::Any(more) => ranges.extend(more),
                Escaped::One(first) if self.rest().starts_with("-]") || !self.eat('-') => {
                    ranges.push(first..=first)
                }
                Escaped::One(first) => match self.member(start)? {
                    Escaped::One(last) if first <= last => ranges.push(first..=last),
                    _ => return self.fail(
                        at,
                        "A range goes from one character to a later one. For a dash, write `\\-`.",
                    ),
                },
            }
        }
        ranges.sort_by_key(|it| *it.start());
        ranges.dedup_by(|next, last| {
            let touches = u32::from(*next.start()) <= u32::from(*last.end()) + 1;
            if touches {
                *last = *last.start()..=*last.end().max(next.end());
            }
            touches
        });
        if is_negated { self.others(start, ranges) } else { Ok(ranges) }
    }

    fn member(&mut self, class_start: usize) -> Result<Escaped> {
        let at = self.at;
        let after_opener = self.rest().strip_prefix("[:");
        if after_opener
            .is_some_and(|it| it.trim_start_matches(char::is_lowercase).starts_with(":]"))
        {
            self.at += self.rest().find(']').map_or(0, |it| it + 1);
            return self.fail(
                at,
                "Classes have no names here. Write ranges such as `a-z`, or `\\d`, `\\s` or `\\w`.",
            );
        }
        match self.bump() {
            Some('\\') => self.escape(at),
            Some(character) => Ok(Escaped::One(character)),
            None => self.fail(class_start, "This `[` is not closed. For the symbol, write `'['`."),
        }
    }

    /// The characters outside `ranges`, which are ascending and apart.
    fn others(&self, start: usize, ranges: Ranges) -> Result<Ranges> {
        if self.purpose == Purpose::Language {
            let message = "A `regex` has only the symbols that it names, so it cannot mean \"all others\". List them.";
            return self.fail(start, message);
        }
        let firsts = ranges.iter().map(|it| (*it.end()..=char::MAX).nth(1));
        let lasts = ranges.iter().map(|it| ('\0'..*it.start()).next_back());
        let gaps = [Some('\0')].into_iter().chain(firsts).zip(lasts.chain([Some(char::MAX)]));
        Ok(gaps
            .filter_map(|(first, last)| Some(first?..=last?))
            .filter(|it| !it.is_empty())
            .collect())
    }
}
