//! Sentences of monadic second-order logic. As a value, a sentence is its minimal DFA.

mod assists;
mod explain;
mod first_order;
mod limits;
#[cfg(test)]
pub(crate) mod tests;

use automata::logic::Sentence;
use grammar_syntax::TextSize;
use model::kinds::logic::SentenceSource;
use model::limits::ADVICE;
use model::outline::Heading;
use salsa::Database;

use super::finite::pages::{DIAGRAM_PAGE, PLAYGROUND_PAGE, TO_MINIMAL, TO_REGEX, facts, picture};
use crate::db::{AutomatonDef, MachineView, Spent, definitions, with_budget};
use crate::definition::{Definition, erased};
use crate::grammar::pages::pumping;
use crate::kind::Kind;
use crate::language::report::gave_up;
use crate::language::{Language, Obstacle, Property, Value, WordList};
use crate::sheet::{OVERVIEW, PLAYGROUND, Tab};
use crate::{Answer, Code, Diagnostic, Hover, ParseReport, ReportError};

pub(super) const KIND: Kind = Kind {
    definitions: |db, file| erased(written(db, file)),
    pages,
    assists: assists::ALL,
    decide: first_order::decide,
    ..Kind::PLAIN
};

definitions!(SentenceDef, Sentence, SentenceSource, written);

type SentenceView<'db> = MachineView<'db, SentenceDef<'db>, SentenceSource>;

const TOO_LARGE: &str = "Compiling the sentence ran out of budget.";

#[salsa::tracked(returns(copy))]
fn compiled<'db>(db: &'db dyn Database, def: SentenceDef<'db>) -> Result<AutomatonDef<'db>, Spent> {
    let automaton = with_budget(db, limits::COMPILATION, |budget| def.model(db).compile(budget))?;
    Ok(AutomatonDef::computed(db, automaton))
}

impl<'db> Definition<'db> for SentenceView<'db> {
    fn heading(&self) -> &'db Heading {
        &self.outline.heading
    }

    fn language(&self) -> Language<'db> {
        Language::new(self.def)
    }

    fn check_deeply(&self, found: &mut Vec<Diagnostic>) {
        let (kind, message) = match compiled(self.db, self.def).map(|it| it.model(self.db)) {
            Err(Spent) => (Code::LimitExceeded, format!("{TOO_LARGE} {ADVICE}")),
            Ok(minimal) if minimal.finals.is_empty() => {
                (Code::UnsatisfiableSentence, "No word satisfies this sentence.".to_owned())
            }
            Ok(minimal) if minimal.states.len() == 1 && minimal.is_complete() => {
                (Code::ValidSentence, "Every word satisfies this sentence.".to_owned())
            }
            Ok(_) => return,
        };
        found.push(Diagnostic::new(kind, self.outline.heading.anchor, message));
    }

    fn hover(&self, offset: TextSize) -> Option<Hover> {
        explain::hover(*self, offset)
    }
}

impl<'db> Value<'db> for SentenceDef<'db> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "a sentence"
    }

    fn regular(&self, db: &'db dyn Database) -> Result<AutomatonDef<'db>, Obstacle> {
        Ok(compiled(db, *self)?)
    }

    fn accepts(&self, db: &'db dyn Database, word: &str) -> Option<Result<Answer, String>> {
        Some(Ok(explain::verdict(db, *self, word.to_owned())))
    }

    fn run(&self, db: &'db dyn Database, word: &str) -> Option<Result<ParseReport, ReportError>> {
        Some(ParseReport::of(explain::verdict(db, *self, word.to_owned())))
    }

    fn words(
        &self,
        db: &'db dyn Database,
        count: usize,
        longest: Option<usize>,
    ) -> Option<WordList> {
        compiled(db, *self).ok()?.words(db, count, longest)
    }

    fn has(&self, db: &'db dyn Database, property: Property) -> Option<Answer> {
        match property {
            Property::FirstOrder => Some(first_order::of_sentence(db, *self)),
            _ => compiled(db, *self).ok()?.has(db, property),
        }
    }

    fn state_count(&self, db: &'db dyn Database) -> Option<usize> {
        compiled(db, *self).ok()?.state_count(db)
    }

    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String> {
        compiled(db, *self).map_err(|_| format!("{TOO_LARGE} {ADVICE}"))?.print(db, name)
    }
}

/// Those of its automaton, with the values of the variables added.
fn pages<'db>(db: &'db dyn Database, language: &Language<'db>) -> Option<Vec<Tab<'db>>> {
    let def = language.downcast::<SentenceDef>()?;
    let Ok(automaton) = compiled(db, def) else {
        return Some(vec![Tab::new(OVERVIEW, |_| Err(gave_up(TOO_LARGE))), pumping::tab(language)]);
    };
    let summary = Tab::new(OVERVIEW, move |sheet| {
        picture(automaton, sheet);
        explain::show_examples(def, sheet);
        let cells = first_order::of_sentence(db, def).cells();
        sheet.table("First-order definable", &[], vec![cells.into()]);
        facts(&Language::new(automaton), automaton, sheet)
    });
    let playground = Tab::new(PLAYGROUND, move |sheet| {
        (PLAYGROUND_PAGE.of(Ok(automaton)).fill)(sheet)?;
        explain::show_values(def, sheet);
        Ok(())
    });
    let mut tabs = vec![summary, DIAGRAM_PAGE.of(Ok(automaton)), playground];
    tabs.extend(TO_MINIMAL.into_iter().chain(TO_REGEX).map(|page| page.of(Ok(automaton))));
    tabs.push(pumping::tab(language));
    Some(tabs)
}
