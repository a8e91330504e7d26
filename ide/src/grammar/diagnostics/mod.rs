//! Turns findings, which hold ids, into diagnostics, which hold words and ranges.

#[cfg(test)]
pub(crate) mod bison_tests;
pub(super) mod blame;
mod classes;
pub(super) mod compact;
mod expect;
pub(crate) mod folding;
#[cfg(test)]
mod folding_tests;
pub(crate) mod left_recursion;
mod ll;
pub(super) mod lr;
#[cfg(test)]
pub(crate) mod normal_form_tests;
pub(super) mod operators;
#[cfg(test)]
pub(crate) mod pasted_tests;
mod precedence;
pub(super) mod spelling;
mod symbols;
#[cfg(test)]
pub(crate) mod tests;

use grammar_analysis::ParserClass;
use model::diagnostic::{Code, Diagnostic, Severity};
use model::limits;
use model::wording::count;
use rustc_hash::FxHashSet;
use salsa::Database;

use super::causes;
use super::example_finder::ExampleFinder;
use super::view::{self, GrammarView};
use crate::db::{self, SourceFile};

/// With the examples that have been found so far.
pub(crate) fn check(view: GrammarView, found: &mut Vec<Diagnostic>) {
    gather(view, found);
    if view.operators().is_some() {
        // `3 * a` has three copies of each finding in `a`.
        let mut seen = FxHashSet::default();
        found.retain(|it| seen.insert((it.range, it.message.clone())));
    }
}

/// What the program that makes the parser would say. It knows what lowering has said already.
pub(super) fn of_generator(view: GrammarView) -> Vec<Diagnostic> {
    (view.file.dialect(view.db).check)(*view, &db::document(view.db, view.file).problems)
}

fn gather(view: GrammarView, found: &mut Vec<Diagnostic>) {
    // If the symbols were split wrongly, every other finding would be noise.
    if let Some(diagnostic) = compact::diagnostic(view) {
        return found.push(diagnostic);
    }
    spelling::check(view, found);
    symbols::check(view, found);
    found.extend(of_generator(view));
    let aims = view.classes();
    if aims.iter().any(|class| matches!(class, ParserClass::Ll(_) | ParserClass::StrongLl(_))) {
        ll::left_recursion(view, found);
    }
    if ll::is_wanted(view) {
        ll::check(view, found);
    }
    if view.aims_for_lr() {
        lr::check(view, found);
    }
    for (at, &class) in aims.iter().enumerate() {
        if !ll::covers(class) && class != view.lr_class() && !aims[..at].contains(&class) {
            classes::check(view, class, found);
        }
    }
}

/// The conflicts that are shown. If that is not all, a diagnostic says so.
fn shown<'a, T>(
    view: GrammarView,
    conflicts: &'a [T],
    noun: &str,
    found: &mut Vec<Diagnostic>,
) -> &'a [T] {
    let (shown, rest) = conflicts.split_at(conflicts.len().min(limits::CONFLICTS_SHOWN));
    if !rest.is_empty() {
        let message = format!(
            "Only the first {} are shown. There are {} more.",
            count(shown.len(), noun),
            rest.len()
        );
        found.push(Diagnostic::new(Code::LimitExceeded, view.source.heading.anchor, message));
    }
    shown
}

/// Conflicts are errors where the user has named the class to aim for.
fn conflict_severity(view: GrammarView) -> Severity {
    if view.source.classes.is_some() && !view.has_generator() {
        Severity::Error
    } else {
        Severity::Warning
    }
}

/// How many searches [`find_shown_examples`] has to make.
pub(crate) fn missing_examples(db: &dyn Database, file: SourceFile) -> usize {
    let missing = |view: GrammarView| {
        let of_lr = match file.settings(db).unfolds_conflicts {
            true => lr::unexplained(view).count(),
            false => unexplained_causes(view).len().max(usize::from(!causes::are_settled(view))),
        };
        of_lr + ll::unexplained(view).count()
    };
    view::grammars(db, file).into_iter().map(missing).sum()
}

fn unexplained_causes(view: GrammarView) -> Vec<causes::Cause> {
    let shown = causes::all(view).into_iter().take(limits::CONFLICTS_SHOWN);
    shown.filter(|cause| cause.example.get().is_none()).collect()
}

/// Those that an editor shows. Calls `on_found` after each.
pub(crate) fn find_shown_examples(db: &dyn Database, file: SourceFile, on_found: &mut dyn FnMut()) {
    for view in view::grammars(db, file) {
        match file.settings(db).unfolds_conflicts {
            true => {
                lr::find_examples(view, on_found);
                // Their repairs go by them.
                explain_causes(view, &mut || ());
            }
            false => explain_causes(view, on_found),
        }
        ll::find_examples(view, on_found);
    }
}

/// For every conflict and every cause. Calls `on_found` after each.
pub(crate) fn find_examples(db: &dyn Database, file: SourceFile, on_found: &mut dyn FnMut()) {
    for view in view::grammars(db, file) {
        lr::find_examples(view, on_found);
        explain_causes(view, on_found);
        ll::find_examples(view, on_found);
    }
}

fn explain_causes(view: GrammarView, on_found: &mut dyn FnMut()) {
    causes::settle(view);
    let unexplained = unexplained_causes(view);
    let mut finder = None;
    for cause in &unexplained {
        if let Some(finder) = finder.get_or_insert_with(|| ExampleFinder::new(view)) {
            finder.explain(cause);
        }
        on_found();
    }
}
