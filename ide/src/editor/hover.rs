//! The hover of whatever definition is under the pointer.

use grammar_syntax::TextSize;
use model::abridge::LONGEST_MESSAGE;
use model::diagnostic::Diagnostic;
use model::wording::markdown_prose;
use salsa::Database;

use super::marks::{self, Detail};
use crate::db::SourceFile;
use crate::definition::Hover;
use crate::grammar::conflict_hover::{self, BriefHover};
use crate::kinds;

/// It ends with the messages there that an editor shows only in part.
pub(crate) fn hover(db: &dyn Database, file: SourceFile, offset: TextSize) -> Option<Hover> {
    let own = kinds::definitions(db, file)
        .filter(|definition| definition.heading().range.contains_inclusive(offset))
        .find_map(|definition| definition.hover(offset));
    let mut abridged = marks_at(db, file, offset, Detail::Full);
    abridged.retain(|mark| mark.message.chars().count() > LONGEST_MESSAGE);
    let in_full = abridged.into_iter().map(|diagnostic| Hover {
        range: diagnostic.range,
        markdown: format!("**In full:** {}", markdown_prose(&diagnostic.message)),
    });
    own.into_iter().chain(in_full).reduce(|first, next| Hover {
        markdown: format!("{}\n\n---\n\n{}", first.markdown, next.markdown),
        ..first
    })
}

/// On an LR conflict, as much of its trees as fits below the messages.
pub(crate) fn brief_hover(
    db: &dyn Database,
    file: SourceFile,
    offset: TextSize,
) -> Option<BriefHover> {
    let marks = marks_at(db, file, offset, Detail::Brief);
    match marks.iter().filter(|it| marks::has_trees(it)).min_by_key(|it| it.severity) {
        Some(mark) => conflict_hover::brief(db, file, mark, free_lines(&marks)),
        None if marks.is_empty() => conflict_hover::brief_loss(db, file, offset, free_lines(&[])),
        None => None,
    }
}

fn marks_at(
    db: &dyn Database,
    file: SourceFile,
    offset: TextSize,
    detail: Detail,
) -> Vec<Diagnostic> {
    let mut marks = marks::marks(db, file, detail);
    marks.retain(|mark| mark.range.contains_inclusive(offset));
    marks
}

/// How many lines a drawing can have in VS Code's hover. The lengths are in pixels, as measured
/// with its default font.
fn free_lines(marks: &[Diagnostic]) -> usize {
    const HOVER: usize = 250;
    const LINE: usize = 19;
    const PADDING: usize = 8;
    /// The heading of the drawing, the margins, and the row of links at the bottom.
    const FRAME: usize = 59;
    const COLUMNS: usize = 80;
    let height = |mark: &Diagnostic| {
        let length = mark.message.chars().count() + " sentential()".len() + mark.code.name().len();
        length.div_ceil(COLUMNS) * LINE + PADDING + mark.related.len() * (LINE + PADDING)
    };
    HOVER.saturating_sub(FRAME + marks.iter().map(height).sum::<usize>()) / LINE
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::{Detail, free_lines};
    use crate::testing::Fixture;

    #[track_caller]
    fn check(text: &str, expected: Expect) {
        let fixture = Fixture::new(text);
        let analysis = fixture.explained();
        let brief = analysis.brief_hover(fixture.file, fixture.selection.start()).unwrap().unwrap();
        expected.assert_eq(&format!("{}\n{}\n", brief.heading, brief.body));
    }

    #[test]
    fn both_trees_share_one_row_of_leaves() {
        check(
            "%token IF ELSE GO\n%%\ns: $0IF s | IF s ELSE s | GO ;",
            expect![[r#"
                **One input, two trees**
                ```text
                        ┌───── s ──────┐
                Shift      ┌──── s ────┐
                        IF IF s • ELSE s
                Reduce     └ s ─┘
                        └───── s ──────┘
                ```
            "#]],
        );
    }

    #[test]
    fn shortened_marks_leave_room_for_two_brackets_of_each_tree() {
        let fixture = Fixture::plain("E -> E + E | n");
        let analysis = fixture.explained();
        let room = |detail| free_lines(&analysis.marks(fixture.file, detail).unwrap());
        assert!(room(Detail::Full) < 5 && room(Detail::Brief) >= 5);
    }

    #[test]
    fn inputs_that_differ_stand_one_below_the_other() {
        check(
            "%%\ns: a 'x' 'y' | b 'x' 'z' ;\na: %empty ;\nb: $0%empty ;",
            expect![[r#"
            **Two inputs that look alike at the dot**
            ```text
            Taken     •   'x' 'y'
                    └ a ┘
            Other     •   'x' 'z'
                    └ b ┘
            ```
        "#]],
        );
    }

    #[test]
    fn a_long_example_keeps_what_is_near_the_dot() {
        let long = "a_long_token_name ".repeat(12);
        let text = format!("%parser LALR(1)\nS -> $0{long} S | {long} S else {long} | go");
        check(
            &text,
            expect![[r#"
                **One input, two trees**
                ```text
                        ┌───────────────────── S ──────────────────────┐
                Shift   ┌───────────────────── S ──────────────────────┐
                        … a_long_token_name S • else a_long_token_name …
                Reduce  └───────── S ─────────┘
                        └───────────────────── S ──────────────────────┘
                ```
            "#]],
        );
    }
}
