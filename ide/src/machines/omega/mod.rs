//! Automata on infinite words: `buchi` and `muller` blocks, and HOA files.

mod diagnostics;
mod hoa_export;
mod hoa_import;
mod hover;
mod limits;
mod lower;
mod operations;
mod pages;
mod print;
mod properties;
mod rewrites;
mod spelling;
#[cfg(test)]
pub(super) mod tests;
mod words;

use automata::StateId;
use automata::omega::{EdgeId, OmegaAutomaton};
use grammar_syntax::{TextRange, TextSize};
use index_vec::IndexVec;
use salsa::Database;

pub(crate) use self::hoa_export::export;
pub(crate) use self::hoa_import::lower_file;
pub(crate) use self::lower::lower;
pub(crate) use self::operations::{apply, compare};
pub(crate) use self::rewrites::REWRITES;
use super::rewrite::too_large;
use super::{Machine, Written};
use crate::language::{Language, Value};
use crate::reports::Words;
use crate::wording::code;
use crate::workbench::Sheet;
use crate::{Answer, Diagnostic, Hover, ParseReport, ReportError};

pub(crate) type Model = OmegaAutomaton;

#[derive(Debug, Default)]
pub(crate) struct Source {
    edges: IndexVec<EdgeId, TextRange>,
    /// The final states, or each accepting set, with the places that list their members.
    sets: Vec<Vec<(StateId, TextRange)>>,
    is_muller: bool,
    is_hoa: bool,
    claims_determinism: Option<TextRange>,
}

super::definitions!(OmegaDef, Model, Source, omegas);

type OmegaView<'db> = Written<'db, OmegaDef<'db>, Source>;

impl<'db> Machine<'db> for OmegaView<'db> {
    fn language(&self) -> Language<'db> {
        Language::Omega(self.def)
    }

    fn check(&self, found: &mut Vec<Diagnostic>) {
        diagnostics::check(*self, found);
    }

    fn hover(&self, offset: TextSize) -> Option<Hover> {
        hover::hover(*self, offset)
    }
}

impl<'db> Value<'db> for OmegaDef<'db> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "an ω-automaton"
    }

    fn started(&self, db: &'db dyn Database, start: &str) -> Result<Language<'db>, String> {
        let def = operations::shown(db, *self).map_err(|_| too_large())?;
        let state = def.model(db).states.position(|state| state.name == start);
        let state = state.ok_or_else(|| format!("There is no state {}.", code(start)))?;
        Ok(Language::Omega(operations::started_at(db, def, state)))
    }

    fn accepts(&self, db: &'db dyn Database, word: &str) -> Option<Result<Answer, String>> {
        Some(
            words::attempt(db, *self, word.to_owned())
                .as_ref()
                .map(|it| it.answer.clone())
                .map_err(String::clone),
        )
    }

    fn run(&self, db: &'db dyn Database, word: &str) -> Option<Result<ParseReport, ReportError>> {
        Some(words::report(db, *self, word))
    }

    fn words(&self, db: &'db dyn Database, count: usize, longest: Option<usize>) -> Option<Words> {
        Some(words::shortest(db, *self, count, longest, limits::WORDS))
    }

    fn has(&self, db: &'db dyn Database, property: &str) -> Option<Answer> {
        properties::has(db, *self, property)
    }

    fn state_count(&self, db: &'db dyn Database) -> Option<usize> {
        Some(operations::shown(db, *self).unwrap_or(*self).model(db).states.len())
    }

    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String> {
        let def = operations::textbook_form(db, *self).map_err(|_| too_large())?;
        print::block(db, def.model(db), name)
    }

    fn pages(&self, db: &'db dyn Database) -> Vec<&'static str> {
        pages::titles(db, *self)
    }

    fn show(&self, page: &str, sheet: &mut Sheet<'_, 'db>) -> Result<(), ReportError> {
        pages::show(*self, page, sheet)
    }
}
