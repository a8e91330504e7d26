//! The Hanoi Omega-Automata format.

pub(super) mod lower;

use crate::dialect::{Profile, beginning};

pub(super) const PROFILE: Profile = Profile {
    extensions: &["hoa"],
    language_ids: &["hoa"],
    looks_like: |text| beginning(text).starts_with("HOA:"),
    lower: |text, _, document| lower::lower_file(text, document),
    ..Profile::PLAIN
};
