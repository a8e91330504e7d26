//! Replaces a Muller or generalized Büchi automaton by a Büchi automaton.
//!
//! ```text
//! $0muller M {
//!   start p
//!   accept {p}
//!   p a -> p
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! buchi M {
//!   start p_1
//!   final p_1
//!   p_1 a -> p_1
//! }
//! ```

use super::{replace, title};
use crate::assist::{Conversion, Submenu};

pub(crate) const ASSIST: Conversion = Conversion {
    name: "buchi",
    submenu: Some(Submenu::OtherForm),
    title: |site| {
        title(site, "Convert to a Büchi automaton", |def| !def.model(site.db).is_buchi())
    },
    perform: |site| replace(site, |automaton, budget| automaton.to_buchi(budget)?.reduce(budget)),
    cures: &[],
};

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_buchi_automaton_stays() {
        check_not_offered_by(&ASSIST, "$0buchi B {\n  start p\n  final p\n  p a -> p\n}");
    }
}
