//! Sentences of monadic second-order logic.

use grammar_syntax::TextSize;
use salsa::Database;

use super::{Machine, Written};
use crate::language::{Language, Value};
use crate::lower::Document;
use crate::workbench::Sheet;
use crate::{Hover, ReportError};

pub(crate) type Model = ();
pub(crate) type Source = ();

super::definitions!(FormulaDef, Model, Source, formulas);

impl<'db> Machine<'db> for Written<'db, FormulaDef<'db>, Source> {
    fn language(&self) -> Language<'db> {
        Language::Formula(self.def)
    }

    fn hover(&self, _offset: TextSize) -> Option<Hover> {
        None
    }
}

impl<'db> Value<'db> for FormulaDef<'db> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "a sentence"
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

pub(crate) const REWRITES: &[super::rewrite::Rewrite] = &[];

/// `statement` begins with the keyword `mso`.
pub(crate) fn lower(_text: &str, _statement: grammar_syntax::Node, _document: &mut Document) {}

pub(crate) fn is_first_order<'db>(
    _db: &'db dyn Database,
    _automaton: super::finite::AutomatonDef<'db>,
) -> crate::Answer {
    crate::Answer::Unknown(String::new())
}
