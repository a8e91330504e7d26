//! Adds a right-linear grammar for an automaton or a regular expression.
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
//! grammar MGrammar {
//!   p -> a q
//!   q -> ε
//! }
//! ```

use crate::assist::{Conversion, Submenu};
use crate::kinds::finite::assists::{fits, regular, view};
use crate::kinds::regex::RegexDef;
use crate::language::{Language, forms};

pub(crate) const ASSIST: Conversion = Conversion {
    name: "to-grammar",
    submenu: Some(Submenu::OtherForm),
    title: |site| {
        (site.language.is::<RegexDef>() || view(site).is_some())
            .then(|| "Convert to a right-linear grammar".to_owned())
    },
    perform: |site| {
        let def = regular(site)?;
        fits(def.model(site.db))?;
        site.add("Grammar", &Language::new(forms::to_grammar(site.db, def)))
    },
    cures: &[],
};

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_grammar_is_one_already() {
        check_not_offered_by(&ASSIST, "$0S -> a S | ε");
    }
}
