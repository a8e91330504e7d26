//! The assists on pushdown automata, and those that make one of a grammar, a file each.

mod accept_by_both;
mod accept_by_empty;
mod accept_by_final;
mod to_bottom_up;
mod to_grammar;
mod to_top_down;
mod trim;

use automata::pushdown::Acceptance;
use model::kinds::pushdown::print;
use model::limits::too_large;

use super::operations::parser;
use super::{PushdownDef, PushdownView, written};
use crate::assist::Assist;
use crate::assist::conversion::{Edits, Site};
use crate::db::GrammarDef;
use crate::language::Language;
use crate::language::operations::Operation;

/// In the order in which they are offered.
pub(crate) const ALL: &[&dyn Assist] = &[
    &accept_by_final::ASSIST,
    &accept_by_empty::ASSIST,
    &accept_by_both::ASSIST,
    &trim::ASSIST,
    &to_grammar::ASSIST,
    &to_top_down::ASSIST,
    &to_bottom_up::ASSIST,
];

fn view<'db>(site: &Site<'db>) -> Option<PushdownView<'db>> {
    let def = site.language.downcast::<PushdownDef>()?;
    written(site.db, site.file).find(|it| it.def == def)
}

fn acceptance_title(site: &Site, acceptance: Acceptance) -> Option<String> {
    let differs = view(site)?.automaton().acceptance != acceptance;
    differs.then(|| format!("Accept by {}", print::manner(acceptance)))
}

fn change_acceptance(site: &Site, acceptance: Acceptance) -> Edits {
    let Some(view) = view(site) else { return Ok(Vec::new()) };
    site.replace_by_text(&print::block(&view.automaton().accepting_by(acceptance), site.name()))
}

fn parser_title(site: &Site, direction: &str) -> Option<String> {
    site.language.is::<GrammarDef>().then(|| format!("Convert to a {direction} pushdown automaton"))
}

fn add_parser(site: &Site, operation: Operation, suffix: &str) -> Edits {
    let Some(def) = site.language.downcast::<GrammarDef>() else { return Ok(Vec::new()) };
    site.add(suffix, &Language::new(parser(site.db, def, operation).map_err(|_| too_large())?))
}
