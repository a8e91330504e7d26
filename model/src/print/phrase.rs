//! Puts the operators of a notation around pieces of text, with no more brackets than they need.

use grammar_syntax::notation::Notation::*;
use grammar_syntax::notation::{Notation, quote};

use crate::grammar::characters::{Characters, LARGEST_SMALL_CLASS, in_hex};
use crate::grammar::written::WrittenGrammar;

/// `a { a }` says its operand twice, which must not happen at every level of a deep nest.
const LONGEST_REPEATED: usize = 200;

/// From loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Choice,
    Sequence,
    Operation,
    Atom,
}

/// Its text is empty for the empty word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase {
    pub text: String,
    binding: Binding,
}

impl Phrase {
    pub fn atom(text: impl Into<String>) -> Self {
        Phrase { text: text.into(), binding: Binding::Atom }
    }

    /// An operator with its operands, where no bracket encloses it.
    pub fn operation(text: String) -> Self {
        Phrase { text, binding: Binding::Operation }
    }

    /// What needs brackets beside any other symbol.
    pub fn loose(text: String) -> Self {
        Phrase { text, binding: Binding::Choice }
    }
}

#[derive(Clone, Copy)]
pub struct Style {
    pub notation: Notation,
    pub quote: char,
    /// Whether blanks stand inside `( )`.
    pub pads_groups: bool,
    /// Likewise for `[ ]` and `{ }`.
    pub pads_others: bool,
}

impl Style {
    pub fn new(notation: Notation) -> Self {
        Style {
            notation,
            quote: '"',
            pads_groups: notation.has_bare_terminals(),
            pads_others: true,
        }
    }

    /// That of the file's own strings and brackets. `None` outside EBNF.
    pub fn of(written: WrittenGrammar) -> Option<Self> {
        let usual = Style::new(written.operators()?.notation);
        let first = |signs: &[char]| {
            let parts = written.source.all_parts().iter().filter(|part| {
                let rule = part.symbol.and_then(|it| it.nonterminal());
                written.text[part.range].starts_with(signs)
                    && part.range.len() > 2.into()
                    && rule.is_none_or(|it| !written.model.is_class(it))
            });
            parts.map(|part| &written.text[part.range]).next()
        };
        let is_padded = |signs| first(signs).map(|it| it[1..].starts_with(char::is_whitespace));
        Some(Style {
            quote: first(&['"', '\'']).and_then(|it| it.chars().next()).unwrap_or(usual.quote),
            pads_groups: usual.pads_groups || is_padded(&['(']).unwrap_or(false),
            pads_others: usual.pads_groups || is_padded(&['[', '{']).unwrap_or(true),
            ..usual
        })
    }

    /// An alternative with no symbols.
    pub fn empty(self) -> &'static str {
        if self.notation == Iso { "" } else { "\"\"" }
    }

    pub fn or_empty(self, phrase: Phrase) -> String {
        if phrase.text.is_empty() { self.empty().to_owned() } else { phrase.text }
    }

    fn enclosed(self, [opener, closer]: [char; 2], phrase: Phrase) -> Phrase {
        let is_padded = if opener == '(' { self.pads_groups } else { self.pads_others };
        let padding = if is_padded { " " } else { "" };
        Phrase::atom(format!("{opener}{padding}{}{padding}{closer}", self.or_empty(phrase)))
    }

    fn grouped(self, phrase: Phrase) -> Phrase {
        self.enclosed(if self.notation == Sql { ['{', '}'] } else { ['(', ')'] }, phrase)
    }

    /// As it must stand beside other symbols.
    pub fn factor(self, phrase: Phrase) -> Phrase {
        if phrase.binding == Binding::Choice { self.grouped(phrase) } else { phrase }
    }

    /// As it must stand beside an operator. A sign after a bare terminal would be part of it.
    pub fn operand(self, phrase: Phrase) -> String {
        let is_bare = self.notation.has_bare_terminals()
            && !(phrase.text.len() > 2 && phrase.text.starts_with(['<', '⟨', '(', '[', '{']));
        match phrase.binding == Binding::Atom && !is_bare && !phrase.text.is_empty() {
            true => phrase.text,
            false => self.grouped(phrase).text,
        }
    }

    pub fn sequence(self, parts: Vec<Phrase>) -> Phrase {
        self.spaced(parts.into_iter().map(|it| (None, it)).collect())
    }

    /// A part may bring the text that separates it from the one before.
    pub fn spaced(self, mut parts: Vec<(Option<&str>, Phrase)>) -> Phrase {
        parts.retain(|(_, part)| !part.text.is_empty());
        if parts.len() == 1 {
            let (_, only) = parts.remove(0);
            return only;
        }
        let mut text = String::new();
        let usual = if self.notation == Iso { ", " } else { " " };
        for (gap, part) in parts {
            text += if text.is_empty() { "" } else { gap.unwrap_or(usual) };
            text += &self.factor(part).text;
        }
        Phrase { text, binding: Binding::Sequence }
    }

    /// An empty alternative makes it an option.
    pub fn choice(self, mut alternatives: Vec<Phrase>) -> Phrase {
        let count = alternatives.len();
        alternatives.retain(|it| !it.text.is_empty());
        let is_optional = alternatives.len() < count;
        let phrase = match alternatives.len() {
            1 => alternatives.remove(0),
            _ => {
                let texts: Vec<_> = alternatives.into_iter().map(|it| it.text).collect();
                Phrase::loose(texts.join(" | "))
            }
        };
        if is_optional { self.optional(phrase) } else { phrase }
    }

    fn postfixed(self, phrase: Phrase, sign: &str) -> Phrase {
        Phrase::operation(self.operand(phrase) + sign)
    }

    pub fn optional(self, phrase: Phrase) -> Phrase {
        match self.notation {
            _ if phrase.text.is_empty() => phrase,
            W3c | Bnf => self.postfixed(phrase, "?"),
            _ => self.enclosed(['[', ']'], phrase),
        }
    }

    pub fn zero_or_more(self, phrase: Phrase) -> Phrase {
        match self.notation {
            _ if phrase.text.is_empty() => phrase,
            W3c | Bnf => self.postfixed(phrase, "*"),
            Sql => self.optional(self.one_or_more(phrase)),
            _ => self.enclosed(['{', '}'], phrase),
        }
    }

    pub fn one_or_more(self, phrase: Phrase) -> Phrase {
        match self.notation {
            _ if phrase.text.is_empty() => phrase,
            Sql => self.postfixed(phrase, "..."),
            Iso | Wirth | ExtendedBnf if phrase.text.len() <= LONGEST_REPEATED => {
                self.sequence(vec![phrase.clone(), self.zero_or_more(phrase)])
            }
            Iso => Phrase::operation(self.zero_or_more(phrase).text + "-"),
            _ => self.postfixed(phrase, "+"),
        }
    }

    pub fn times(self, count: usize, phrase: Phrase) -> Phrase {
        match self.notation {
            Iso => Phrase::operation(format!("{count} * {}", self.operand(phrase))),
            _ => self.sequence(vec![phrase; count]),
        }
    }

    pub fn exception(self, operands: Vec<Phrase>) -> Phrase {
        let texts: Vec<_> = operands.into_iter().map(|it| self.operand(it)).collect();
        // Readers differ on how tightly it binds, so it gets brackets beside other symbols.
        Phrase::loose(texts.join(" - "))
    }

    /// The terminal called `name`.
    pub fn string(self, name: &str) -> Phrase {
        match Characters::named(name).filter(|_| name.chars().nth(1).is_some()) {
            Some(code) if self.notation == W3c => Phrase::atom(in_hex(code..code + 1)),
            _ => Phrase::atom(quote(name, self.quote)),
        }
    }

    /// Any one of `set`.
    pub fn class(self, set: &Characters) -> Phrase {
        let string = |code| self.string(&Characters::between(code, code).name());
        match self.notation {
            _ if set.count() == 1 => self.string(&set.name()),
            _ if self.notation == W3c || set.count() > LARGEST_SMALL_CLASS => bracketed(set),
            notation => {
                let is_plain = |code: u32| (33..127).contains(&code);
                let members = set.ranges().flat_map(|range| match (range.start, range.end - 1) {
                    (low, high)
                        if notation == Wirth
                            && high > low + 2
                            && is_plain(low)
                            && is_plain(high) =>
                    {
                        vec![Phrase::operation(format!(
                            "{} … {}",
                            string(low).text,
                            string(high).text
                        ))]
                    }
                    _ => range.map(string).collect(),
                });
                self.choice(members.collect())
            }
        }
    }
}

/// As the W3C writes a class. The other notations have no way to, but take this if it is in hex.
fn bracketed(set: &Characters) -> Phrase {
    let others = set.complement();
    let (sign, set) =
        if (1..set.count()).contains(&others.count()) { ("^", &others) } else { ("", set) };
    let letter = |code: u32| char::from_u32(code).filter(char::is_ascii_alphanumeric);
    let mut letters = String::new();
    let mut codes = String::new();
    for range in set.ranges() {
        match (letter(range.start), letter(range.end - 1)) {
            _ if set.count() > LARGEST_SMALL_CLASS => codes += &in_hex(range),
            (Some(low), Some(high)) if low == high => letters.push(low),
            (Some(low), Some(high)) => letters.extend([low, '-', high]),
            _ => codes += &in_hex(range),
        }
    }
    // A letter after a code would read as one of its digits.
    Phrase::atom(format!("[{sign}{letters}{codes}]"))
}
