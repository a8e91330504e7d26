//! The diagnostics as an editor underlines them: one mark for one cause, and of conflicts one mark
//! of a kind for one place.

use grammar_analysis::counterexample::Kind;
use indexmap::IndexMap;
use model::abridge::abridged_to;
use model::diagnostic::{Code, Culprit, Diagnostic, Related};
use salsa::Database;

use crate::db::SourceFile;
use crate::diagnostics;

/// In characters: three lines of a hover, and two, with the code that the editor adds.
const LONGEST_ALONE: usize = 190;
const LONGEST_IN_COMPANY: usize = 120;

/// How much an editor is told about a conflict.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Full,
    /// What fits a small hover, for an editor that has the workbench to show the rest.
    Brief,
}

pub(crate) fn marks(db: &dyn Database, file: SourceFile, detail: Detail) -> Vec<Diagnostic> {
    of(db, file, diagnostics::root_causes(db, file), detail)
}

/// `found` are root causes, and with each all the others that have its range.
pub(crate) fn of(
    db: &dyn Database,
    file: SourceFile,
    found: Vec<Diagnostic>,
    detail: Detail,
) -> Vec<Diagnostic> {
    if file.settings(db).unfolds_conflicts {
        return found;
    }
    let mut marks = merged(found);
    if detail == Detail::Brief {
        make_room_for_trees(&mut marks);
    }
    marks
}

fn is_conflict(diagnostic: &Diagnostic) -> bool {
    use Code::*;
    matches!(
        diagnostic.code,
        ShiftReduceConflict | ReduceReduceConflict | LlConflict | PrecedenceConflict
    )
}

pub(super) fn has_trees(diagnostic: &Diagnostic) -> bool {
    matches!(diagnostic.culprit, Some(Culprit::Cause { .. }))
}

fn merged(found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for (place, diagnostic) in found.into_iter().enumerate() {
        let loner = (!is_conflict(&diagnostic)).then_some(place);
        let key = (diagnostic.range, diagnostic.code.name(), loner);
        groups.entry(key).or_default().push(diagnostic);
    }
    groups.into_values().map(merge).collect()
}

/// The worst speaks for all, and an ambiguity before any other.
fn merge(mut group: Vec<Diagnostic>) -> Diagnostic {
    group.sort_by_key(|diagnostic| {
        let is_ambiguity = diagnostic.example.as_ref().is_some_and(|it| it.kind == Kind::Ambiguity);
        (diagnostic.severity, !has_trees(diagnostic), !is_ambiguity)
    });
    let size = group.len();
    let mut first = group.remove(0);
    if size > 1 {
        first.message = format!("1 of {size} here: {}", first.message);
    }
    for other in group {
        let rival = other.related.first().filter(|it| it.range != other.range);
        let file = rival.and_then(|it| it.file);
        let range = rival.map_or(other.range, |it| it.range);
        first.related.push(Related { file, range, message: other.message });
    }
    first
}

/// An editor's hover begins with the messages and related places of all the marks under the
/// pointer, and they would push the trees out of sight.
fn make_room_for_trees(marks: &mut [Diagnostic]) {
    let with_trees: Vec<_> = (0..marks.len()).filter(|&it| has_trees(&marks[it])).collect();
    for place in with_trees {
        let range = marks[place].range;
        let overlaps = |mark: &Diagnostic| mark.range.intersect(range).is_some();
        if marks.iter().filter(|it| overlaps(it)).count() == 1 {
            shorten(&mut marks[place], LONGEST_ALONE, 1);
            continue;
        }
        for mark in marks.iter_mut().filter(|it| overlaps(it) && is_conflict(it)) {
            shorten(mark, LONGEST_IN_COMPANY, 0);
        }
    }
}

fn shorten(mark: &mut Diagnostic, longest: usize, places: usize) {
    /// With the name of the file before it, a longer note takes two lines.
    const LONGEST_NOTE: usize = 55;
    mark.message = abridged_to(&mark.message, longest);
    mark.related.truncate(places);
    mark.related.retain(|place| place.message.chars().count() <= LONGEST_NOTE);
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::Detail;
    use crate::testing::Fixture;

    #[track_caller]
    fn check(text: &str, expected: Expect) {
        let fixture = Fixture::new(text);
        let analysis = fixture.explained();
        let marks = analysis.marks(fixture.file, Detail::Full).unwrap();
        let lines = marks.iter().map(|it| format!("{}: {}\n", &text[it.range], it.message));
        expected.assert_eq(&lines.collect::<String>());
    }

    #[test]
    fn a_conflict_that_would_outlast_the_recursion_keeps_its_mark() {
        check(
            "%parser LL(1)\nE -> E + n | E + m | n",
            expect![[r#"
            E + n: `E` is left-recursive through `E -> E + n`. A top-down parser would never finish. This causes 1 LL conflict.
            E + m: LL(1) FIRST/FIRST conflict: `E -> E + n` and `E -> E + m` can both begin with `n`. At the start of the input, with `n` next, the parser cannot choose.
        "#]],
        );
    }

    #[test]
    fn left_recursion_takes_in_its_conflicts_and_no_others() {
        let text = "E -> E + T | E - T | T\nT -> id | id ( )";
        check(
            text,
            expect![[r#"
            E + T: `E` is left-recursive through `E -> E + T`. A top-down parser would never finish. This causes 2 LL conflicts.
            id ( ): LL(1) FIRST/FIRST conflict: `T -> id` and `T -> id ( )` can both begin with `id`. At the start of the input, with `id` next, the parser cannot choose.
        "#]],
        );
        let fixture = Fixture::new(text);
        assert_eq!(fixture.analysis().folded_diagnostics(fixture.file).unwrap().len(), 4);
    }

    #[test]
    fn indirect_recursion_takes_in_those_of_all_its_rules() {
        check(
            "%parser LL(2)\nA -> B x | a\nB -> A y | b",
            expect![[r#"
            B x: `A` is left-recursive through `A -> B x` and `B -> A y`. A top-down parser would never finish. This causes 2 LL conflicts.
        "#]],
        );
    }

    #[test]
    fn a_silenced_recursion_hides_nothing() {
        check(
            "// sentential: allow left-recursion\nE -> E + n | n",
            expect![[r#"
            n: LL(1) FIRST/FIRST conflict: `E -> E + n` and `E -> n` can both begin with `n`. At the start of the input, with `n` next, the parser cannot choose.
        "#]],
        );
    }

    #[test]
    fn conflicts_of_one_kind_at_one_place_are_one_mark() {
        check(
            "%parser LL(1)\nS -> a | b | A\nA -> a x | b y",
            expect![[r#"
            A: 1 of 2 here: LL(1) FIRST/FIRST conflict: `S -> a` and `S -> A` can both begin with `a`. At the start of the input, with `a` next, the parser cannot choose.
        "#]],
        );
    }
}
