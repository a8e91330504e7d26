//! Automata on infinite words: `buchi` and `muller` blocks.

pub mod hoa;
pub mod limits;
pub(crate) mod lower;
pub mod print;
pub mod spelling;

use automata::StateId;
use automata::omega::{EdgeId, OmegaAutomaton};
use grammar_syntax::TextRange;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::format_smolstr;

use super::form::{DrawnAs, Form};
use crate::snippet::Snippet;

pub(super) const FORMS: &[Form] = &[
    Form {
        snippet: Snippet {
            label: "buchi",
            description: "A Büchi automaton",
            body: "buchi ${1:B} {\n  start ${2:p}\n  final $2\n  $2 ${3:a} -> $2$0\n}",
        },
        lower: lower::buchi,
        drawn_as: Some(DrawnAs { has_silent_moves: false, ..DrawnAs::NFA }),
    },
    Form {
        snippet: Snippet {
            label: "muller",
            description: "A Muller automaton",
            body: "muller ${1:M} {\n  start ${2:p}\n  accept {$2\\}\n  $2 ${3:a} -> $2$0\n}",
        },
        lower: lower::muller,
        drawn_as: Some(DrawnAs { has_silent_moves: false, accepts_by_sets: true, ..DrawnAs::NFA }),
    },
];

#[derive(Debug, Default)]
pub struct OmegaSource {
    pub edges: IndexVec<EdgeId, TextRange>,
    /// The final states, or each accepting set, with the places that list their members.
    pub sets: Vec<Vec<(StateId, TextRange)>>,
    pub condition: Condition,
    pub claims_determinism: Option<TextRange>,
}

/// How the text says which runs accept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Condition {
    #[default]
    FinalStates,
    MullerSets,
    /// By a formula over marks. Programs write this form, with numbers for states and propositions.
    Marks,
}

/// The later of two states with one name gets a number.
pub fn with_distinct_names(mut automaton: OmegaAutomaton) -> OmegaAutomaton {
    let mut taken: FxHashSet<_> = automaton.states.iter().map(|state| state.name.clone()).collect();
    let mut last_numbers = FxHashMap::default();
    for state in &mut automaton.states {
        let name = state.name.clone();
        let number = last_numbers.entry(name.clone()).or_insert(0);
        *number += 1;
        while *number > 1 && state.name == name {
            let numbered = format_smolstr!("{name}_{number}");
            if taken.insert(numbered.clone()) { state.name = numbered } else { *number += 1 }
        }
    }
    automaton
}
