//! Yacc and Bison files, as Bison 3.8 reads them.

mod c_text;
mod directives;
mod host_code;
mod host_tokens;
mod lexer;
mod literals;
mod parser;
mod references;
mod reparse;
mod scan;
#[cfg(test)]
mod tests;

pub use crate::host_language::HostLanguage;
pub use c_text::unclosed_in_c;
pub use directives::{DIRECTIVES, canonical_directive};
pub(crate) use host_code::quoted_end;
pub use host_tokens::HostToken;
pub use literals::{bad_escape, character_value, label_name, number_value};
pub use parser::parse;
pub use references::{Reference, Target};
pub use reparse::reparse;
