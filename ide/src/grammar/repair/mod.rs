//! The search for edits that remove the conflicts of one cause.
//!
//! A *move* is one edit that might help. Each is made on a copy of the text, whose table is built
//! again. If conflicts remain but the move did no harm, further moves are tried on top of it. What
//! a finished repair does to the parser is then decided by running both parsers, in [`effect`].

mod attempt;
mod effect;
mod expect;
mod goal;
mod grouping;
mod moves;
mod ranking;
mod search;
#[cfg(test)]
mod tests;

use model::edit::TextEdit;
use model::limits;
use model::wording::{code, count};

pub(crate) use self::expect::accept_all;
pub(crate) use self::search::{search, usual_precedences};

const MOST_OBSTACLES: usize = 2;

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
    pub(crate) moves: usize,
    pub reach: SearchReach,
}

/// How far the search for a lost sentence went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SearchReach {
    pub exhaustive_length: usize,
    pub aimed_sentences: usize,
}

/// What a repair does to the sentences that the parser could accept if it always chose right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RepairEffect {
    Keeps,
    /// The conflict was an ambiguity, and this names the tree that is left.
    Picks {
        tree: String,
    },
    Rejects {
        /// The names of the tokens of a sentence that is lost.
        tokens: Vec<String>,
        /// As the file spells it.
        sentence: String,
        /// The parser already rejects it, by the default that the repair would make final.
        is_rejected_now: bool,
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

#[derive(Clone, Debug, Default)]
pub struct Repairs {
    /// The best come first, and those that lose input last.
    pub found: Vec<Repair>,
    pub tables_built: usize,
    /// It ran out of tables before it ran out of moves.
    pub is_cut_short: bool,
    /// The moves that could not be written, each with the reason.
    pub obstacles: Vec<String>,
}

impl Repairs {
    /// For when `found` is empty.
    pub fn excuse(&self) -> String {
        let mut excuse = format!("No repair was found among {}.", count(self.tables_built, "edit"));
        excuse
            .extend(self.obstacles.iter().take(MOST_OBSTACLES).map(|it| format!(" Refused: {it}")));
        excuse.extend(
            self.is_cut_short.then(|| format!(" The search then gave up. {}", limits::ADVICE)),
        );
        excuse
    }
}

impl Repair {
    pub fn loses_input(&self) -> bool {
        matches!(self.effect, RepairEffect::Rejects { .. })
    }

    /// It would not be the first choice of someone who meant their edit.
    fn is_last_resort(&self) -> bool {
        self.method >= Method::Removal
    }

    /// For one that picks a tree, a sentence on how far it is known to lose nothing.
    pub fn assurance(&self) -> Option<String> {
        let SearchReach { exhaustive_length, aimed_sentences } = self.reach;
        matches!(self.effect, RepairEffect::Picks { .. }).then(|| {
            format!(
                "No loss was found in any input of up to {}, nor in {} around the conflict.",
                count(exhaustive_length, "token"),
                count(aimed_sentences, "sentence")
            )
        })
    }

    /// The effect, and then the caveats.
    pub fn remarks(&self) -> Vec<String> {
        let effect = match &self.effect {
            RepairEffect::Keeps => "keeps every sentence".to_owned(),
            RepairEffect::Picks { tree } => format!("picks one of two trees: {tree}"),
            RepairEffect::Rejects { sentence, is_rejected_now, .. } => {
                let still = if *is_rejected_now { "still " } else { "" };
                let example =
                    if sentence == "ε" { "the empty one".to_owned() } else { code(sentence) };
                format!("{still}rejects some input, such as {example}")
            }
        };
        [effect].into_iter().chain(self.caveats.iter().cloned()).collect()
    }
}
