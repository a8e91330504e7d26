//! Grammars that are not context-free. Most questions on them are undecidable, so a search answers.

mod pages;
pub(super) mod properties;
mod words;

use std::sync::Arc;

use grammar_analysis::general::{ChomskyType, GeneralGrammar, GeneralSymbol};
use model::limits;
use model::outline::Heading;
use model::print::native::general_block;
use model::wording::code;
use salsa::Database;

use self::words::Lengths;
use crate::db::{self, Identity, SourceFile, with_budget};
use crate::definition::{Definition, erased};
use crate::kind::Kind;
use crate::language::answer::Answer;
use crate::language::comparison::{BoxedStream, WordStream};
use crate::language::report::ReportError;
use crate::language::{Language, ParseReport, Property, Value, WordList, any_line_break};

pub(super) const KIND: Kind = Kind {
    definitions: |db, file| {
        let written = db::document(db, file).general.iter().zip(defs(db, file));
        erased(written.map(|(lowered, &def)| GeneralView { def, heading: &lowered.heading }))
    },
    pages: pages::tabs,
    ..Kind::PLAIN
};

#[salsa::tracked]
pub(crate) struct GeneralDef<'db> {
    identity: Identity,
    #[tracked]
    pub model: Arc<GeneralGrammar>,
}

#[salsa::tracked]
fn defs(db: &dyn Database, file: SourceFile) -> Vec<GeneralDef<'_>> {
    let mut identify = db::identities();
    let all = db::document(db, file).general.iter();
    all.map(|it| GeneralDef::new(db, identify(&it.heading), Arc::clone(&it.model))).collect()
}

#[salsa::tracked(returns(copy))]
fn started_at<'db>(db: &'db dyn Database, def: GeneralDef<'db>, start: usize) -> GeneralDef<'db> {
    let model = GeneralGrammar { start, ..GeneralGrammar::clone(def.model(db)) };
    GeneralDef::new(db, Identity::default(), Arc::new(model))
}

struct GeneralView<'db> {
    def: GeneralDef<'db>,
    heading: &'db Heading,
}

impl<'db> Definition<'db> for GeneralView<'db> {
    fn heading(&self) -> &'db Heading {
        self.heading
    }

    fn language(&self) -> Language<'db> {
        Language::new(self.def)
    }
}

impl<'db> Value<'db> for GeneralDef<'db> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "a general grammar"
    }

    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String> {
        Ok(general_block(self.model(db), name))
    }

    fn started(&self, db: &'db dyn Database, start: &str) -> Result<Language<'db>, String> {
        let is_start = |symbol: &GeneralSymbol| symbol.is_nonterminal && symbol.name == start;
        let place = self.model(db).symbols.iter().position(is_start);
        let place = place.ok_or_else(|| format!("There is no nonterminal {}.", code(start)))?;
        Ok(Language::new(started_at(db, *self, place)))
    }

    fn accepts(&self, db: &'db dyn Database, word: &str) -> Option<Result<Answer, String>> {
        Some(Ok(words::accepts(db, self.model(db), word)))
    }

    fn run(&self, db: &'db dyn Database, word: &str) -> Option<Result<ParseReport, ReportError>> {
        Some(words::run(db, self.model(db), word))
    }

    fn words(
        &self,
        db: &'db dyn Database,
        count: usize,
        longest: Option<usize>,
    ) -> Option<WordList> {
        let mut lengths = Lengths { grammar: self.model(db), next: 0 };
        let mut words = Vec::new();
        let search = with_budget(db, limits::WORDS, |budget| {
            while words.len() < count
                && longest.is_none_or(|longest| lengths.next <= longest)
                && let Some(more) = lengths.next(budget)?
            {
                words.extend(
                    more.into_iter().map(|word| word.into_iter().map(str::to_owned).collect()),
                );
            }
            Ok(())
        });
        words.truncate(count);
        Some(WordList::found(words, search))
    }

    fn stream(&self, db: &'db dyn Database) -> Option<BoxedStream<'db>> {
        Some(Box::new(Lengths { grammar: self.model(db), next: 0 }))
    }

    fn has(&self, db: &'db dyn Database, property: Property) -> Option<Answer> {
        property.applies_to_grammars().then(|| properties::has(db, self.model(db), property))
    }

    fn chomsky_type(&self, db: &'db dyn Database) -> Option<ChomskyType> {
        Some(self.model(db).chomsky_type())
    }

    fn has_line_break(&self, db: &'db dyn Database) -> bool {
        any_line_break(self.model(db).symbols.iter().map(|symbol| &symbol.name))
    }
}
