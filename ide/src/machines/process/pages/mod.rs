//! The workbench's pages for processes.

mod bisimilarity;
mod diagram;
mod game;
mod overview;
mod pair;
mod tableau;

use automata::process::Composition;
use grammar_syntax::TextRange;

use super::{Process, SystemView, written};
use crate::workbench::{DIAGRAM, OVERVIEW, PLAYGROUND, Sheet};
use crate::{NameKind, ReportError};

const APPROXIMANTS: &str = "Approximants";
const BISIMILARITY: &str = "Bisimilarity";
const GAME: &str = "Game";
const TABLEAU: &str = "Tableau";

pub(super) fn titles(composition: Option<Composition>) -> Vec<&'static str> {
    let own = match composition {
        None => Some(APPROXIMANTS),
        Some(Composition::Sequential) => Some(TABLEAU),
        Some(Composition::Parallel) => None,
    };
    [OVERVIEW, DIAGRAM, PLAYGROUND, BISIMILARITY, GAME].into_iter().chain(own).collect()
}

pub(super) fn show<'db>(
    process: &Process<'db>,
    page: &str,
    sheet: &mut Sheet<'_, 'db>,
) -> Result<(), ReportError> {
    match page {
        DIAGRAM => diagram::show(process, sheet),
        PLAYGROUND => diagram::playground(process, sheet),
        APPROXIMANTS => overview::approximants(process, sheet),
        BISIMILARITY => bisimilarity::show(process, sheet),
        GAME => game::show(process, sheet),
        TABLEAU => tableau::show(process, sheet),
        _ => overview::show(process, sheet),
    }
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
