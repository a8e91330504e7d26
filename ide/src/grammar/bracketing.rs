//! A tree on one line: its leaves, with brackets around those that belong together.

use std::ops::Range;

use model::wording::sentence;

/// `groups` are runs of `words` that do not cross. Single words and the whole need no brackets.
pub(crate) fn bracketed(words: &[&str], groups: impl Iterator<Item = Range<usize>>) -> String {
    let mut groups: Vec<_> = groups.filter(|it| (2..words.len()).contains(&it.len())).collect();
    groups.sort_by_key(|it| (it.start, it.end));
    groups.dedup();
    // Brackets that a grammar has as tokens would be taken for ours.
    let has_round = words.iter().any(|word| word.contains(['(', ')']));
    let [open, close] = if has_round { ["⟨", "⟩"] } else { ["(", ")"] };
    let marked = words.iter().enumerate().map(|(at, word)| {
        let opened = groups.iter().filter(|it| it.start == at).count();
        let closed = groups.iter().filter(|it| it.end == at + 1).count();
        format!("{}{word}{}", open.repeat(opened), close.repeat(closed))
    });
    sentence(marked.collect::<Vec<_>>().iter().map(String::as_str), usize::MAX)
}
