//! Pushdown automata, and the operations on context-free languages.

use grammar_syntax::TextSize;
use salsa::Database;

use super::{Machine, Written};
use crate::language::{Language, Value};
use crate::lower::Document;
use crate::workbench::Sheet;
use crate::{Hover, ReportError};

pub(crate) type Model = ();
pub(crate) type Source = ();

super::definitions!(PushdownDef, Model, Source, pushdowns);

impl<'db> Machine<'db> for Written<'db, PushdownDef<'db>, Source> {
    fn language(&self) -> Language<'db> {
        Language::Pushdown(self.def)
    }

    fn hover(&self, _offset: TextSize) -> Option<Hover> {
        None
    }
}

impl<'db> Value<'db> for PushdownDef<'db> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "a pushdown automaton"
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

pub(crate) fn lower(
    _block: grammar_syntax::Node,
    _keyword: &str,
    _heading: crate::lower::Heading,
    _document: &mut Document,
) {
}

pub(crate) fn compare<'db>(
    _comparison: &crate::assertions::compare::Comparison<'_, 'db>,
) -> Option<crate::Answer> {
    None
}

pub(crate) const REWRITES: &[super::rewrite::Rewrite] = &[];

pub(crate) fn apply<'db>(
    call: &crate::language::operations::Call<'_, 'db>,
) -> crate::language::operations::Applied<'db> {
    use crate::language::operations::{Operation, Refusal};
    const MOST_PRODUCTIONS: usize = 100_000;
    let operation = match call.operation {
        Operation::Union => grammar_analysis::Operation::Union,
        Operation::Concat => grammar_analysis::Operation::Concat,
        Operation::Star => grammar_analysis::Operation::Star,
        Operation::Reverse => grammar_analysis::Operation::Reverse,
        _ => return None,
    };
    Some(call.operands_as(|it| it.context_free(call.db))?.and_then(|operands| {
        if operands.iter().map(|it| it.model(call.db).grammar.productions().len()).sum::<usize>()
            > MOST_PRODUCTIONS
        {
            return Err(Refusal::GaveUp);
        }
        Ok(Language::Grammar(combined(call.db, operands[0], operands.get(1).copied(), operation)))
    }))
}

#[salsa::tracked(returns(copy))]
fn combined<'db>(
    db: &'db dyn Database,
    first: crate::db::GrammarDef<'db>,
    second: Option<crate::db::GrammarDef<'db>>,
    operation: grammar_analysis::Operation,
) -> crate::db::GrammarDef<'db> {
    let operands: Vec<_> =
        [first].into_iter().chain(second).map(|it| &it.model(db).grammar).collect();
    crate::db::GrammarDef::computed(
        db,
        crate::lower::GrammarModel {
            grammar: operation.apply(&operands, crate::spelling::plain_name),
            ..Default::default()
        },
    )
}
