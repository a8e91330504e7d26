//! What a name or an expression stands for, whether it is written, imported or computed.
//!
//! This layer knows two forms that languages can be converted to, grammars and finite automata. It
//! knows no other kind.

pub(crate) mod answer;
pub(crate) mod comparison;
pub(crate) mod forms;
pub(crate) mod operations;
mod property;
pub(crate) mod report;

use std::any::TypeId;
use std::rc::Rc;

use grammar_analysis::GaveUp;
use grammar_analysis::general::ChomskyType;
use salsa::Database;
use salsa::plumbing::{AsId, FromId};

use self::comparison::BoxedStream;
use crate::db::{AutomatonDef, GrammarDef, Spent};

pub use self::answer::Answer;
pub(crate) use self::property::Property;
pub(crate) use self::report::gave_up;
pub use self::report::{ParseReport, Rejected, ReportError, TreeReport, WordList};

/// A [`Value`] of any kind.
#[derive(Clone)]
pub(crate) struct Language<'db> {
    value: Rc<dyn Value<'db> + 'db>,
    // `Any` takes no type with a lifetime, so these two give the value back in its own type.
    kind: TypeId,
    id: salsa::Id,
}

impl<'db> Language<'db> {
    pub fn new<Def: Value<'db> + AsId + 'db>(def: Def) -> Self {
        Language { kind: typeid::of::<Def>(), id: def.as_id(), value: Rc::new(def) }
    }

    pub fn is<Def: Value<'db>>(&self) -> bool {
        self.kind == typeid::of::<Def>()
    }

    /// The value as it is, if it is of this kind. Nothing is converted.
    pub fn downcast<Def: Value<'db> + FromId>(&self) -> Option<Def> {
        self.is::<Def>().then(|| Def::from_id(self.id))
    }

    /// A grammar with several start symbols has one table, but its words are those of the first.
    pub fn with_one_start(self, db: &'db dyn Database) -> Self {
        self.first_start(db).unwrap_or(self)
    }

    /// [`Value::context_free`], for a command that can do nothing without it.
    pub fn require_grammar(&self, db: &'db dyn Database) -> Result<GrammarDef<'db>, ReportError> {
        self.context_free(db).map_err(|obstacle| match obstacle {
            Obstacle::WrongKind => ReportError::Usage(format!(
                "This needs a context-free grammar, not {}.",
                self.noun(db)
            )),
            Obstacle::GaveUp => gave_up("Its grammar is too large."),
        })
    }
}

impl<'db> std::ops::Deref for Language<'db> {
    type Target = dyn Value<'db> + 'db;

    fn deref(&self) -> &Self::Target {
        &*self.value
    }
}

/// Why a value cannot be had in another form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    WrongKind,
    GaveUp,
}

impl From<Spent> for Obstacle {
    fn from(_: Spent) -> Self {
        Obstacle::GaveUp
    }
}

impl From<GaveUp> for Obstacle {
    fn from(_: GaveUp) -> Self {
        Obstacle::GaveUp
    }
}

/// What a value of any kind means. Where a method gives `None`, its grammar is asked in its place.
pub(crate) trait Value<'db> {
    /// With its article, as in `a finite automaton`.
    fn noun(&self, db: &'db dyn Database) -> &'static str;

    /// As a definition called `name` in the native notation, with `\n` after each line. Fails with
    /// a sentence.
    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String>;

    fn regular(&self, _db: &'db dyn Database) -> Result<AutomatonDef<'db>, Obstacle> {
        Err(Obstacle::WrongKind)
    }

    fn context_free(&self, db: &'db dyn Database) -> Result<GrammarDef<'db>, Obstacle> {
        Ok(forms::right_linear(db, self.regular(db)?))
    }

    /// `NAME[start]`, or a sentence on why there is none.
    fn started(&self, db: &'db dyn Database, _start: &str) -> Result<Language<'db>, String> {
        Err(format!("There is nowhere else to start in {}.", self.noun(db)))
    }

    /// If it has several start symbols, itself with only the first.
    fn first_start(&self, _db: &'db dyn Database) -> Option<Language<'db>> {
        None
    }

    /// Fails with a sentence if `word` is not written as a word of this kind.
    fn accepts(&self, _db: &'db dyn Database, _word: &str) -> Option<Result<Answer, String>> {
        None
    }

    /// For `sentential parse`.
    fn run(&self, _db: &'db dyn Database, _word: &str) -> Option<Result<ParseReport, ReportError>> {
        None
    }

    /// The shortest words, for `sentential words`.
    fn words(
        &self,
        _db: &'db dyn Database,
        _count: usize,
        _longest: Option<usize>,
    ) -> Option<WordList> {
        None
    }

    /// All its words, for a comparison word by word.
    fn stream(&self, _db: &'db dyn Database) -> Option<BoxedStream<'db>> {
        None
    }

    fn has(&self, _db: &'db dyn Database, _property: Property) -> Option<Answer> {
        None
    }

    /// Whether a property of rules, such as `cnf`, is refused until `grammar(…)` has made some.
    fn lacks_rules(&self) -> bool {
        false
    }

    fn chomsky_type(&self, _db: &'db dyn Database) -> Option<ChomskyType> {
        None
    }

    fn state_count(&self, _db: &'db dyn Database) -> Option<usize> {
        None
    }

    /// Whether a symbol has a line break, which JFLAP and HOA can spell and our notations cannot.
    fn has_line_break(&self, _db: &'db dyn Database) -> bool {
        false
    }
}

pub(crate) fn any_line_break(names: impl IntoIterator<Item = impl AsRef<str>>) -> bool {
    names.into_iter().any(|name| name.as_ref().contains(['\n', '\r']))
}
