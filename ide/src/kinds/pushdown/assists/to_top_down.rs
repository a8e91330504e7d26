//! Adds a pushdown automaton for a grammar, which expands rules and matches terminals.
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
//! pda GTopDown {
//!   start q
//!   bottom S
//!   accept by empty
//!   q ε S -> q a S b
//!   q ε S -> q
//!   q a a -> q
//!   q b b -> q
//! }
//! ```

use super::{add_parser, parser_title};
use crate::assist::{Conversion, Submenu};
use crate::language::operations::Operation;

pub(crate) const ASSIST: Conversion = Conversion {
    name: "to-top-down",
    submenu: Some(Submenu::OtherForm),
    title: |site| parser_title(site, "top-down"),
    perform: |site| add_parser(site, Operation::TopDown, "TopDown"),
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
