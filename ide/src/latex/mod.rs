//! Text as LaTeX.

mod glyphs;
mod text;

pub use self::text::Typesetter;
