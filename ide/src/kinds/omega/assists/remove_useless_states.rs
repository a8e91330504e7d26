//! Removes the states that lie on no accepting run.
//!
//! ```text
//! $0buchi B {
//!   start p
//!   final p
//!   p a -> p
//!   p b -> dead
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! buchi B {
//!   alphabet a b
//!   start p
//!   final p
//!   p a -> p
//! }
//! ```

use automata::omega::OmegaAutomaton;

use super::{replace, title};
use crate::Code;
use crate::assist::Conversion;
use crate::assist::conversion::Site;
use crate::kinds::omega::{OmegaDef, diagnostics};

pub(crate) const ASSIST: Conversion = Conversion {
    name: "remove-useless-states",
    submenu: None,
    title: |site| title(site, "Remove the useless states", |def| has_useless_states(site, def)),
    perform: |site| replace(site, OmegaAutomaton::trim),
    cures: &[Code::UnreachableState, Code::DeadState],
};

/// Where nothing is accepted, the automaton is unfinished, and removing all of it would not help.
fn has_useless_states<'db>(site: &Site<'db>, def: OmegaDef<'db>) -> bool {
    diagnostics::usefulness(site.db, def).as_ref().is_ok_and(|uses| {
        let useful = uses.iter().filter(|it| it.is_reachable && it.is_live).count();
        (1..uses.len()).contains(&useful)
    })
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn useful_states_stay() {
        check_not_offered_by(&ASSIST, "$0buchi B {\n  start p\n  final p\n  p a -> p\n}");
    }
}
