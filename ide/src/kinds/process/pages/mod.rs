//! The workbench's pages for processes.

mod bisimilarity;
mod board;
mod diagram;
mod game;
mod overview;
mod pair;
mod tableau;

use automata::process::Composition;
use grammar_syntax::TextRange;
use salsa::Database;

use super::{Process, SystemView, written};
use crate::NameKind;
use crate::language::Language;
use crate::sheet::{DIAGRAM, Filled, OVERVIEW, PLAYGROUND, Sheet, Tab};

pub(crate) fn tabs<'db>(db: &'db dyn Database, language: &Language<'db>) -> Option<Vec<Tab<'db>>> {
    let process = Process::of(db, language)?;
    let tab = |title, show: fn(&Process<'db>, &mut Sheet<'_, 'db>) -> Filled| {
        let process = process.clone();
        Tab::new(title, move |sheet| show(&process, sheet))
    };
    let mut tabs = vec![
        tab(OVERVIEW, overview::show),
        tab(DIAGRAM, diagram::show),
        tab(PLAYGROUND, diagram::playground),
        tab("Bisimilarity", bisimilarity::show),
        tab("Game", game::show),
    ];
    match process.def.composition(db) {
        None => tabs.push(tab("Approximants", overview::approximants)),
        Some(Composition::Sequential) => tabs.push(tab("Tableau", tableau::show)),
        Some(Composition::Parallel) => {}
    }
    Some(tabs)
}

/// `None` for a computed or imported system.
fn view<'db>(process: &Process<'db>, sheet: &Sheet<'_, 'db>) -> Option<SystemView<'db>> {
    written(sheet.db, sheet.file).find(|it| it.def == process.def)
}

/// Where each state or variable is defined, by its number.
fn homes<'db>(
    process: &Process<'db>,
    kind: NameKind,
    sheet: &Sheet<'_, 'db>,
) -> impl Fn(usize) -> Option<TextRange> + use<> {
    let homes = view(process, sheet).map(|it| it.outline.homes(kind)).unwrap_or_default();
    move |number| *homes.get(number)?
}
