//! The paths that a file imports, and the edit that changes one.

use grammar_syntax::native::Statement;
use model::document::WrittenStatement;
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::{TextEdit, TextRange};

pub struct Import {
    pub path: String,
    /// With the quotes.
    range: TextRange,
    quote: char,
}

pub(crate) fn all(db: &dyn Database, file: SourceFile) -> Vec<Import> {
    let statements = db::document(db, file).statements.iter();
    let imports = statements.filter_map(|WrittenStatement { statement, .. }| {
        let Statement::Import { path, .. } = statement else { return None };
        let quote = if file.text(db)[path.range].starts_with('\'') { '\'' } else { '"' };
        Some(Import { path: path.text.clone(), range: path.range, quote })
    });
    imports.collect()
}

impl Import {
    /// `None` for a path with a line break, which a statement cannot hold.
    pub fn redirect(&self, path: &str) -> Option<TextEdit> {
        let quote = self.quote;
        let escaped = path.replace('\\', "\\\\").replace(quote, &format!("\\{quote}"));
        let edit = TextEdit::replace(self.range, format!("{quote}{escaped}{quote}"));
        (!path.contains(['\n', '\r'])).then_some(edit)
    }
}
