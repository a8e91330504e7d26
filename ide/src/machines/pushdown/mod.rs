//! Pushdown automata, and the operations on context-free languages.

mod diagnostics;
mod hover;
mod limits;
mod lower;
mod operations;
mod pages;
mod print;
mod properties;
mod rewrites;
mod runs;
#[cfg(test)]
pub(crate) mod tests;

use std::sync::Arc;

use automata::pushdown::{Competition, PushdownAutomaton, StackSymbolId, Triples, Usage};
use automata::{StateId, TransitionId};
use grammar_analysis::{GaveUp, Grammar};
use grammar_syntax::{TextRange, TextSize};
use salsa::Database;

pub(crate) use self::lower::{Source, lower};
pub(crate) use self::operations::{apply, compare};
pub(crate) use self::rewrites::REWRITES;
use super::{Machine, Written};
use crate::db::{GrammarDef, Spent, with_budget};
use crate::language::{Language, Obstacle, Value};
use crate::lower::GrammarModel;
use crate::view::LONGEST_FORM;
use crate::wording::{code, sentence};
use crate::workbench::Sheet;
use crate::{Answer, Diagnostic, Hover, NameKind, ParseReport, ReportError};

pub(crate) type Model = PushdownAutomaton;

super::definitions!(PushdownDef, Model, Source, pushdowns);

type PushdownView<'db> = Written<'db, PushdownDef<'db>, Source>;

impl<'db> PushdownDef<'db> {
    /// Only inside a tracked function.
    fn computed(db: &'db dyn Database, model: PushdownAutomaton) -> Self {
        PushdownDef::new(db, (None, 0), Arc::new(model))
    }
}

/// Only inside a tracked function.
fn computed_grammar(db: &dyn Database, grammar: Grammar) -> GrammarDef<'_> {
    GrammarDef::computed(db, GrammarModel { grammar, ..GrammarModel::default() })
}

fn spell_stack(automaton: &PushdownAutomaton, symbols: &[StackSymbolId]) -> String {
    sentence(symbols.iter().map(|&it| automaton.stack_symbols[it].as_str()), LONGEST_FORM)
}

impl<'db> PushdownView<'db> {
    fn automaton(&self) -> &'db PushdownAutomaton {
        self.def.model(self.db)
    }

    /// By the number of each state. One that a label of several letters needs has none.
    fn homes(&self) -> Vec<Option<TextRange>> {
        let mut homes = self.outline.homes(NameKind::State);
        homes.resize(self.automaton().states.len(), None);
        homes
    }
}

impl<'db> Machine<'db> for PushdownView<'db> {
    fn language(&self) -> Language<'db> {
        Language::Pushdown(self.def)
    }

    fn check(&self, found: &mut Vec<Diagnostic>) {
        diagnostics::competing(*self, found);
    }

    fn check_deeply(&self, found: &mut Vec<Diagnostic>) {
        diagnostics::useless(*self, found);
    }

    fn hover(&self, offset: TextSize) -> Option<Hover> {
        hover::hover(*self, offset)
    }
}

impl<'db> Value<'db> for PushdownDef<'db> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "a pushdown automaton"
    }

    fn context_free(&self, db: &'db dyn Database) -> Result<GrammarDef<'db>, Obstacle> {
        Ok(grammar(db, *self)?)
    }

    fn started(&self, db: &'db dyn Database, start: &str) -> Result<Language<'db>, String> {
        let state = self.model(db).states.position(|it| it == start);
        state
            .map(|it| Language::Pushdown(started_at(db, *self, it)))
            .ok_or_else(|| format!("There is no state {}.", code(start)))
    }

    fn run(&self, db: &'db dyn Database, word: &str) -> Option<Result<ParseReport, ReportError>> {
        Some(runs::attempt(db, *self, word).map(runs::Attempt::into_report))
    }

    fn has(&self, db: &'db dyn Database, property: &str) -> Option<Answer> {
        properties::ALL.iter().find(|it| it.0 == property).map(|(_, decide)| decide(db, *self))
    }

    fn state_count(&self, db: &'db dyn Database) -> Option<usize> {
        Some(self.model(db).states.len())
    }

    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String> {
        Ok(print::block(self.model(db), name))
    }

    fn pages(&self, _db: &'db dyn Database) -> Vec<&'static str> {
        pages::TITLES.to_vec()
    }

    fn show(&self, page: &str, sheet: &mut Sheet<'_, 'db>) -> Result<(), ReportError> {
        pages::show(*self, page, sheet)
    }
}

#[salsa::tracked(returns(copy))]
fn started_at<'db>(
    db: &'db dyn Database,
    def: PushdownDef<'db>,
    start: StateId,
) -> PushdownDef<'db> {
    PushdownDef::computed(
        db,
        PushdownAutomaton { starts: vec![start], ..Model::clone(def.model(db)) },
    )
}

#[salsa::tracked]
fn competitions<'db>(
    db: &'db dyn Database,
    def: PushdownDef<'db>,
) -> Result<Vec<Competition>, GaveUp> {
    with_budget(db, limits::COMPETITIONS, |budget| def.model(db).competitions(budget))
}

#[salsa::tracked(no_eq)]
fn triples<'db>(db: &'db dyn Database, def: PushdownDef<'db>) -> Result<Triples, GaveUp> {
    with_budget(db, limits::TRIPLES, |budget| Triples::new(def.model(db), budget))
}

#[salsa::tracked(returns(copy))]
fn grammar<'db>(db: &'db dyn Database, def: PushdownDef<'db>) -> Result<GrammarDef<'db>, Spent> {
    Ok(computed_grammar(db, triples(db, def).as_ref().map_err(|_| GaveUp)?.grammar().clone()))
}

/// The automaton that accepts whatever `def` can read to the end.
#[salsa::tracked(returns(copy))]
fn reader<'db>(db: &'db dyn Database, def: PushdownDef<'db>) -> PushdownDef<'db> {
    PushdownDef::computed(db, def.model(db).accepting_anywhere())
}

#[derive(Debug, PartialEq, Eq)]
struct Uses {
    in_any_run: Usage,
    in_accepting_runs: Usage,
}

impl Uses {
    fn is_useful(&self, step: TransitionId) -> bool {
        self.in_accepting_runs.moves[step]
    }

    fn accepts_nothing(&self) -> bool {
        !self.in_accepting_runs.states.iter().any(|&it| it)
    }
}

#[salsa::tracked]
fn uses<'db>(db: &'db dyn Database, def: PushdownDef<'db>) -> Result<Uses, GaveUp> {
    let usage =
        |def| Ok::<_, GaveUp>(triples(db, def).as_ref().map_err(|_| GaveUp)?.usage(def.model(db)));
    let in_accepting_runs = usage(def)?;
    let is_all_used = in_accepting_runs.states.iter().chain(&in_accepting_runs.moves).all(|&it| it);
    let in_any_run = if is_all_used { in_accepting_runs.clone() } else { usage(reader(db, def))? };
    Ok(Uses { in_any_run, in_accepting_runs })
}
