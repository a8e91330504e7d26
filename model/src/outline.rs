//! The names in a definition. Navigation, rename and completion need no more than these.

use grammar_syntax::{TextRange, TextSize};
use smol_str::SmolStr;

/// What every definition has.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// `None` for a file of bare rules.
    pub name: Option<SmolStr>,
    /// Where to report what concerns the whole definition.
    pub anchor: TextRange,
    pub range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Rule,
    Token,
    State,
    Definition,
}

/// One place at which a definition names one of its own states, variables or letters.
#[derive(Clone, Debug)]
pub struct Mention {
    pub kind: NameKind,
    /// Mentions of one kind and number are of the same thing.
    pub number: usize,
    pub name: SmolStr,
    pub range: TextRange,
    /// The first such mention is the thing's definition. Without one, the first of all is.
    pub defines: bool,
}

/// All that navigation, rename and completion need to know of a definition.
#[derive(Debug, Default)]
pub struct Outline {
    pub heading: Heading,
    /// In the order of the text.
    pub mentions: Vec<Mention>,
    /// What completion offers besides the names, with blanks between.
    pub keywords: &'static str,
}

impl Outline {
    pub fn mention_at(&self, offset: TextSize) -> Option<&Mention> {
        self.mentions.iter().rfind(|it| it.range.contains_inclusive(offset))
    }

    /// Where each thing of `kind` is defined, by its number.
    pub fn homes(&self, kind: NameKind) -> Vec<Option<TextRange>> {
        let own = || self.mentions.iter().filter(|it| it.kind == kind);
        let mut homes = vec![None; own().map(|it| it.number + 1).max().unwrap_or(0)];
        for mention in own().filter(|it| it.defines).chain(own()) {
            homes[mention.number].get_or_insert(mention.range);
        }
        homes
    }
}
