//! The `$…` and `@…` of an action.

use std::ops::Range;

use super::HostLanguage;
use super::host_code::tag_length;
use super::scan::name_length;
use crate::{TextRange, prefix_length, span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target<'a> {
    /// `$$`
    Result,
    Position(i64),
    Name(&'a str),
    /// A `$` or `@` that begins no valid reference.
    Stray,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference<'a> {
    pub range: Range<usize>,
    pub is_location: bool,
    /// With its angle brackets.
    pub tag: Option<&'a str>,
    pub target: Target<'a>,
    /// A name without brackets, with the dots, dashes and names that follow: `a.b` in `$a.b`.
    path: &'a str,
}

impl Reference<'_> {
    pub fn is_stray(&self) -> bool {
        self.target == Target::Stray
    }

    /// Its place in the file, given that of its action.
    pub fn range_in(&self, action: TextRange) -> TextRange {
        span(self.range.start, self.range.end) + action.start()
    }

    /// Whether the writer may have meant `name`. `$a.b` is `a` with a member, or a slip for `$[a.b]`.
    pub fn could_spell(&self, name: &str) -> bool {
        let ends_there = |rest: &str| rest.is_empty() || rest.starts_with(['.', '-']);
        self.target == Target::Name(name) || self.path.strip_prefix(name).is_some_and(ends_there)
    }
}

impl HostLanguage {
    pub fn references(self, code: &str) -> Vec<Reference<'_>> {
        let mut references: Vec<Reference> = Vec::new();
        for at in self.code_bytes(code, 0).filter(|&at| matches!(code.as_bytes()[at], b'$' | b'@'))
        {
            if references.last().is_none_or(|last| last.range.end <= at) {
                references.push(reference(code, at).unwrap_or_else(|| stray(code, at)));
            }
        }
        references
    }
}

fn stray(code: &str, at: usize) -> Reference<'_> {
    let is_location = code[at..].starts_with('@');
    Reference { range: at..at + 1, is_location, tag: None, target: Target::Stray, path: "" }
}

fn reference(code: &str, start: usize) -> Option<Reference<'_>> {
    let is_location = code[start..].starts_with('@');
    let mut rest = &code[start + 1..];
    let mut tag = None;
    if !is_location && rest.starts_with('<') {
        let (written, after) = rest.split_at(tag_length(rest).filter(|&it| it > "<>".len())?);
        tag = Some(written);
        rest = after;
    }
    let mut path = "";
    let (target, length) = match rest.as_bytes() {
        [b'$', ..] => (Target::Result, 1),
        [b'[', b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', ..] => {
            let (name, after) = rest[1..].split_at(name_length(&rest[1..]));
            after.starts_with(']').then_some((Target::Name(name), name.len() + "[]".len()))?
        }
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => {
            let length = 1 + prefix_length(&rest[1..], |it| it.is_ascii_digit());
            // One that is too large is out of range all the same.
            (Target::Position(rest[..length].parse().unwrap_or(i32::MAX).into()), length)
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', ..] => {
            path = &rest[..name_length(rest)];
            let name = path.split(['.', '-']).next().unwrap_or(path);
            (Target::Name(name), name.len())
        }
        _ => return None,
    };
    let range = start..code.len() - rest.len() + length;
    Some(Reference { range, is_location, tag, target, path })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_every_form_of_reference() {
        let code = r#"{ $$ = f($1, @2, $<a<b>>3, $-1, $left.x, $[a.b], @$, "$4" /* $5 */, $-); }"#;
        let found = HostLanguage::Other.references(code);
        let texts: Vec<_> = found.iter().map(|it| &code[it.range.clone()]).collect();
        assert_eq!(texts, ["$$", "$1", "@2", "$<a<b>>3", "$-1", "$left", "$[a.b]", "@$", "$"]);
        assert_eq!((found[3].tag, &found[4].target), (Some("<a<b>>"), &Target::Position(-1)));
        assert_eq!(
            ["left", "left.x", "lef"].map(|it| found[5].could_spell(it)),
            [true, true, false]
        );
        assert!(found[8].is_stray());
    }
}
