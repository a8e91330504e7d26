//! Finite automata, and the operations on regular languages.

pub(super) mod assists;
mod diagnostics;
pub(super) mod hover;
mod limits;
mod operations;
pub(super) mod pages;
pub(super) mod properties;
mod remove_states;
pub(super) mod shown;
#[cfg(test)]
pub(crate) mod tests;
mod working;

use automata::{FiniteAutomaton, LetterId, Reach, StateId};
use grammar_syntax::{TextRange, TextSize};
use index_vec::{IndexVec, index_vec};
use model::kinds::finite::{AutomatonSource, print};
use model::limits::AUTOMATON;
use model::outline::Heading;
use model::wording::{LONGEST_FORM, code, sentence};
use salsa::Database;
use smol_str::SmolStr;

use crate::db::{AutomatonDef, MachineView, with_budget, written_automata};
use crate::definition::{Definition, erased};
use crate::kind::Kind;
use crate::language::{Language, Obstacle, Property, Value, WordList, any_line_break};
use crate::{Answer, Diagnostic, Hover};

pub(super) const KIND: Kind = Kind {
    definitions: |db, file| erased(written_automata(db, file)),
    pages: pages::tabs,
    assists: assists::ALL,
    apply: operations::apply,
    compare: operations::compare,
    decide: properties::decide,
};

pub(crate) type AutomatonView<'db> = MachineView<'db, AutomatonDef<'db>, AutomatonSource>;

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

    /// A state's first outgoing transition is the nearest thing that it has to a definition. The
    /// states that split a label of several letters are not written, and have none.
    fn homes(&self) -> IndexVec<StateId, Option<TextRange>> {
        let mut homes = index_vec![None; self.automaton().states.len()];
        let backwards = || self.source.mentions.iter().rev();
        // The last write wins: the first mention as a source, or else the first of any sort.
        for mention in backwards().chain(backwards().filter(|mention| mention.is_source)) {
            homes[mention.state] = Some(mention.range);
        }
        homes
    }
}

impl<'db> Definition<'db> for AutomatonView<'db> {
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

impl<'db> Value<'db> for AutomatonDef<'db> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "a finite automaton"
    }

    fn regular(&self, _db: &'db dyn Database) -> Result<AutomatonDef<'db>, Obstacle> {
        Ok(*self)
    }

    fn started(&self, db: &'db dyn Database, start: &str) -> Result<Language<'db>, String> {
        let state = self.model(db).states.position(|it| it == start);
        let state = state.ok_or_else(|| format!("There is no state {}.", code(start)))?;
        Ok(Language::new(started_at(db, *self, state)))
    }

    fn accepts(&self, db: &'db dyn Database, word: &str) -> Option<Result<Answer, String>> {
        Some(Ok(properties::accepts(db, *self, word.to_owned())))
    }

    fn words(
        &self,
        db: &'db dyn Database,
        count: usize,
        longest: Option<usize>,
    ) -> Option<WordList> {
        let mut found = Vec::new();
        let outcome = with_budget(db, AUTOMATON, |budget| {
            self.model(db).list_words(count, longest, &mut found, budget)
        });
        let words = found.iter().map(|word| word.iter().map(SmolStr::to_string).collect());
        Some(WordList::found(words.collect(), outcome))
    }

    fn has(&self, db: &'db dyn Database, property: Property) -> Option<Answer> {
        let known = properties::OF_LANGUAGES.iter().chain(&properties::OF_AUTOMATA);
        known.copied().find(|&it| it == property).map(|it| properties::has(db, *self, it))
    }

    fn state_count(&self, db: &'db dyn Database) -> Option<usize> {
        Some(self.model(db).states.len())
    }

    fn lacks_rules(&self) -> bool {
        true
    }

    fn has_line_break(&self, db: &'db dyn Database) -> bool {
        any_line_break(&self.model(db).letters)
    }

    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String> {
        Ok(print::block(self.model(db), name))
    }
}

#[salsa::tracked(returns(copy))]
fn started_at<'db>(
    db: &'db dyn Database,
    def: AutomatonDef<'db>,
    start: StateId,
) -> AutomatonDef<'db> {
    let model = FiniteAutomaton { starts: vec![start], ..FiniteAutomaton::clone(def.model(db)) };
    AutomatonDef::computed(db, model)
}

#[salsa::tracked(no_eq)]
fn reachable_states<'db>(db: &'db dyn Database, def: AutomatonDef<'db>) -> Reach {
    def.model(db).reachable()
}

#[salsa::tracked(no_eq)]
fn live_states<'db>(db: &'db dyn Database, def: AutomatonDef<'db>) -> Reach {
    def.model(db).live()
}
