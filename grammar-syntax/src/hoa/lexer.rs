//! Splits HOA into tokens. Line breaks are blanks like any other.

use crate::{TextRange, is_blank, prefix_length, span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name with its colon.
    Header,
    Name,
    Alias,
    Number,
    String,
    /// Any other character, or one of the three markers such as `--BODY--`.
    Sign,
    /// A string or comment that runs to the end of the text.
    Unclosed,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct HoaToken<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub range: TextRange,
}

/// The first token at or after `at`.
pub(super) fn token_at(text: &str, mut at: usize) -> HoaToken<'_> {
    loop {
        at += prefix_length(&text[at..], is_blank);
        let rest = &text[at..];
        match comment_length(rest) {
            Some(length) => at += length,
            None => {
                let (kind, length) = classify(rest);
                return HoaToken { kind, text: &rest[..length], range: span(at, at + length) };
            }
        }
    }
}

/// Comments nest.
fn comment_length(rest: &str) -> Option<usize> {
    let mut depth = 1;
    let mut at = rest.starts_with("/*").then_some(2)?;
    while depth > 0 {
        match rest.as_bytes().get(at..at + 2)? {
            b"/*" => {
                depth += 1;
                at += 2;
            }
            b"*/" => {
                depth -= 1;
                at += 2;
            }
            _ => at += 1,
        }
    }
    Some(at)
}

fn classify(rest: &str) -> (Kind, usize) {
    let name_length =
        |text| prefix_length(text, |it| it.is_ascii_alphanumeric() || "_-.".contains(it));
    match rest.chars().next() {
        None => (Kind::End, 0),
        Some('0'..='9') => (Kind::Number, prefix_length(rest, |it| it.is_ascii_digit())),
        Some('@') => (Kind::Alias, 1 + name_length(&rest[1..])),
        Some('a'..='z' | 'A'..='Z' | '_') => match name_length(rest) {
            length if rest[length..].starts_with(':') => (Kind::Header, length + 1),
            length => (Kind::Name, length),
        },
        Some('"') => {
            let mut is_escaped = true;
            let end = rest.find(|it| {
                let closes = it == '"' && !is_escaped;
                is_escaped = it == '\\' && !is_escaped;
                closes
            });
            end.map_or((Kind::Unclosed, rest.len()), |end| (Kind::String, end + 1))
        }
        Some(_) if rest.starts_with("/*") => (Kind::Unclosed, rest.len()),
        Some(other) => {
            let marker =
                ["--BODY--", "--END--", "--ABORT--"].into_iter().find(|it| rest.starts_with(it));
            (Kind::Sign, marker.map_or(other.len_utf8(), str::len))
        }
    }
}

pub(super) fn unquote(string: &str) -> String {
    let mut inside = string[1..string.len() - 1].chars();
    std::iter::from_fn(|| {
        inside.next().and_then(|it| if it == '\\' { inside.next() } else { Some(it) })
    })
    .collect()
}
