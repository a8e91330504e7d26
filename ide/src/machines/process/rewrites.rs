//! The collapse of a transition system, and the way between BPA and grammars in Greibach form.

use automata::process::{Composition, Equations, VariableId};
use grammar_syntax::native::automaton_name;
use rustc_hash::FxHashSet;

use super::value::collapse;
use super::{Process, print, refinement, written};
use crate::editor::occurrences::{self, Entity};
use crate::language::{Language, Value};
use crate::machines::rewrite::{Edits, Rewrite, Site, too_large};
use crate::spelling::plain_name;
use crate::wording::{code, count};
use crate::{NameKind, TextEdit, db};

pub(crate) const REWRITES: &[Rewrite] = &[
    Rewrite { name: "collapse", offer: offer_collapse, perform: perform_collapse, cures: &[] },
    Rewrite { name: "to-grammar", offer: offer_grammar, perform: add_grammar, cures: &[] },
    Rewrite { name: "to-bpa", offer: offer_bpa, perform: add_bpa, cures: &[] },
];

fn process<'s, 'db>(site: &'s Site<'db>) -> Option<&'s Process<'db>> {
    if let Language::Process(process) = &site.language { Some(process) } else { None }
}

fn offer_collapse(site: &Site) -> Option<String> {
    let def = process(site)?.def;
    let classes = refinement(site.db, def).as_ref()?.class_count();
    (classes < def.lts(site.db)?.states.len())
        .then(|| format!("Collapse bisimilar states, leaving {}", count(classes, "state")))
}

fn perform_collapse(site: &Site) -> Edits {
    let db = site.db;
    let def = process(site).ok_or_else(too_large)?.def;
    let (collapsed, images) = collapse(db, def).as_ref().ok_or_else(too_large)?;
    let (before, after) = def.lts(db).zip(collapsed.lts(db)).ok_or_else(too_large)?;
    let mut edits = site.replace(&Language::Process(collapsed.process(db)))?;
    // An assertion that names a merged state now means the one that stands for it.
    let own = written(db, site.file).find(|it| it.def == def).map(|it| it.outline);
    let outlines = db::document(db, site.file).machines.outlines();
    let index = outlines.into_iter().position(|it| own.is_some_and(|own| std::ptr::eq(it, own)));
    for place in occurrences::all(db, site.file) {
        if let Entity::Local(file, outline, NameKind::State, state) = place.entity
            && (file, Some(outline)) == (site.file, index)
            && !site.heading.range.contains_range(place.range)
            && before.states[state] != after.states[images[state]]
        {
            edits
                .push(TextEdit::replace(place.range, automaton_name(&after.states[images[state]])));
        }
    }
    Ok(crate::edit::normalize(edits))
}

fn offer_grammar(site: &Site) -> Option<String> {
    let equations = process(site)?.def.equations(site.db)?;
    (equations.composition == Composition::Sequential && !equations.variables.is_empty())
        .then(|| "Write as a grammar in Greibach form".to_owned())
}

fn add_grammar(site: &Site) -> Edits {
    let grammar = site.language.context_free(site.db).map_err(|_| too_large())?;
    site.add_text("Grammar", |name| grammar.print(site.db, name))
}

/// Also for a grammar that falls short only by an empty alternative, so that it can be told why.
fn offer_bpa(site: &Site) -> Option<String> {
    let Language::Grammar(def) = site.language else { return None };
    let productions = def.model(site.db).grammar.productions();
    let fits = productions.iter().all(|it| it.rhs.first().is_none_or(|it| it.terminal().is_some()));
    (fits && !productions.is_empty()).then(|| "Write as a BPA".to_owned())
}

fn add_bpa(site: &Site) -> Edits {
    let grammar =
        &site.language.context_free(site.db).map_err(|_| too_large())?.model(site.db).grammar;
    let mut equations = Equations::from_grammar(grammar).map_err(|production| {
        format!(
            "{} has an empty alternative, but a process ends only by an action. `greibach` removes it, unless the language has the empty word.",
            code(grammar.name(grammar[production].lhs))
        )
    })?;
    equations.actions.iter_mut().for_each(|it| *it = plain_name(it).into());
    make_writable(&mut equations);
    let start: Vec<_> =
        grammar.start_symbols().take(1).map(|it| VariableId::new(it.index())).collect();
    site.add_text("Process", |name| Ok(print::equations(&equations, &start, name)))
}

/// A nonterminal may be any word, such as `<two words>`, and a variable may not.
fn make_writable(equations: &mut Equations) {
    let written = equations.variables.iter().filter(|it| !it.is_auxiliary);
    let mut taken: FxHashSet<_> = written.map(|it| it.name.to_string()).collect();
    for variable in
        equations.variables.iter_mut().filter(|it| !it.is_auxiliary && !print::is_plain(&it.name))
    {
        let words: Vec<_> = variable
            .name
            .split(|it: char| !it.is_alphanumeric())
            .filter(|it| !it.is_empty())
            .collect();
        let mut name =
            Some(words.join("_")).filter(|it| print::is_plain(it)).unwrap_or("X".to_owned());
        while !taken.insert(name.clone()) {
            name.push('\'');
        }
        variable.name = name.into();
    }
    for variable in equations.variables.indices() {
        if equations.variables[variable].is_auxiliary {
            let name = print::sum(equations, &equations.variables[variable].summands, &|it| {
                taken.contains(it)
            });
            equations.variables[variable].name = name.into();
        }
    }
}
