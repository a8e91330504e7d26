//! Recognises files of other tools, which share our extensions. To read one as ours would give
//! an error on every line, and none of them would name the cause.
//!
//! Only what a reader could not read is looked at, so a file without faults is never foreign.

mod signs;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use regex_lite::Regex;

use self::signs::{Among, OPENINGS, SIGNS, Sign};
use crate::yacc::{DIRECTIVES, canonical_directive};
use crate::{Node, Parse, SyntaxKind, TextRange, is_blank, line_end, line_start, span};

/// This runs on each keystroke while a file has an error, so it looks at a bounded sample.
const MOST_LINES: usize = 300;
const LONGEST_LINE: usize = 200;
const LONGEST_OPENING: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Foreign {
    /// It completes a sentence that begins with "This is".
    pub format: &'static str,
    /// A sentence, or nothing.
    pub advice: &'static str,
    /// The line by which the format was recognised.
    pub range: TextRange,
}

/// Which of our readers has tried the text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    Yacc,
    /// That of the native notation, or of BNF and EBNF.
    Notation,
}

fn compiled(signs: &'static [Sign]) -> Vec<(&'static Sign, Regex)> {
    signs.iter().map(|it| (it, Regex::new(it.pattern).expect("the pattern is tested"))).collect()
}

pub fn detect(text: &str, parse: &Parse, reader: Reader) -> Option<Foreign> {
    static OPENING_PATTERNS: LazyLock<Vec<(&Sign, Regex)>> = LazyLock::new(|| compiled(OPENINGS));
    static LINE_PATTERNS: LazyLock<Vec<(&Sign, Regex)>> = LazyLock::new(|| compiled(SIGNS));
    let lines = unread_lines(text, parse, reader);
    if lines.is_empty() {
        return None;
    }
    let foreign = |sign: &Sign, range| Foreign { format: sign.format, advice: sign.advice, range };
    let start = text.len() - text.trim_start_matches(is_blank).len();
    let opening = &text[start..text.floor_char_boundary(start + LONGEST_OPENING)];
    if let Some((sign, _)) = OPENING_PATTERNS.iter().find(|(_, it)| it.is_match(opening)) {
        return Some(foreign(sign, line_from(text, start)));
    }
    let separator = parse.root().tokens().find(|it| it.kind == SyntaxKind::Separator);
    let has_separator = text.lines().any(|line| line.trim_start().starts_with("%%"));
    let is_stray_closer = |&line: &TextRange| {
        text[line].contains("%}") || matches!(text[line].trim(), "%" | "}" | "};")
    };
    let is_intact = reader == Reader::Yacc
        && has_separator
        && text[lines[0]].trim_start().starts_with('#')
        && !lines.iter().any(is_stray_closer);
    let applies = |sign: &Sign| match sign.among {
        Among::All => true,
        Among::IntactYacc => is_intact,
        Among::IntactDeclarations => {
            is_intact && separator.is_some_and(|it| lines[0].start() < it.range.start())
        }
        Among::Notations => reader == Reader::Notation,
        Among::YaccWithSeparator => reader == Reader::Yacc && has_separator,
        Among::YaccWithoutSeparator => reader == Reader::Yacc && !has_separator,
    };
    LINE_PATTERNS.iter().filter(|(sign, _)| applies(sign)).find_map(|(sign, pattern)| {
        let mut telling = lines.iter().filter(|&&line| pattern.is_match(&text[line]));
        let first = *telling.clone().next()?;
        telling.nth(sign.least_lines - 1).map(|_| foreign(sign, first))
    })
}

fn line_from(text: &str, start: usize) -> TextRange {
    let bounded = &text[..text.floor_char_boundary(start + LONGEST_LINE)];
    span(start, line_end(bounded, start))
}

/// The lines with an error or an unknown directive, and those that were skipped after one.
fn unread_lines(text: &str, parse: &Parse, reader: Reader) -> Vec<TextRange> {
    let errors = parse.errors.iter().filter(|it| !it.is_warning()).map(|it| it.range);
    let mut unread: Vec<_> = errors.take(MOST_LINES).collect();
    let has_errors = !unread.is_empty();
    if has_errors && reader == Reader::Notation {
        // The first line may have passed for a title.
        let start = text.len() - text.trim_start().len();
        unread.push(span(start, start));
    }
    for node in parse.root().nodes() {
        if node.kind() == SyntaxKind::Error && has_errors {
            // Host code can hold anything.
            let words = node.tokens().filter(|it| it.kind != SyntaxKind::Code);
            unread.extend(words.map(|it| TextRange::empty(it.range.start())));
        } else if reader == Reader::Yacc {
            unread.extend(unknown_directive(node));
        }
    }
    unread.sort_by_key(|range| range.start());
    let mut lines = Vec::new();
    let mut done = 0;
    for start in unread.into_iter().map(|range| usize::from(range.start())) {
        if start >= done && lines.len() < MOST_LINES {
            lines.push(line_from(text, line_start(text, start)));
            done = line_end(text, start) + 1;
        }
    }
    lines
}

fn unknown_directive(node: Node) -> Option<TextRange> {
    let declaration = (node.kind() == SyntaxKind::Declaration).then_some(node)?;
    let keyword = declaration.tokens().next()?;
    (!DIRECTIVES.contains(&&*canonical_directive(keyword.text))).then_some(keyword.range)
}
