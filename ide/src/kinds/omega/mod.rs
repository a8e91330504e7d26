//! Automata on infinite words.

mod assists;
mod diagnostics;
mod hover;
mod operations;
mod pages;
mod properties;
#[cfg(test)]
pub(crate) mod tests;
mod words;

use automata::omega::OmegaAutomaton;
use grammar_syntax::TextSize;
use model::kinds::omega::{OmegaSource, limits, print};
use model::limits::too_large;
use model::outline::Heading;
use model::wording::code;
use salsa::Database;

use crate::db::{MachineView, definitions, with_budget};
use crate::definition::{Definition, erased};
use crate::kind::Kind;
use crate::language::{Language, Property, Value, WordList, any_line_break};
use crate::{Answer, Diagnostic, Hover, ParseReport, ReportError};

pub(super) const KIND: Kind = Kind {
    definitions: |db, file| erased(written(db, file)),
    pages: pages::tabs,
    assists: assists::ALL,
    apply: operations::apply,
    compare: operations::compare,
    ..Kind::PLAIN
};

definitions!(OmegaDef, OmegaAutomaton, OmegaSource, written);

type OmegaView<'db> = MachineView<'db, OmegaDef<'db>, OmegaSource>;

impl<'db> Definition<'db> for OmegaView<'db> {
    fn heading(&self) -> &'db Heading {
        &self.outline.heading
    }

    fn language(&self) -> Language<'db> {
        Language::new(self.def)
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
        Ok(Language::new(operations::started_at(db, def, state)))
    }

    fn accepts(&self, db: &'db dyn Database, word: &str) -> Option<Result<Answer, String>> {
        let attempt = words::attempt(db, *self, word.to_owned()).as_ref();
        Some(attempt.map(|attempt| attempt.answer.clone()).map_err(String::clone))
    }

    fn run(&self, db: &'db dyn Database, word: &str) -> Option<Result<ParseReport, ReportError>> {
        Some(words::report(db, *self, word))
    }

    fn words(
        &self,
        db: &'db dyn Database,
        count: usize,
        longest: Option<usize>,
    ) -> Option<WordList> {
        Some(words::shortest(db, *self, count, longest, limits::WORDS))
    }

    fn has(&self, db: &'db dyn Database, property: Property) -> Option<Answer> {
        properties::has(db, *self, property)
    }

    fn state_count(&self, db: &'db dyn Database) -> Option<usize> {
        Some(operations::shown(db, *self).unwrap_or(*self).model(db).states.len())
    }

    fn has_line_break(&self, db: &'db dyn Database) -> bool {
        any_line_break(self.model(db).alphabet.propositions())
    }

    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String> {
        let def = operations::textbook_form(db, *self).map_err(|_| too_large())?;
        block(db, def.model(db), name)
    }
}

fn block(db: &dyn Database, automaton: &OmegaAutomaton, name: &str) -> Result<String, String> {
    with_budget(db, limits::CONSTRUCTION, |budget| print::block(automaton, name, budget))
}
