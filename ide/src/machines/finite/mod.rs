//! Finite automata, and the operations on regular languages.

mod diagnostics;
mod grammars;
mod hover;
pub(crate) mod limits;
mod lower;
mod operations;
mod pages;
pub(super) mod print;
mod properties;
pub(crate) mod remove_states;
mod rewrites;
#[cfg(test)]
pub(crate) mod tests;
mod working;

use std::sync::Arc;

use automata::{FiniteAutomaton, LetterId, Reach, StateId};
use grammar_syntax::{TextRange, TextSize};
use index_vec::{IndexVec, index_vec};
use salsa::Database;
use smol_str::SmolStr;

pub(crate) use self::grammars::{from_grammar, right_linear};
pub(crate) use self::hover::summary;
pub(crate) use self::lower::{Mentioned, Source, lower};
pub(crate) use self::operations::{apply, compare};
pub(crate) use self::pages::{PAGES_OF_ANY_LANGUAGE, overview};
pub(crate) use self::rewrites::REWRITES;
use super::{Machine, Written};
use crate::db::with_budget;
use crate::language::{Language, Obstacle, Value};
use crate::reports::{self, Words};
use crate::view::LONGEST_FORM;
use crate::wording::{code, sentence};
use crate::workbench::Sheet;
use crate::{Answer, Diagnostic, Hover, ReportError};

pub(crate) type Model = FiniteAutomaton;

super::definitions!(AutomatonDef, Model, Source, automata);

pub(crate) type AutomatonView<'db> = Written<'db, AutomatonDef<'db>, Source>;

impl<'db> AutomatonDef<'db> {
    /// Only inside a tracked function.
    pub fn computed(db: &'db dyn Database, model: FiniteAutomaton) -> Self {
        AutomatonDef::new(db, (None, 0), Arc::new(model))
    }
}

fn spell(word: &[SmolStr]) -> String {
    sentence(word.iter().map(SmolStr::as_str), LONGEST_FORM)
}

fn spell_letters(automaton: &FiniteAutomaton, word: &[LetterId]) -> String {
    sentence(word.iter().map(|&letter| automaton.letters[letter].as_str()), LONGEST_FORM)
}

/// `{p, q}`
fn spell_set(automaton: &FiniteAutomaton, set: &[StateId]) -> String {
    let names = set.iter().take(LONGEST_FORM).map(|&state| automaton.states[state].as_str());
    let names: Vec<_> = names.chain((set.len() > LONGEST_FORM).then_some("…")).collect();
    if set.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(", ")) }
}

impl<'db> AutomatonView<'db> {
    fn automaton(&self) -> &'db FiniteAutomaton {
        self.def.model(self.db)
    }

    /// A state's first outgoing transition is the nearest thing that it has to a definition. One
    /// that a label of several letters needs has none.
    fn homes(&self) -> IndexVec<StateId, Option<TextRange>> {
        let mut homes = index_vec![None; self.automaton().states.len()];
        let backwards = || self.source.mentions.iter().rev();
        backwards()
            .chain(backwards().filter(|it| it.is_source))
            .for_each(|it| homes[it.state] = Some(it.range));
        homes
    }
}

impl<'db> Machine<'db> for AutomatonView<'db> {
    fn language(&self) -> Language<'db> {
        Language::Automaton(self.def)
    }

    fn check(&self, found: &mut Vec<Diagnostic>) {
        let mut own = Vec::new();
        diagnostics::check(*self, &mut own);
        found.append(&mut own);
    }

    fn hover(&self, offset: TextSize) -> Option<Hover> {
        hover::hover(*self, offset)
    }
}

impl<'db> Value<'db> for AutomatonDef<'db> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "a finite automaton"
    }

    fn regular(&self, _db: &'db dyn Database) -> Result<AutomatonDef<'db>, Obstacle> {
        Ok(*self)
    }

    fn started(&self, db: &'db dyn Database, start: &str) -> Result<Language<'db>, String> {
        let state = self.model(db).states.position(|it| it == start);
        state
            .map(|it| Language::Automaton(started_at(db, *self, it)))
            .ok_or_else(|| format!("There is no state {}.", code(start)))
    }

    fn accepts(&self, db: &'db dyn Database, word: &str) -> Option<Result<Answer, String>> {
        Some(Ok(properties::accepts(db, *self, word.to_owned())))
    }

    fn words(&self, db: &'db dyn Database, count: usize, longest: Option<usize>) -> Option<Words> {
        let mut found = Vec::new();
        let outcome = with_budget(db, limits::AUTOMATON, |budget| {
            self.model(db).list_words(count, longest, &mut found, budget)
        });
        let words = found.iter().map(|word| word.iter().map(SmolStr::to_string).collect());
        let cut =
            outcome.err().map(|_| reports::gave_up("The search for more words ran out of budget."));
        Some((words.collect(), cut))
    }

    fn has(&self, db: &'db dyn Database, property: &str) -> Option<Answer> {
        let known = properties::OF_LANGUAGES.iter().chain(&properties::OF_AUTOMATA);
        known.copied().find(|&it| it == property).map(|it| properties::has(db, *self, it))
    }

    fn state_count(&self, db: &'db dyn Database) -> Option<usize> {
        Some(self.model(db).states.len())
    }

    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String> {
        Ok(print::block(self.model(db), name))
    }

    fn pages(&self, _db: &'db dyn Database) -> Vec<&'static str> {
        [&PAGES_OF_ANY_LANGUAGE[..], &[working::ELIMINATION, working::PATHS]].concat()
    }

    fn show(&self, page: &str, sheet: &mut Sheet<'_, 'db>) -> Result<(), ReportError> {
        pages::show(*self, page, sheet)
    }
}

#[salsa::tracked(returns(copy))]
fn started_at<'db>(
    db: &'db dyn Database,
    def: AutomatonDef<'db>,
    start: StateId,
) -> AutomatonDef<'db> {
    AutomatonDef::computed(
        db,
        FiniteAutomaton { starts: vec![start], ..FiniteAutomaton::clone(def.model(db)) },
    )
}

#[salsa::tracked(no_eq)]
fn reachable_states<'db>(db: &'db dyn Database, def: AutomatonDef<'db>) -> Reach {
    def.model(db).reachable()
}

#[salsa::tracked(no_eq)]
fn live_states<'db>(db: &'db dyn Database, def: AutomatonDef<'db>) -> Reach {
    def.model(db).live()
}
