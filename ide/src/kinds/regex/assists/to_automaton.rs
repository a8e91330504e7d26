//! Adds the automaton of a regular expression, or of a right-linear grammar.
//!
//! ```text
//! $0regex R = a*b
//! ```
//!
//! becomes
//!
//! ```text
//! regex R = a*b
//!
//! dfa RAutomaton {
//!   start q0
//!   final q1
//!   q0 a -> q0
//!   q0 b -> q1
//! }
//! ```

use super::is_right_linear;
use crate::assist::Conversion;
use crate::kinds::finite::assists::{block, regular};
use crate::kinds::regex::RegexDef;

pub(crate) const ASSIST: Conversion = Conversion {
    name: "to-automaton",
    submenu: None,
    title: |site| {
        (site.language.is::<RegexDef>() || is_right_linear(site))
            .then(|| "Convert to an automaton".to_owned())
    },
    perform: |site| site.add_text("Automaton", |name| block(regular(site)?.model(site.db), name)),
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
