//! The kinds of definition. Each has a folder with its features, and one descriptor that lists them.

pub(crate) mod finite;
pub(crate) mod general;
mod logic;
pub(crate) mod omega;
pub(crate) mod process;
pub(crate) mod pushdown;
pub(crate) mod regex;

use salsa::Database;

use crate::assist::Assist;
use crate::db::SourceFile;
use crate::definition::AnyDefinition;
use crate::grammar;
use crate::kind::Kind;

/// Of two kinds that can answer a question, the earlier does.
pub const ALL: &[&Kind] = &[
    &grammar::KIND,
    &finite::KIND,
    &regex::KIND,
    &pushdown::KIND,
    &omega::KIND,
    &logic::KIND,
    &process::KIND,
    &general::KIND,
];

pub(crate) fn definitions(
    db: &dyn Database,
    file: SourceFile,
) -> impl Iterator<Item = AnyDefinition<'_>> {
    ALL.iter().flat_map(move |kind| (kind.definitions)(db, file))
}

pub(crate) fn assists() -> impl Iterator<Item = &'static dyn Assist> {
    ALL.iter().flat_map(|kind| kind.assists).copied()
}
