//! What a name or an expression stands for, whether it is written, imported or computed.

mod grammar;
pub(crate) mod operations;

use std::sync::Arc;

use grammar_analysis::GaveUp;
use grammar_analysis::general::GeneralGrammar;
use salsa::Database;

use crate::db::{GrammarDef, Spent};
use crate::machines::finite::{self, AutomatonDef};
use crate::machines::logic::FormulaDef;
use crate::machines::omega::OmegaDef;
use crate::machines::process::Process;
use crate::machines::pushdown::PushdownDef;
use crate::machines::regex::RegexDef;
use crate::reports::Words;
use crate::workbench::Sheet;
use crate::{Answer, ParseReport, ReportError};

#[derive(Clone, salsa::SalsaValue)]
pub(crate) enum Language<'db> {
    Grammar(GrammarDef<'db>),
    General(Arc<GeneralGrammar>),
    Automaton(AutomatonDef<'db>),
    Regex(RegexDef<'db>),
    Pushdown(PushdownDef<'db>),
    Omega(OmegaDef<'db>),
    Formula(FormulaDef<'db>),
    Process(Process<'db>),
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

/// What every kind of value answers. `None` leaves the question to its automaton or its grammar.
pub(crate) trait Value<'db> {
    /// With its article, as in `a finite automaton`.
    fn noun(&self, db: &'db dyn Database) -> &'static str;

    fn regular(&self, _db: &'db dyn Database) -> Result<AutomatonDef<'db>, Obstacle> {
        Err(Obstacle::WrongKind)
    }

    fn context_free(&self, db: &'db dyn Database) -> Result<GrammarDef<'db>, Obstacle> {
        Ok(finite::right_linear(db, self.regular(db)?))
    }

    /// `NAME[start]`, or a sentence on why there is none.
    fn started(&self, db: &'db dyn Database, _start: &str) -> Result<Language<'db>, String> {
        Err(format!("There is nowhere else to start in {}.", self.noun(db)))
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
    ) -> Option<Words> {
        None
    }

    /// `property` is in lower case.
    fn has(&self, _db: &'db dyn Database, _property: &str) -> Option<Answer> {
        None
    }

    fn state_count(&self, _db: &'db dyn Database) -> Option<usize> {
        None
    }

    /// As a definition called `name` in the native notation, with `\n` after each line. Fails with
    /// a sentence.
    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String>;

    /// The titles of its pages in the workbench.
    fn pages(&self, db: &'db dyn Database) -> Vec<&'static str>;

    /// Fills in one of [`Value::pages`].
    fn show(&self, page: &str, sheet: &mut Sheet<'_, 'db>) -> Result<(), ReportError>;
}

impl<'db> std::ops::Deref for Language<'db> {
    type Target = dyn Value<'db> + 'db;

    fn deref(&self) -> &Self::Target {
        match self {
            Language::Grammar(it) => it,
            Language::General(it) => it,
            Language::Automaton(it) => it,
            Language::Regex(it) => it,
            Language::Pushdown(it) => it,
            Language::Omega(it) => it,
            Language::Formula(it) => it,
            Language::Process(it) => it,
        }
    }
}

impl<'db> Language<'db> {
    /// A grammar with several start symbols has one table, but its words are those of the first.
    pub fn with_one_start(self, db: &'db dyn Database) -> Self {
        let Language::Grammar(def) = self else { return self };
        let starts: Vec<_> = def.model(db).grammar.start_symbols().collect();
        if starts.len() > 1 {
            Language::Grammar(grammar::started_at(db, def, starts[0]))
        } else {
            self
        }
    }
}
