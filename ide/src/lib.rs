//! Sentential's features, in terms of files and byte offsets. This crate knows nothing of LSP or I/O.
//!
//! A [`Host`] owns the texts. An [`Analysis`] is a snapshot of them that any thread can query. The
//! next change cancels its queries, and waits until it is dropped.

mod actions;
mod db;
mod diagnostics;
mod drawing;
mod edit;
mod example;
mod hover;
#[cfg(test)]
mod incremental_tests;
mod limits;
mod lower;
mod reports;
mod rewrite;
#[cfg(test)]
mod testing;
mod view;
mod wording;

use std::panic::AssertUnwindSafe;

pub use grammar_analysis::ParserClass;
pub use grammar_syntax::{TextRange, TextSize};
pub use salsa::{CancellationToken, Cancelled};
use salsa::{Database, Setter};

pub use crate::actions::{
    CodeAction, Effect, Resolve, Scope, TransformError, Transformed, transformation_names,
};
use crate::db::{RootDatabase, SourceFile};
pub use crate::diagnostics::{Code, Diagnostic, Severity};
pub use crate::edit::TextEdit;
pub use crate::example::{Example, TreeEvent};
pub use crate::hover::Hover;
pub use crate::reports::{Entry, ReportError, Row, SymbolSets, TableReport};
pub use crate::wording::count;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Native,
    Yacc,
}

impl Dialect {
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "gram" | "automaton" => Some(Dialect::Native),
            "y" | "yy" | "ypp" | "yxx" => Some(Dialect::Yacc),
            _ => None,
        }
    }

    /// For a text whose name tells nothing.
    pub fn guess(text: &str) -> Self {
        if text.lines().any(|line| line.trim_start().starts_with("%%")) {
            Dialect::Yacc
        } else {
            Dialect::Native
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FileId(SourceFile);

#[derive(Default)]
pub struct Host {
    db: RootDatabase,
    /// Salsa never frees an input, so those of closed files are used again.
    closed: Vec<SourceFile>,
}

impl Host {
    pub fn open(&mut self, dialect: Dialect, text: String) -> FileId {
        let Some(file) = self.closed.pop() else {
            return FileId(SourceFile::new(&self.db, text.into(), dialect, Default::default()));
        };
        file.set_dialect(&mut self.db).to(dialect);
        self.set_text(FileId(file), text);
        FileId(file)
    }

    pub fn set_text(&mut self, file: FileId, text: String) {
        file.0.set_text(&mut self.db).to(text.into());
    }

    pub fn close(&mut self, file: FileId) {
        self.set_text(file, String::new());
        // Asking once replaces the memoised trees and tables with empty ones.
        diagnostics::diagnostics(&self.db, file.0);
        self.closed.push(file.0);
    }

    pub fn analysis(&self) -> Analysis {
        Analysis { db: self.db.clone() }
    }
}

pub type Cancellable<T> = Result<T, Cancelled>;

pub struct Analysis {
    db: RootDatabase,
}

impl Analysis {
    fn query<T>(&self, query: impl FnOnce(&dyn Database) -> T) -> Cancellable<T> {
        Cancelled::catch(AssertUnwindSafe(|| query(&self.db)))
    }

    /// Cancels the queries of this snapshot alone.
    pub fn cancellation_token(&self) -> CancellationToken {
        self.db.cancellation_token()
    }

    /// Conflicts come with the examples that [`Analysis::find_examples`] has found so far.
    pub fn diagnostics(&self, file: FileId) -> Cancellable<Vec<Diagnostic>> {
        self.query(|db| diagnostics::diagnostics(db, file.0))
    }

    pub fn missing_examples(&self, file: FileId) -> Cancellable<usize> {
        self.query(|db| diagnostics::missing_examples(db, file.0))
    }

    /// Searches for the missing examples, and calls `on_found` after each.
    pub fn find_examples(&self, file: FileId, on_found: &mut dyn FnMut()) -> Cancellable<()> {
        self.query(|db| diagnostics::find_examples(db, file.0, on_found))
    }

    pub fn definition_range(&self, file: FileId, name: &str) -> Cancellable<Option<TextRange>> {
        self.query(|db| db::document(db, file.0).definition_range(name))
    }

    pub fn hover(&self, file: FileId, offset: TextSize) -> Cancellable<Option<Hover>> {
        self.query(|db| hover::hover(db, file.0, offset))
    }

    pub fn code_actions(
        &self,
        file: FileId,
        range: TextRange,
        resolve: &Resolve,
    ) -> Cancellable<Vec<CodeAction>> {
        self.query(|db| actions::code_actions(db, file.0, range, resolve))
    }

    pub fn transform(
        &self,
        file: FileId,
        name: &str,
        scope: &Scope,
    ) -> Cancellable<Result<Transformed, TransformError>> {
        self.query(|db| actions::transform(db, file.0, name, scope))
    }

    pub fn sets(
        &self,
        file: FileId,
        name: Option<&str>,
        k: usize,
    ) -> Cancellable<Result<Vec<SymbolSets>, ReportError>> {
        self.query(|db| reports::sets(reports::pick(db, file.0, name)?, k))
    }

    pub fn table(
        &self,
        file: FileId,
        name: Option<&str>,
        class: Option<ParserClass>,
    ) -> Cancellable<Result<TableReport, ReportError>> {
        self.query(|db| reports::table(reports::pick(db, file.0, name)?, class))
    }
}
