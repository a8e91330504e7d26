//! The pages of a grammar.

use std::sync::Arc;

use grammar_analysis::general::GeneralGrammar;
use salsa::Database;

use super::Sheet;
use crate::ReportError;
use crate::db::GrammarDef;

pub(crate) fn pages(_db: &dyn Database, _def: GrammarDef) -> Vec<&'static str> {
    vec![super::OVERVIEW, "Lexer"]
}

pub(crate) fn show<'db>(
    def: GrammarDef<'db>,
    _page: &str,
    sheet: &mut Sheet<'_, 'db>,
) -> Result<(), ReportError> {
    crate::machines::lexer::show(def, sheet)
}

pub(crate) fn show_general(
    _grammar: &Arc<GeneralGrammar>,
    _page: &str,
    _sheet: &mut Sheet,
) -> Result<(), ReportError> {
    Ok(())
}
