//! Removes all the states that are unreachable or dead.
//!
//! ```text
//! $0nfa N {
//!   start p
//!   final p
//!   p a -> p, dead
//!   lost a -> p
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! nfa N {
//!   start p
//!   final p
//!   p a -> p
//! }
//! ```

use model::edit::TextEdit;
use rustc_hash::FxHashSet;

use super::view;
use crate::assist::Conversion;
use crate::kinds::finite::{AutomatonView, live_states, reachable_states, remove_states};

pub(crate) const ASSIST: Conversion = Conversion {
    name: "trim",
    submenu: None,
    title: |site| {
        (!trim(view(site)?).is_empty()).then(|| "Remove unreachable and dead states".to_owned())
    },
    perform: |site| Ok(view(site).map(trim).unwrap_or_default()),
    cures: &[],
};

fn trim(view: AutomatonView) -> Vec<TextEdit> {
    let reachable = reachable_states(view.db, view.def);
    let live = live_states(view.db, view.def);
    let states = view.automaton().states.indices();
    let useless: FxHashSet<_> =
        states.filter(|&it| !reachable.contains(it) || !live.contains(it)).collect();
    remove_states::remove(view, &useless)
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn useful_states_stay() {
        check_not_offered_by(&ASSIST, "$0dfa M {\n  start p\n  final q\n  p a -> q\n}");
    }
}
