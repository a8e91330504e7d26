//! Reads just enough of C, C++, Java, D, Go and Rust to find an action's end and its `$n`.
//!
//! A file rarely names its language, so one scanner takes the literals of all of them. Only the
//! forms that would misread another language depend on [`HostLanguage`].

use std::ops::Range;

use crate::{line_end, prefix_length};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HostLanguage {
    D,
    Rust,
    Other,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target<'a> {
    /// `$$`
    Result,
    Position(i64),
    Name(&'a str),
}

/// A `$…` or `@…` in an action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference<'a> {
    pub range: Range<usize>,
    pub is_location: bool,
    /// With its angle brackets.
    pub tag: Option<&'a str>,
    pub target: Target<'a>,
}

impl HostLanguage {
    pub fn detect(text: &str) -> Self {
        let text = text.find("\n%%").map_or(text, |rules| &text[..rules]);
        let setting = |directive: &str| {
            let start = text.find(directive)? + directive.len();
            Some(text[start..line_end(text, start)].to_ascii_lowercase())
        };
        let named =
            [setting("%language"), setting("%skeleton")].map(Option::unwrap_or_default).concat();
        let is_rust_item = |line: &str| {
            line.starts_with("use ") && line.contains("::") && line.ends_with(';')
                || ["fn ", "pub fn "].iter().any(|start| line.starts_with(start))
                    && line.ends_with('{')
        };
        if named.contains("\"d\"") || named.contains(".d\"") {
            HostLanguage::D
        } else if named.contains("rust") || text.lines().any(|line| is_rust_item(line.trim_ascii()))
        {
            HostLanguage::Rust
        } else {
            HostLanguage::Other
        }
    }

    /// The end of the block whose `{` stands at `open`.
    pub(super) fn block_end(self, text: &str, open: usize) -> Option<usize> {
        let mut depth = 0usize;
        self.code_bytes(text, open).find_map(|at| {
            match &text.as_bytes()[at..] {
                [b'{', ..] | [b'<', b'%', ..] => depth += 1,
                [b'%', b'>', ..] if depth > 1 => depth -= 1,
                [b'}', ..] if depth == 1 => return Some(at + 1),
                [b'}', ..] => depth -= 1,
                _ => {}
            }
            None
        })
    }

    pub(super) fn prologue_end(self, text: &str, from: usize) -> Option<usize> {
        self.code_bytes(text, from)
            .find(|&at| text.as_bytes()[at..].starts_with(b"%}"))
            .map(|at| at + 2)
    }

    pub fn references(self, code: &str) -> Vec<Reference<'_>> {
        let mut references: Vec<Reference> = Vec::new();
        for at in self.code_bytes(code, 0).filter(|&at| matches!(code.as_bytes()[at], b'$' | b'@'))
        {
            if references.last().is_none_or(|last| last.range.end <= at) {
                references.extend(reference(code, at));
            }
        }
        references
    }

    /// The offsets, from `at` on, of the signs that matter and lie outside literals and comments.
    fn code_bytes(self, text: &str, mut at: usize) -> impl Iterator<Item = usize> {
        const MATTERS: [bool; 256] = {
            let (mut table, mut signs) = ([false; 256], b"{}<%$@/`'\"".as_slice());
            while let [sign, rest @ ..] = signs {
                (table[*sign as usize], signs) = (true, rest);
            }
            table
        };
        std::iter::from_fn(move || {
            loop {
                at += text.as_bytes()[at..].iter().position(|&byte| MATTERS[usize::from(byte)])?;
                let Some(end) = self.opaque_end(text, at) else {
                    at += 1;
                    return Some(at - 1);
                };
                at = end;
            }
        })
    }

    /// The end of the literal or comment that begins at `at`.
    #[inline]
    fn opaque_end(self, text: &str, at: usize) -> Option<usize> {
        let after = |from: usize, closer: &str| {
            memchr::memmem::find(&text.as_bytes()[from..], closer.as_bytes())
                .map(|it| from + it + closer.len())
        };
        match &text.as_bytes()[at..] {
            [b'/', b'/', ..] => Some(line_comment_end(text, at)),
            [b'/', b'*', ..] if self == HostLanguage::Rust => {
                Some(nested_end(text, at, b"/*", b"*/"))
            }
            [b'/', b'+', ..] if self == HostLanguage::D => Some(nested_end(text, at, b"/+", b"+/")),
            [b'/', b'*', ..] => Some(after(at + 2, "*/").unwrap_or(text.len())),
            [b'`', ..] => Some(after(at + 1, "`").unwrap_or(text.len())),
            [b'\'', ..] => character_end(text, at),
            [b'"', rest @ ..] => Some(match raw_closer(text, at) {
                Some(closer) => after(at + 1, &closer).unwrap_or(text.len()),
                // A Java text block.
                None if matches!(rest, [b'"', b'"', b'\n' | b'\r', ..]) => {
                    after(at + 3, "\"\"\"").unwrap_or(text.len())
                }
                None => quoted_end(text, at, self != HostLanguage::Other)
                    .unwrap_or_else(|| line_end(text, at)),
            }),
            _ => None,
        }
    }
}

/// The offset after the quote that matches the one at `open`.
pub(crate) fn quoted_end(text: &str, open: usize, spans_lines: bool) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = open + 1;
    loop {
        match bytes.get(at..)? {
            [b'\\', b'\r', b'\n', ..] => at += 3,
            [b'\\', ..] => at += 2,
            [b'\n' | b'\r', ..] if !spans_lines => return None,
            [byte, ..] if *byte == bytes[open] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// `None` for the lone quote of a Rust lifetime or of a C++ digit separator.
fn character_end(text: &str, open: usize) -> Option<usize> {
    let rest = &text[open + 1..];
    match prefix_length(rest, |it| it.is_alphanumeric() || it == '_') {
        0 => quoted_end(text, open, false),
        word => rest[word..].starts_with('\'').then_some(open + word + 2),
    }
}

/// What ends the string at `quote`, if it is raw: `R"x(…)x"` in C++, `r#"…"#` in Rust and D.
fn raw_closer(text: &str, quote: usize) -> Option<String> {
    let before = text[..quote].trim_end_matches('#');
    let hashes = &text[before.len()..quote];
    match &before[before.trim_end_matches(|it: char| it.is_alphanumeric() || it == '_').len()..] {
        "r" | "br" | "cr" => Some(format!("\"{hashes}")),
        "R" | "LR" | "uR" | "UR" | "u8R" => {
            let length = text[quote + 1..].bytes().take(17).position(|byte| byte == b'(')?;
            Some(format!("){}\"", &text[quote + 1..][..length]))
        }
        _ => None,
    }
}

/// A backslash at the end of the line continues the comment, as in C.
fn line_comment_end(text: &str, start: usize) -> usize {
    let mut end = line_end(text, start);
    while text[..end].ends_with('\\') && end < text.len() {
        end = line_end(text, end + if text[end..].starts_with("\r\n") { 2 } else { 1 });
    }
    end
}

fn nested_end(text: &str, mut at: usize, opener: &[u8], closer: &[u8]) -> usize {
    let mut depth = 0;
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        let change = i32::from(pair == opener) - i32::from(pair == closer);
        depth += change;
        at += if change == 0 { 1 } else { 2 };
        if depth == 0 {
            return at;
        }
    }
    text.len()
}

/// The length of the type tag at the front of `text`, which may nest and may hold `->`.
pub(super) fn tag_length(text: &str) -> Option<usize> {
    const LONGEST: usize = 1000;
    let mut depth = 0;
    text.bytes().take(LONGEST).enumerate().find_map(|(at, byte)| {
        depth += i32::from(byte == b'<') - i32::from(byte == b'>' && !text[..at].ends_with('-'));
        (depth == 0).then_some(at + 1)
    })
}

fn reference(code: &str, start: usize) -> Option<Reference<'_>> {
    let is_location = code[start..].starts_with('@');
    let mut rest = &code[start + 1..];
    let mut tag = None;
    if !is_location && rest.starts_with('<') {
        let (written, after) = rest.split_at(tag_length(rest)?);
        (tag, rest) = (Some(written), after);
    }
    let (target, length) = match rest.bytes().next()? {
        b'$' => (Target::Result, 1),
        b'[' => rest.find(']').map(|end| (Target::Name(rest[1..end].trim()), end + 1))?,
        b'-' | b'0'..=b'9' => {
            let length = 1 + prefix_length(&rest[1..], |it| it.is_ascii_digit());
            (Target::Position(rest[..length].parse::<i32>().ok()?.into()), length)
        }
        _ => match prefix_length(rest, |it| it.is_ascii_alphanumeric() || it == '_') {
            0 => return None,
            length => (Target::Name(&rest[..length]), length),
        },
    };
    Some(Reference { range: start..code.len() - rest.len() + length, is_location, tag, target })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_in_literals_and_comments_do_not_count() {
        let actions = [
            (HostLanguage::Other, r#"{ puts("}\"}"); c = '}'; d = '\''; e = '"'; /* } */ }"#),
            (HostLanguage::Other, "{ // }\\\n } \n <% %> n = 1'000; }"),
            (HostLanguage::Other, r#"{ s = R"x(})")x"; }"#),
            (HostLanguage::Other, "{ s := `}\n\"\\` }"),
            (HostLanguage::Other, "{ s = \"\"\"\n } \" \n\"\"\"; }"),
            (HostLanguage::Other, "{ fn f<'a>(x: &'a str) -> &'a str { 'outer: loop { } } }"),
            (HostLanguage::Other, r##"{ s = r#"}"\"#; }"##),
            (HostLanguage::Rust, "{ /* /* } */ } */ \"\n}\" }"),
            (HostLanguage::D, "{ /+ /+ +/ } +/ }"),
        ];
        for (language, action) in actions {
            assert_eq!(
                language.block_end(&format!("{action} '}}' }}"), 0),
                Some(action.len()),
                "{action}"
            );
        }
    }

    #[test]
    fn finds_every_form_of_reference() {
        let code = r#"{ $$ = f($1, @2, $<a<b>>3, $-1, $left.x, $[a.b], @$, "$4" /* $5 */); }"#;
        let found = HostLanguage::Other.references(code);
        let texts: Vec<_> = found.iter().map(|it| &code[it.range.clone()]).collect();
        assert_eq!(texts, ["$$", "$1", "@2", "$<a<b>>3", "$-1", "$left", "$[a.b]", "@$"]);
        assert_eq!((found[3].tag, &found[4].target), (Some("<a<b>>"), &Target::Position(-1)));
    }
}
