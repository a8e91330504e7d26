//! The file formats. Each has a folder with its profile, which is all that the rest can see of it.

mod aldebaran;
mod ebnf;
mod hoa;
mod jflap;
mod native;
mod yacc;

use crate::dialect::{Dialect, Profile};

/// Where a text looks like several, the later one counts.
const ALL: &[&Profile] = &[
    &native::PROFILE,
    &ebnf::PROFILE,
    &yacc::PROFILE,
    &aldebaran::PROFILE,
    &hoa::PROFILE,
    &jflap::PROFILE,
];

impl Dialect {
    pub fn all() -> impl DoubleEndedIterator<Item = Dialect> {
        ALL.iter().map(|&profile| Dialect(profile))
    }

    pub fn from_extension(extension: &str) -> Option<Self> {
        let extension = extension.to_ascii_lowercase();
        Dialect::all().find(|dialect| dialect.extensions.contains(&&*extension))
    }

    pub fn from_language_id(id: &str) -> Option<Self> {
        Dialect::all().find(|dialect| dialect.language_ids.contains(&id))
    }

    /// For a text whose name tells nothing.
    pub fn guess(text: &str) -> Self {
        let found = Dialect::all().rfind(|dialect| (dialect.looks_like)(text));
        found.unwrap_or(Dialect(&native::PROFILE))
    }
}
