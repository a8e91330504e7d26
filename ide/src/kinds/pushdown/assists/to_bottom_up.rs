//! Adds a pushdown automaton for a grammar, which shifts terminals and reduces by rules.
//!
//! ```text
//! $0S -> a S b | ε
//! ```
//!
//! becomes
//!
//! ```text
//! S -> a S b | ε
//!
//! pda GBottomUp {
//!   start q
//!   final f
//!   bottom ⊥
//!   accept by final
//!   q ε b S a -> q S
//!   q ε ε -> q S
//!   q a ε -> q a
//!   q b ε -> q b
//!   q ε S ⊥ -> f
//! }
//! ```

use super::{add_parser, parser_title};
use crate::assist::{Conversion, Submenu};
use crate::language::operations::Operation;

pub(crate) const ASSIST: Conversion = Conversion {
    name: "to-bottom-up",
    submenu: Some(Submenu::OtherForm),
    title: |site| parser_title(site, "bottom-up"),
    perform: |site| add_parser(site, Operation::BottomUp, "BottomUp"),
    cures: &[],
};

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn it_needs_a_grammar() {
        check_not_offered_by(&ASSIST, "$0dfa M {\n  start p\n  final q\n  p a -> q\n}");
    }
}
