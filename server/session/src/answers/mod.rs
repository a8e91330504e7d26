//! The answer to each request. Each converts its parameters, asks `ide`, and converts the result.

mod client_commands;
pub(crate) mod code_actions;
pub(crate) mod completion;
pub(crate) mod document;
pub(crate) mod drawing;
pub(crate) mod moves;
pub(crate) mod semantic_tokens;
pub(crate) mod symbols;
pub(crate) mod workbench;
