//! The lexer that a grammar's `%token NAME = …` and `%skip` lines define.

use grammar_syntax::TextSize;
use salsa::Database;

use crate::db::{GrammarDef, SourceFile};
use crate::workbench::Sheet;
use crate::{Diagnostic, Hover, ReportError};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Model;

#[derive(Debug, Default)]
pub(crate) struct Source;

pub(crate) fn check(_db: &dyn Database, _file: SourceFile, _found: &mut Vec<Diagnostic>) {}

pub(crate) fn hover(_db: &dyn Database, _file: SourceFile, _offset: TextSize) -> Option<Hover> {
    None
}

/// The page `Lexer` of a grammar that has one.
pub(crate) fn show<'db>(
    _def: GrammarDef<'db>,
    _sheet: &mut Sheet<'_, 'db>,
) -> Result<(), ReportError> {
    Ok(())
}
