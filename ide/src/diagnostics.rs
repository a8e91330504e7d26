//! All the diagnostics of a file, as the user's settings and comments leave them.

use std::ops::Range;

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

/// A code that a comment silences.
struct Allowance<'db> {
    code: &'db str,
    /// In bytes: the comment's own line, and the next one too if the comment stands alone.
    lines: Range<usize>,
}

fn allowances(db: &dyn Database, file: SourceFile) -> Vec<Allowance<'_>> {
    let text = file.text(db);
    let mut allowed = Vec::new();
    // Few files have one, and searching the text is much faster than walking the tree.
    if memchr::memmem::find(text.as_bytes(), SILENCER.as_bytes()).is_none() {
        return allowed;
    }
    db::parse(db, file).root().for_each_token(&mut |token| {
        if token.kind != SyntaxKind::Comment {
            return;
        }
        let Some((_, codes)) = token.text.split_once(SILENCER) else { return };
        let start = line_start(text, token.range.start().into());
        let end = next_line(text, token.range.end().into());
        let is_alone = text[start..token.range.start().into()].trim().is_empty();
        let lines = start..if is_alone { next_line(text, end) } else { end };
        let codes = codes.split(|it: char| !it.is_alphanumeric() && it != '-');
        allowed.extend(codes.map(|code| Allowance { code, lines: lines.clone() }));
    });
    allowed
}

/// Applies the severities of the settings, and drops what they or a comment turn off.
fn filter(db: &dyn Database, file: SourceFile, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let allowed = allowances(db, file);
    found.retain_mut(|diagnostic| {
        match file.settings(db).severities.iter().rfind(|(code, _)| *code == diagnostic.code) {
            Some((_, None)) => return false,
            Some(&(_, Some(severity))) => diagnostic.severity = severity,
            None => {}
        }
        let start = usize::from(diagnostic.range.start());
        !allowed.iter().any(|it| it.code == diagnostic.code.name() && it.lines.contains(&start))
    });
    found
}
