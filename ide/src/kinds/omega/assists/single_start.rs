//! Puts one new start state before several.
//!
//! ```text
//! $0buchi B {
//!   start p q
//!   final p q
//!   p a -> p
//!   q b -> q
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! buchi B {
//!   start init
//!   final p q
//!   init a -> p
//!   init b -> q
//!   p a -> p
//!   q b -> q
//! }
//! ```

use automata::omega::OmegaAutomaton;

use super::{replace, title};
use crate::assist::Conversion;

pub(crate) const ASSIST: Conversion = Conversion {
    name: "single-start",
    submenu: None,
    title: |site| {
        title(site, "Use a single start state", |def| def.model(site.db).starts.len() > 1)
    },
    perform: |site| {
        replace(site, |automaton, budget| {
            automaton.with_single_start(&start_name(automaton), budget)
        })
    },
    cures: &[],
};

/// The old states keep their names, which assertions may use.
fn start_name(automaton: &OmegaAutomaton) -> String {
    let mut name = "init".to_owned();
    while automaton.states.iter().any(|state| state.name == name) {
        name.push('\'');
    }
    name
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn one_start_state_stays() {
        check_not_offered_by(&ASSIST, "$0buchi B {\n  start p\n  final p\n  p a -> p\n}");
    }
}
