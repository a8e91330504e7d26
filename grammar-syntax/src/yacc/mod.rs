//! Yacc and Bison files, as Bison 3.8 reads them.

mod directives;
mod host_code;
mod lexer;
mod parser;
mod reparse;
#[cfg(test)]
mod tests;

pub use directives::canonical_directive;
pub(crate) use host_code::quoted_end;
pub use host_code::{HostLanguage, Reference, Target};
pub use lexer::character_value;
pub use parser::parse;
pub use reparse::reparse;
