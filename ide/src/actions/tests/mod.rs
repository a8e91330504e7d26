//! `docs/refactorings.md` tests the plain case of each refactoring. These are the hard ones.

mod ebnf;
mod fixes;
mod layout;
mod properties;
mod yacc;

use expect_test::Expect;

use crate::testing::Fixture;
use crate::{CodeAction, Effect, Resolve, edit};

fn actions(fixture: &Fixture, resolve: &Resolve) -> Vec<CodeAction> {
    fixture.analysis().code_actions(fixture.file, fixture.selection, resolve).unwrap()
}

/// Compares the title and the result of the first action whose title begins with `title`.
#[track_caller]
fn check(title: &str, text: &str, expected: Expect) {
    expected.assert_eq(&outcome(title, text));
}

#[track_caller]
fn outcome(title: &str, text: &str) -> String {
    let fixture = Fixture::new(text);
    let listed = actions(&fixture, &Resolve::None);
    let Some(action) = listed.iter().find(|it| it.title.starts_with(title)) else {
        panic!("only {:?}", listed.iter().map(|it| &it.title).collect::<Vec<_>>());
    };
    let resolved = actions(&fixture, &Resolve::Only(action.id.clone()))
        .into_iter()
        .find(|it| it.id == action.id);
    let result = match resolved.unwrap().effect {
        Effect::Edit(edits) => edit::apply(&fixture.text, &edits),
        Effect::Disabled(reason) => format!("Disabled: {reason}"),
        Effect::NewFile { text, .. } => text,
        Effect::Deferred => panic!("not resolved"),
    };
    format!("{}\n{}\n", action.title, result.trim_end_matches('\n'))
}

#[track_caller]
fn check_not_offered(title: &str, text: &str) {
    let listed = actions(&Fixture::new(text), &Resolve::All);
    assert!(!listed.iter().any(|it| it.title.starts_with(title)), "{listed:?}");
}
