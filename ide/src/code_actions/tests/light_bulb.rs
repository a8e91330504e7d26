//! What stands directly under the light bulb.

use expect_test::expect;

use crate::code_actions::{ActionKind, Effect, Resolve};
use crate::testing::{Fixture, listed_actions, random_text};
use crate::{Code, Detail, ParserClass, apply, db};

#[test]
fn a_few_are_in_reach_and_the_rest_behind_an_entry() {
    let fixture = Fixture::new("S -> id = E | $0id : S\nE -> E + T | T\nT -> ( E ) | id | ε");
    let mut lines = indexmap::IndexSet::new();
    for action in listed_actions(&fixture, &Resolve::None) {
        let entry = action.submenu.map(|it| format!("{} ", it.title())).unwrap_or_default();
        lines.insert(format!("{entry}{}\n", action.title));
    }
    expect![[r#"
        Aim only for LALR(1)
        Left-factor `S` (LL(1) conflicts: 2 → 1)
        Convert the whole grammar… Search for an LL(1) grammar
        Convert the whole grammar… Remove ε-rules
        Convert the whole grammar… Remove unit rules
        Convert to Chomsky normal form (CNF)
        Convert the whole grammar… Next step to normal form: give terminals rules of their own
        Convert the whole grammar… Convert to Greibach normal form
        Convert the whole grammar… Convert to a top-down pushdown automaton
        Convert the whole grammar… Convert to a bottom-up pushdown automaton
    "#]]
    .assert_eq(&lines.into_iter().collect::<String>());
}

/// Of LL(1) if the grammar aims for it, and of its LR parser.
fn conflicts(text: &str) -> [usize; 2] {
    let fixture = Fixture::plain(text);
    let counts = fixture.analysis().query(fixture.file, |db, file| {
        let view = crate::grammar::view::grammar(db, file, 0);
        let is_top_down = view.classes().contains(&ParserClass::Ll(1));
        let top_down = if is_top_down { db::ll_conflicts(db, view.def).len() } else { 0 };
        [top_down, view.parser().unwrap().table.counts().total()]
    });
    counts.unwrap()
}

#[test]
fn no_fix_for_a_conflict_adds_one() {
    use Code::*;
    let mut tried = 0;
    for seed in oracles::seeds(0..80) {
        let mut fixture = Fixture::plain(&random_text(seed));
        let before = conflicts(&fixture.text);
        let mut marks = fixture.analysis().marks(fixture.file, Detail::Full).unwrap();
        marks.retain(|it| {
            matches!(
                it.code,
                LeftRecursion | LlConflict | ShiftReduceConflict | ReduceReduceConflict
            )
        });
        for mark in marks.iter().take(3) {
            fixture.selection = mark.range;
            let mut fixes = listed_actions(&fixture, &Resolve::All);
            fixes.retain(|it| it.kind == ActionKind::QuickFix && it.fixes.contains(mark));
            for fix in fixes {
                let Effect::Edit(edits) = fix.effect else { continue };
                let after = conflicts(&apply(&fixture.text, &edits));
                let context =
                    format!("{} makes {after:?} of {before:?} in\n{}", fix.title, fixture.text);
                assert!(after[0] <= before[0] && after[1] <= before[1], "{context}");
                tried += 1;
            }
        }
    }
    assert!(tried > 50);
}
