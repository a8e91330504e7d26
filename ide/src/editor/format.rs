//! Formatting changes blanks only. It keeps the author's line breaks.

use grammar_syntax::TextRange;
use model::diagnostic::{Code, Diagnostic, Severity};
use model::edit::TextEdit;
use salsa::Database;

use crate::db::{self, SourceFile};

/// Fails with the first error that leaves the text unread.
pub fn format(db: &dyn Database, file: SourceFile) -> Result<Vec<TextEdit>, Box<Diagnostic>> {
    let text = file.text(db);
    let dialect = file.dialect(db);
    let document = db::document(db, file);
    let is_fatal = |problem: &&Diagnostic| match problem.code {
        Code::LimitExceeded => true,
        Code::UnsupportedFeature => !dialect.is_read_only,
        Code::SyntaxError => problem.severity == Severity::Error,
        _ => false,
    };
    if let Some(error) = document.problems.iter().find(is_fatal) {
        return Err(Box::new(error.clone()));
    }
    let edits = (dialect.format)(text, db::parse(db, file).root(), document);
    // A bug in a formatter must not change the user's grammar, so the result is read again.
    let formatted = db::Edited::new(db, file, text, &edits).document;
    if !formatted.has_models_of(document) {
        let message = "Formatting would change what this file means.";
        return Err(Box::new(Diagnostic::new(Code::SyntaxError, TextRange::default(), message)));
    }
    Ok(edits)
}
