//! The pages that the editor shows beside a file, and that `show` and `graph` print.

pub(crate) mod grammar;
mod graph;
mod page;
mod sheet;
#[cfg(test)]
mod tests;
mod text;
mod tracks;

use grammar_syntax::TextSize;
use grammar_syntax::native::Statement;
use salsa::Database;

pub use self::graph::{Graph, Shape};
pub use self::page::*;
pub use self::sheet::IMPORTED;
pub(crate) use self::sheet::Sheet;
use crate::db::{self, SourceFile};
use crate::language::Language;
use crate::machines::{lexer, pumping};
use crate::wording::{code, list};
use crate::{Analysis, Cancellable, FileId, ReportError, reports};

pub(crate) const OVERVIEW: &str = "Overview";
pub(crate) const DIAGRAM: &str = "Diagram";
pub(crate) const PLAYGROUND: &str = "Playground";

#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Any expression. Without one, the definition at the cursor, or else the only one.
    pub name: Option<String>,
    /// A page's title, in any letter case. By default the first.
    pub page: Option<String>,
    pub cursor: Option<TextSize>,
    pub inputs: Vec<(String, String)>,
    /// For the command line: nothing is left out, and a request that makes no sense fails.
    pub is_whole: bool,
}

impl Analysis {
    /// The page as far as it got, and what stopped it.
    pub fn page(
        &self,
        file: FileId,
        request: &Request,
    ) -> Cancellable<(Page, Option<ReportError>)> {
        self.query(|db| {
            let mut sheet = Sheet { db, file: file.0, request, page: Page::default() };
            let error = fill(&mut sheet).err();
            (sheet.page, error)
        })
    }
}

/// The names of the file in the order of its text, each with where it begins.
fn names(db: &dyn Database, file: SourceFile) -> Vec<(TextSize, String)> {
    let document = db::document(db, file);
    let written = document.headings().map(|it| {
        it.name
            .as_ref()
            .map_or((TextSize::new(0), String::new()), |name| (it.range.start(), name.to_string()))
    });
    let bound = document.statements.iter().filter_map(|(range, statement)| match statement {
        Statement::Let(name, _) | Statement::Import { name, .. } => {
            Some((range.start(), name.text.clone()))
        }
        Statement::Assert(_) => None,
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
    names: &[(TextSize, String)],
) -> Option<String> {
    let document = db::document(db, file);
    let statement = document.statements.iter().find(|it| it.0.contains_inclusive(cursor));
    if let Some((_, Statement::Assert(claim))) = statement {
        return Some(file.text(db)[claim.subject_range].to_owned());
    }
    let is_outside = !document.foreign.iter().any(|it| it.contains_inclusive(cursor));
    let bare = names.first().filter(|it| it.1.is_empty() && is_outside);
    bare.or_else(|| names.iter().rfind(|it| it.0 <= cursor))
        .or(names.first())
        .map(|it| it.1.clone())
}

fn fill(sheet: &mut Sheet) -> Result<(), ReportError> {
    let db = sheet.db;
    let file = sheet.file;
    let request = sheet.request;
    let names = names(db, file);
    let name = request.name.clone().or_else(|| name_at(db, file, request.cursor?, &names));
    let only =
        || names.first().map(|it| it.1.clone()).filter(|it| it.is_empty() || names.len() == 1);
    sheet.page.name = name.clone().filter(|it| !it.is_empty()).or_else(only).unwrap_or_default();
    sheet.page.names = names.into_iter().map(|it| it.1).collect();
    let language = reports::pick(db, file, name.as_deref().filter(|it| !it.is_empty()))?;
    let mut titles = language.pages(db);
    titles.extend(pumping::applies(&language).then_some(pumping::PAGE));
    let is_wanted = |title: &&&str| {
        request.page.as_ref().is_some_and(|it| it.replace('-', " ").eq_ignore_ascii_case(title))
    };
    let title = titles
        .iter()
        .find(is_wanted)
        .or(titles.first().filter(|_| request.page.is_none() || !request.is_whole));
    let Some(&title) = title else {
        let known = list(titles.iter().map(|it| code(&it.to_lowercase().replace(' ', "-"))), 12);
        let wanted = code(request.page.as_deref().unwrap_or_default());
        return Err(ReportError::Usage(format!(
            "There is no view {wanted} of {}. It has {known}.",
            language.noun(db)
        )));
    };
    sheet.page.titles = titles;
    sheet.page.title = title;
    if title == pumping::PAGE {
        pumping::show(&language.with_one_start(db), sheet)
    } else {
        language.show(title, sheet)
    }
}

/// A table of the shortest words. A click tries one in the playground.
pub(crate) fn example_words<'db>(language: &Language<'db>, sheet: &mut Sheet<'_, 'db>) {
    const EXAMPLES: usize = 12;
    let language = language.clone().with_one_start(sheet.db);
    let Ok((words, cut)) =
        reports::words(sheet.db, &language, crate::WordOrder::Shortest, EXAMPLES, None)
    else {
        return;
    };
    let as_typed = |word: &Vec<String>| {
        let Language::Grammar(def) = language else { return word.join(" ") };
        lexer::sample(sheet.db, def, word).unwrap_or_else(|| word.join(" "))
    };
    let buttons = words.iter().map(|word| {
        let text =
            crate::wording::sentence(word.iter().map(String::as_str), crate::view::LONGEST_FORM);
        Cell::from(text)
            .toned(Tone::Faint)
            .setting("page", PLAYGROUND)
            .setting("word", as_typed(word))
    });
    let view = match cut {
        _ if !words.is_empty() => View::Buttons(buttons.collect()),
        Some(_) => View::Text(Tone::Doubt, "The search for a word ran out of budget.".to_owned()),
        None => View::Text(Tone::Plain, "The language is empty.".to_owned()),
    };
    sheet.add("Shortest words", view);
}
