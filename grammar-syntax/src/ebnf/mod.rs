//! BNF and the dialects of EBNF, as specifications print them.
//!
//! Real grammars mix the notations, so one reader takes the operators of all. A notation only
//! settles the signs that they disagree on, such as `[ab]`, two words in a row, or a bare `(`.

mod bare;
mod body;
mod detect;
mod lexer;
mod parser;
mod scan;
#[cfg(test)]
mod tests;
mod values;

pub use detect::is_ebnf;
pub use parser::parse;
pub use values::{character, characters, is_name, unquote};
