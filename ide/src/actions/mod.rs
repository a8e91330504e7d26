//! Code actions, and the transformations of the command line, which are the same things.

mod catalog;
mod definitions;
mod fixes;
mod offer;
mod operators;
mod perform;
#[cfg(test)]
mod tests;
mod transform;
mod trial;
mod verdict;

use grammar_syntax::TextRange;
use salsa::Database;

use self::catalog::{REFACTORINGS, Refactoring};
pub(crate) use self::fixes::Fix;
use self::offer::{Offer, Reach, Target};
pub(crate) use self::transform::transform;
pub use self::transform::{Scope, TransformError, Transformed, transformation_names};
use crate::db::{self, SourceFile};
use crate::view::{self, GrammarView};
use crate::wording::count;
use crate::{Diagnostic, TextEdit, diagnostics};

/// Up to this many symbols, trying every refactoring is quicker than a keystroke.
const SMALL_GRAMMAR: usize = 1500;

#[derive(Clone, Debug)]
pub struct CodeAction {
    /// Finds it again, in a request for the same range of the same text.
    pub id: String,
    pub title: String,
    /// `quickfix`, `refactor.rewrite.NAME`, or `refactor.copy.NAME` for one that makes a file.
    pub kind: String,
    pub fixes: Vec<Diagnostic>,
    pub effect: Effect,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Ask again with [`Resolve::Only`].
    Deferred,
    /// In order, and none overlaps another.
    Edit(Vec<TextEdit>),
    /// A native grammar, and the name of the transformation that made it.
    NewFile {
        name: &'static str,
        text: String,
    },
    Disabled(String),
}

/// Which of the costly actions get their effect now.
#[derive(Clone, Debug)]
pub enum Resolve {
    None,
    All,
    Only(String),
}

pub(crate) fn code_actions(
    db: &dyn Database,
    file: SourceFile,
    range: TextRange,
    resolve: &Resolve,
) -> Vec<CodeAction> {
    // Of a file that another program writes, only what its reader knows how to mend is changed.
    let is_read_only = file.dialect(db).is_read_only();
    let mut found = match is_read_only {
        true => db::document(db, file).problems.clone(),
        false => diagnostics::quick(db, file),
    };
    found.retain(|diagnostic| diagnostic.range.intersect(range).is_some());
    let mut actions = Vec::<CodeAction>::new();
    for diagnostic in &found {
        for fix in fixes::fixes(db, file, diagnostic) {
            match actions.iter_mut().find(|action| action.title == fix.title) {
                Some(same) => same.fixes.push(diagnostic.clone()),
                None => actions.push(CodeAction {
                    id: fix.title.clone(),
                    title: fix.title,
                    kind: "quickfix".to_owned(),
                    fixes: vec![diagnostic.clone()],
                    effect: Effect::Edit(fix.edits),
                }),
            }
        }
    }
    if is_read_only {
        return actions;
    }
    for view in view::grammars(db, file) {
        let Some(target) = Target::at(view, range) else { continue };
        let has_errors = db::document(db, file).error_in(&view.source.heading, false).is_some()
            || diagnostics::compact::diagnostic(view).is_some();
        for refactoring in REFACTORINGS.iter().filter(|_| !has_errors) {
            for (index, offer) in (refactoring.offers)(view, Some(&target)).into_iter().enumerate()
            {
                let id = format!("{}/{index}", refactoring.name);
                if !matches!(resolve, Resolve::Only(wanted) if wanted.trim_end_matches("/copy") != id)
                {
                    list(view, refactoring, offer, id, resolve, &found, &mut actions);
                }
            }
        }
    }
    definitions::list(db, file, range, resolve, &found, &mut actions);
    actions
}

fn list(
    view: GrammarView,
    refactoring: &Refactoring,
    offer: Offer,
    id: String,
    resolve: &Resolve,
    found: &[Diagnostic],
    actions: &mut Vec<CodeAction>,
) {
    let is_small = view.source.all_parts().len() <= SMALL_GRAMMAR;
    let is_wanted = matches!(resolve, Resolve::Only(_))
        || matches!(resolve, Resolve::All) && (is_small || !view.is_yacc());
    // In a Yacc file, the list must already say which actions are disabled.
    let is_cheap =
        offer.reach == Reach::Rule || is_small && view.is_yacc() && offer.reach == Reach::Grammar;
    let mut title = offer.title.clone();
    let mut has_copy = false;
    let effect = if is_wanted || is_cheap {
        match perform::offer(view, refactoring, &offer) {
            Ok(None) => return,
            Ok(Some(done)) => {
                let removed = (done.removed_actions > 0)
                    .then(|| format!("removes {}", count(done.removed_actions, "action")));
                let notes: Vec<_> = removed
                    .into_iter()
                    .chain(done.conflicts.filter(|_| offer.reach == Reach::Rule))
                    .collect();
                title.extend((!notes.is_empty()).then(|| format!(" ({})", notes.join("; "))));
                Effect::Edit(done.edits)
            }
            Err(failure) => {
                has_copy = failure.concerns_code
                    || matches!(resolve, Resolve::Only(wanted) if wanted.ends_with("/copy"));
                Effect::Disabled(failure.reason)
            }
        }
    } else if view.is_yacc() && !refactoring.keeps_actions && verdict::depends_on_shape(view) {
        has_copy = true;
        Effect::Disabled(
            "The actions and precedences of this file have no place in the result.".to_owned(),
        )
    } else if matches!(resolve, Resolve::All) {
        return;
    } else {
        Effect::Deferred
    };
    let kind = format!("refactor.rewrite.{}", refactoring.name);
    let action = CodeAction { id: id.clone(), title, kind, fixes: Vec::new(), effect };
    let fixes: Vec<_> = found.iter().filter(|it| offer.cures.contains(&it.code)).cloned().collect();
    if !fixes.is_empty() && !matches!(action.effect, Effect::Disabled(_)) {
        actions.push(CodeAction { kind: "quickfix".to_owned(), fixes, ..action.clone() });
    }
    actions.push(action);
    if has_copy && (is_wanted || matches!(resolve, Resolve::None)) {
        let effect = match is_wanted.then(|| perform::as_native(view, refactoring, &[&offer])) {
            None => Effect::Deferred,
            Some(Ok(text)) => Effect::NewFile { name: refactoring.name, text },
            Some(Err(failure)) => Effect::Disabled(failure.reason),
        };
        let title = format!("{}, in a new file without actions", offer.title);
        let kind = format!("refactor.copy.{}", refactoring.name);
        actions.push(CodeAction { id: id + "/copy", title, kind, fixes: Vec::new(), effect });
    }
}
