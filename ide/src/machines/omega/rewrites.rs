//! Code actions on `buchi` and `muller` blocks. Each keeps the language.

use automata::omega::OmegaAutomaton;
use grammar_analysis::{Budget, GaveUp};

use super::operations::with_distinct_names;
use super::{OmegaDef, diagnostics, limits, print};
use crate::Code;
use crate::db::with_budget;
use crate::language::Language;
use crate::machines::rewrite::{Edits, Rewrite, Site, too_large};

pub(crate) const REWRITES: &[Rewrite] = &[
    Rewrite {
        name: "buchi",
        offer: |site| {
            offer(site, "Convert to a Büchi automaton", |def| !def.model(site.db).is_buchi())
        },
        perform: |site| {
            replace(site, |automaton, budget| automaton.to_buchi(budget)?.reduce(budget))
        },
        cures: &[],
    },
    Rewrite {
        name: "single-start",
        offer: |site| {
            offer(site, "Use a single start state", |def| def.model(site.db).starts.len() > 1)
        },
        perform: |site| {
            replace(site, |automaton, budget| {
                automaton.with_single_start(&start_name(automaton), budget)
            })
        },
        cures: &[],
    },
    Rewrite {
        name: "remove-useless-states",
        offer: |site| offer(site, "Remove the useless states", |def| has_useless_states(site, def)),
        perform: |site| replace(site, OmegaAutomaton::trim),
        cures: &[Code::UnreachableState, Code::DeadState],
    },
];

/// The old states keep their names, which assertions may use.
fn start_name(automaton: &OmegaAutomaton) -> String {
    let mut name = "init".to_owned();
    while automaton.states.iter().any(|state| state.name == name) {
        name.push('\'');
    }
    name
}

fn own<'db>(site: &Site<'db>) -> Option<OmegaDef<'db>> {
    let Language::Omega(def) = site.language else { return None };
    (!def.model(site.db).starts.is_empty()).then_some(def)
}

fn offer<'db>(
    site: &Site<'db>,
    title: &str,
    applies: impl Fn(OmegaDef<'db>) -> bool,
) -> Option<String> {
    applies(own(site)?).then(|| title.to_owned())
}

/// Where nothing is accepted, the automaton is unfinished, and removing all of it would not help.
fn has_useless_states<'db>(site: &Site<'db>, def: OmegaDef<'db>) -> bool {
    diagnostics::usefulness(site.db, def).as_ref().is_ok_and(|uses| {
        let useful = uses.iter().filter(|it| it.is_reachable && it.is_live).count();
        (1..uses.len()).contains(&useful)
    })
}

fn replace(
    site: &Site,
    change: fn(&OmegaAutomaton, &mut Budget) -> Result<OmegaAutomaton, GaveUp>,
) -> Edits {
    let automaton =
        own(site).ok_or("This needs an ω-automaton with a start state.")?.model(site.db);
    let changed = with_budget(site.db, limits::CONSTRUCTION, |budget| change(automaton, budget));
    let changed = with_distinct_names(changed.map_err(|GaveUp| too_large())?);
    site.replace_by_text(&print::block(site.db, &changed, site.name())?)
}
