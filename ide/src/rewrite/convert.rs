//! Writes a grammar in another dialect.

use grammar_analysis::general::GeneralGrammar;
use salsa::Database;

use crate::db::{GrammarDef, SourceFile};
use crate::lower::GrammarModel;
use crate::{ReportError, Transformed};

/// The names after `sentential convert --to`, besides `native`.
pub(crate) const DIALECTS: &[&str] = &[];

/// `grammar NAME { … }`, from the model alone.
pub(crate) fn block(_model: &GrammarModel, _name: &str) -> String {
    String::new()
}

pub(crate) fn general_block(_grammar: &GeneralGrammar, _name: &str) -> String {
    String::new()
}

/// A whole file in `dialect`, which is `native` or one of [`DIALECTS`]. `def` may be written in `file`, or not.
pub(crate) fn file<'db>(
    _db: &'db dyn Database,
    _file: SourceFile,
    _def: GrammarDef<'db>,
    _dialect: &str,
) -> Result<Transformed, ReportError> {
    Err(ReportError::Usage(String::new()))
}
