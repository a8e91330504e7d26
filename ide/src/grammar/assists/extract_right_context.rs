//! Brings out the terminals that can follow a nonterminal, so that they can be absorbed.
//!
//! ```text
//! $0A -> B C
//! B -> ε | a
//! C -> a c | b
//! ```
//!
//! becomes
//!
//! ```text
//! A -> B a c | B b
//! B -> ε | a
//! ```

use crate::grammar::refactoring::Refactoring;
use crate::grammar::refactoring::followers::{Remedy, followers};

pub(crate) const ASSIST: Refactoring =
    Refactoring::keeping_actions("extract-right-context", |view, cursor| {
        followers(view, cursor, Remedy::ExtractRightContext)
    });

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn it_needs_a_first_follow_conflict() {
        check_not_offered_by(&ASSIST, "$0A -> B C d\nB -> ε | a\nC -> c");
    }
}
