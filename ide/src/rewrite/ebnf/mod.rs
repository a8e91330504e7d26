//! Writes BNF and EBNF, and turns their operators into rules.

mod expand;
mod phrase;
mod reading;

pub(crate) use self::expand::{Recursion, expand_all};
pub(crate) use self::phrase::{Phrase, Style};
pub(super) use self::reading::directives_for;
