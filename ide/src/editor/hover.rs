//! The hover of whatever definition is under the pointer.

use grammar_syntax::TextSize;
use model::abridge::LONGEST_MESSAGE;
use model::wording::markdown_prose;
use salsa::Database;

use crate::db::SourceFile;
use crate::definition::Hover;
use crate::{diagnostics, kinds};

/// It ends with the messages there that an editor shows only in part.
pub(crate) fn hover(db: &dyn Database, file: SourceFile, offset: TextSize) -> Option<Hover> {
    let own = kinds::definitions(db, file)
        .filter(|definition| definition.heading().range.contains_inclusive(offset))
        .find_map(|definition| definition.hover(offset));
    let mut abridged = diagnostics::folded(db, file);
    abridged.retain(|it| {
        it.range.contains_inclusive(offset) && it.message.chars().count() > LONGEST_MESSAGE
    });
    let in_full = abridged.into_iter().map(|diagnostic| Hover {
        range: diagnostic.range,
        markdown: format!("**In full:** {}", markdown_prose(&diagnostic.message)),
    });
    own.into_iter().chain(in_full).reduce(|first, next| Hover {
        markdown: format!("{}\n\n---\n\n{}", first.markdown, next.markdown),
        ..first
    })
}
