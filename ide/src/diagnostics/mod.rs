//! Turns findings, which hold ids, into diagnostics, which hold words and ranges.

pub(crate) mod bison;
mod classes;
mod code;
pub(crate) mod compact;
mod expect;
mod ll;
pub(crate) mod lr;
pub(crate) mod operators;
mod precedence;
pub(crate) mod spelling;
mod symbols;
#[cfg(test)]
mod tests;

use automata::StateId;
use grammar_analysis::{NonterminalId, ParserClass, ProductionId, TerminalId};
use grammar_syntax::{SyntaxError, TextRange};
use salsa::Database;

pub use self::code::{Code, Severity};
use crate::db::{self, SourceFile};
use crate::view::{self, GrammarView};
use crate::wording::count;
use crate::{Example, TextEdit, limits};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub range: TextRange,
    pub message: String,
    pub related: Vec<(TextRange, String)>,
    pub example: Option<Box<Example>>,
    /// The definition's place among those of its kind, and what a fix would act on.
    pub(crate) subject: Option<(usize, Subject)>,
    /// Those that are known as soon as the problem is, each with its title.
    pub(crate) fixes: Vec<(String, Vec<TextEdit>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Undefined(TerminalId),
    Useless(NonterminalId),
    Alternative(ProductionId),
    /// A place in [`db::Parser::conflicts`].
    Conflict(usize),
    Grammar,
    State(StateId),
}

impl Diagnostic {
    pub(crate) fn new(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        let severity = code.default_severity();
        let message = message.into();
        Diagnostic {
            code,
            severity,
            range,
            message,
            related: Vec::new(),
            example: None,
            subject: None,
            fixes: Vec::new(),
        }
    }

    pub(crate) fn with_severity(self, severity: Severity) -> Self {
        Diagnostic { severity, ..self }
    }

    pub(crate) fn with_related(mut self, range: TextRange, message: impl Into<String>) -> Self {
        self.related.push((range, message.into()));
        self
    }

    pub(crate) fn with_fix(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = TextEdit>,
    ) -> Self {
        self.fixes.push((title.into(), edits.into_iter().collect()));
        self
    }

    pub(crate) fn about(self, definition: usize, subject: Subject) -> Self {
        Diagnostic { subject: Some((definition, subject)), ..self }
    }

    /// Whether an editor should fade the text.
    pub fn marks_unused_text(&self) -> bool {
        use Code::*;
        matches!(
            self.code,
            UnreachableSymbol
                | UnusedToken
                | UnreachableState
                | DuplicateAlternative
                | UselessTransition
                | UnusedVariable
        )
    }
}

impl From<&SyntaxError> for Diagnostic {
    fn from(error: &SyntaxError) -> Self {
        let severity = if error.is_warning { Severity::Warning } else { Severity::Error };
        let code = if error.is_limit() { Code::LimitExceeded } else { Code::SyntaxError };
        Diagnostic::new(code, error.range, &error.message).with_severity(severity)
    }
}

/// All but those of assertions, with the examples that have been found so far.
pub(crate) fn quick(db: &dyn Database, file: SourceFile) -> Vec<Diagnostic> {
    let mut found = db::document(db, file).problems.clone();
    for view in view::grammars(db, file) {
        grammar(view, &mut found);
        if view.ebnf().is_some() {
            // `3 * a` has three copies of each finding in `a`.
            let mut seen = rustc_hash::FxHashSet::default();
            found.retain(|it| seen.insert((it.range, it.message.clone())));
        }
    }
    crate::machines::all(db, file).for_each(|it| it.1.check(&mut found));
    found.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.code));
    crate::settings::filter(db, file, found)
}

fn grammar(view: GrammarView, found: &mut Vec<Diagnostic>) {
    // Read with the wrong symbols, all else would be noise.
    if let Some(diagnostic) = compact::diagnostic(view) {
        return found.push(diagnostic);
    }
    spelling::check(view, found);
    symbols::check(view, found);
    if let Some(yacc) = view.yacc() {
        let problems = &db::document(view.db, view.file).problems;
        found.extend(bison::check(yacc, db::parse(view.db, view.file).root(), problems));
    }
    if view
        .classes()
        .iter()
        .any(|class| matches!(class, ParserClass::Ll(_) | ParserClass::StrongLl(_)))
    {
        ll::left_recursion(view, found);
    }
    if ll::is_wanted(view) {
        ll::check(view, found);
    }
    if lr::is_wanted(view) {
        lr::check(view, found);
    }
    for (at, &class) in view.classes().iter().enumerate() {
        if !ll::covers(class) && class != view.lr_class() && !view.classes()[..at].contains(&class)
        {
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
    if view.source.classes.is_some() && !view.is_yacc() {
        Severity::Error
    } else {
        Severity::Warning
    }
}

/// The number of examples that [`find_examples`] would look for.
pub(crate) fn missing_examples(db: &dyn Database, file: SourceFile) -> usize {
    view::grammars(db, file)
        .into_iter()
        .map(|view| ll::unexplained(view).count() + lr::unexplained(view).count())
        .sum()
}

/// Calls `on_found` after each.
pub(crate) fn find_examples(db: &dyn Database, file: SourceFile, on_found: &mut dyn FnMut()) {
    for view in view::grammars(db, file) {
        lr::find_examples(view, on_found);
        ll::find_examples(view, on_found);
    }
}
