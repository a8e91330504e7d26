//! The assists on automata on infinite words, a file each.

mod buchi;
mod remove_useless_states;
mod single_start;

use automata::omega::OmegaAutomaton;
use grammar_analysis::{Budget, GaveUp};
use model::kinds::omega::{limits, with_distinct_names};
use model::limits::too_large;

use super::OmegaDef;
use crate::assist::Assist;
use crate::assist::conversion::{Edits, Site};
use crate::db::with_budget;

/// In the order in which they are offered.
pub(crate) const ALL: &[&dyn Assist] =
    &[&buchi::ASSIST, &single_start::ASSIST, &remove_useless_states::ASSIST];

fn own<'db>(site: &Site<'db>) -> Option<OmegaDef<'db>> {
    let def = site.language.downcast::<OmegaDef>()?;
    (!def.model(site.db).starts.is_empty()).then_some(def)
}

fn title<'db>(
    site: &Site<'db>,
    title: &str,
    applies: impl Fn(OmegaDef<'db>) -> bool,
) -> Option<String> {
    applies(own(site)?).then(|| title.to_owned())
}

fn replace(
    site: &Site,
    change: fn(&OmegaAutomaton, &mut Budget) -> Result<OmegaAutomaton, GaveUp>,
) -> Edits {
    let automaton =
        own(site).ok_or("This needs an ω-automaton with a start state.")?.model(site.db);
    let changed = with_budget(site.db, limits::CONSTRUCTION, |budget| change(automaton, budget));
    let changed = with_distinct_names(changed.map_err(|GaveUp| too_large())?);
    site.replace_by_text(&super::block(site.db, &changed, site.name())?)
}
