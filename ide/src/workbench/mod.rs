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

pub struct PageOutcome {
    /// As far as it was filled.
    pub page: Page,
    /// Why the rest is missing.
    pub error: Option<ReportError>,
}

/// A name that the file defines. Bare rules have the empty name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct DefinedName {
    start: TextSize,
    text: String,
}

pub fn page(db: &dyn Database, file: SourceFile, request: &PageRequest) -> PageOutcome {
    let evaluate = &|expression: &str| request::pick(db, file, Some(expression));
    let mut sheet = Sheet { db, file, evaluate, request, page: Page::default() };
    let error = fill(&mut sheet).err();
    PageOutcome { page: sheet.page, error }
}

/// In the order of the text.
fn names(db: &dyn Database, file: SourceFile) -> Vec<DefinedName> {
    let document = db::document(db, file);
    let written = document.headings().map(|heading| match &heading.name {
        Some(name) => DefinedName { start: heading.range.start(), text: name.to_string() },
        None => DefinedName { start: TextSize::new(0), text: String::new() },
    });
    let bound = document.statements.iter().filter_map(|statement| {
        Some(DefinedName { start: statement.range.start(), text: statement.name()?.text.clone() })
    });
    let mut names: Vec<_> = written.chain(bound).collect();
    names.sort();
    names
}

/// On an assertion, its subject. Elsewhere the bare rules, or else the definition last begun.
fn name_at(
    db: &dyn Database,
    file: SourceFile,
    cursor: TextSize,
    names: &[DefinedName],
) -> Option<String> {
    let document = db::document(db, file);
    if let Some(Statement::Assert(claim)) = document.statement_at(cursor).map(|it| &it.statement) {
        return Some(file.text(db)[claim.subject_range].to_owned());
    }
    let is_outside = !document.definition_ranges.iter().any(|it| it.contains_inclusive(cursor));
    let bare = names.first().filter(|name| name.text.is_empty() && is_outside);
    let last_begun = || names.iter().rfind(|name| name.start <= cursor);
    bare.or_else(last_begun).or(names.first()).map(|name| name.text.clone())
}

fn fill(sheet: &mut Sheet) -> Filled {
    let Sheet { db, file, request, .. } = *sheet;
    let names = names(db, file);
    let name = request.name.clone().or_else(|| name_at(db, file, request.cursor?, &names));
    let name = name.filter(|name| !name.is_empty());
    let only_name = || match &names[..] {
        [only] => only.text.clone(),
        _ => String::new(),
    };
    sheet.page.name = name.clone().unwrap_or_else(only_name);
    sheet.page.names = names.into_iter().map(|name| name.text).collect();

    let language = request::pick(db, file, name.as_deref())?;
    let tabs = kinds::ALL.iter().find_map(|kind| (kind.pages)(db, &language));
    let lacks_views = || ReportError::Usage(format!("There is no view of {}.", language.noun(db)));
    let mut tabs = tabs.ok_or_else(lacks_views)?;
    let titles: Vec<_> = tabs.iter().map(|tab| tab.title).collect();
    let Some(chosen) = chosen_tab(&titles, request) else {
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

/// The index among `titles` of the page to show.
fn chosen_tab(titles: &[&str], request: &PageRequest) -> Option<usize> {
    let named = request.page.as_ref().and_then(|wanted| {
        let wanted = wanted.replace('-', " ");
        titles.iter().position(|title| title.eq_ignore_ascii_case(&wanted))
    });
    // The editor keeps its page while the cursor moves to a value that lacks it.
    let may_fall_back = !titles.is_empty() && (request.page.is_none() || !request.is_whole);
    named.or(may_fall_back.then_some(0))
}
