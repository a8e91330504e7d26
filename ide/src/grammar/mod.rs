//! The features of context-free grammars. Much of this serves the other kinds too, since a language
//! that has a grammar can be parsed, listed and pumped through it.

pub(crate) mod assists;
mod bracketing;
mod brief_trees;
pub(crate) mod causes;
pub(crate) mod compare;
pub(crate) mod conflict_hover;
pub(crate) mod diagnostics;
mod dispute;
mod example;
mod example_finder;
pub(crate) mod hover;
mod lexer;
mod losses;
pub(crate) mod pages;
pub(crate) mod properties;
pub(crate) mod refactoring;
pub(crate) mod repair;
pub(crate) mod reports;
pub(crate) mod rewrite;
mod tree_drawing;
mod value;
pub(crate) mod view;
pub(crate) mod words;

use grammar_syntax::TextSize;
use model::diagnostic::Diagnostic;
use model::document::Document;
use model::outline::Heading;

use self::view::GrammarView;
use crate::definition::{Definition, Hover, erased};
use crate::kind::Kind;
use crate::language::Language;

pub(crate) const KIND: Kind = Kind {
    definitions: |db, file| erased(view::grammars(db, file)),
    pages: pages::tabs,
    assists: assists::ALL,
    ..Kind::PLAIN
};

impl<'db> Definition<'db> for GrammarView<'db> {
    fn heading(&self) -> &'db Heading {
        &self.source.heading
    }

    fn language(&self) -> Language<'db> {
        Language::new(self.def)
    }

    fn check(&self, found: &mut Vec<Diagnostic>) {
        diagnostics::check(*self, found);
    }

    fn check_deeply(&self, found: &mut Vec<Diagnostic>) {
        lexer::check(*self, found);
        losses::check(*self, found);
    }

    fn hover(&self, offset: TextSize) -> Option<Hover> {
        hover::hover(*self, offset).or_else(|| lexer::hover(*self, offset))
    }

    fn error(&self, document: &Document) -> Option<Diagnostic> {
        let error = document.error_in(self.heading()).cloned();
        error.or_else(|| diagnostics::compact::diagnostic(*self))
    }

    /// Only an error in reading the text stops the lexer's checks. An undefined name does not.
    fn can_check_deeply(&self, document: &Document) -> bool {
        document.reading_error_in(self.heading()).is_none()
    }
}
