//! Quick fixes that edit the text directly. Those that change rules are refactorings.

mod compact;
mod conflicts;
mod undefined;

use salsa::Database;

use crate::db::SourceFile;
use crate::diagnostics::Subject;
use crate::edit::{self, TextEdit};
use crate::machines::finite::{self, remove_states};
use crate::{Code, Diagnostic, view};

/// The fixes that `sentential transform` knows.
pub(super) const NAMES: &[&str] = &[
    "create-rule",
    "declare-token",
    "correct-spelling",
    "declare-precedence",
    "set-expect",
    "add-compact",
    "insert-blanks",
    "remove-useless-states",
];

pub(crate) struct Fix {
    /// One of [`NAMES`], or empty for a choice that only a person can make.
    pub name: &'static str,
    pub title: String,
    pub edits: Vec<TextEdit>,
}

impl Fix {
    pub fn new(
        name: &'static str,
        title: String,
        edits: impl IntoIterator<Item = TextEdit>,
    ) -> Self {
        Fix { name, title, edits: edit::normalize(edits.into_iter().collect()) }
    }
}

pub(super) fn fixes(db: &dyn Database, file: SourceFile, diagnostic: &Diagnostic) -> Vec<Fix> {
    let grammar = |index: usize| view::grammars(db, file)[index];
    match (diagnostic.subject, diagnostic.code) {
        (Some((index, Subject::Undefined(symbol))), _) => undefined::fixes(grammar(index), symbol),
        (Some((index, Subject::Conflict(conflict))), _) => {
            conflicts::fixes(grammar(index), conflict)
        }
        (Some((index, Subject::Grammar)), Code::ExpectMismatch) => {
            Vec::from_iter(conflicts::set_expect(grammar(index)))
        }
        (Some((index, Subject::Grammar)), Code::LooksCompact) => compact::fixes(grammar(index)),
        (Some((_, Subject::State(state))), _) => {
            let view = finite::written(db, file)
                .find(|it| it.outline.heading.range.contains_range(diagnostic.range));
            Vec::from_iter(view.and_then(|it| remove_states::remove_one(it, state)))
        }
        _ => diagnostic
            .fixes
            .iter()
            .map(|(title, edits)| Fix::new("", title.clone(), edits.clone()))
            .collect(),
    }
}

/// The edits of the fix called `name`, for all of `diagnostics` that have one.
pub(super) fn by_name(
    db: &dyn Database,
    file: SourceFile,
    name: &str,
    diagnostics: &[Diagnostic],
) -> Vec<TextEdit> {
    if name == "remove-useless-states" {
        let states = |range: crate::TextRange| {
            let own = diagnostics.iter().filter(move |it| range.contains_range(it.range));
            own.filter_map(|it| {
                if let Some((_, Subject::State(state))) = it.subject { Some(state) } else { None }
            })
        };
        let edits = finite::written(db, file)
            .flat_map(|it| remove_states::remove(it, &states(it.outline.heading.range).collect()));
        return edits.collect();
    }
    let mut edits = Vec::new();
    for fix in diagnostics.iter().flat_map(|it| fixes(db, file, it)).filter(|fix| fix.name == name)
    {
        if !fix.edits.iter().any(|edit| edits.contains(edit)) {
            edits.extend(fix.edits);
        }
    }
    edits
}
