//! Automata on infinite words.

use grammar_syntax::TextSize;
use salsa::Database;

use super::{Machine, Written};
use crate::language::{Language, Value};
use crate::lower::Document;
use crate::workbench::Sheet;
use crate::{Hover, ReportError};

pub(crate) type Model = ();
pub(crate) type Source = ();

super::definitions!(OmegaDef, Model, Source, omegas);

impl<'db> Machine<'db> for Written<'db, OmegaDef<'db>, Source> {
    fn language(&self) -> Language<'db> {
        Language::Omega(self.def)
    }

    fn hover(&self, _offset: TextSize) -> Option<Hover> {
        None
    }
}

impl<'db> Value<'db> for OmegaDef<'db> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "an ω-automaton"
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

pub(crate) fn lower_file(_text: &str, _document: &mut Document) {}

pub(crate) fn export<'db>(
    _db: &'db dyn Database,
    _language: &Language<'db>,
    _name: &str,
) -> Result<crate::Transformed, ReportError> {
    Err(ReportError::Usage(String::new()))
}

pub(crate) fn apply<'db>(
    _call: &crate::language::operations::Call<'_, 'db>,
) -> crate::language::operations::Applied<'db> {
    None
}

pub(crate) fn compare<'db>(
    _comparison: &crate::assertions::compare::Comparison<'_, 'db>,
) -> Option<crate::Answer> {
    None
}

pub(crate) const REWRITES: &[super::rewrite::Rewrite] = &[];
