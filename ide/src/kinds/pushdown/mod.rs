//! Pushdown automata, and the operations on context-free languages.

mod assists;
mod diagnostics;
mod hover;
mod limits;
mod operations;
mod pages;
pub(super) mod properties;
mod runs;
#[cfg(test)]
pub(crate) mod tests;

use std::sync::Arc;

use automata::pushdown::{Competition, PushdownAutomaton, StackSymbolId, Triples, Usage};
use automata::{StateId, TransitionId};
use grammar_analysis::{GaveUp, Grammar};
use grammar_syntax::{TextRange, TextSize};
use model::kinds::pushdown::{PushdownSource, print};
use model::outline::Heading;
use model::wording::{LONGEST_FORM, code, sentence};
use salsa::Database;

use crate::db::{GrammarDef, Identity, MachineView, Spent, definitions, with_budget};
use crate::definition::{Definition, erased};
use crate::kind::Kind;
use crate::language::{Language, Obstacle, Property, Value, any_line_break};
use crate::{Answer, Diagnostic, Hover, NameKind, ParseReport, ReportError};

pub(super) const KIND: Kind = Kind {
    definitions: |db, file| erased(written(db, file)),
    pages: pages::tabs,
    assists: assists::ALL,
    apply: operations::apply,
    compare: operations::compare,
    ..Kind::PLAIN
};

definitions!(PushdownDef, PushdownAutomaton, PushdownSource, written);

type PushdownView<'db> = MachineView<'db, PushdownDef<'db>, PushdownSource>;

impl<'db> PushdownDef<'db> {
    /// Only inside a tracked function.
    fn computed(db: &'db dyn Database, model: PushdownAutomaton) -> Self {
        PushdownDef::new(db, Identity::default(), Arc::new(model))
    }
}

/// Only inside a tracked function.
fn computed_grammar(db: &dyn Database, grammar: Grammar) -> GrammarDef<'_> {
    GrammarDef::computed(db, grammar.into())
}

fn spell_stack(automaton: &PushdownAutomaton, symbols: &[StackSymbolId]) -> String {
    sentence(symbols.iter().map(|&it| automaton.stack_symbols[it].as_str()), LONGEST_FORM)
}

impl<'db> PushdownView<'db> {
    fn automaton(&self) -> &'db PushdownAutomaton {
        self.def.model(self.db)
    }

    /// By the number of each state. Those that split a label of several letters have none.
    fn homes(&self) -> Vec<Option<TextRange>> {
        let mut homes = self.outline.homes(NameKind::State);
        homes.resize(self.automaton().states.len(), None);
        homes
    }
}

impl<'db> Definition<'db> for PushdownView<'db> {
    fn heading(&self) -> &'db Heading {
        &self.outline.heading
    }

    fn language(&self) -> Language<'db> {
        Language::new(self.def)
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
        let state = state.ok_or_else(|| format!("There is no state {}.", code(start)))?;
        Ok(Language::new(started_at(db, *self, state)))
    }

    fn run(&self, db: &'db dyn Database, word: &str) -> Option<Result<ParseReport, ReportError>> {
        Some(runs::attempt(db, *self, word).map(runs::Attempt::into_report))
    }

    fn has(&self, db: &'db dyn Database, property: Property) -> Option<Answer> {
        let (_, decide) = properties::ALL.iter().find(|(known, _)| *known == property)?;
        Some(decide(db, *self))
    }

    fn state_count(&self, db: &'db dyn Database) -> Option<usize> {
        Some(self.model(db).states.len())
    }

    fn lacks_rules(&self) -> bool {
        true
    }

    fn has_line_break(&self, db: &'db dyn Database) -> bool {
        let model = self.model(db);
        any_line_break(&model.letters) || any_line_break(&model.stack_symbols)
    }

    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String> {
        Ok(print::block(self.model(db), name))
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
        PushdownAutomaton { starts: vec![start], ..PushdownAutomaton::clone(def.model(db)) },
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

/// Which states and transitions take part in runs.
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
