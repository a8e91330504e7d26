//! The values of Yacc's characters, strings, numbers and labels.

use std::ops::Range;

use super::scan::{comment_length, name_length};
use crate::prefix_length;

/// The character that a token such as `'a'` or `'\141'` stands for.
pub fn character_value(written: &str) -> Option<char> {
    let inside = written.strip_prefix('\'')?.strip_suffix('\'')?;
    let Some(escape) = inside.strip_prefix('\\') else {
        return inside.parse().ok();
    };
    let code = escape_value(escape).filter(|_| escape_length(escape) == escape.len())?;
    char::from_u32(code).filter(|&it| it != '\0')
}

/// The first escape in a string that stands for no byte, or for NUL.
pub fn bad_escape(written: &str) -> Option<Range<usize>> {
    let mut at = 0;
    loop {
        let backslash = at + written.as_bytes()[at..].iter().position(|&byte| byte == b'\\')?;
        at = backslash + 1 + escape_length(&written[backslash + 1..]);
        if !matches!(escape_value(&written[backslash + 1..at]), Some(1..=255)) {
            return Some(backslash..at);
        }
    }
}

/// `rest` follows a backslash.
fn escape_length(rest: &str) -> usize {
    let hex_digits = || prefix_length(&rest[1..], |it| it.is_ascii_hexdigit());
    match rest.chars().next() {
        Some('0'..='7') => prefix_length(rest, |it| it.is_digit(8)).min(3),
        Some('x') => 1 + hex_digits(),
        Some('u') if hex_digits() >= 4 => 5,
        Some('U') if hex_digits() >= 8 => 9,
        other => other.map_or(0, char::len_utf8),
    }
}

fn escape_value(escape: &str) -> Option<u32> {
    match escape.as_bytes() {
        [b'0'..=b'7', ..] => u32::from_str_radix(escape, 8).ok(),
        [b'x' | b'u' | b'U', ..] => u32::from_str_radix(&escape[1..], 16).ok(),
        [byte @ (b'\\' | b'\'' | b'"' | b'?')] => Some(u32::from(*byte)),
        [letter] => Some(7 + b"abtnvfr".iter().position(|it| it == letter)? as u32),
        _ => None,
    }
}

/// `None` past the largest `int`.
pub fn number_value(written: &str) -> Option<u32> {
    let hex = written.strip_prefix("0x").or(written.strip_prefix("0X"));
    let value = hex.map_or(written.parse(), |digits| i32::from_str_radix(digits, 16));
    value.ok()?.try_into().ok()
}

/// The name in a label such as `[left]`.
pub fn label_name(written: &str) -> Option<&str> {
    label(written).map(|(name, _)| name)
}

/// The name of the label at the front of `text`, and the label's length.
pub(super) fn label(text: &str) -> Option<(&str, usize)> {
    const LONGEST: usize = 1000;
    let text = &text[..text.floor_char_boundary(LONGEST)];
    let rest = skip_trivia(text.strip_prefix('[')?);
    let (name, rest) = rest.split_at(name_length(rest));
    let after = skip_trivia(rest).strip_prefix(']')?;
    let is_name = name.starts_with(|it: char| !it.is_ascii_digit() && it != '-');
    is_name.then_some((name, text.len() - after.len()))
}

fn skip_trivia(text: &str) -> &str {
    let mut rest = text.trim_ascii_start();
    while rest.starts_with("/*") || rest.starts_with("//") {
        rest = rest[comment_length(rest)..].trim_ascii_start();
    }
    rest
}
