//! Writes a draft with the operators of its notation.

pub(super) mod arrange;
pub(crate) mod print;
