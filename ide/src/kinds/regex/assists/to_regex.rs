//! Adds a regular expression for an automaton, or for a right-linear grammar.
//!
//! ```text
//! $0dfa M {
//!   start p
//!   final q
//!   p a -> q
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! dfa M {
//!   start p
//!   final q
//!   p a -> q
//! }
//!
//! regex MRegex = a
//! ```

use super::{expression, is_right_linear};
use crate::assist::{Conversion, Submenu};
use crate::kinds::finite::assists::view;

pub(crate) const ASSIST: Conversion = Conversion {
    name: "to-regex",
    submenu: Some(Submenu::OtherForm),
    title: |site| {
        (view(site).is_some() || is_right_linear(site))
            .then(|| "Convert to a regular expression".to_owned())
    },
    perform: |site| site.add("Regex", &expression(site)?),
    cures: &[],
};

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn another_grammar_has_none() {
        check_not_offered_by(&ASSIST, "$0S -> a S b | ε");
    }
}
