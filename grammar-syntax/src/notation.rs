//! The notations of BNF and EBNF, which a tree names as the one that it was read in.

use std::fmt;
use std::str::FromStr;

/// A right side with more brackets inside one another is refused.
pub const DEEPEST_NESTING: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notation {
    /// `<a> ::= <b> ( <c> )`, as in the report on Algol 60. Brackets are terminals.
    Bnf,
    /// The same with `[ ]` and `{ }` as operators, as in textbooks.
    ExtendedBnf,
    /// `<a> ::= [ { <b> | <c> }... ]`, where dots repeat and braces only group.
    Sql,
    /// `two words = b, { c } ;`
    Iso,
    /// `a = b [ c ] { d } .`
    Wirth,
    /// `a ::= b? [a-z]*`
    W3c,
}

impl Notation {
    pub const ALL: [Notation; 6] = [
        Notation::Bnf,
        Notation::ExtendedBnf,
        Notation::Sql,
        Notation::Iso,
        Notation::Wirth,
        Notation::W3c,
    ];

    /// How settings and `%notation` call it.
    pub fn name(self) -> &'static str {
        match self {
            Notation::Bnf => "bnf",
            Notation::ExtendedBnf => "extended-bnf",
            Notation::Sql => "sql",
            Notation::Iso => "iso",
            Notation::Wirth => "wirth",
            Notation::W3c => "w3c",
        }
    }

    /// In classic BNF, brackets are terminals.
    pub fn has_groups(self) -> bool {
        self != Notation::Bnf
    }

    /// Whether "one or more" is written without repeating the operand.
    pub fn has_one_or_more(self) -> bool {
        matches!(self, Notation::W3c | Notation::Sql | Notation::Bnf)
    }

    pub fn has_bare_terminals(self) -> bool {
        matches!(self, Notation::Bnf | Notation::ExtendedBnf | Notation::Sql)
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Notation::Bnf => "classic BNF",
            Notation::ExtendedBnf => "BNF with brackets",
            Notation::Sql => "the BNF of the SQL standard",
            Notation::Iso => "ISO 14977 EBNF",
            Notation::Wirth => "Wirth's EBNF",
            Notation::W3c => "W3C EBNF",
        })
    }
}

impl FromStr for Notation {
    type Err = std::string::String;

    fn from_str(written: &str) -> Result<Self, Self::Err> {
        Notation::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(written)).ok_or_else(
            || {
                let names = Notation::ALL.map(Notation::name).join(", ");
                format!("There is no notation `{written}`. The notations are {names}.")
            },
        )
    }
}

/// How a text was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading {
    pub notation: Notation,
    /// Nobody has named the notation.
    pub is_detected: bool,
}

/// A string for the terminal `name`, in the `preferred` quotes where that needs no doubling.
pub fn quote(name: &str, preferred: char) -> String {
    let other = if preferred == '"' { '\'' } else { '"' };
    let switches = name.contains(preferred) && !name.contains(other) || name.starts_with(preferred);
    let quote = if switches { other } else { preferred }.to_string();
    format!("{quote}{}{quote}", name.replace(&quote, &quote.repeat(2)))
}
