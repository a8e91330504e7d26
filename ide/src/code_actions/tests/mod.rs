//! `docs/refactorings.md` tests the plain case of each refactoring. These are the hard ones.

mod ebnf;
mod examples;
mod fixes;
mod layout;
mod light_bulb;
pub(crate) mod properties;
mod yacc;

use crate::grammar;

/// Of the refactorings of a grammar's rules.
fn refactoring_names() -> impl Iterator<Item = &'static str> {
    grammar::KIND.assists.iter().filter(|assist| !assist.is_fix()).map(|assist| assist.name())
}
