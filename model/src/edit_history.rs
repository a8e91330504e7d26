//! Relates a text to an earlier one: where a deleted piece was, and what a series of edits comes to.

use std::ops::Range;

use grammar_syntax::{TextRange, TextSize, line_end, line_start, span};
use rustc_hash::FxHashMap;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::edit::{TextEdit, apply};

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

/// The edits that do at once what `first` and then `second` do. `result` is the text after both.
pub fn compose(first: &[TextEdit], second: &[TextEdit], result: &str) -> Vec<TextEdit> {
    /// A stretch of the text between the two steps, and what each step adds to its length.
    struct Stretch {
        range: Range<usize>,
        growth: [isize; 2],
    }
    let growth =
        |edit: &TextEdit| edit.text.len() as isize - usize::from(edit.range.len()) as isize;
    let mut stretches = Vec::new();
    let mut shift = 0;
    for edit in first {
        let start = usize::from(edit.range.start()).strict_add_signed(shift);
        stretches
            .push(Stretch { range: start..start + edit.text.len(), growth: [growth(edit), 0] });
        shift += growth(edit);
    }
    let later = |edit: &TextEdit| Stretch { range: edit.range.into(), growth: [0, growth(edit)] };
    stretches.extend(second.iter().map(later));
    stretches.sort_by_key(|it| it.range.start);
    stretches.dedup_by(|next, last| {
        let touches = next.range.start <= last.range.end;
        if touches {
            last.range.end = last.range.end.max(next.range.end);
            last.growth = [0, 1].map(|step| last.growth[step] + next.growth[step]);
        }
        touches
    });
    let mut edits = Vec::new();
    let [mut before, mut after] = [0, 0];
    for Stretch { range, growth: [earlier, later] } in stretches {
        let old = span(
            range.start.strict_sub_signed(before),
            range.end.strict_sub_signed(before + earlier),
        );
        let new = range.start.strict_add_signed(after)..range.end.strict_add_signed(after + later);
        edits.push(TextEdit::replace(old, &result[new]));
        before += earlier;
        after += later;
    }
    edits
}

/// The lines that `edits` remove from `text`, each after `- `, and those that they add, after `+ `.
pub fn changed_lines(text: &str, edits: &[TextEdit]) -> Vec<String> {
    let result = apply(text, edits);
    let [old, new] = [text, &result].map(|it| it.lines().collect::<Vec<_>>());
    let mut lines = Vec::new();
    for change in capture_diff_slices(Algorithm::Myers, &old, &new) {
        let (tag, removed, added) = change.as_tag_tuple();
        if tag != DiffTag::Equal {
            lines.extend(old[removed].iter().map(|line| format!("- {line}")));
            lines.extend(new[added].iter().map(|line| format!("+ {line}")));
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::edit::normalize;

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

    #[test]
    fn composed_edits_give_the_same_text() {
        let random = &mut fastrand::Rng::with_seed(0);
        let mut edits_of = |text: &str| {
            let edits = (0..random.usize(..4)).map(|_| {
                let start = random.usize(..=text.len());
                let end = random.usize(start..=text.len().min(start + 3));
                TextEdit::replace(span(start, end), &"XYZ"[random.usize(..=3)..])
            });
            normalize(edits.collect())
        };
        for _ in 0..2000 {
            let text = "abcdefghijkl";
            let first = edits_of(text);
            let between = apply(text, &first);
            let second = edits_of(&between);
            let result = apply(&between, &second);
            assert_eq!(apply(text, &compose(&first, &second, &result)), result);
        }
    }
}
