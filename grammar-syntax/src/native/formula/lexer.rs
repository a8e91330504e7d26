//! Splits a sentence into tokens.

use rowan::TextRange;

use super::{Part, Relation};
use crate::yacc::quoted_end;
use crate::{Node, is_blank, prefix_length, span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// `Q_a`, before a parenthesis.
    LetterTest,
    Constant(bool),
    Not,
    Connective(Part),
    Exists,
    Forall,
    Sign(Sign),
    Open,
    Close,
    Comma,
    Colon,
    Unknown,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sign {
    pub relation: Relation,
    /// It relates its right operand to its left one.
    pub is_mirrored: bool,
    pub is_negated: bool,
}

const fn sign(relation: Relation, is_mirrored: bool, is_negated: bool) -> Kind {
    Kind::Sign(Sign { relation, is_mirrored, is_negated })
}

pub(super) const EQUALS: Kind = sign(Relation::Equal, false, false);
pub(super) const IN: Kind = sign(Relation::Member, false, false);

/// A spelling comes before those that it begins with.
const SPELLINGS: [(&[&str], Kind); 23] = [
    (&["<=>", "<->", "⇔", "↔", "⟺", "iff"], Kind::Connective(Part::Iff)),
    (&["=>", "->", "⇒", "→", "⟹", "implies"], Kind::Connective(Part::Implies)),
    (&["and", "&&", "&", "∧"], Kind::Connective(Part::And)),
    (&["or", "||", "|", "∨"], Kind::Connective(Part::Or)),
    (&["!=", "≠"], sign(Relation::Equal, false, true)),
    (&["not", "!", "~", "¬"], Kind::Not),
    (&["exists", "∃"], Kind::Exists),
    (&["forall", "∀"], Kind::Forall),
    (&["true", "⊤"], Kind::Constant(true)),
    (&["false", "⊥"], Kind::Constant(false)),
    (&["<=", "≤", "⩽"], sign(Relation::AtMost, false, false)),
    (&[">=", "≥", "⩾"], sign(Relation::AtMost, true, false)),
    (&["<"], sign(Relation::Less, false, false)),
    (&[">"], sign(Relation::Less, true, false)),
    (&["==", "="], EQUALS),
    (&["in", "∈"], IN),
    (&["∉"], sign(Relation::Member, false, true)),
    (&["⊆"], sign(Relation::Subset, false, false)),
    (&["⊇"], sign(Relation::Subset, true, false)),
    (&["("], Kind::Open),
    (&[")"], Kind::Close),
    (&[","], Kind::Comma),
    (&[":", "."], Kind::Colon),
];

#[derive(Clone, Copy, Debug)]
pub(super) struct FormulaToken<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub range: TextRange,
}

/// Ends with [`Kind::End`], which has the range of the token before.
pub(super) fn lex(statement: Node<'_>) -> Vec<FormulaToken<'_>> {
    let mut lexemes = Vec::<FormulaToken>::new();
    let mut is_in_heading = true;
    for line in statement.tokens().skip(1) {
        let mut at = 0;
        while at < line.text.len() {
            let rest = &line.text[at..];
            let (kind, length) = if is_in_heading { in_heading(rest) } else { in_formula(rest) };
            is_in_heading &= kind != EQUALS;
            let range = span(at, at + length) + line.range.start();
            lexemes.push(FormulaToken { kind, text: &rest[..length], range });
            at += length + prefix_length(&rest[length..], is_blank);
        }
    }
    let range = lexemes.last().map_or(statement.range(), |last| last.range);
    lexemes.push(FormulaToken { kind: Kind::End, text: "", range });
    lexemes
}

fn quoted_length(rest: &str) -> Option<usize> {
    rest.starts_with(['\'', '"']).then(|| quoted_end(rest, 0, false)).flatten()
}

/// Any word can be a letter.
fn in_heading(rest: &str) -> (Kind, usize) {
    match (rest.as_bytes()[0], quoted_length(rest)) {
        (b'=', _) => (EQUALS, 1),
        (b',', _) => (Kind::Comma, 1),
        (_, Some(length)) => (Kind::Name, length),
        (b'\'' | b'"', None) => (Kind::Unknown, 1),
        _ => (Kind::Name, prefix_length(rest, |it| !is_blank(it) && !"=,".contains(it))),
    }
}

fn in_formula(rest: &str) -> (Kind, usize) {
    if let Some(letter) = rest.strip_prefix("Q_") {
        let is_bare = |it| !is_blank(it) && !"(),:'\"".contains(it);
        let length = quoted_length(letter).unwrap_or_else(|| prefix_length(letter, is_bare));
        if length > 0 && letter[length..].trim_start().starts_with('(') {
            return (Kind::LetterTest, "Q_".len() + length);
        }
    }
    let first = rest.chars().next().unwrap_or_default();
    let word = &rest[..prefix_length(rest, |it| it.is_alphanumeric() || "_'′".contains(it))];
    let fits = |it: &str| if first.is_alphabetic() { it == word } else { rest.starts_with(it) };
    let known = SPELLINGS.iter().find_map(|&(spellings, kind)| {
        spellings.iter().find(|it| fits(it)).map(|spelling| (kind, spelling.len()))
    });
    let kind = if first.is_alphabetic() { Kind::Name } else { Kind::Unknown };
    known.unwrap_or((kind, word.len().max(first.len_utf8())))
}
