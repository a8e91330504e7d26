//! The pages that the editor shows beside a file, and that `show` and `graph` print.

pub(crate) mod gesture;
#[cfg(test)]
mod gesture_tests;
#[cfg(test)]
mod picture_tests;
#[cfg(test)]
pub(crate) mod tests;

use grammar_syntax::native::Statement;
use grammar_syntax::{TextRange, TextSize};
use model::wording::{capitalized, code, list};
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::definition::AnyDefinition;
use crate::editor::starters::starters;
use crate::eval::request;
use crate::language::Language;
use crate::page::{Cell, Page, Tone, View};
use crate::sheet::{DIAGRAM, Filled, OVERVIEW, PageRequest, Sheet, Tab};
use crate::{Diagnostic, ReportError, Severity, TextEdit, diagnostics, kinds};

pub struct PageOutcome {
    /// As far as it was filled.
    pub page: Page,
    /// Why the rest is missing, or why all of it is in doubt.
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
    let error = match fill(&mut sheet) {
        Ok(doubt) => doubt.map(ReportError::Invalid),
        Err(error) => Some(error),
    };
    let mut page = sheet.page;
    show_problems(db, file, &mut page);
    PageOutcome { page, error }
}

fn show_problems(db: &dyn Database, file: SourceFile, page: &mut Page) {
    for section in &mut page.sections {
        if let View::Graph(graph) = &mut section.view
            && let Some(canvas) = graph.canvas.as_ref().filter(|canvas| canvas.is_editable)
        {
            let found = diagnostics::of_definition(db, file, canvas.range);
            graph.show_problems(&found);
        }
    }
}

fn offer_starters(sheet: &mut Sheet) -> bool {
    let whole = TextRange::up_to(TextSize::of(&**sheet.file.text(sheet.db)));
    let buttons = starters(sheet.db, sheet.file).iter().map(|starter| {
        Cell::from(capitalized(starter.noun)).editing(vec![TextEdit::replace(whole, starter.text)])
    });
    let buttons: Vec<_> = buttons.collect();
    let is_offered = !buttons.is_empty() && !sheet.request.is_from_program;
    if is_offered {
        sheet.add("The file is empty. Start with", View::Buttons(buttons));
    }
    is_offered
}

struct Subject<'db> {
    language: Language<'db>,
    /// The problem that it is shown in spite of.
    doubt: Option<Box<Diagnostic>>,
}

/// A warning hides nothing in the editor, and a drawing goes through errors such as a missing start
/// state on its way to being done.
fn subject<'db>(sheet: &Sheet<'_, 'db>, name: Option<&str>) -> Result<Subject<'db>, ReportError> {
    let Sheet { db, file, .. } = *sheet;
    let problem = match request::pick(db, file, name) {
        Err(ReportError::Invalid(problem)) if !sheet.is_whole() => problem,
        other => return other.map(|language| Subject { language, doubt: None }),
    };
    let document = db::document(db, file);
    let is_meant = |definition: &AnyDefinition| {
        let heading = definition.heading();
        heading.name.as_deref().unwrap_or_default() == sheet.name()
            && definition.error(document).is_some_and(|own| own == *problem)
            && (problem.severity != Severity::Error || gesture::sketch(db, file, heading).is_ok())
    };
    match kinds::definitions(db, file).find(is_meant) {
        Some(definition) => Ok(Subject { language: definition.language(), doubt: Some(problem) }),
        None => Err(ReportError::Invalid(problem)),
    }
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

/// It returns [`Subject::doubt`].
fn fill(sheet: &mut Sheet) -> Result<Option<Box<Diagnostic>>, ReportError> {
    let Sheet { db, file, request, .. } = *sheet;
    if offer_starters(sheet) {
        return Ok(None);
    }
    let names = names(db, file);
    let name = request.name.clone().or_else(|| name_at(db, file, request.cursor?, &names));
    let name = name.filter(|name| !name.is_empty());
    let only_name = || match &names[..] {
        [only] => only.text.clone(),
        _ => String::new(),
    };
    sheet.page.name = name.clone().unwrap_or_else(only_name);
    sheet.page.names = names.into_iter().map(|name| name.text).collect();

    let Subject { language, doubt } = subject(sheet, name.as_deref())?;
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
    sheet.page.title = titles[chosen];
    sheet.page.titles = titles;
    let has_error = doubt.as_ref().is_some_and(|it| it.severity == Severity::Error);
    match tabs.iter().position(|tab| tab.title == DIAGRAM) {
        Some(diagram) if has_error && diagram != chosen => {
            fill_with_drawing(sheet, tabs.swap_remove(diagram))?;
        }
        _ => (tabs.swap_remove(chosen).fill)(sheet)?,
    }
    Ok(doubt)
}

/// With an error nothing is said of the language, so every page shows only the drawing.
fn fill_with_drawing<'db>(sheet: &mut Sheet<'_, 'db>, diagram: Tab<'db>) -> Filled {
    if sheet.page.title != OVERVIEW {
        sheet.say(Tone::Doubt, "This page waits until the error is mended.");
    }
    (diagram.fill)(sheet)?;
    sheet.page.controls.clear();
    Ok(())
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
