//! The workbench's page on the pumping lemmas.

use crate::ReportError;
use crate::language::Language;
use crate::workbench::Sheet;

pub(crate) const PAGE: &str = "Pumping";

pub(crate) fn applies(_language: &Language) -> bool {
    false
}

pub(crate) fn show<'db>(
    _language: &Language<'db>,
    _sheet: &mut Sheet<'_, 'db>,
) -> Result<(), ReportError> {
    Ok(())
}
