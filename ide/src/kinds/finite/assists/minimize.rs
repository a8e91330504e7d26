//! Replaces an automaton by the smallest deterministic one with its language.
//!
//! ```text
//! $0dfa M {
//!   start p
//!   final p q
//!   p a -> q
//!   q a -> p
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! dfa M {
//!   start {p,q}
//!   final {p,q}
//!   {p,q} a -> {p,q}
//! }
//! ```

use super::{replace, view};
use crate::assist::Conversion;
use crate::kinds::finite::properties;
use crate::language::Property;
use crate::language::operations::Operation;
use crate::{Answer, Code};

pub(crate) const ASSIST: Conversion = Conversion {
    name: "minimize",
    submenu: None,
    title: |site| {
        let is_minimal = properties::has(site.db, view(site)?.def, Property::Minimal);
        (!matches!(is_minimal, Answer::Yes(_))).then(|| "Minimize".to_owned())
    },
    perform: |site| replace(site, Operation::Minimize),
    cures: &[Code::EquivalentStates],
};

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_minimal_automaton_stays() {
        check_not_offered_by(&ASSIST, "$0dfa M {\n  start p\n  final q\n  p a -> q\n}");
    }
}
