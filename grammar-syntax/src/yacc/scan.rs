//! The lengths of comments and names, at the start of a text.

use crate::line_end;

pub(super) fn comment_length(text: &str) -> usize {
    if text.starts_with(',') {
        return 1;
    }
    let closer =
        text.strip_prefix("/*").and_then(|rest| memchr::memmem::find(rest.as_bytes(), b"*/"));
    closer.map_or_else(|| line_end(text, 0), |it| it + 4)
}

pub(super) fn name_length(text: &str) -> usize {
    let is_in_name = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-');
    text.bytes().position(|byte| !is_in_name(byte)).unwrap_or(text.len())
}
