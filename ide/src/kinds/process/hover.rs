//! Hovers on states, variables and the names of systems.

use automata::StateId;
use automata::process::{Move, VariableId};
use grammar_syntax::TextSize;
use model::kinds::process::limits;
use model::wording::{LONGEST_FORM, count, list, markdown_code, sentence};

use super::{Process, SystemView, norm_text, refinement};
use crate::db::with_budget;
use crate::language::Property;
use crate::{Answer, Hover, NameKind};

const MOST_LISTED: usize = 8;

pub(crate) fn hover(view: SystemView, offset: TextSize) -> Option<Hover> {
    let anchor = view.outline.heading.anchor;
    let Some(mention) = view.outline.mention_at(offset) else {
        let markdown = anchor.contains_inclusive(offset).then(|| summary(view))??;
        return Some(Hover { range: anchor, markdown });
    };
    let (title, facts) = match mention.kind {
        NameKind::State => ("State", state(view, mention.number.into())),
        NameKind::Rule => ("Variable", variable(view, mention.number.into())),
        _ => return None,
    };
    let process = Process { def: view.def, start: vec![mention.number] };
    let facts: String = facts
        .into_iter()
        .flatten()
        .chain(moves(view, &process))
        .map(|it| format!("\n- {it}"))
        .collect();
    let markdown = format!("**{title}** {}\n{facts}", markdown_code(&mention.name));
    Some(Hover { range: mention.range, markdown })
}

fn summary(view: SystemView) -> Option<String> {
    let db = view.db;
    let process = view.def.process(db).language(db);
    let Some(lts) = view.def.lts(db) else {
        let variables = view.def.equations(db)?.variables.iter().filter(|it| !it.is_auxiliary);
        let normed = match process.has(db, Property::Normed)? {
            Answer::Yes(_) => ", normed",
            Answer::No(_) => ", not normed",
            Answer::Unknown(_) => "",
        };
        let kind = process.noun(db).trim_start_matches("a ");
        return Some(format!("**{kind}** with {}{normed}", count(variables.count(), "variable")));
    };
    Some(format!(
        "**Transition system** with {} and {}\n\nIts collapse has {}.",
        count(process.state_count(db)?, "state"),
        count(lts.steps().len(), "transition"),
        count(refinement(db, view.def).as_ref()?.class_count(), "state"),
    ))
}

fn state(view: SystemView, state: StateId) -> Option<Vec<String>> {
    let lts = view.def.lts(view.db)?;
    let refinement = refinement(view.db, view.def).as_ref()?;
    let alike = lts
        .states
        .indices()
        .filter(|&it| it != state && refinement.separation(it, state).is_none());
    let alike = list(alike.map(|it| markdown_code(&lts.states[it])), MOST_LISTED);
    Some(vec![format!(
        "Bisimilar to: {}",
        if alike.is_empty() { "no other state" } else { &alike }
    )])
}

fn variable(view: SystemView, variable: VariableId) -> Option<Vec<String>> {
    let system = view.def.system(view.db).ok()?;
    let Some(norm) = system.norms.get(variable) else {
        return Some(vec!["Unnormed: no word leads it to ε".to_owned()]);
    };
    let shortest = usize::try_from(norm).ok().filter(|&it| it <= LONGEST_FORM).and_then(|length| {
        let found = with_budget(view.db, limits::DRAWING, |budget| {
            system.words(&[variable], length, 1, budget)
        });
        let (mut words, _) = found.ok()?;
        let word = words.pop()?;
        let word = sentence(word.iter().map(|&it| &*system.actions[it]), LONGEST_FORM);
        Some(format!("Shortest word: {}", markdown_code(&word)))
    });
    Some([format!("Norm: {}", norm_text(norm))].into_iter().chain(shortest).collect())
}

fn moves<'db>(view: SystemView<'db>, process: &Process<'db>) -> Option<String> {
    let process = process.semantics(view.db).ok()?;
    let moves = with_budget(view.db, limits::COMPARISON, |budget| process.moves(budget)).ok()?;
    let spell = |Move { action, target }: &Move| markdown_code(&format!("{action} → {target}"));
    let moves = list(moves.iter().map(spell), MOST_LISTED);
    Some(format!("Moves: {}", if moves.is_empty() { "none" } else { &moves }))
}
