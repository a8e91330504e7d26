//! What strings and character classes stand for, and how to write them.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::scan;
use crate::{SyntaxKind, Token};

/// The terminal that a string names.
pub fn unquote(written: &str) -> Cow<'_, str> {
    let mut characters = written.chars();
    characters.next();
    let quote = characters.next_back().unwrap_or('"');
    match characters.as_str() {
        inside if inside.contains(quote) => {
            let single = quote.to_string();
            inside
                .replace(&format!("\\{quote}"), &single)
                .replace(&single.repeat(2), &single)
                .into()
        }
        inside => inside.into(),
    }
}

/// Whether `written` reads back as one name. Only ISO 14977 `allows_blanks` outside of `< >`.
pub fn is_name(written: &str, allows_blanks: bool) -> bool {
    let bare = if allows_blanks { scan::phrase(written) } else { scan::name(written) };
    scan::angled(written).unwrap_or(bare) == written.len()
        && !["", "ε", "ϵ", "λ"].contains(&written)
}

/// The one character that `token` stands for, if it is so.
pub fn character(token: Token) -> Option<u32> {
    let text = match token.kind {
        SyntaxKind::Quoted => unquote(token.text),
        SyntaxKind::Word => token.text.into(),
        SyntaxKind::Characters if token.text.starts_with('#') => {
            return first_member(token.text).map(|(character, _)| character).ok();
        }
        _ => return None,
    };
    text.parse::<char>().ok().map(u32::from)
}

/// The code points that `[a-z_]` or `#x20` lists, and whether it means all the others.
pub fn characters(written: &str) -> Result<(Vec<RangeInclusive<u32>>, bool), String> {
    let inside = written.strip_prefix('[').and_then(|it| it.strip_suffix(']')).unwrap_or(written);
    let negated = inside.strip_prefix('^').filter(|it| !it.is_empty());
    let mut rest = negated.unwrap_or(inside);
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        let (low, after) = first_member(rest)?;
        let (high, after) = match after.strip_prefix('-').filter(|it| !it.is_empty()) {
            Some(end) => first_member(end)?,
            None => (low, after),
        };
        if high < low {
            return Err(format!(
                "The range `{}` runs backwards.",
                &rest[..rest.len() - after.len()]
            ));
        }
        ranges.push(low..=high);
        rest = after;
    }
    Ok((ranges, negated.is_some()))
}

/// A backslash is a character like any other, as the W3C has it, but for `\t`, `\n` and `\r`.
fn first_member(rest: &str) -> Result<(u32, &str), String> {
    if let Some(length) = scan::code_point(rest) {
        let value = u32::from_str_radix(&rest[2..length], 16).ok();
        let value = value.filter(|&it| it <= char::MAX.into());
        let refusal = || format!("Unicode has no character `{}`.", &rest[..length]);
        return Ok((value.ok_or_else(refusal)?, &rest[length..]));
    }
    let escapes = [("\\t", '\t'), ("\\n", '\n'), ("\\r", '\r')];
    let first = rest.chars().next().unwrap_or_default();
    let escape =
        escapes.iter().find_map(|&(written, it)| Some((it.into(), rest.strip_prefix(written)?)));
    Ok(escape.unwrap_or((first.into(), &rest[first.len_utf8()..])))
}
