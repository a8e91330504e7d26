//! All the diagnostics of a file, as the user's settings and comments leave them.

use grammar_syntax::{SyntaxKind, line_start};
use model::edit::next_line;
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::eval::assertions;
use crate::{Diagnostic, kinds};

/// All but those that take a search, with the examples that have been found so far.
pub(crate) fn quick(db: &dyn Database, file: SourceFile) -> Vec<Diagnostic> {
    let mut found = db::document(db, file).problems.clone();
    for definition in kinds::definitions(db, file) {
        definition.check(&mut found);
    }
    found.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.code));
    filter(db, file, found)
}

/// Those of `assert`, `let` and `import`, and all others that can take a search.
pub(crate) fn deep(db: &dyn Database, file: SourceFile) -> Vec<Diagnostic> {
    let document = db::document(db, file);
    let mut found = assertions::check(db, file);
    for definition in kinds::definitions(db, file).filter(|it| it.can_check_deeply(document)) {
        definition.check_deeply(&mut found);
    }
    filter(db, file, found)
}

const SILENCER: &str = "sentential: allow";

/// Applies the severities, and drops what a comment allows on its own line or the next.
fn filter(db: &dyn Database, file: SourceFile, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let text = file.text(db);
    let mut allowed = Vec::new();
    if memchr::memmem::find(text.as_bytes(), SILENCER.as_bytes()).is_some() {
        db::parse(db, file).root().for_each_token(&mut |token| {
            let Some((_, codes)) =
                token.text.split_once(SILENCER).filter(|_| token.kind == SyntaxKind::Comment)
            else {
                return;
            };
            let start = line_start(text, token.range.start().into());
            let end = next_line(text, token.range.end().into());
            let is_alone = text[start..token.range.start().into()].trim().is_empty();
            let lines = start..if is_alone { next_line(text, end) } else { end };
            allowed.extend(
                codes
                    .split(|it: char| !it.is_alphanumeric() && it != '-')
                    .map(|code| (code, lines.clone())),
            );
        });
    }
    found.retain_mut(|diagnostic| {
        let chosen =
            file.settings(db).severities.iter().rfind(|it| it.0 == diagnostic.code).map(|it| it.1);
        diagnostic.severity = chosen.flatten().unwrap_or(diagnostic.severity);
        chosen != Some(None)
            && !allowed.iter().any(|(code, lines)| {
                *code == diagnostic.code.name()
                    && lines.contains(&usize::from(diagnostic.range.start()))
            })
    });
    found
}
