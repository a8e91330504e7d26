//! Sentences of monadic second-order logic: `mso` statements.

pub(crate) mod lower;

use super::form::Form;
use crate::snippet::Snippet;

pub(super) const FORMS: &[Form] = &[Form {
    snippet: Snippet {
        label: "mso",
        description: "A sentence of logic",
        body: "mso ${1:M} over ${2:a b} = ${3:exists x: Q_a(x)}",
    },
    lower: lower::lower,
    drawn_as: None,
}];

#[derive(Debug)]
pub struct SentenceSource {
    /// Otherwise the model is a stand-in.
    pub is_sound: bool,
}
