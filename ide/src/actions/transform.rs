//! A refactoring or quick fix by its name, for the command line.

use grammar_syntax::TextRange;
use salsa::Database;

use super::catalog::{REFACTORINGS, Refactoring};
use super::offer::Target;
use super::{definitions, fixes, perform};
use crate::db::{self, SourceFile};
use crate::lower::Heading;
use crate::machines::rewrite::rewrites;
use crate::view::{self, GrammarView};
use crate::wording::{code, count};
use crate::{Diagnostic, diagnostics, edit};

#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// Only this named definition.
    pub definition: Option<String>,
    /// As if the cursor were on the name of this rule.
    pub rule: Option<String>,
    /// As if this were selected.
    pub selection: Option<TextRange>,
    /// Print a new native grammar in place of the file.
    pub as_native: bool,
}

#[derive(Debug)]
pub struct Transformed {
    pub text: String,
    pub notes: Vec<String>,
}

#[derive(Debug)]
pub enum TransformError {
    /// The request names something that is not there.
    Usage(String),
    /// The file has an error that makes any change unsafe.
    Invalid(Box<Diagnostic>),
    Refused {
        reason: String,
        works_as_native: bool,
    },
}

impl From<perform::Failure> for TransformError {
    fn from(failure: perform::Failure) -> Self {
        TransformError::Refused { reason: failure.reason, works_as_native: failure.concerns_code }
    }
}

pub fn transformation_names() -> impl Iterator<Item = &'static str> {
    let names = REFACTORINGS.iter().map(|it| it.name).chain(fixes::NAMES.iter().copied());
    names.chain(rewrites().map(|it| it.name)).collect::<indexmap::IndexSet<_>>().into_iter()
}

pub(crate) fn transform(
    db: &dyn Database,
    file: SourceFile,
    name: &str,
    scope: &Scope,
) -> Result<Transformed, TransformError> {
    if file.dialect(db).is_read_only() {
        let advice = "This file cannot be changed in place. `sentential convert` writes it in the native notation.";
        return Err(TransformError::Usage(advice.to_owned()));
    }
    let text = file.text(db);
    let document = db::document(db, file);
    let range = match &scope.definition {
        Some(wanted) => document.heading(wanted).map(|it| it.range).ok_or_else(|| {
            TransformError::Usage(format!("The file has no definition {}.", code(wanted)))
        })?,
        None => TextRange::up_to(grammar_syntax::TextSize::of(text.as_str())),
    };
    let whole = Heading { name: Some("".into()), range, ..Heading::default() };
    if let Some(error) = document.error_in(&whole, false) {
        return Err(TransformError::Invalid(Box::new(error.clone())));
    }
    let mut edits = Vec::new();
    let mut notes = Vec::new();
    if let Some(refactoring) = REFACTORINGS.iter().find(|it| it.name == name) {
        for (view, target) in targets(db, file, range, scope)? {
            if let Some(doubt) = diagnostics::compact::diagnostic(view) {
                return Err(TransformError::Invalid(Box::new(doubt)));
            }
            let mut offers = (refactoring.offers)(view, target.as_ref());
            offers.truncate(if target.is_some() { 1 } else { usize::MAX });
            if scope.as_native {
                return Ok(Transformed { text: native(view, refactoring, &offers)?, notes });
            }
            let done = perform::as_many_as_possible(view, &offers)?.unwrap_or_default();
            notes.extend(done.notes);
            notes.extend((done.removed_actions > 0).then(|| {
                format!(
                    "Removed {} along with the alternatives.",
                    count(done.removed_actions, "action")
                )
            }));
            edits.extend(done.edits);
        }
        if name == "extract" && scope.selection.is_none() {
            return Err(TransformError::Usage(
                "`extract` needs a selection. Give one with `--at`.".to_owned(),
            ));
        }
    } else if fixes::NAMES.contains(&name) {
        let mut found = diagnostics::quick(db, file);
        found.retain(|it| {
            range.contains_range(it.range)
                && scope.selection.is_none_or(|at| at.intersect(it.range).is_some())
        });
        edits = fixes::by_name(db, file, name, &found);
    } else if rewrites().any(|it| it.name == name) {
        edits = definitions::by_name(db, file, name, scope.selection.unwrap_or(range))?;
    } else {
        return Err(TransformError::Usage(format!("There is no transformation {}.", code(name))));
    }
    notes.extend(edits.is_empty().then(|| "Nothing to change.".to_owned()));
    Ok(Transformed { text: edit::apply(text, &edit::normalize(edits)), notes })
}

fn native(
    view: GrammarView,
    refactoring: &Refactoring,
    offers: &[super::Offer],
) -> Result<String, TransformError> {
    if !view.is_yacc() {
        return Err(TransformError::Usage(
            "Only a Yacc file has actions to leave out. `sentential convert` changes the notation."
                .to_owned(),
        ));
    }
    Ok(perform::as_native(view, refactoring, &offers.iter().collect::<Vec<_>>())?)
}

fn targets<'a>(
    db: &'a dyn Database,
    file: SourceFile,
    range: TextRange,
    scope: &Scope,
) -> Result<Vec<(GrammarView<'a>, Option<Target>)>, TransformError> {
    let views = view::grammars(db, file)
        .into_iter()
        .filter(|view| range.contains_range(view.source.heading.range));
    let targets = views.filter_map(|view| {
        let named = |name: &String| {
            view.source
                .rules
                .iter()
                .find(|rule| view.text[rule.name] == *name)
                .map(|rule| TextRange::empty(rule.name.start()))
        };
        match (&scope.rule, scope.selection) {
            (None, None) => Some((view, None)),
            (rule, selection) => {
                Some((view, Some(Target::at(view, selection.or_else(|| named(rule.as_ref()?))?)?)))
            }
        }
    });
    match (targets.collect::<Vec<_>>(), &scope.rule, scope.selection) {
        (targets, ..) if !targets.is_empty() => Ok(targets),
        (_, _, Some(_)) => Err(TransformError::Usage("There is no rule at that place.".to_owned())),
        (_, Some(rule), _) => {
            Err(TransformError::Usage(format!("There is no rule {}.", code(rule))))
        }
        _ => {
            Err(TransformError::Usage("There is no context-free grammar to transform.".to_owned()))
        }
    }
}
