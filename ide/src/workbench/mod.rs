//! The pages that the editor shows beside a file, and that `show` and `graph` print.

#[cfg(test)]
pub(crate) mod tests;

use grammar_syntax::TextSize;
use grammar_syntax::native::Statement;
use model::wording::{code, list};
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::eval::request;
use crate::page::Page;
use crate::sheet::{Filled, PageRequest, Sheet};
use crate::{ReportError, kinds};

/// The page as far as it got, and what stopped it.
pub fn page(
    db: &dyn Database,
    file: SourceFile,
    request: &PageRequest,
) -> (Page, Option<ReportError>) {
    let evaluate = &|expression: &str| request::pick(db, file, Some(expression));
    let mut sheet = Sheet { db, file, evaluate, request, page: Page::default() };
    let error = fill(&mut sheet).err();
    (sheet.page, error)
}

/// The names of the file in the order of its text, each with where it begins.
fn names(db: &dyn Database, file: SourceFile) -> Vec<(TextSize, String)> {
    let document = db::document(db, file);
    let written = document.headings().map(|it| {
        it.name
            .as_ref()
            .map_or((TextSize::new(0), String::new()), |name| (it.range.start(), name.to_string()))
    });
    let bound = document
        .statements
        .iter()
        .filter_map(|it| Some((it.range.start(), it.name()?.text.clone())));
    let mut names: Vec<_> = written.chain(bound).collect();
    names.sort();
    names
}

/// On an assertion, its subject. Elsewhere the bare rules, or else the definition last begun.
fn name_at(
    db: &dyn Database,
    file: SourceFile,
    cursor: TextSize,
    names: &[(TextSize, String)],
) -> Option<String> {
    let document = db::document(db, file);
    if let Some(Statement::Assert(claim)) = document.statement_at(cursor).map(|it| &it.statement) {
        return Some(file.text(db)[claim.subject_range].to_owned());
    }
    let is_outside = !document.islands.iter().any(|it| it.contains_inclusive(cursor));
    let bare = names.first().filter(|it| it.1.is_empty() && is_outside);
    bare.or_else(|| names.iter().rfind(|it| it.0 <= cursor))
        .or(names.first())
        .map(|it| it.1.clone())
}

fn fill(sheet: &mut Sheet) -> Filled {
    let db = sheet.db;
    let file = sheet.file;
    let request = sheet.request;
    let names = names(db, file);
    let name = request.name.clone().or_else(|| name_at(db, file, request.cursor?, &names));
    let only =
        || names.first().map(|it| it.1.clone()).filter(|it| it.is_empty() || names.len() == 1);
    sheet.page.name = name.clone().filter(|it| !it.is_empty()).or_else(only).unwrap_or_default();
    sheet.page.names = names.into_iter().map(|it| it.1).collect();
    let language = request::pick(db, file, name.as_deref().filter(|it| !it.is_empty()))?;
    let mut tabs =
        kinds::ALL.iter().find_map(|kind| (kind.pages)(db, &language)).unwrap_or_default();
    let titles: Vec<_> = tabs.iter().map(|tab| tab.title).collect();
    let wanted = request.page.as_ref().map(|title| title.replace('-', " "));
    let named = wanted
        .as_ref()
        .and_then(|wanted| titles.iter().position(|it| it.eq_ignore_ascii_case(wanted)));
    // The editor keeps its page while the cursor moves to a value that lacks it.
    let may_fall_back = !tabs.is_empty() && (wanted.is_none() || !request.is_whole);
    let Some(chosen) = named.or(may_fall_back.then_some(0)) else {
        let known = list(titles.iter().map(|it| code(&it.to_lowercase().replace(' ', "-"))), 12);
        let wanted = code(request.page.as_deref().unwrap_or_default());
        return Err(ReportError::Usage(format!(
            "There is no view {wanted} of {}. It has {known}.",
            language.noun(db)
        )));
    };
    let tab = tabs.swap_remove(chosen);
    sheet.page.titles = titles;
    sheet.page.title = tab.title;
    (tab.fill)(sheet)
}
