//! Finite automata: `dfa` and `nfa` blocks.

pub(crate) mod lower;
pub mod print;

use automata::{StateId, TransitionId};
use grammar_syntax::TextRange;
use index_vec::IndexVec;

use super::drawing::Drawing;
use super::form::{DrawnAs, Form};
use crate::snippet::Snippet;

pub(super) const FORMS: &[Form] = &[
    Form {
        snippet: Snippet {
            label: "dfa",
            description: "A deterministic finite automaton",
            body: "dfa ${1:M} {\n  start ${2:p}\n  final ${3:q}\n  $2 ${4:a} -> $3$0\n}",
        },
        lower: lower::dfa,
        drawn_as: Some(DrawnAs { has_one_start: true, has_silent_moves: false, ..DrawnAs::NFA }),
    },
    Form {
        snippet: Snippet {
            label: "nfa",
            description: "A nondeterministic finite automaton",
            body: "nfa ${1:M} {\n  start ${2:p}\n  final ${3:q}\n  $2 ${4:a} -> $3$0\n}",
        },
        lower: lower::nfa,
        drawn_as: Some(DrawnAs::NFA),
    },
];

#[derive(Debug, Default)]
pub struct AutomatonSource {
    pub is_deterministic: bool,
    /// In the order of the text.
    pub mentions: Vec<StateMention>,
    /// Each transition's input and target.
    pub transitions: IndexVec<TransitionId, TextRange>,
    pub starts: Vec<TextRange>,
    /// Only a JFLAP file has one.
    pub drawing: Option<Drawing>,
}

#[derive(Clone, Copy, Debug)]
pub struct StateMention {
    pub state: StateId,
    pub range: TextRange,
    /// The declaration or transition that it stands in.
    pub line: TextRange,
    /// It is the state that the line's transitions leave.
    pub is_source: bool,
}
