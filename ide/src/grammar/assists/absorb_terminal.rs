//! Makes one nonterminal of a nonterminal and the terminal after it, which turns a FIRST/FOLLOW
//! conflict into a FIRST/FIRST one.
//!
//! ```text
//! $0A -> B a c
//! B -> ε | a
//! ```
//!
//! becomes
//!
//! ```text
//! A -> [Ba] c
//! [Ba] -> a | a a
//! ```

use crate::grammar::refactoring::Refactoring;
use crate::grammar::refactoring::followers::{Remedy, followers};

pub(crate) const ASSIST: Refactoring = Refactoring::reshaping("absorb-terminal", |view, cursor| {
    followers(view, cursor, Remedy::Absorb)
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
