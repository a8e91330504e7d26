//! The pieces from which dialects and refactorings write grammars.

pub mod expand;
pub mod fresh_names;
pub mod names;
pub mod native;
pub mod phrase;
pub(crate) mod plain;
pub(crate) mod rules;
