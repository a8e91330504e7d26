//! The salsa database: the texts, their trees and models, and the queries that all kinds share.

pub mod causes;
pub mod grammar;
mod last_automata;
pub mod machine;
mod reading;

use std::sync::Arc;

use grammar_analysis::{Budget, GaveUp};
use model::dialect::Dialect;
use model::location::FileId;
use model::outline::Heading;
use rustc_hash::FxHashMap;
use salsa::Database;
use salsa::plumbing::{AsId, FromId};
use smol_str::SmolStr;

use crate::Settings;

pub(crate) use self::grammar::{
    ClassParser, GrammarDef, LlConflict, LrConflict, LrParser, class_parser, cycles, duplicates,
    facts, for_class, grammars, identical_rules, left_recursions, ll_conflicts, lr_parser,
    next_cnf_step, sets, sets_k, shortest_words, usefulness,
};
pub(crate) use self::last_automata::LastAutomata;
pub(crate) use self::machine::{AutomatonDef, MachineView, definitions, written_automata};
pub(crate) use self::reading::{Edited, LastReadings, document, parse};

#[salsa::db]
#[derive(Clone, Default)]
pub(crate) struct RootDatabase {
    pub storage: salsa::Storage<Self>,
}

#[salsa::db]
impl Database for RootDatabase {}

#[salsa::input]
pub(crate) struct SourceFile {
    pub text: Arc<String>,
    #[returns(copy)]
    pub dialect: Dialect,
    pub imports: Vec<ImportLink>,
    pub settings: Settings,
    pub baseline: Option<Baseline>,
    /// They must be forgotten when the dialect changes.
    pub last_readings: LastReadings,
}

impl SourceFile {
    pub fn of(FileId(bits): FileId) -> Self {
        SourceFile::from_id(salsa::Id::from_bits(bits))
    }

    pub fn id(self) -> FileId {
        FileId(self.as_id().as_bits())
    }
}

/// An earlier version of a file. A conflict that it does not have is new.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Baseline {
    pub file: FileId,
    /// What can follow "since".
    pub name: String,
}

/// A path after `import`, with its file or with why that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImportLink {
    pub path: String,
    pub file: Result<FileId, Unread>,
}

#[salsa::input(singleton)]
pub(crate) struct Limits {
    /// What every budget is multiplied by.
    #[returns(copy)]
    pub scale: usize,
}

/// A definition keeps its identity while others come and go. A computed one has the default.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Identity {
    name: Option<SmolStr>,
    /// How many namesakes come before it.
    number: usize,
}

/// [`GaveUp`] for a query that returns a definition. Salsa wants a trait of its own there, which
/// the algorithm crates cannot name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Spent;

impl From<GaveUp> for Spent {
    fn from(_: GaveUp) -> Self {
        Spent
    }
}

impl From<Spent> for GaveUp {
    fn from(_: Spent) -> Self {
        GaveUp
    }
}

/// Runs `work` with a budget that the next edit cancels.
pub(crate) fn with_budget<T>(
    db: &dyn Database,
    steps: usize,
    work: impl FnOnce(&mut Budget) -> T,
) -> T {
    work(&mut Budget::new(steps.saturating_mul(Limits::get(db).scale(db)), &|| {
        db.unwind_if_revision_cancelled()
    }))
}

/// Gives each heading of a file its identity, when called on them in the order of the text.
pub(crate) fn identities() -> impl FnMut(&Heading) -> Identity {
    let mut counts = FxHashMap::default();
    move |heading| {
        let name = heading.name.clone();
        let number = *counts.entry(name.clone()).and_modify(|count| *count += 1).or_insert(0);
        Identity { name, number }
    }
}

/// Why an import has no file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unread {
    /// With a clause on the cause.
    Failed(String),
    /// It is a device or a pipe, or larger than [`limits::LARGEST_FILE`].
    Unbounded,
}
