//! Yes, no or undecided, with the evidence.

use grammar_analysis::ParserClass;
use model::limits;

/// Each text is the evidence, as a sentence, and may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes(String),
    No(String),
    /// With how far the search went.
    Unknown(String),
}

impl Answer {
    pub(crate) fn of(is_so: bool, evidence: impl Into<String>) -> Self {
        if is_so { Answer::Yes(evidence.into()) } else { Answer::No(evidence.into()) }
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Answer::Yes(evidence) => Answer::No(evidence),
            Answer::No(evidence) => Answer::Yes(evidence),
            unknown => unknown,
        }
    }

    pub(crate) fn gave_up(what: &str) -> Self {
        Answer::Unknown(format!("{what} ran out of budget. {}", limits::ADVICE))
    }

    /// The evidence for being in `class` or not, without the words that only repeat the verdict.
    pub fn reason_for(&self, class: ParserClass) -> &str {
        let (Answer::Yes(reason) | Answer::No(reason) | Answer::Unknown(reason)) = self;
        let verdicts =
            [format!("It is not {class}:"), format!("It is {class}."), format!("It is {class},")];
        verdicts.iter().fold(reason.as_str(), |rest, it| rest.trim_start_matches(it)).trim_start()
    }
}
