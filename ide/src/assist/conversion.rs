//! Assists that replace a whole definition, or write another form of it below.

use grammar_syntax::native::layout;
use grammar_syntax::{SyntaxKind, TextRange, TextSize, line_end};
use model::edit::{self, TextEdit};
use model::outline::Heading;
use salsa::Database;

use super::{Assist, Context, Cost, Declined, Offer, Performed, Purpose, Submenu};
use crate::db::{self, GrammarDef, SourceFile};
use crate::definition::AnyDefinition;
use crate::language::Language;
use crate::{Code, Diagnostic};

/// A definition that has no error.
pub(crate) struct Site<'db> {
    pub db: &'db dyn Database,
    pub file: SourceFile,
    pub heading: &'db Heading,
    pub definition: AnyDefinition<'db>,
    pub language: Language<'db>,
}

/// The edits, or a sentence on why there are none.
pub(crate) type Edits = Result<Vec<TextEdit>, String>;

pub(crate) struct Conversion {
    pub name: &'static str,
    /// `None` if it does not apply. This is asked at every move of the cursor, so it must be cheap.
    pub title: fn(&Site) -> Option<String>,
    pub perform: fn(&Site) -> Edits,
    /// It is also a quick fix for these.
    pub cures: &'static [Code],
    /// For a definition that is no grammar.
    pub submenu: Option<Submenu>,
}

impl Assist for Conversion {
    fn name(&self) -> &'static str {
        self.name
    }

    fn offers<'a>(&'a self, context: &'a Context) -> Vec<Offer<'a>> {
        let offer = |site: &'a Site| {
            let title = (self.title)(site)?;
            let cures = self.cured(context, site);
            let is_grammar = site.language.is::<GrammarDef>();
            let submenu = if is_grammar { Some(Submenu::WholeGrammar) } else { self.submenu };
            let submenu = submenu.filter(|_| cures.is_empty());
            let purpose = Purpose::Refactoring { cures };
            let perform = move || match (self.perform)(site) {
                Ok(edits) => edits.into(),
                Err(reason) => Performed::Refused(Declined { reason, concerns_code: false }),
            };
            let offer = Offer::new(self.name.to_owned(), title, purpose, Cost::Medium, perform);
            Some(Offer { submenu, ..offer })
        };
        context.sites.iter().filter_map(offer).collect()
    }
}

impl Conversion {
    /// The diagnostics in the range that this conversion fixes. The context holds only the quick
    /// ones, so those that take a search are computed here.
    fn cured(&self, context: &Context, site: &Site) -> Vec<Diagnostic> {
        let mut later = Vec::new();
        if !self.cures.is_empty() {
            site.definition.check_deeply(&mut later);
        }
        later.retain(|diagnostic| diagnostic.range.intersect(context.range).is_some());
        let all = context.diagnostics.iter().chain(&later);
        all.filter(|diagnostic| self.cures.contains(&diagnostic.code)).cloned().collect()
    }
}

impl<'db> Site<'db> {
    pub fn name(&self) -> &str {
        self.heading.name.as_deref().unwrap_or("G")
    }

    fn with_line_ends(&self, printed: &str) -> String {
        printed.trim_end().replace('\n', edit::newline(self.file.text(self.db)))
    }

    /// Writes `value` in place of the definition. Its comments move to just above it.
    pub fn replace(&self, value: &Language<'db>) -> Edits {
        self.replace_by_text(&value.print(self.db, self.name())?)
    }

    pub fn replace_by_text(&self, printed: &str) -> Edits {
        let range = self.heading.range;
        let mut comments = String::new();
        db::parse(self.db, self.file).root().for_each_token(&mut |token| {
            if token.kind == SyntaxKind::Comment && range.contains_range(token.range) {
                comments.extend(layout::prose(token).into_iter().flat_map(|prose| [prose, "\n"]));
            }
        });
        let pen = self.file.dialect(self.db).pen();
        let old = &self.file.text(self.db)[range];
        let placed = pen.and_then(|pen| pen.with_places_of(&(pen.read)(old)?, printed));
        let new = self.with_line_ends(&(comments + placed.as_deref().unwrap_or(printed)));
        Ok(edit::difference(self.file.text(self.db), range, &new))
    }

    /// Writes `value` below the definition, named after it with `suffix`.
    pub fn add(&self, suffix: &str, value: &Language<'db>) -> Edits {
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
        let last_character = text[TextRange::up_to(self.heading.range.end())].trim_end().len();
        let end = TextSize::new(line_end(text, last_character) as u32);
        let printed = format!("\n\n{}", print(&name.unwrap_or_default())?);
        Ok(vec![TextEdit::insert(end, self.with_line_ends(&printed))])
    }
}
