//! Code actions on a whole definition: they replace it, or write another form of it below.

use grammar_syntax::{SyntaxKind, TextRange, TextSize};
use salsa::Database;

use super::{finite, logic, omega, process, pushdown};
use crate::db::{self, SourceFile};
use crate::edit::{self, TextEdit};
use crate::language::Language;
use crate::lower::Heading;
use crate::{Code, Diagnostic, limits};

/// A definition that has no error.
pub(crate) struct Site<'db> {
    pub db: &'db dyn Database,
    pub file: SourceFile,
    pub heading: &'db Heading,
    pub language: Language<'db>,
}

/// The edits, or a sentence on why there are none.
pub(crate) type Edits = Result<Vec<TextEdit>, String>;

pub(crate) struct Rewrite {
    /// For `sentential transform`, and the end of the action's kind.
    pub name: &'static str,
    /// The title, if it applies. This is asked at every move of the cursor, so it must be cheap.
    pub offer: fn(&Site) -> Option<String>,
    pub perform: fn(&Site) -> Edits,
    /// It is also a quick fix for these.
    pub cures: &'static [Code],
}

/// Several kinds may each have one of the same name.
pub(crate) fn rewrites() -> impl Iterator<Item = &'static Rewrite> {
    [finite::REWRITES, pushdown::REWRITES, omega::REWRITES, logic::REWRITES, process::REWRITES]
        .into_iter()
        .flatten()
}

pub(crate) fn too_large() -> String {
    format!("The result is too large. {}", limits::ADVICE)
}

impl Site<'_> {
    pub fn name(&self) -> &str {
        self.heading.name.as_deref().unwrap_or("G")
    }

    /// Those that follow the quick ones, since they can take a search.
    pub fn later_findings(&self) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        let own =
            super::all(self.db, self.file).filter(|it| it.0.heading.range == self.heading.range);
        own.for_each(|it| it.1.check_deeply(&mut found));
        found
    }

    fn with_line_ends(&self, printed: &str) -> String {
        printed.trim_end().replace('\n', edit::newline(self.file.text(self.db)))
    }

    /// Writes `value` in place of the definition. Its comments move to just above it.
    pub fn replace(&self, value: &Language<'_>) -> Edits {
        self.replace_by_text(&value.print(self.db, self.name())?)
    }

    pub fn replace_by_text(&self, printed: &str) -> Edits {
        let range = self.heading.range;
        let mut comments = String::new();
        db::parse(self.db, self.file).root().for_each_token(&mut |token| {
            if token.kind == SyntaxKind::Comment && range.contains_range(token.range) {
                comments.extend([token.text, "\n"]);
            }
        });
        let new = self.with_line_ends(&(comments + printed));
        Ok(edit::difference(self.file.text(self.db), range, &new))
    }

    /// Writes `value` below the definition, named after it with `suffix`.
    pub fn add(&self, suffix: &str, value: &Language<'_>) -> Edits {
        self.add_text(suffix, |name| value.print(self.db, name))
    }

    pub fn add_text(
        &self,
        suffix: &str,
        print: impl FnOnce(&str) -> Result<String, String>,
    ) -> Edits {
        let text = self.file.text(self.db);
        let document = db::document(self.db, self.file);
        let wanted = format!("{}{suffix}", self.name());
        let numbered = (2..).map(|number| format!("{wanted}{number}"));
        let name = [wanted.clone()].into_iter().chain(numbered).find(|it| !document.defines(it));
        let last = text[TextRange::up_to(self.heading.range.end())].trim_end().len();
        let end = TextSize::new(grammar_syntax::line_end(text, last) as u32);
        let printed = format!("\n\n{}", print(&name.unwrap_or_default())?);
        Ok(vec![TextEdit::insert(end, self.with_line_ends(&printed))])
    }
}
