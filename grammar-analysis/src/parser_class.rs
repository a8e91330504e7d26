//! The classes of grammars that parsers are built for.

use std::fmt;
use std::str::FromStr;

/// The number is k, the tokens of lookahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ParserClass {
    Ll(usize),
    StrongLl(usize),
    Lr(usize),
    Slr(usize),
    Lalr(usize),
    Ielr,
    OperatorPrecedence,
    Simple,
}

impl fmt::Display for ParserClass {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            ParserClass::Ll(k) => write!(formatter, "LL({k})"),
            ParserClass::StrongLl(k) => write!(formatter, "SLL({k})"),
            ParserClass::Lr(k) => write!(formatter, "LR({k})"),
            ParserClass::Slr(k) => write!(formatter, "SLR({k})"),
            ParserClass::Lalr(k) => write!(formatter, "LALR({k})"),
            ParserClass::Ielr => formatter.write_str("IELR(1)"),
            ParserClass::OperatorPrecedence => formatter.write_str("operator-precedence"),
            ParserClass::Simple => formatter.write_str("simple"),
        }
    }
}

impl FromStr for ParserClass {
    type Err = String;

    /// Letter case does not matter, and `(1)` may be left out.
    fn from_str(written: &str) -> Result<Self, String> {
        let lower = written.trim_end_matches(',').to_ascii_lowercase();
        let (family, k) =
            lower.strip_suffix(')').and_then(|it| it.split_once('(')).unwrap_or((&lower, "1"));
        Ok(match (family, k.parse::<u16>().map(usize::from)) {
            ("ll", Ok(k @ 1..)) => ParserClass::Ll(k),
            ("sll", Ok(k @ 1..)) => ParserClass::StrongLl(k),
            ("lr", Ok(k)) | ("slr" | "lalr", Ok(k @ 0)) => ParserClass::Lr(k),
            ("slr", Ok(k)) => ParserClass::Slr(k),
            ("lalr", Ok(k)) => ParserClass::Lalr(k),
            ("ielr", Ok(1)) => ParserClass::Ielr,
            ("operator-precedence", Ok(1)) => ParserClass::OperatorPrecedence,
            ("simple", Ok(1)) => ParserClass::Simple,
            _ => {
                return Err(format!(
                    "`{written}` is no parser class. There are LL(k), SLL(k), LR(k), SLR(k), LALR(k), \
                     IELR(1), operator-precedence and simple, with a number for k."
                ));
            }
        })
    }
}

impl ParserClass {
    /// The tokens of lookahead.
    pub fn k(self) -> usize {
        use ParserClass::*;
        if let Ll(k) | StrongLl(k) | Lr(k) | Slr(k) | Lalr(k) = self { k } else { 1 }
    }

    pub fn is_lr(self) -> bool {
        matches!(
            self,
            ParserClass::Lr(_) | ParserClass::Slr(_) | ParserClass::Lalr(_) | ParserClass::Ielr
        )
    }

    /// Whether it is an LR class with at most one token of lookahead.
    pub fn is_narrow_lr(self) -> bool {
        self.is_lr() && self.k() <= 1
    }
}
