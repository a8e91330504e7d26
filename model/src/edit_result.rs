//! What edits come to: as one set after several, or as the lines that they change.

use std::ops::Range;

use grammar_syntax::span;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::edit::{TextEdit, apply};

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
