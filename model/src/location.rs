//! Places in the files of a project.

use grammar_syntax::TextRange;

/// Tells a file from others. Whoever owns the texts gives out the numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FileId(pub u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub file: FileId,
    pub range: TextRange,
}
