//! Rebuilds a pushdown automaton so that it accepts the same words by an empty stack.
//!
//! ```text
//! $0pda P {
//!   start p
//!   final q
//!   bottom Z
//!   p a Z -> q
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! pda P {
//!   start begin
//!   bottom ⊥
//!   accept by empty
//!   begin ε ⊥ -> p Z ⊥
//!   p a Z -> q
//!   q ε ε -> end
//!   end ε Z -> end
//!   end ε ⊥ -> end
//! }
//! ```

use automata::pushdown::Acceptance;

use super::{acceptance_title, change_acceptance};
use crate::assist::{Conversion, Submenu};

pub(crate) const ASSIST: Conversion = Conversion {
    name: "accept-by-empty",
    submenu: Some(Submenu::OtherForm),
    title: |site| acceptance_title(site, Acceptance::EmptyStack),
    perform: |site| change_acceptance(site, Acceptance::EmptyStack),
    cures: &[],
};

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn one_that_does_so_already_stays() {
        check_not_offered_by(&ASSIST, "$0pda P {\n  start p\n  bottom Z\n  p a Z -> q\n}");
    }
}
