//! `regex` definitions.

use grammar_syntax::TextSize;
use salsa::Database;

use super::{Machine, Written};
use crate::language::{Language, Value};
use crate::lower::Document;
use crate::workbench::Sheet;
use crate::{Hover, ReportError};

pub(crate) type Model = ();
pub(crate) type Source = ();

super::definitions!(RegexDef, Model, Source, regexes);

impl<'db> Machine<'db> for Written<'db, RegexDef<'db>, Source> {
    fn language(&self) -> Language<'db> {
        Language::Regex(self.def)
    }

    fn hover(&self, _offset: TextSize) -> Option<Hover> {
        None
    }
}

impl<'db> Value<'db> for RegexDef<'db> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "a regular expression"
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
    _pattern: grammar_syntax::Token,
    _heading: crate::lower::Heading,
    _document: &mut Document,
) {
}
