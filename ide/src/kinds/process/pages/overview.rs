//! The properties of a system, and the approximants of a finite one.

use automata::StateId;
use automata::process::Lts;
use model::kinds::process::print;
use model::wording::{count, sentence};

use super::{diagram, homes};
use crate::NameKind;
use crate::grammar::pages;
use crate::kinds::process::value::collapse;
use crate::kinds::process::{Process, norm_text, refinement};
use crate::language::Property;
use crate::page::{Cell, Tone};
use crate::sheet::{Filled, Sheet};

/// Of the states in one class, and of the classes in one round, in the editor.
const MOST_LISTED: usize = 30;

pub(crate) fn show<'db>(process: &Process<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let db = sheet.db;
    let start = process.semantics(sheet.db)?;
    if sheet.has_pictures() {
        diagram::show(process, sheet)?;
    }
    let fact = |name: &str, value: String| vec![Cell::from(name), value.into()];
    let property = |name: &str| {
        let answer = process.language(db).has(db, Property::named(name)?)?;
        Some(answer.row(name))
    };
    let mut rows = vec![fact("Start", start.to_string())];
    if let Some((lts, refinement)) = process.def.lts(db).zip(refinement(db, process.def).as_ref()) {
        let states = process.language(db).state_count(db).unwrap_or_default();
        let moving = lts.steps().chunk_by(|one, next| one.source == next.source).count();
        rows.extend([
            fact("States", states.to_string()),
            fact("Transitions", lts.steps().len().to_string()),
            fact("Actions", lts.actions.len().to_string()),
            fact("Deadlocks", (states - moving).to_string()),
            fact("Classes of ~", refinement.class_count().to_string()),
        ]);
    }
    rows.extend(["Deterministic", "Minimal", "Normed"].into_iter().filter_map(property));
    sheet.table("Properties", &[], rows);
    if let Some((equations, system)) = process.def.equations(db).zip(process.def.system(db).ok()) {
        let home = homes(process, NameKind::Rule, sheet);
        let written = equations.variables.iter_enumerated().filter(|(_, it)| !it.is_auxiliary);
        let rows = written.map(|(variable, equation)| {
            let norm = system.norms.get(variable);
            vec![
                Cell::from(&*equation.name).at(home(variable.index())),
                norm.map_or(Cell::from("unnormed").toned(Tone::Doubt), |it| norm_text(it).into()),
                print::sum(equations, &system.summands(variable), &|_| false).into(),
            ]
        });
        sheet.table("Variables", &["Variable", "Norm", "Greibach form"], rows.collect());
        pages::example_words(&process.language(db), sheet);
    }
    Ok(())
}

pub(super) fn approximants<'db>(process: &Process<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    /// The table has a cell for each state in each round.
    const LARGEST_TABLE: usize = 2_000_000;
    let db = sheet.db;
    let Some((lts, refinement)) = process.def.lts(db).zip(refinement(db, process.def).as_ref())
    else {
        return Ok(());
    };
    let rounds = refinement.rounds();
    let states = count(refinement.class_count(), "state");
    sheet.say(Tone::Plain, format!("No class splits after round {rounds}, so `~{rounds}` is bisimilarity. The collapse has {states}."));
    let is_spelt = lts.states.len().saturating_mul(rounds + 1) <= LARGEST_TABLE;
    let most = if sheet.is_whole() { usize::MAX } else { MOST_LISTED };
    let columns = ["Round", "Classes"].into_iter().chain(is_spelt.then_some("Partition"));
    sheet.long_table(
        "Approximants",
        columns.map(str::to_owned).collect(),
        rounds + 1,
        None,
        |wanted| {
            let row = |round| {
                let cells = [format!("~{round}"), refinement.class_count_after(round).to_string()];
                let classes = is_spelt.then(|| partition(lts, &refinement.classes(round), most));
                cells.into_iter().chain(classes).map(Cell::from).collect()
            };
            wanted.map(row).collect()
        },
    );
    if let Some(quotient) = collapse(db, process.def) {
        let graph = diagram::draw(&quotient.image_of(process), sheet);
        sheet.graph("Collapse", graph, None);
    }
    Ok(())
}

/// `{p q} {r}`
fn partition(lts: &Lts, classes: &[Vec<StateId>], most: usize) -> String {
    let spell = |class: &Vec<StateId>| {
        format!("{{{}}}", sentence(class.iter().map(|&it| &*lts.states[it]), most))
    };
    let classes: Vec<_> = classes.iter().take(most.saturating_add(1)).map(spell).collect();
    sentence(classes.iter().map(String::as_str), most)
}
