//! Reads just enough of C, C++, Java, D, Go and Rust to tell an action's code from its
//! literals and comments, and to find its end.
//!
//! A file rarely names its language, so one scanner takes the literals of all of them. Only the
//! forms that would misread another language depend on [`HostLanguage`].

use super::c_text::{after_pair, block_comment_end, line_comment_end, literal_end};
use crate::host_language::HostLanguage;
use crate::{line_end, prefix_length};

impl HostLanguage {
    /// The end of the block whose `{` stands at `open`.
    pub(super) fn block_end(self, text: &str, open: usize) -> Option<usize> {
        let mut depth = 0usize;
        self.code_bytes(text, open).find_map(|at| {
            // `<%` and `%>` are braces too.
            match text.as_bytes()[at] {
                b'{' => depth += 1,
                b'<' if after_pair(text, at, '%').is_some() && !text[..at].ends_with('<') => {
                    depth += 1
                }
                b'%' if depth > 1 && after_pair(text, at, '>').is_some() => depth -= 1,
                b'}' if depth == 1 => return Some(at + 1),
                b'}' => depth -= 1,
                _ => {}
            }
            None
        })
    }

    /// The end of the one statement that the first Yacc takes for an action after `=`. It must
    /// look like one, since `=` may also be a token that lacks its quotes.
    pub(super) fn statement_end(self, text: &str, start: usize) -> Option<usize> {
        const LONGEST: usize = 1000;
        let text = &text[..text.floor_char_boundary(start + LONGEST)];
        let bytes = text.as_bytes();
        let mut is_code =
            ["return", "goto ", "break"].iter().any(|it| text[start..].starts_with(it));
        let mut at = start;
        loop {
            match &bytes[at..] {
                [] | [b'{' | b'}', ..] | [b'%', b'%', ..] => return None,
                [b';', ..] => return is_code.then_some(at + 1),
                [b'$' | b'=', ..] | [b'+', b'+', ..] | [b'-', b'-', ..] => is_code = true,
                [last, b'(', ..] if last.is_ascii_alphanumeric() => is_code = true,
                _ => {}
            }
            at = self.opaque_end(text, at).unwrap_or(at + 1);
        }
    }

    pub(super) fn prologue_end(self, text: &str, from: usize) -> Option<usize> {
        self.code_bytes(text, from)
            .find(|&at| text.as_bytes()[at..].starts_with(b"%}"))
            .map(|at| at + 2)
    }

    /// The offsets, from `at` on, of the signs that matter and lie outside literals and comments.
    pub(super) fn code_bytes(self, text: &str, mut at: usize) -> impl Iterator<Item = usize> {
        const MATTERS: [bool; 256] = {
            let mut table = [false; 256];
            let mut signs = b"{}<%$@/`'\"".as_slice();
            while let [sign, rest @ ..] = signs {
                table[*sign as usize] = true;
                signs = rest;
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
    pub(super) fn opaque_end(self, text: &str, at: usize) -> Option<usize> {
        let after = |from: usize, closer: &str| {
            memchr::memmem::find(&text.as_bytes()[from..], closer.as_bytes())
                .map(|it| from + it + closer.len())
        };
        match &text.as_bytes()[at..] {
            [b'/', b'*', ..] if self == HostLanguage::Rust => {
                Some(nested_end(text, at, b"/*", b"*/"))
            }
            [b'/', b'+', ..] if self == HostLanguage::D => Some(nested_end(text, at, b"/+", b"+/")),
            [b'/', ..] => match after_pair(text, at, '*') {
                Some(inside) => Some(block_comment_end(text, inside).unwrap_or(text.len())),
                None => after_pair(text, at, '/').map(|inside| line_comment_end(text, inside)),
            },
            [b'`', ..] => Some(after(at + 1, "`").unwrap_or(text.len())),
            [b'\'', ..] => character_end(text, at),
            [b'"', rest @ ..] => Some(match raw_closer(text, at) {
                Some(closer) => after(at + 1, &closer).unwrap_or(text.len()),
                // A Java text block.
                None if matches!(rest, [b'"', b'"', b'\n' | b'\r', ..]) => {
                    after(at + 3, "\"\"\"").unwrap_or(text.len())
                }
                None if matches!(self, HostLanguage::D | HostLanguage::Rust) => {
                    quoted_end(text, at, true).unwrap_or_else(|| line_end(text, at))
                }
                None => literal_end(text, at).unwrap_or_else(|| line_end(text, at)),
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
        match *bytes.get(at)? {
            b'\\' => at += if bytes[at + 1..].starts_with(b"\r\n") { 3 } else { 2 },
            b'\n' | b'\r' if !spans_lines => return None,
            byte if byte == bytes[open] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// `None` for the lone quote of a Rust lifetime or of a C++ digit separator.
fn character_end(text: &str, open: usize) -> Option<usize> {
    let rest = &text[open + 1..];
    match prefix_length(rest, |it| it.is_alphanumeric() || it == '_') {
        word if word == 0 || rest[word..].starts_with(['\'', '\\']) => literal_end(text, open),
        _ => None,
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_in_literals_and_comments_do_not_count() {
        let actions = [
            (HostLanguage::Other, r#"{ puts("}\"}"); c = '}'; d = '\''; e = '"'; /* } */ }"#),
            (HostLanguage::Other, "{ // }\\\n } \n <% %> n = 1'000; }"),
            (HostLanguage::Other, "{ /\\\n* } *\\ \n/ /\\\n/ }\n c = '\\\n}'; x <<% 1; }"),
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
}
