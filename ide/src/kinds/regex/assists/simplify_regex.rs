//! Replaces a regular expression by a shorter one, if one is found through its automaton.
//!
//! ```text
//! $0regex R = (a*)*|a
//! ```
//!
//! becomes
//!
//! ```text
//! regex R = a*
//! ```

use super::expression;
use crate::assist::Conversion;
use crate::kinds::regex::RegexDef;

pub(crate) const ASSIST: Conversion = Conversion {
    name: "simplify-regex",
    submenu: None,
    title: |site| {
        site.language.is::<RegexDef>().then(|| "Simplify the regular expression".to_owned())
    },
    perform: |site| {
        let simplified = expression(site)?;
        let is_same = simplified.downcast::<RegexDef>() == site.language.downcast();
        if is_same { Ok(Vec::new()) } else { site.replace(&simplified) }
    },
    cures: &[],
};

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn an_automaton_is_no_expression() {
        check_not_offered_by(&ASSIST, "$0dfa M {\n  start p\n  final q\n  p a -> q\n}");
    }
}
