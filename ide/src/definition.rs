//! What the editor asks of a definition that is written in a file.

use std::rc::Rc;

use grammar_syntax::{TextRange, TextSize};
use model::diagnostic::Diagnostic;
use model::document::Document;
use model::outline::Heading;

use crate::language::Language;

#[derive(Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    pub markdown: String,
}

pub(crate) trait Definition<'db> {
    fn heading(&self) -> &'db Heading;

    fn language(&self) -> Language<'db>;

    /// What is found in about linear time. It is shown at once.
    fn check(&self, _found: &mut Vec<Diagnostic>) {}

    /// What can take a search. It follows with the assertions.
    fn check_deeply(&self, _found: &mut Vec<Diagnostic>) {}

    /// `offset` lies within the definition. It never waits for a long search.
    fn hover(&self, _offset: TextSize) -> Option<Hover> {
        None
    }

    /// Why its language may not be the one that is meant, so that nothing is said of it.
    fn error(&self, document: &Document) -> Option<Diagnostic> {
        document.error_in(self.heading()).cloned()
    }

    /// Whether it is sound enough for [`Definition::check_deeply`].
    fn can_check_deeply(&self, document: &Document) -> bool {
        self.error(document).is_none()
    }
}

pub(crate) type AnyDefinition<'db> = Rc<dyn Definition<'db> + 'db>;

pub(crate) fn erased<'db>(
    all: impl IntoIterator<Item = impl Definition<'db> + 'db>,
) -> Vec<AnyDefinition<'db>> {
    all.into_iter().map(|definition| Rc::new(definition) as AnyDefinition).collect()
}
