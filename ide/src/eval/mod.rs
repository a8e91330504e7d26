//! From names and expressions to languages, and from claims to answers.

pub(crate) mod assertions;
mod namespace;
pub(crate) mod request;
#[cfg(test)]
pub(crate) mod tests;
