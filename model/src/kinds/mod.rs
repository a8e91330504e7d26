//! The kinds of definition besides grammars. Each has a folder with its source map, its lowering
//! from the native notation, and its printing.

mod alphabet;
pub mod drawing;
pub mod finite;
pub(crate) mod form;
pub mod logic;
pub mod omega;
pub mod process;
pub mod pushdown;
mod regex;

use self::form::Form;

/// A file's definitions are listed in this order.
pub const ALL: &[&[Form]] =
    &[finite::FORMS, regex::FORMS, pushdown::FORMS, omega::FORMS, logic::FORMS, process::FORMS];

pub fn forms() -> impl Iterator<Item = &'static Form> {
    ALL.iter().copied().flatten()
}
