//! The search for edits that remove the conflicts of one cause.
//!
//! A *move* is one edit that might help. Each is made on a copy of the text, whose table is built
//! again. If conflicts remain but the move did no harm, further moves are tried on top of it. What
//! a finished repair does to the parser is then decided by running both parsers, in [`effect`].

mod attempt;
mod effect;
mod goal;
mod grouping;
mod moves;
mod search;
#[cfg(test)]
mod tests;

use model::edit::TextEdit;
use model::wording::code;

pub(crate) use self::search::{accept_all, search, usual_precedences};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    /// Its moves, as an instruction.
    pub title: String,
    pub effect: RepairEffect,
    /// What else changes, as clauses.
    pub caveats: Vec<String>,
    /// In order, and none overlaps another.
    pub edits: Vec<TextEdit>,
    /// The most drastic among those of its moves.
    pub(crate) method: Method,
    /// Which tree of the conflict's example it picks, if that can be told.
    pub(crate) side: Option<usize>,
}

/// What a repair does to the sentences that the parser could accept if it always chose right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RepairEffect {
    Keeps,
    /// The conflict was an ambiguity, and this names the tree that is left.
    Picks {
        tree: String,
    },
    /// With the names of the tokens of a sentence that is lost, and as the file spells that.
    Rejects {
        tokens: Vec<String>,
        sentence: String,
    },
}

/// In the order in which repairs of the same length and effect are offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Method {
    Ielr,
    /// The usual precedence for operators.
    Operators,
    /// Another level or associativity for one.
    Level,
    Shift,
    Reduce,
    Rewrite,
    /// It takes an alternative away.
    Removal,
    Expect,
}

#[derive(Debug, Default)]
pub struct Repairs {
    /// The best come first, and those that lose input last.
    pub found: Vec<Repair>,
    pub tables_built: usize,
}

impl Repair {
    pub fn loses_input(&self) -> bool {
        matches!(self.effect, RepairEffect::Rejects { .. })
    }

    /// The effect, and then the caveats.
    pub fn remarks(&self) -> Vec<String> {
        let effect = match &self.effect {
            RepairEffect::Keeps => "keeps every sentence".to_owned(),
            RepairEffect::Picks { tree } => format!("picks one of two trees: {tree}"),
            RepairEffect::Rejects { sentence, .. } if sentence == "ε" => {
                "rejects some input, such as the empty one".to_owned()
            }
            RepairEffect::Rejects { sentence, .. } => {
                format!("rejects some input, such as {}", code(sentence))
            }
        };
        [effect].into_iter().chain(self.caveats.iter().cloned()).collect()
    }
}
