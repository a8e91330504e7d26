//! Text to lossless, error-tolerant trees, with a module per dialect. This crate knows nothing of
//! analysis, salsa, LSP or I/O.
//!
//! Every dialect uses the same [`SyntaxKind`]s, and a tree always holds every byte of its text.

pub mod aldebaran;
pub mod ast;
mod builder;
mod change;
pub mod ebnf;
pub mod foreign;
pub mod hoa;
mod host_language;
pub mod jflap;
mod kind;
pub mod native;
pub mod notation;
#[cfg(test)]
mod testing;
mod tree;
pub mod yacc;

pub use change::{Change, Extent};
pub use kind::SyntaxKind;
pub use rowan::{TextRange, TextSize};
pub use tree::{Element, ErrorKind, Node, Parse, SyntaxError, Token};

/// The range between two byte offsets. Callers refuse texts of 4 GiB and more.
pub fn span(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

/// The offset of the first line break at or after `from`, or the end of `text`.
pub fn line_end(text: &str, from: usize) -> usize {
    let rest = &text.as_bytes()[from..];
    from + rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len())
}

/// The offset at which the line of `at` begins.
pub fn line_start(text: &str, at: usize) -> usize {
    text.as_bytes()[..at]
        .iter()
        .rposition(|byte| matches!(byte, b'\n' | b'\r'))
        .map_or(0, |it| it + 1)
}

/// Joined files have byte-order marks in the middle, and web pages have spaces of no width.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{2060}')
}

/// The length of the longest prefix of `text` whose characters all pass `test`.
fn prefix_length(text: &str, test: impl Fn(char) -> bool) -> usize {
    let ascii = text.bytes().take_while(|&byte| byte.is_ascii() && test(byte.into())).count();
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    text[ascii..].find(|character| !test(character)).map_or(text.len(), |more| ascii + more)
}
