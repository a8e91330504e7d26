//! Splits a Yacc file into tokens. Whatever is left unclosed ends early, so that the rules after
//! it are still read.

use super::HostLanguage;
use super::host_code::{quoted_end, tag_length};
use super::literals::{character_value, label};
use super::scan::{comment_length, name_length};
use crate::SyntaxKind::{self, *};
use crate::builder::{Builder, Lexeme};
use crate::{is_blank, line_end, prefix_length, span};

/// Each unclosed brace costs a scan to the end of the file, so only this many get one.
const FULL_SCANS_THAT_MAY_FAIL: usize = 8;

struct Lexer<'a, 'b> {
    text: &'a str,
    language: HostLanguage,
    is_before_rules: bool,
    failed_scans: usize,
    builder: &'a mut Builder<'b>,
}

pub(super) fn lex(
    text: &str,
    language: HostLanguage,
    in_rules: bool,
    builder: &mut Builder,
) -> Vec<Lexeme> {
    let mut lexer = Lexer { text, language, is_before_rules: !in_rules, failed_scans: 0, builder };
    let mut lexemes = Vec::with_capacity(text.len() / 16);
    let mut at = 0;
    let mut separators = usize::from(in_rules);
    while at < text.len() {
        let follows_equals = lexemes.last().is_some_and(|it: &Lexeme| it.kind == Equals);
        let (kind, end) = match separators {
            2 => (Epilogue, text.len()),
            1 if follows_equals => lexer.old_action(at),
            _ => lexer.next(at),
        };
        if !kind.is_trivia() {
            lexemes.push(Lexeme { kind, range: span(at, end) });
        }
        separators += usize::from(kind == Separator);
        lexer.is_before_rules = separators == 0;
        at = end;
    }
    lexemes
}

impl Lexer<'_, '_> {
    fn next(&mut self, at: usize) -> (SyntaxKind, usize) {
        let rest = &self.text[at..];
        match rest.as_bytes() {
            [b'_', b'(', b'"', ..] => {
                let end = self.quoted(at + 2);
                (String, end + usize::from(self.text[end..].starts_with(')')))
            }
            [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', ..] => (Word, at + name_length(rest)),
            [b'0'..=b'9', ..] => {
                let written = &rest[..name_length(rest)];
                let is_hex = |digits: &str| {
                    !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_hexdigit())
                };
                let hex = written.strip_prefix("0x").or(written.strip_prefix("0X"));
                let is_number =
                    hex.is_some_and(is_hex) || written.bytes().all(|it| it.is_ascii_digit());
                (if is_number { Number } else { Text }, at + written.len())
            }
            [b':', ..] => (Arrow, at + 1),
            [b'|', ..] => (Bar, at + 1),
            [b';', ..] => (Semicolon, at + 1),
            [b'=', ..] => (Equals, at + 1),
            [b'{', ..] => (Code, self.code(at)),
            [b'"', ..] => (String, self.quoted(at)),
            [b'\'', ..] => (Quoted, self.character(at)),
            [b'<', ..] => tag_length(rest).map_or((Text, at + 1), |length| (Angled, at + length)),
            [b'[', ..] => label(rest).map_or((Text, at + 1), |(_, length)| (Label, at + length)),
            [b'%', ..] => self.percent(at),
            [b'/', b'/', ..] | [b'#', b'l', b'i', b'n', b'e', b' ', ..] => {
                (Comment, line_end(self.text, at))
            }
            [b'/', b'*', ..] => {
                let length = if self.may_scan() {
                    comment_length(rest)
                } else {
                    comment_length(&rest[..line_end(rest, 0)])
                };
                if length < 4 || !rest[..length].ends_with("*/") {
                    self.unclosed(at, 2, "*/");
                    // Its prose would be read as rules.
                    if self.is_before_rules {
                        return (Comment, self.before_line(at, |line| line.starts_with('%')));
                    }
                }
                (Comment, at + length)
            }
            [b',', ..] => {
                self.builder.warn(span(at, at + 1), "A stray `,` is read as a blank.");
                (Comment, at + 1)
            }
            _ => match prefix_length(rest, is_blank) {
                0 => (Text, at + rest.chars().next().map_or(1, char::len_utf8)),
                blanks => (Whitespace, at + blanks),
            },
        }
    }

    /// What follows an `=` among the rules.
    fn old_action(&mut self, at: usize) -> (SyntaxKind, usize) {
        let begins_statement = |it: char| it.is_ascii_alphabetic() || "_$*(+-".contains(it);
        let statement = self.text[at..].starts_with(begins_statement);
        match statement.then(|| self.language.statement_end(self.text, at)).flatten() {
            Some(end) => (Code, end),
            None => self.next(at),
        }
    }

    fn percent(&mut self, at: usize) -> (SyntaxKind, usize) {
        let rest = &self.text[at + 1..];
        match rest.as_bytes() {
            [b'%', ..] => (Separator, at + 2),
            [b'{', ..] => {
                let end = self.may_scan().then(|| self.language.prologue_end(self.text, at + 2));
                let end = end.flatten().unwrap_or_else(|| {
                    self.unclosed(at, 2, "%}");
                    self.before_line(at, |line| line.starts_with('%'))
                });
                (Prologue, end)
            }
            [b'?', ..] if rest[1..].trim_start().starts_with('{') => {
                (Predicate, self.code(self.text.len() - rest[1..].trim_start().len()))
            }
            _ => match &rest[..name_length(rest)] {
                "" => (Text, at + 1),
                "empty" => (Empty, at + "%empty".len()),
                name => (Directive, at + 1 + name.len()),
            },
        }
    }

    fn code(&mut self, open: usize) -> usize {
        let limit =
            if self.may_scan() { self.text.len() } else { self.before_line(open, resumes_grammar) };
        self.language.block_end(&self.text[..limit], open).unwrap_or_else(|| {
            self.unclosed(open, 1, "}");
            self.before_line(open, resumes_grammar)
        })
    }

    fn quoted(&mut self, open: usize) -> usize {
        quoted_end(self.text, open, false).unwrap_or_else(|| {
            self.builder.error(span(open, open + 1), "This quote is not closed on its line.");
            open + prefix_length(&self.text[open..], |it| !is_blank(it))
        })
    }

    fn character(&mut self, open: usize) -> usize {
        let end = self.quoted(open);
        if character_value(&self.text[open..end]).is_none() {
            let message = "A character token holds one character other than NUL. \
                           Longer ones need a name or double quotes.";
            self.builder.error(span(open, end), message);
        }
        end
    }

    fn may_scan(&self) -> bool {
        self.failed_scans < FULL_SCANS_THAT_MAY_FAIL
    }

    fn unclosed(&mut self, at: usize, length: usize, closer: &str) {
        self.failed_scans += 1;
        let range = span(at, at + length);
        self.builder
            .error(range, format!("This `{}` has no closing `{closer}`.", &self.text[range]));
    }

    /// The end of the text before the next line that passes `test`.
    fn before_line(&self, from: usize, test: impl Fn(&str) -> bool) -> usize {
        let mut end = line_end(self.text, from);
        while end < self.text.len() && !test(&self.text[end + 1..line_end(self.text, end + 1)]) {
            end = line_end(self.text, end + 1);
        }
        from + self.text[from..end].trim_end().len()
    }
}

fn resumes_grammar(line: &str) -> bool {
    let (name, after_name) = line.split_at(name_length(line));
    let after_name = after_name.trim_start();
    let trimmed = line.trim();
    line.starts_with('%')
        || trimmed == ";"
        || trimmed.starts_with('|') && !trimmed.starts_with("||")
        || !name.is_empty() && after_name.starts_with(':') && !after_name.starts_with("::")
}
