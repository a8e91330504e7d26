//! Runs an assist by its name, for the command line.

use grammar_syntax::{TextRange, TextSize};
use indexmap::IndexSet;
use model::edit;
use model::outline::Heading;
use model::wording::code;
use salsa::Database;

use crate::assist::{Assist, Changed, Context, TransformError, TransformScope};
use crate::db::{self, SourceFile};
use crate::{diagnostics, kinds};

#[derive(Debug)]
pub struct Transformed {
    pub text: String,
    pub notes: Vec<String>,
}

fn commands() -> impl Iterator<Item = &'static dyn Assist> {
    kinds::assists().filter(|assist| assist.is_command())
}

pub fn transformation_names() -> impl Iterator<Item = &'static str> {
    commands().map(Assist::name).collect::<IndexSet<_>>().into_iter()
}

pub(crate) fn transform(
    db: &dyn Database,
    file: SourceFile,
    name: &str,
    scope: &TransformScope,
) -> Result<Transformed, TransformError> {
    if file.dialect(db).is_read_only {
        let advice = "This file cannot be changed in place. `sentential convert` writes it in the native notation.";
        return Err(TransformError::Usage(advice.to_owned()));
    }
    let text = file.text(db);
    let document = db::document(db, file);
    let range = match &scope.definition {
        Some(wanted) => document.heading(wanted).map(|it| it.range).ok_or_else(|| {
            TransformError::Usage(format!("The file has no definition {}.", code(wanted)))
        })?,
        None => TextRange::up_to(TextSize::of(text.as_str())),
    };
    let whole = Heading { name: Some("".into()), range, ..Heading::default() };
    if let Some(error) = document.reading_error_in(&whole) {
        return Err(TransformError::Invalid(Box::new(error.clone())));
    }
    if !transformation_names().any(|known| known == name) {
        return Err(TransformError::Usage(format!("There is no transformation {}.", code(name))));
    }
    let mut edits = Vec::new();
    let mut notes = Vec::new();
    for assist in commands().filter(|assist| assist.name() == name) {
        let mut diagnostics =
            if assist.is_fix() { diagnostics::quick(db, file) } else { Vec::new() };
        diagnostics.retain(|diagnostic| {
            let is_selected =
                |selection: TextRange| selection.intersect(diagnostic.range).is_some();
            range.contains_range(diagnostic.range) && scope.selection.is_none_or(is_selected)
        });
        let sites = super::sites(db, file, scope.selection.unwrap_or(range)).collect();
        match assist.apply(&Context::new(db, file, range, diagnostics, sites), scope)? {
            Changed::NewFile(text) => return Ok(Transformed { text, notes }),
            Changed::Edits { edits: own_edits, notes: own_notes } => {
                edits.extend(own_edits);
                notes.extend(own_notes);
            }
        }
    }
    if edits.is_empty() {
        notes.push("Nothing to change.".to_owned());
    }
    Ok(Transformed { text: edit::apply(text, &edit::normalize(edits)), notes })
}
