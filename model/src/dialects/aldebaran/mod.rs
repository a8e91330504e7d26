//! Aldebaran files, which hold one transition system.

pub(super) mod lower;

use crate::dialect::{Profile, beginning};

pub(super) const PROFILE: Profile = Profile {
    extensions: &["aut"],
    language_ids: &["aldebaran"],
    looks_like: |text| {
        beginning(text).strip_prefix("des").is_some_and(|rest| rest.trim_start().starts_with('('))
    },
    lower: |text, _, document| lower::lower_file(text, document),
    ..Profile::PLAIN
};
