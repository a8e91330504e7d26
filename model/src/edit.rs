//! Text edits, and ways to keep them small.

use grammar_syntax::{Change, TextRange, TextSize, line_end, line_start, span};
use similar::{Algorithm, DiffTag, capture_diff_slices};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub range: TextRange,
    pub text: String,
}

impl TextEdit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> Self {
        TextEdit { range, text: text.into() }
    }

    pub fn insert(at: TextSize, text: impl Into<String>) -> Self {
        TextEdit::replace(TextRange::empty(at), text)
    }

    pub fn change(&self) -> Change {
        Change { old: self.range, new_length: TextSize::of(&self.text) }
    }

    /// Removes `range` with the blanks before it, or with its line if nothing else is on that.
    pub fn remove(text: &str, range: TextRange) -> Self {
        let start = usize::from(range.start());
        let end = usize::from(range.end());
        let before = &text[line_start(text, start)..start];
        let after = &text[end..line_end(text, end)];
        let range = match (before.trim_end(), after.trim_start()) {
            ("", "") => span(start - before.len(), next_line(text, end)),
            ("", kept) => span(start, end + after.len() - kept.len()),
            (kept, _) => span(start - before.len() + kept.len(), end),
        };
        TextEdit::replace(range, "")
    }
}

/// Removes items of a list, each with the separator between it and those that stay. `None` if
/// none would stay.
pub fn remove_items(
    items: &[TextRange],
    is_removed: impl Fn(usize) -> bool,
) -> Option<Vec<TextEdit>> {
    let first_kept = (0..items.len()).find(|&item| !is_removed(item))?;
    let front = TextRange::new(items[0].start(), items[first_kept].start());
    let later = (first_kept + 1..items.len()).filter(|&item| is_removed(item));
    let cuts = later.map(|item| TextRange::new(items[item - 1].end(), items[item].end()));
    let cuts = [front].into_iter().chain(cuts).filter(|cut| !cut.is_empty());
    Some(cuts.map(|cut| TextEdit::replace(cut, "")).collect())
}

/// The edits must be in order and must not overlap, as [`normalize`] leaves them.
pub fn apply(text: &str, edits: &[TextEdit]) -> String {
    let mut result = String::with_capacity(text.len());
    let mut done = 0;
    for edit in edits {
        result.extend([&text[done..edit.range.start().into()], &edit.text]);
        done = edit.range.end().into();
    }
    result + &text[done..]
}

/// Sorts edits and joins those that touch. Removals may overlap in the blanks that they take.
pub fn normalize(mut edits: Vec<TextEdit>) -> Vec<TextEdit> {
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    edits.dedup_by(|next, last| {
        let touches = next.range.start() <= last.range.end();
        if touches {
            last.range = last.range.cover(next.range);
            last.text += &next.text;
        }
        touches
    });
    edits
}

/// The edits that turn `range` of `text` into `new`, leaving equal lines and words alone.
pub fn difference(text: &str, range: TextRange, new: &str) -> Vec<TextEdit> {
    /// Comparing lines is quadratic in the worst case.
    const MOST_LINES: usize = 4000;
    let old_lines: Vec<_> = text[range].split_inclusive('\n').collect();
    let new_lines: Vec<_> = new.split_inclusive('\n').collect();
    if old_lines.len() + new_lines.len() > MOST_LINES {
        return vec![trimmed(text, range, new)];
    }
    let offset = |line: usize| {
        usize::from(range.start()) + old_lines[..line].iter().map(|it| it.len()).sum::<usize>()
    };
    let mut edits = Vec::new();
    for change in capture_diff_slices(Algorithm::Myers, &old_lines, &new_lines) {
        let (tag, old, new) = change.as_tag_tuple();
        if tag != DiffTag::Equal {
            let replaced = span(offset(old.start), offset(old.end));
            edits.push(trimmed(text, replaced, &new_lines[new].concat()));
        }
    }
    edits
}

/// Replaces `range` by `new`, but for the words with which both begin and end.
fn trimmed(text: &str, range: TextRange, new: &str) -> TextEdit {
    const BLANKS: [char; 3] = [' ', '\t', '\n'];
    let old: Vec<_> = text[range].split_inclusive(BLANKS).collect();
    let new: Vec<_> = new.split_inclusive(BLANKS).collect();
    let prefix = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let from_the_end = old[prefix..].iter().rev().zip(new[prefix..].iter().rev());
    let suffix = from_the_end.take_while(|(a, b)| a == b).count();
    let start = usize::from(range.start()) + old[..prefix].concat().len();
    let end = start + old[prefix..old.len() - suffix].concat().len();
    TextEdit::replace(span(start, end), new[prefix..new.len() - suffix].concat())
}

/// The line break that `text` uses first.
pub fn newline(text: &str) -> &'static str {
    match &text.as_bytes()[line_end(text, 0)..] {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    }
}

/// The start of the line after that of `at`, or the end of `text`.
pub fn next_line(text: &str, at: usize) -> usize {
    let end = line_end(text, at);
    text.len().min(end + if text[end..].starts_with("\r\n") { 2 } else { 1 })
}

/// The blanks with which the line of `at` begins.
pub fn indent_at(text: &str, at: TextSize) -> &str {
    let line = &text[line_start(text, at.into())..at.into()];
    &line[..line.len() - line.trim_start().len()]
}

pub(crate) fn first_line(text: &str, line: &str) -> TextEdit {
    TextEdit::insert(TextSize::new(0), format!("{line}{}", newline(text)))
}
