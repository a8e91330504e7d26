//! Transition systems and process algebras.

use grammar_syntax::TextSize;
use salsa::Database;

use super::{Machine, Written};
use crate::language::{Language, Value};
use crate::lower::Document;
use crate::workbench::Sheet;
use crate::{Hover, ReportError};

pub(crate) type Model = ();
pub(crate) type Source = ();

super::definitions!(SystemDef, Model, Source, processes);

impl<'db> Machine<'db> for Written<'db, SystemDef<'db>, Source> {
    fn language(&self) -> Language<'db> {
        Language::Process(self.def)
    }

    fn hover(&self, _offset: TextSize) -> Option<Hover> {
        None
    }
}

impl<'db> Value<'db> for SystemDef<'db> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "a process"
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

/// A system, with the state or the process that it is started in.
pub(crate) type Process<'db> = SystemDef<'db>;

/// `~`, or `~n` with `rounds`. Fails with a sentence if an operand is no process.
pub(crate) fn bisimilar<'db>(
    _db: &'db dyn Database,
    _left: &Language<'db>,
    _right: &Language<'db>,
    _rounds: Option<usize>,
) -> Result<crate::Answer, String> {
    Ok(crate::Answer::Unknown(String::new()))
}
