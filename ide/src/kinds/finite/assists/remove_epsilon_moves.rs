//! Replaces the ε-moves of an automaton by moves on letters.
//!
//! ```text
//! $0nfa N {
//!   start p
//!   final r
//!   p ε -> q
//!   q a -> r
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! dfa N {
//!   start p
//!   final r
//!   p a -> r
//! }
//! ```

use automata::StateId;
use grammar_analysis::GaveUp;
use model::limits::{self, too_large};

use super::{block, regular, view};
use crate::assist::Conversion;
use crate::assist::conversion::{Edits, Site};
use crate::db::with_budget;
use crate::kinds::finite::reachable_states;

pub(crate) const ASSIST: Conversion = Conversion {
    name: "remove-epsilon-moves",
    submenu: None,
    title: |site| {
        let has_any = view(site)?.automaton().transitions.iter().any(|it| it.letter.is_none());
        has_any.then(|| "Remove ε-moves".to_owned())
    },
    perform: remove_silent_moves,
    cures: &[],
};

/// The states that only ε-moves led to go as well.
fn remove_silent_moves(site: &Site) -> Edits {
    let def = regular(site)?;
    let mut result =
        with_budget(site.db, limits::AUTOMATON, |it| def.model(site.db).remove_silent_moves(it))
            .map_err(|GaveUp| too_large())?;
    let before = reachable_states(site.db, def);
    let after = result.reachable();
    let stays = |state: StateId| after.contains(state) || !before.contains(state);
    // An unreachable state may still lead to one of them.
    if result.transitions.iter().all(|it| !stays(it.source) || stays(it.target)) {
        result.transitions.retain(|it| stays(it.source));
        result.finals.retain(|&it| stays(it));
    }
    site.replace_by_text(&block(&result, site.name())?)
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn an_automaton_without_them_stays() {
        check_not_offered_by(&ASSIST, "$0dfa M {\n  start p\n  final q\n  p a -> q\n}");
    }
}
