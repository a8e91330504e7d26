//! JFLAP's files of automata, grammars and regular expressions.

mod grammar;
pub(super) mod lower;
mod machine;
mod pen;

use crate::dialect::{Profile, beginning};
use crate::snippet::Starter;

pub(super) const PROFILE: Profile = Profile {
    extensions: &["jff", "jflap"],
    language_ids: &["jflap"],
    looks_like: |text| ["<?xml", "<structure>"].iter().any(|tag| beginning(text).starts_with(tag)),
    lower: |text, _, document| lower::lower_file(text, document),
    pen: Some(pen::PEN),
    starters: &[
        Starter { noun: "a finite automaton", text: include_str!("starters/finite.jff") },
        Starter { noun: "a pushdown automaton", text: include_str!("starters/pushdown.jff") },
    ],
    ..Profile::PLAIN
};
