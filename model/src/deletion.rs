//! Finds in a text the place where an earlier version had something.

use grammar_syntax::{TextRange, TextSize, line_end, line_start, span};
use rustc_hash::FxHashMap;

/// The text of `new` that now stands where `old` had something at `offset`.
pub fn site_of_deletion(old: &str, new: &str, offset: TextSize) -> TextRange {
    let old_before = &old[..offset.into()];
    let (old_anchor, new_anchor) = last_common_line(old_before, old, new).unwrap_or((0, 0));
    // From a line that both have, follow the lines that lie between it and the deletion.
    let mut at = new_anchor;
    for line in old_before[old_anchor..].split_inclusive('\n') {
        if new[at..].starts_with(line) {
            at += line.len();
        }
    }
    // The line that has moved up may begin like the deleted one.
    let is_other_line =
        |at: usize| old.lines().any(|it| it == &new[line_start(new, at)..line_end(new, at)]);
    if is_other_line(at) {
        at = line_start(new, at);
    }
    let start = new.len() - new[at..].trim_start_matches([' ', '\t']).len();
    if start < line_end(new, start) {
        return span(start, start + new[start..line_end(new, start)].trim_end().len());
    }
    // Nothing is left of the line, so mark the nearest text before it.
    let end = new[..start].trim_end().len();
    let line = &new[line_start(new, end)..end];
    span(end - line.trim_start().len(), end)
}

/// The starts, in both texts, of the last whole line of `old_before` that each of them has once.
fn last_common_line(old_before: &str, old: &str, new: &str) -> Option<(usize, usize)> {
    let [old_lines, new_lines] = [old, new].map(unique_lines);
    let whole = old_before.split_inclusive('\n').rev().filter(|line| line.ends_with('\n'));
    whole.map(str::trim).find_map(|line| old_lines.get(line).copied()?.zip(*new_lines.get(line)?))
}

/// Where each line begins, or `None` if it is there more than once.
fn unique_lines(text: &str) -> FxHashMap<&str, Option<usize>> {
    let mut starts = FxHashMap::default();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        starts.entry(line.trim()).and_modify(|known| *known = None).or_insert(Some(start));
        start += line.len();
    }
    starts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deletion_is_placed_where_it_was() {
        let site = |old: &str, new: &'static str, deleted: &str| {
            &new[site_of_deletion(old, new, TextSize::new(old.find(deleted).unwrap() as u32))]
        };
        assert_eq!(site("a: x\n | y\n | z\n;\n", "// new\na: x\n | z\n;\n", "y"), "| z");
        assert_eq!(site("%left a\n%left b\n%%\n", "%left a\n%%\n", "b"), "%%");
        assert_eq!(site("a: x | y\nb: z\n", "a: x\nb: z\n", "y"), "a: x");
        assert_eq!(site("é: x | y | z ;", "é: x | z ;", "y"), "z ;");
        assert_eq!(site("%left b\n%left c\n", "%left c\n", "b"), "%left c");
        assert_eq!(site("a: y", "", "y"), "");
    }
}
