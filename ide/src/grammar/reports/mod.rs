//! Answers about a grammar as plain data, for the command line and the workbench.

pub(crate) mod classes;
pub(crate) mod diff;
mod growth;
pub(crate) mod parse;
pub(crate) mod sets;
pub(crate) mod table;
pub(crate) mod words;
