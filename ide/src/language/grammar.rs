//! Grammars as values.

use std::sync::Arc;

use grammar_analysis::general::GeneralGrammar;
use grammar_analysis::{Entry, NonterminalId};
use salsa::Database;

use super::{Language, Obstacle, Value};
use crate::ReportError;
use crate::db::GrammarDef;
use crate::lower::GrammarModel;
use crate::machines::finite::{self, AutomatonDef};
use crate::rewrite::convert;
use crate::wording::code;
use crate::workbench::{self, Sheet};

impl<'db> Value<'db> for GrammarDef<'db> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "a context-free grammar"
    }

    fn regular(&self, db: &'db dyn Database) -> Result<AutomatonDef<'db>, Obstacle> {
        finite::from_grammar(db, *self)
    }

    fn context_free(&self, _db: &'db dyn Database) -> Result<GrammarDef<'db>, Obstacle> {
        Ok(*self)
    }

    fn started(&self, db: &'db dyn Database, start: &str) -> Result<Language<'db>, String> {
        let grammar = &self.model(db).grammar;
        let rule = grammar.nonterminals().find(|&it| grammar.name(it) == start);
        rule.map(|it| Language::Grammar(started_at(db, *self, it)))
            .ok_or_else(|| format!("There is no rule {}.", code(start)))
    }

    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String> {
        Ok(convert::block(self.model(db), name))
    }

    fn pages(&self, db: &'db dyn Database) -> Vec<&'static str> {
        workbench::grammar::pages(db, *self)
    }

    fn show(&self, page: &str, sheet: &mut Sheet<'_, 'db>) -> Result<(), ReportError> {
        workbench::grammar::show(*self, page, sheet)
    }
}

#[salsa::tracked(returns(copy))]
pub(super) fn started_at<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    start: NonterminalId,
) -> GrammarDef<'db> {
    let mut model = GrammarModel::clone(def.model(db));
    model.grammar.entries = vec![Entry { selector: None, symbol: start.into() }];
    GrammarDef::computed(db, model)
}

impl<'db> Value<'db> for Arc<GeneralGrammar> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "a general grammar"
    }

    fn started(&self, _db: &'db dyn Database, start: &str) -> Result<Language<'db>, String> {
        let place = self.symbols.iter().position(|it| it.1 && it.0 == start);
        place
            .map(|start| Language::General(Arc::new(GeneralGrammar { start, ..(**self).clone() })))
            .ok_or_else(|| format!("There is no nonterminal {}.", code(start)))
    }

    fn print(&self, _db: &'db dyn Database, name: &str) -> Result<String, String> {
        Ok(convert::general_block(self, name))
    }

    fn pages(&self, _db: &'db dyn Database) -> Vec<&'static str> {
        vec![workbench::OVERVIEW, workbench::PLAYGROUND]
    }

    fn show(&self, page: &str, sheet: &mut Sheet<'_, 'db>) -> Result<(), ReportError> {
        workbench::grammar::show_general(&Language::General(Arc::clone(self)), page, sheet)
    }
}
