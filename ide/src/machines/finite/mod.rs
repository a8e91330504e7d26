//! Finite automata, and the operations on regular languages.

mod diagnostics;
mod lower;
pub(crate) mod remove_states;

use std::sync::Arc;

use automata::{FiniteAutomaton, LetterId, Reach, StateId};
use grammar_analysis::{Entry, Grammar, Production, Symbol};
use grammar_syntax::TextSize;
use salsa::Database;

pub(crate) use self::lower::{Source, lower};
use super::rewrite::Rewrite;
use super::{Machine, Written};
use crate::assertions::compare::Comparison;
use crate::db::GrammarDef;
use crate::language::operations::{Applied, Call};
use crate::language::{Language, Obstacle, Value};
use crate::lower::GrammarModel;
use crate::view::LONGEST_FORM;
use crate::wording::{code, markdown_code, sentence};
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

impl<'db> AutomatonView<'db> {
    fn automaton(&self) -> &'db FiniteAutomaton {
        self.def.model(self.db)
    }

    fn word(&self, letters: &[LetterId]) -> String {
        sentence(
            letters.iter().map(|&letter| self.automaton().letters[letter].as_str()),
            LONGEST_FORM,
        )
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
        let view = *self;
        let mention = view.source.mentions.iter().find(|it| it.range.contains_inclusive(offset))?;
        let (automaton, state) = (view.automaton(), mention.state);
        let roles = [(&automaton.starts, ", start"), (&automaton.finals, ", final")];
        let roles: String =
            roles.iter().filter(|it| it.0.contains(&state)).map(|it| it.1).collect();
        let show = |word: Option<Vec<_>>| {
            word.map_or("none".to_owned(), |word| markdown_code(&view.word(&word)))
        };
        let onwards =
            live_states(view.db, view.def).word(state).map(|word| word.into_iter().rev().collect());
        let markdown = format!(
            "**State** {}{roles}\n\n- Shortest word that reaches it: {}\n- Shortest word accepted from it: {}",
            markdown_code(&automaton.states[state]),
            show(reachable_states(view.db, view.def).word(state)),
            show(onwards),
        );
        Some(Hover { range: mention.range, markdown })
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

    fn has(&self, db: &'db dyn Database, property: &str) -> Option<Answer> {
        let automaton = self.model(db);
        match property {
            "deterministic" => {
                Some(Answer::of(automaton.choices().is_empty() && automaton.starts.len() == 1, ""))
            }
            "complete" => Some(Answer::of(automaton.is_complete(), "")),
            _ => None,
        }
    }

    fn state_count(&self, db: &'db dyn Database) -> Option<usize> {
        Some(self.model(db).states.len())
    }

    fn print(&self, _db: &'db dyn Database, _name: &str) -> Result<String, String> {
        Err(String::new())
    }

    fn pages(&self, _db: &'db dyn Database) -> Vec<&'static str> {
        Vec::new()
    }

    fn show(&self, _page: &str, _sheet: &mut Sheet<'_, 'db>) -> Result<(), ReportError> {
        Ok(())
    }
}

pub(crate) const REWRITES: &[Rewrite] = &[];

pub(crate) fn apply<'db>(_call: &Call<'_, 'db>) -> Applied<'db> {
    None
}

pub(crate) fn compare<'db>(_comparison: &Comparison<'_, 'db>) -> Option<Answer> {
    None
}

/// Of a right-linear grammar.
pub(crate) fn from_grammar<'db>(
    _db: &'db dyn Database,
    _def: GrammarDef<'db>,
) -> Result<AutomatonDef<'db>, Obstacle> {
    Err(Obstacle::WrongKind)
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

/// One rule per state, so that whatever answers for grammars answers for automata.
#[salsa::tracked(returns(copy))]
pub(crate) fn right_linear<'db>(db: &'db dyn Database, def: AutomatonDef<'db>) -> GrammarDef<'db> {
    let (automaton, mut grammar) = (def.model(db), Grammar::default());
    let rules: Vec<_> =
        automaton.states.iter().map(|name| grammar.add_nonterminal(name.clone())).collect();
    let tokens: Vec<Symbol> =
        automaton.letters.iter().map(|name| grammar.add_terminal(name.clone()).into()).collect();
    for step in &automaton.transitions {
        let rhs = step
            .letter
            .map(|it| tokens[it.index()])
            .into_iter()
            .chain([rules[step.target.index()].into()]);
        grammar.add_production(Production::new(rules[step.source.index()], rhs.collect()));
    }
    automaton
        .finals
        .iter()
        .for_each(|it| _ = grammar.add_production(Production::new(rules[it.index()], Vec::new())));
    let symbol = match &automaton.starts[..] {
        [only] => rules[only.index()],
        starts => {
            let top = grammar.add_nonterminal("S₀");
            starts.iter().for_each(|it| {
                _ = grammar.add_production(Production::new(top, vec![rules[it.index()].into()]))
            });
            top
        }
    };
    grammar.entries.push(Entry { selector: None, symbol: symbol.into() });
    GrammarDef::computed(db, GrammarModel { grammar, ..GrammarModel::default() })
}

#[cfg(test)]
mod tests {
    use crate::testing::Fixture;

    #[test]
    fn hover_on_a_state() {
        let fixture = Fixture::new(
            "nfa N {\n start p\n final r\n p a -> p, x\n x ε -> y\n y b -> $0q\n q c -> z\n z d -> r\n}",
        );
        let hover = fixture.analysis().hover(fixture.file, fixture.selection.start()).unwrap();
        assert_eq!(
            hover.unwrap().markdown,
            "**State** `q`\n\n- Shortest word that reaches it: `a b`\n- Shortest word accepted from it: `c d`"
        );
    }
}
