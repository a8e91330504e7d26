//! The symbols of a label or a side of a rule, and the signs there that JFLAP misreads.

use std::collections::HashSet;

use roxmltree::Node;

use super::{Fix, Problem, Version, xml};
use crate::line_start;

pub(super) const EMPTY_WORD_SIGNS: [char; 4] = ['λ', 'ε', 'ϵ', 'Λ'];
/// Bounds the work of splitting a label, and the size of a fix.
const LONGEST_SYMBOL: usize = 64;
const MOST_CHOICES: usize = 64;

/// Up to JFLAP 7 each character is a symbol. JFLAP 8 declares its symbols, which may be longer, and
/// lets blanks stand between them.
pub(super) struct Alphabet {
    version: Version,
    declared: HashSet<String>,
}

impl Alphabet {
    pub fn new(body: Node, version: Version, kinds: &[&str]) -> Self {
        let symbols = kinds.iter().flat_map(|kind| xml::members(body, kind));
        Alphabet { version, declared: symbols.map(xml::text).collect() }
    }

    pub fn contains(&self, symbol: &str) -> bool {
        self.declared.contains(symbol)
    }

    pub fn is_empty(&self) -> bool {
        self.declared.is_empty()
    }

    pub fn split(&self, text: &str) -> Vec<String> {
        if self.version == Version::UpToSeven {
            return text.chars().map(String::from).collect();
        }
        let mut symbols = Vec::new();
        for mut rest in text.split_whitespace() {
            while let Some(first) = rest.chars().next() {
                let ends =
                    rest.char_indices().take(LONGEST_SYMBOL).map(|(at, it)| at + it.len_utf8());
                let longest = ends.filter(|&end| self.contains(&rest[..end])).last();
                let symbol;
                (symbol, rest) = rest.split_at(longest.unwrap_or(first.len_utf8()));
                symbols.push(symbol.to_owned());
            }
        }
        symbols
    }
}

/// A sign for the empty word, or a blank beside other symbols.
pub(super) fn stray_symbol(element: Node, symbols: &[String]) -> Option<Problem> {
    let is_sign = |it: &&String| it.parse().is_ok_and(|it| EMPTY_WORD_SIGNS.contains(&it));
    let is_blank = |it: &&String| it.trim().is_empty();
    let (message, title) = if let Some(sign) = symbols.iter().find(is_sign) {
        let message =
            format!("JFLAP reads a typed `{sign}` as a symbol. The empty word is an empty field.");
        (message, format!("Remove the `{sign}`"))
    } else {
        symbols.iter().find(is_blank)?;
        ("JFLAP reads a blank as a symbol.".to_owned(), "Remove the blanks".to_owned())
    };
    let kept: String = symbols.iter().filter(|it| !is_sign(it) && !is_blank(it)).cloned().collect();
    let fix = Some(rewrite(element, title, &kept));
    Some(Problem { fix, ..Problem::misleading(xml::range(element), message) })
}

pub(super) fn rewrite(element: Node, title: String, text: &str) -> Fix {
    Fix { title, range: xml::range(element), text: xml::element(element.tag_name().name(), text) }
}

/// What is misleading in the input of a transition, of which `symbols` are JFLAP's reading.
pub(super) fn misleading_input(element: Node, symbols: &[String]) -> Option<Problem> {
    let label = symbols.concat();
    let between = |sign: &str| {
        label.split(sign).count() > 1 && label.split(sign).all(|it| !it.trim().is_empty())
    };
    let (meant, fix) = if symbols.len() == 1 {
        return stray_symbol(element, symbols);
    } else if between(",") {
        ("a choice", one_for_each(element, label.split(',')))
    } else if between("..") {
        ("a range", one_for_each_in_range(element, &label))
    } else if between("+") || between("|") || label.chars().skip(1).any(|it| it == '*') {
        ("a regular expression", None)
    } else {
        return stray_symbol(element, symbols);
    };
    let message = format!(
        "JFLAP reads `{}` as {} characters in a row, not as {meant}.",
        abridged(&label),
        symbols.len()
    );
    Some(Problem { fix, ..Problem::misleading(xml::range(element), message) })
}

fn one_for_each_in_range(element: Node, label: &str) -> Option<Fix> {
    let (first, last) = label.split_once("..")?;
    let range = first.parse::<char>().ok()?..=last.parse().ok()?;
    let letters: Vec<_> = range.take(MOST_CHOICES + 1).map(String::from).collect();
    one_for_each(element, letters.iter().map(String::as_str))
}

/// Repeats the transition or production around `element`, once with each of `choices` in it.
pub(super) fn one_for_each<'a>(
    element: Node,
    choices: impl Iterator<Item = &'a str>,
) -> Option<Fix> {
    let choices: Vec<_> = choices.take(MOST_CHOICES + 1).map(str::trim).collect();
    let parent = element.parent_element()?;
    let source = element.document().input_text();
    let outer = parent.range();
    let inner = element.range();
    let copy = |choice: &&str| {
        let choice = choice.trim_matches(EMPTY_WORD_SIGNS);
        let label = xml::element(element.tag_name().name(), choice);
        [&source[outer.start..inner.start], &label, &source[inner.end..outer.end]].concat()
    };
    let before = parent.prev_sibling().filter(Node::is_text).map_or("", |it| &source[it.range()]);
    let indentation = &before[line_start(before, before.len())..];
    let line_break = ["\r\n", "\n"].into_iter().find(|it| before.contains(it)).unwrap_or("");
    if !(1..=MOST_CHOICES).contains(&choices.len()) {
        return None;
    }
    let noun = if parent.has_tag_name("production") { "production" } else { "transition" };
    let copies: Vec<_> = choices.iter().map(copy).collect();
    Some(Fix {
        title: format!("Write one {noun} for each"),
        range: xml::range(parent),
        text: copies.join(&format!("{line_break}{indentation}")),
    })
}

/// The user's text, short enough for a message.
pub(super) fn abridged(text: &str) -> String {
    const LONGEST: usize = 40;
    let shown = text.chars().take(LONGEST).map(|it| if it.is_control() { ' ' } else { it });
    shown.chain(text.chars().nth(LONGEST).map(|_| '…')).collect()
}
