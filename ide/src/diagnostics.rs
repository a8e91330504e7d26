//! All the diagnostics of a file, as the user's settings and comments leave them.

use std::ops::Range;

use grammar_syntax::{SyntaxKind, TextRange, line_start};
use model::edit::next_line;
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::eval::assertions;
use crate::grammar::{self, view};
use crate::{Diagnostic, Settings, Severity, kinds};

/// All but those that take a search, with the examples that have been found so far.
pub(crate) fn quick(db: &dyn Database, file: SourceFile) -> Vec<Diagnostic> {
    in_order(Filter::new(db, file).apply(unfiltered(db, file)))
}

/// The same, with one diagnostic for each cause of LR conflicts, unless a setting is against that.
pub(crate) fn folded(db: &dyn Database, file: SourceFile) -> Vec<Diagnostic> {
    match file.settings(db).unfolds_conflicts {
        true => quick(db, file),
        false => by_cause(db, file),
    }
}

/// The same, also without the LL conflicts that follow from left recursion.
pub(crate) fn root_causes(db: &dyn Database, file: SourceFile) -> Vec<Diagnostic> {
    let mut found = folded(db, file);
    if !file.settings(db).unfolds_conflicts {
        for view in view::grammars(db, file) {
            grammar::diagnostics::left_recursion::absorb_conflicts(view, &mut found);
        }
    }
    found
}

pub(crate) fn by_cause(db: &dyn Database, file: SourceFile) -> Vec<Diagnostic> {
    let filter = Filter::new(db, file);
    let mut found = unfiltered(db, file);
    let fold = |view| grammar::diagnostics::folding::fold(view, &mut found, &|it| filter.grade(it));
    let causes: Vec<_> = view::grammars(db, file).into_iter().flat_map(fold).collect();
    let mut kept = filter.apply(found);
    kept.extend(causes);
    in_order(kept)
}

fn unfiltered(db: &dyn Database, file: SourceFile) -> Vec<Diagnostic> {
    let mut found = db::document(db, file).problems.clone();
    for definition in kinds::definitions(db, file) {
        definition.check(&mut found);
    }
    found
}

fn in_order(mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    found.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.code));
    found
}

/// Those of `assert`, `let` and `import`, and all others that can take a search.
pub(crate) fn deep(db: &dyn Database, file: SourceFile) -> Vec<Diagnostic> {
    let document = db::document(db, file);
    let mut found = assertions::check(db, file);
    for definition in kinds::definitions(db, file).filter(|it| it.can_check_deeply(document)) {
        definition.check_deeply(&mut found);
    }
    Filter::new(db, file).apply(found)
}

/// Of both sorts, for the definition that stands at `range`.
pub(crate) fn of_definition(
    db: &dyn Database,
    file: SourceFile,
    range: TextRange,
) -> Vec<Diagnostic> {
    let document = db::document(db, file);
    let mut found = document.problems.clone();
    for definition in kinds::definitions(db, file).filter(|it| it.heading().range == range) {
        definition.check(&mut found);
        if definition.can_check_deeply(document) {
            definition.check_deeply(&mut found);
        }
    }
    in_order(Filter::new(db, file).apply(found))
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

/// What the settings and the comments of a file say of its diagnostics.
struct Filter<'db> {
    settings: &'db Settings,
    allowed: Vec<Allowance<'db>>,
}

impl<'db> Filter<'db> {
    fn new(db: &'db dyn Database, file: SourceFile) -> Self {
        Filter { settings: file.settings(db), allowed: allowances(db, file) }
    }

    /// `None` if it is turned off.
    fn grade(&self, diagnostic: &Diagnostic) -> Option<Severity> {
        let start = usize::from(diagnostic.range.start());
        let silences =
            |it: &Allowance| it.code == diagnostic.code.name() && it.lines.contains(&start);
        self.settings
            .grade(diagnostic.code, diagnostic.severity)
            .filter(|_| !self.allowed.iter().any(silences))
    }

    fn apply(&self, found: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let graded =
            |diagnostic: Diagnostic| self.grade(&diagnostic).map(|it| diagnostic.with_severity(it));
        found.into_iter().filter_map(graded).collect()
    }
}
