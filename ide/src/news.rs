//! The findings of a file that its baseline does not have.

use model::diagnostic::{Code, Culprit, Diagnostic, Severity};
use rustc_hash::FxHashMap;
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::diagnostics;
use crate::grammar::causes::{self, Age};
use crate::grammar::reports::table::too_large;
use crate::grammar::{self, view};
use crate::language::ReportError;

/// An LR conflict is compared by its place in the table, and anything else by its message. The two
/// versions must have had the same searches for examples.
pub(crate) fn new_diagnostics(db: &dyn Database, file: SourceFile) -> Vec<Diagnostic> {
    let all = |file| [diagnostics::by_cause(db, file), diagnostics::deep(db, file)].concat();
    let mut known = FxHashMap::<_, usize>::default();
    for old in file.baseline(db).iter().flat_map(|it| all(SourceFile::of(it.file))) {
        *known.entry((old.code.name(), old.message)).or_default() += 1;
    }
    let old = old_culprits(db, file);
    let mut found = all(file);
    found.retain(|diagnostic| match diagnostic.culprit {
        Some(culprit @ Culprit::Cause { .. }) => !old.contains(&culprit),
        // What was not checked cannot be said to have nothing new.
        _ if diagnostic.code == Code::LimitExceeded => true,
        _ => match known.get_mut(&(diagnostic.code.name(), diagnostic.message.clone())) {
            Some(left @ 1..) => {
                *left -= 1;
                false
            }
            _ => true,
        },
    });
    found
}

/// One for each cause of LR conflicts that the baseline, if there is one, does not have.
pub(crate) fn conflicts_to_repair(
    db: &dyn Database,
    file: SourceFile,
) -> Result<Vec<Diagnostic>, ReportError> {
    let document = db::document(db, file);
    if let Some(error) = document.problems.iter().find(|it| it.severity == Severity::Error) {
        return Err(ReportError::Invalid(Box::new(error.clone())));
    }
    if let Some(view) =
        view::grammars(db, file).into_iter().find(|it| it.aims_for_lr() && it.parser().is_none())
    {
        return Err(too_large(view.lr_class()));
    }
    grammar::diagnostics::find_shown_examples(db, file, &mut || ());
    let old = old_culprits(db, file);
    let mut found = diagnostics::by_cause(db, file);
    found.retain(
        |it| matches!(it.culprit, Some(culprit @ Culprit::Cause { .. }) if !old.contains(&culprit)),
    );
    Ok(found)
}

/// Those of the conflicts that the baseline had too.
fn old_culprits(db: &dyn Database, file: SourceFile) -> Vec<Culprit> {
    let culprits = view::grammars(db, file).into_iter().flat_map(|view| {
        let old = causes::all(view).into_iter().filter(|cause| cause.age == Age::Old);
        old.map(move |cause| Culprit::Cause { grammar: view.index, clash: cause.first_clash() })
    });
    culprits.collect()
}
