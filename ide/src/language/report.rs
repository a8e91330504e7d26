//! What a language answers about its words, and why it may have no answer.

use grammar_analysis::parsing::TreeCount;
use grammar_analysis::{GaveUp, ProductionId};
use model::limits;

use super::answer::Answer;
use crate::{Diagnostic, TreeEvent};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReportError {
    /// The request names something that is not there.
    Usage(String),
    /// The definition has an error, so the answer would be about another grammar.
    Invalid(Box<Diagnostic>),
    GaveUp(String),
}

/// `what` is a sentence.
pub(crate) fn gave_up(what: &str) -> ReportError {
    ReportError::GaveUp(format!("{what} {}", limits::ADVICE))
}

#[derive(Debug, Default)]
pub struct ParseReport {
    pub is_accepted: bool,
    /// The verdict as a sentence or two, and then any caveats.
    pub messages: Vec<String>,
    /// The one among the messages which says that the parser has conflicts.
    pub(crate) conflict_caveat: Option<String>,
    pub failure: Option<Rejected>,
    /// Only the general parser counts.
    pub tree_count: Option<TreeCount>,
    pub trees: Vec<TreeReport>,
    /// For a general grammar, a shortest derivation.
    pub forms: Vec<String>,
    /// A header, and a row for each step.
    pub trace: Vec<Vec<String>>,
    /// For each step, the alternative that it expands or reduces.
    pub(crate) step_rules: Vec<Option<ProductionId>>,
    /// For each node of the first tree, the step that makes it. Empty if that is not known.
    pub(crate) growth: Vec<usize>,
}

impl ParseReport {
    /// The messages besides the verdict and the caveat on conflicts.
    pub(crate) fn remarks(&self) -> impl Iterator<Item = &String> {
        self.messages.iter().skip(1).filter(|it| self.conflict_caveat.as_ref() != Some(it))
    }

    /// For a kind that has a verdict, but no steps or trees to show.
    pub fn of(answer: Answer) -> Result<Self, ReportError> {
        let is_accepted = matches!(answer, Answer::Yes(_));
        match answer {
            Answer::Yes(message) | Answer::No(message) => {
                Ok(ParseReport { is_accepted, messages: vec![message], ..ParseReport::default() })
            }
            Answer::Unknown(why) => Err(ReportError::GaveUp(why)),
        }
    }
}

#[derive(Debug)]
pub struct Rejected {
    /// How many tokens were fine.
    pub position: usize,
    /// The tokens that could have come next.
    pub expected: Vec<String>,
}

#[derive(Debug, Default)]
pub struct WordList {
    /// Each is a list of tokens.
    pub words: Vec<Vec<String>>,
    /// Why there are fewer than were asked for, if the language has more.
    pub cut: Option<ReportError>,
}

impl WordList {
    /// What a search has found, whether or not it came to its end.
    pub fn found(words: Vec<Vec<String>>, search: Result<(), GaveUp>) -> Self {
        let cut =
            search.err().map(|GaveUp| gave_up("The search for more words ran out of budget."));
        WordList { words, cut }
    }
}

#[derive(Debug)]
pub struct TreeReport {
    pub events: Vec<TreeEvent>,
    pub drawing: Option<String>,
    /// The leftmost and the rightmost derivation, as rule numbers.
    pub rules: [Vec<usize>; 2],
    /// The same as sentential forms, if the tree is drawn.
    pub forms: [Vec<String>; 2],
}
