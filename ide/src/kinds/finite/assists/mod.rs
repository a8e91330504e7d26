//! The assists on finite automata, a file each.

mod complete;
mod determinize;
mod minimize;
mod remove_epsilon_moves;
mod remove_useless_states;
mod trim;

use automata::FiniteAutomaton;
use grammar_analysis::GaveUp;
use model::kinds::finite::print;
use model::limits::too_large;

use super::operations::unary;
use super::{AutomatonView, limits};
use crate::assist::Assist;
use crate::assist::conversion::{Edits, Site};
use crate::db::{AutomatonDef, written_automata};
use crate::language::operations::Operation;

/// In the order in which they are offered.
pub(crate) const ALL: &[&dyn Assist] = &[
    &remove_useless_states::ASSIST,
    &remove_epsilon_moves::ASSIST,
    &determinize::ASSIST,
    &complete::ASSIST,
    &minimize::ASSIST,
    &trim::ASSIST,
];

/// One without a start state is still being written.
pub(crate) fn view<'db>(site: &Site<'db>) -> Option<AutomatonView<'db>> {
    let def = site.language.downcast::<AutomatonDef>()?;
    written_automata(site.db, site.file)
        .find(|it| it.def == def && !it.automaton().starts.is_empty())
}

pub(crate) fn regular<'db>(site: &Site<'db>) -> Result<AutomatonDef<'db>, String> {
    site.language.clone().with_one_start(site.db).regular(site.db).map_err(|_| too_large())
}

pub(crate) fn fits(automaton: &FiniteAutomaton) -> Result<(), String> {
    match automaton.transitions.len() {
        ..=limits::TRANSITIONS_WRITTEN => Ok(()),
        count => Err(format!(
            "The result has {count} transitions, too many to write here. `sentential eval` prints it."
        )),
    }
}

pub(crate) fn block(automaton: &FiniteAutomaton, name: &str) -> Result<String, String> {
    fits(automaton).map(|()| print::block(automaton, name))
}

fn replace(site: &Site, operation: Operation) -> Edits {
    let result = unary(site.db, operation, regular(site)?).map_err(|GaveUp| too_large())?;
    site.replace_by_text(&block(result.model(site.db), site.name())?)
}
