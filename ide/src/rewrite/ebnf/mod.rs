//! Writes BNF and EBNF, and turns their operators into rules.

mod arrange;
mod expand;
mod phrase;
mod print;
mod reading;

pub(super) use self::arrange::{Placement, Placements, arrange};
pub(crate) use self::expand::{Recursion, expand, expand_all};
pub(crate) use self::phrase::{Phrase, Style};
pub(super) use self::print::Operators;
pub(super) use self::reading::{directives_for, keep_reading};
