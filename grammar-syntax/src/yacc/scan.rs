//! The lengths of comments and names, at the start of a text.

use crate::{line_end, prefix_length};

pub(super) fn comment_length(text: &str) -> usize {
    if text.starts_with(',') {
        return 1;
    }
    let closer =
        text.strip_prefix("/*").and_then(|rest| memchr::memmem::find(rest.as_bytes(), b"*/"));
    closer.map_or_else(|| line_end(text, 0), |it| it + 4)
}

pub(super) fn name_length(text: &str) -> usize {
    prefix_length(text, |it| it.is_ascii_alphanumeric() || matches!(it, '_' | '.' | '-'))
}
