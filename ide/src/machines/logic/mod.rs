//! Sentences of monadic second-order logic. As a value, a sentence is its minimal DFA.

mod describe;
mod explain;
mod first_order;
mod limits;
mod lower;
#[cfg(test)]
mod tests;

use automata::logic::Sentence;
use grammar_syntax::TextSize;
use salsa::Database;

pub(crate) use self::describe::REWRITES;
pub(crate) use self::first_order::is_first_order;
pub(crate) use self::lower::lower;
use super::finite::AutomatonDef;
use super::{Machine, Written};
use crate::db::{Spent, with_budget};
use crate::language::{Language, Obstacle, Value};
use crate::reports::{Words, gave_up};
use crate::workbench::{OVERVIEW, PLAYGROUND, Sheet};
use crate::{Answer, Code, Diagnostic, Hover, ParseReport, ReportError};

pub(crate) type Model = Sentence;

#[derive(Debug)]
pub(crate) struct Source {
    /// Otherwise the model is a stand-in.
    is_sound: bool,
}

super::definitions!(FormulaDef, Model, Source, formulas);

type FormulaView<'db> = Written<'db, FormulaDef<'db>, Source>;

const TOO_LARGE: &str = "Compiling the sentence ran out of budget.";

#[salsa::tracked(returns(copy))]
fn compiled<'db>(db: &'db dyn Database, def: FormulaDef<'db>) -> Result<AutomatonDef<'db>, Spent> {
    let automaton = with_budget(db, limits::COMPILATION, |budget| def.model(db).compile(budget))?;
    Ok(AutomatonDef::computed(db, automaton))
}

impl<'db> Machine<'db> for FormulaView<'db> {
    fn language(&self) -> Language<'db> {
        Language::Formula(self.def)
    }

    fn check_deeply(&self, found: &mut Vec<Diagnostic>) {
        let (kind, message) = match compiled(self.db, self.def).map(|it| it.model(self.db)) {
            Err(Spent) => (Code::LimitExceeded, format!("{TOO_LARGE} {}", crate::limits::ADVICE)),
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

impl<'db> Value<'db> for FormulaDef<'db> {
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
        let (is_accepted, message) = match explain::verdict(db, *self, word.to_owned()) {
            Answer::Yes(message) => (true, message),
            Answer::No(message) => (false, message),
            Answer::Unknown(why) => return Some(Err(ReportError::GaveUp(why))),
        };
        Some(Ok(ParseReport { is_accepted, messages: vec![message], ..ParseReport::default() }))
    }

    fn words(&self, db: &'db dyn Database, count: usize, longest: Option<usize>) -> Option<Words> {
        compiled(db, *self).ok()?.words(db, count, longest)
    }

    fn has(&self, db: &'db dyn Database, property: &str) -> Option<Answer> {
        match property {
            "first-order" => Some(first_order::of_sentence(db, *self)),
            _ => compiled(db, *self).ok()?.has(db, property),
        }
    }

    fn state_count(&self, db: &'db dyn Database) -> Option<usize> {
        compiled(db, *self).ok()?.state_count(db)
    }

    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String> {
        compiled(db, *self)
            .map_err(|_| format!("{TOO_LARGE} {}", crate::limits::ADVICE))?
            .print(db, name)
    }

    fn pages(&self, db: &'db dyn Database) -> Vec<&'static str> {
        compiled(db, *self).map_or(vec![OVERVIEW], |automaton| automaton.pages(db))
    }

    fn show(&self, page: &str, sheet: &mut Sheet<'_, 'db>) -> Result<(), ReportError> {
        let automaton = compiled(sheet.db, *self).map_err(|_| gave_up(TOO_LARGE))?;
        if page == OVERVIEW {
            explain::show_examples(*self, sheet);
            let cells = first_order::of_sentence(sheet.db, *self).cells();
            sheet.table("First-order definable", &[], vec![cells.into()]);
        }
        automaton.show(page, sheet)?;
        if page == PLAYGROUND {
            explain::show_values(*self, sheet);
        }
        Ok(())
    }
}
