//! The answer to each request. One only converts, asks `ide`, and converts back.

pub(crate) mod code_actions;
pub(crate) mod completion;
pub(crate) mod document;
pub(crate) mod moves;
pub(crate) mod semantic_tokens;
pub(crate) mod symbols;
pub(crate) mod workbench;
