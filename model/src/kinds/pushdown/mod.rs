//! Pushdown automata: `pda` blocks.

pub(crate) mod lower;
pub mod print;

use automata::TransitionId;
use grammar_syntax::TextRange;
use index_vec::IndexVec;

use super::drawing::Drawing;
use super::form::{DrawnAs, Form};
use crate::outline::NameKind;
use crate::sketch::LabelForm;
use crate::snippet::Snippet;

pub(super) const FORMS: &[Form] = &[Form {
    snippet: Snippet {
        label: "pda",
        description: "A pushdown automaton",
        body: "pda ${1:P} {\n  start ${2:p}\n  final ${3:f}\n  bottom ${4:Z}\n  $2 ${5:a} $4 -> $3 $4$0\n}",
    },
    lower: lower::lower,
    drawn_as: Some(DrawnAs { labels: LabelForm::StackMoves, ..DrawnAs::NFA }),
}];

/// An editor shows stack symbols as it shows the nonterminals of a grammar.
pub const STACK_SYMBOL: NameKind = NameKind::Rule;

#[derive(Debug, Default)]
pub struct PushdownSource {
    pub transitions: IndexVec<TransitionId, TextRange>,
    /// The `states`, `start` and `final` lines.
    pub state_lists: Vec<TextRange>,
    /// Some stack symbols seem to lack the blanks between them.
    pub looks_compact: bool,
    /// Only a JFLAP file has one.
    pub drawing: Option<Drawing>,
}
