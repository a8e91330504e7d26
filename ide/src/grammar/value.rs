//! A grammar as the value of an expression: how it is printed, converted and given another start.

use grammar_analysis::{Entry, NonterminalId};
use model::grammar::GrammarModel;
use model::print::native;
use model::wording::code;
use salsa::Database;

use crate::db::{AutomatonDef, GrammarDef};
use crate::language::{Language, Obstacle, Value, any_line_break, forms};

impl<'db> Value<'db> for GrammarDef<'db> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "a context-free grammar"
    }

    fn regular(&self, db: &'db dyn Database) -> Result<AutomatonDef<'db>, Obstacle> {
        forms::from_grammar(db, *self)
    }

    fn context_free(&self, _db: &'db dyn Database) -> Result<GrammarDef<'db>, Obstacle> {
        Ok(*self)
    }

    fn started(&self, db: &'db dyn Database, start: &str) -> Result<Language<'db>, String> {
        let grammar = &self.model(db).grammar;
        let rule = grammar.nonterminals().find(|&it| grammar.name(it) == start);
        rule.map(|it| Language::new(started_at(db, *self, it)))
            .ok_or_else(|| format!("There is no rule {}.", code(start)))
    }

    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String> {
        Ok(native::block(self.model(db), name))
    }

    fn first_start(&self, db: &'db dyn Database) -> Option<Language<'db>> {
        let mut starts = self.model(db).grammar.start_symbols();
        let first = starts.next()?;
        starts.next().map(|_| Language::new(started_at(db, *self, first)))
    }

    fn has_line_break(&self, db: &'db dyn Database) -> bool {
        let model = self.model(db);
        !model.profile.has_escapes
            && any_line_break(model.grammar.terminals.iter().map(|it| &it.name))
    }
}

#[salsa::tracked(returns(copy))]
fn started_at<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    start: NonterminalId,
) -> GrammarDef<'db> {
    let mut model = GrammarModel::clone(def.model(db));
    model.grammar.entries = vec![Entry { selector: None, symbol: start.into() }];
    GrammarDef::computed(db, model)
}
