//! Offers and performs the actions on whole definitions.

use grammar_syntax::TextRange;
use salsa::Database;

use super::{CodeAction, Effect, Resolve, TransformError};
use crate::assertions::scope::Scope;
use crate::db::{self, SourceFile};
use crate::machines::rewrite::{Site, rewrites};
use crate::{Diagnostic, Dialect, TextEdit};

/// Those that `range` touches. Bare rules span the file, but its blocks and statements are not theirs.
fn sites(db: &dyn Database, file: SourceFile, range: TextRange) -> impl Iterator<Item = Site<'_>> {
    let document = db::document(db, file);
    let is_foreign = document.foreign.iter().any(|it| it.contains_range(range));
    let touched = document.headings().filter(move |it| {
        file.dialect(db) == Dialect::Native
            && it.range.intersect(range).is_some()
            && (it.name.is_some() || !is_foreign)
    });
    touched.filter_map(move |heading| {
        let language = Scope::new(db, file).definition(heading.name.as_deref())?.ok()?;
        Some(Site { db, file, heading, language })
    })
}

pub(super) fn list(
    db: &dyn Database,
    file: SourceFile,
    range: TextRange,
    resolve: &Resolve,
    found: &[Diagnostic],
    actions: &mut Vec<CodeAction>,
) {
    for site in sites(db, file, range).take(1) {
        for (rewrite, title) in rewrites().filter_map(|it| Some((it, (it.offer)(&site)?))) {
            let effect = match resolve {
                Resolve::None => Effect::Deferred,
                Resolve::Only(wanted) if wanted != rewrite.name => continue,
                _ => (rewrite.perform)(&site).map_or_else(Effect::Disabled, Effect::Edit),
            };
            let id = rewrite.name.to_owned();
            let kind = format!("refactor.rewrite.{}", rewrite.name);
            let action = CodeAction { id, title, kind, fixes: Vec::new(), effect };
            let later = if rewrite.cures.is_empty() { Vec::new() } else { site.later_findings() };
            let later = later.iter().filter(|it| it.range.intersect(range).is_some());
            let fixes: Vec<_> = found
                .iter()
                .chain(later)
                .filter(|it| rewrite.cures.contains(&it.code))
                .cloned()
                .collect();
            if !fixes.is_empty() && !matches!(action.effect, Effect::Disabled(_)) {
                actions.push(CodeAction { kind: "quickfix".to_owned(), fixes, ..action.clone() });
            }
            actions.push(action);
        }
    }
}

/// The action called `name`, on every definition in `range` that it applies to.
pub(super) fn by_name(
    db: &dyn Database,
    file: SourceFile,
    name: &str,
    range: TextRange,
) -> Result<Vec<TextEdit>, TransformError> {
    let mut edits = Vec::new();
    for site in sites(db, file, range) {
        if let Some(rewrite) = rewrites().find(|it| it.name == name && (it.offer)(&site).is_some())
        {
            let refused = |reason| TransformError::Refused { reason, works_as_native: false };
            edits.extend((rewrite.perform)(&site).map_err(refused)?);
        }
    }
    Ok(edits)
}
