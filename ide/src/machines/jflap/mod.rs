//! JFLAP's files.

use salsa::Database;

use crate::ReportError;
use crate::language::Language;
use crate::lower::Document;

pub(crate) fn lower_file(_text: &str, _document: &mut Document) {}

pub(crate) fn export<'db>(
    _db: &'db dyn Database,
    _language: &Language<'db>,
    _name: &str,
) -> Result<crate::Transformed, ReportError> {
    Err(ReportError::Usage(String::new()))
}
