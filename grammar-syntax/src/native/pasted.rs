//! The forms that text takes in slides and PDFs.

use crate::{is_blank, prefix_length};

/// Each is an arrow only on a line that has no proper one, since a grammar may have them as terminals.
pub(super) const ARROWS: [&str; 10] = ["⟶", "=>", "⇒", "⟹", "–>", "—>", "−>", "➔", "➝", "⭢"];

/// Each is a bar only on a line that has no proper one.
pub const BARS: [char; 4] = ['∣', '│', '｜', '¦'];

const OPENING_QUOTES: [char; 5] = ['‘', '’', '“', '”', '„'];

/// Of a word in curly quotes at the front of `text`.
pub(super) fn quoted_length(text: &str) -> Option<usize> {
    const LONGEST: usize = 2000;
    let opener = text.chars().next().filter(|it| OPENING_QUOTES.contains(it))?;
    let closers = if matches!(opener, '‘' | '’') { ['’', '’'] } else { ['”', '“'] };
    let (at, closer) =
        text.char_indices().skip(1).take(LONGEST).find(|(_, it)| closers.contains(it))?;
    // Quotes with blanks inside them are terminals themselves, as in `S -> “ S ”`.
    let inside = &text[opener.len_utf8()..at];
    (!inside.starts_with(is_blank) && !inside.ends_with(is_blank)).then_some(at + closer.len_utf8())
}

/// Whether `word` numbers a rule: `1.`, `1)`, `(1)`, `[1]` or `1:`, and with `may_be_bare` also `1`.
pub(super) fn is_rule_number(word: &str, may_be_bare: bool) -> bool {
    let digits = word.strip_prefix(['(', '[']).unwrap_or(word);
    let end = &digits[prefix_length(digits, |it| it.is_ascii_digit())..];
    end.len() < digits.len()
        && (matches!(end, "." | ")" | "]" | ":" | ".)") || may_be_bare && end.is_empty())
}
