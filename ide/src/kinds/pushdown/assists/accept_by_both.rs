//! Rebuilds a pushdown automaton so that it accepts the same words by a final state with an empty
//! stack.
//!
//! ```text
//! $0pda P {
//!   start p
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
//!   final end
//!   bottom ⊥
//!   accept by both
//!   begin ε ⊥ -> p Z ⊥
//!   p a Z -> q
//!   p ε ⊥ -> end
//!   q ε ⊥ -> end
//! }
//! ```

use automata::pushdown::Acceptance;

use super::{acceptance_title, change_acceptance};
use crate::assist::{Conversion, Submenu};

pub(crate) const ASSIST: Conversion = Conversion {
    name: "accept-by-both",
    submenu: Some(Submenu::OtherForm),
    title: |site| acceptance_title(site, Acceptance::Both),
    perform: |site| change_acceptance(site, Acceptance::Both),
    cures: &[],
};

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn one_that_does_so_already_stays() {
        check_not_offered_by(
            &ASSIST,
            "$0pda P {\n  start p\n  final q\n  accept by both\n  bottom Z\n  p a Z -> q\n}",
        );
    }
}
