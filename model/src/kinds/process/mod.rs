//! Transition systems and process algebras: `lts`, `bpa` and `bpp` blocks.

pub mod checks;
pub mod limits;
pub(crate) mod lower;
pub mod print;

use automata::process::{Equations, Lts, Step};
use grammar_syntax::TextRange;

use super::form::Form;
use crate::snippet::Snippet;

pub(super) const FORMS: &[Form] = &[
    Form {
        snippet: Snippet {
            label: "lts",
            description: "A transition system",
            body: "lts ${1:L} {\n  ${2:p} ${3:a} -> ${4:q}$0\n}",
        },
        lower: lower::lts,
        drawn_as: None,
    },
    Form {
        snippet: Snippet {
            label: "bpa",
            description: "Equations of sequential processes",
            body: "bpa ${1:P} {\n  ${2:X} = ${3:a X + b}\n}",
        },
        lower: lower::bpa,
        drawn_as: None,
    },
    Form {
        snippet: Snippet {
            label: "bpp",
            description: "Equations of parallel processes",
            body: "bpp ${1:P} {\n  ${2:X} = ${3:a X + b}\n}",
        },
        lower: lower::bpp,
        drawn_as: None,
    },
];

#[derive(Debug, PartialEq, Eq)]
pub struct SystemModel {
    pub rules: Rules,
    pub start: Start,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Rules {
    /// An Aldebaran header can declare billions of states that no transition mentions. Those past
    /// the first few are only counted.
    Finite {
        lts: Lts,
        unlisted: usize,
    },
    Algebra(Equations),
}

/// The number of a state, or those of the variables of a product. An empty `lts` has none.
pub type Start = Vec<usize>;

#[derive(Debug, Default)]
pub struct SystemSource {
    /// Of a transition system, in the order of the text.
    pub steps: Vec<WrittenStep>,
    /// Something could not be read, so the model may lack summands.
    pub is_partial: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct WrittenStep {
    pub step: Step,
    pub range: TextRange,
}
