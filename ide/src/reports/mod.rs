//! Answers as plain data, for the command line.

mod classes;
mod convert;
mod parse;
mod sets;
pub(crate) mod table;
mod words;

use grammar_syntax::native::{self, Expression, Statement, Word};
use grammar_syntax::{TextRange, TextSize};
use salsa::Database;

pub(crate) use self::classes::classes;
pub use self::classes::{ClassVerdict, ClassesReport};
pub use self::convert::{conversion_names, is_expression};
pub(crate) use self::parse::parse;
pub use self::parse::{Method, ParseReport, TreeReport};
pub(crate) use self::sets::sets;
pub use self::sets::{SetTable, SetsRequest};
pub(crate) use self::table::table;
pub use self::table::{Entry, Row, TableReport};
pub use self::words::WordOrder;
pub(crate) use self::words::{Words, words};
use crate::assertions::scope::{Failure, Scope};
use crate::assertions::{self, Answer};
use crate::db::{self, GrammarDef, SourceFile};
use crate::language::{Language, Obstacle};
use crate::wording::{code, list};
use crate::{Diagnostic, limits};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReportError {
    /// The request names something that is not there.
    Usage(String),
    /// The definition has an error, so the answer would be about another grammar.
    Invalid(Box<Diagnostic>),
    GaveUp(String),
}

/// `what` is a sentence.
pub(crate) fn gave_up(what: &str) -> ReportError {
    ReportError::GaveUp(format!("{what} {}", limits::ADVICE))
}

/// What the user typed on the command line has no place in the file, so its mistakes lose theirs.
fn report_error(db: &dyn Database, file: SourceFile, failure: Failure) -> ReportError {
    match failure {
        Failure::Mistake(error)
            if error.code == crate::Code::LooksCompact
                || db::document(db, file).problems.contains(&error) =>
        {
            ReportError::Invalid(error)
        }
        Failure::Mistake(error) => ReportError::Usage(error.message),
        Failure::Unknown(why) => ReportError::Usage(why),
        Failure::GaveUp(why) => ReportError::GaveUp(why),
    }
}

/// `name` is any expression, such as `G` or `G[x]`.
pub(crate) fn pick<'db>(
    db: &'db dyn Database,
    file: SourceFile,
    name: Option<&str>,
) -> Result<Language<'db>, ReportError> {
    let scope = Scope::new(db, file);
    let found = match name {
        Some(name) => Some(
            scope.evaluate(
                &native::expression(name)
                    .map_err(|it| ReportError::Usage(format!("{}: {}", code(name), it.message)))?,
            ),
        ),
        None => scope.sole(),
    };
    let Some(found) = found else {
        let error =
            db::document(db, file).problems.iter().find(|it| it.severity == crate::Severity::Error);
        return Err(match (error, list(scope.names().into_iter().map(code), 8)) {
            (Some(error), names) if names.is_empty() => {
                ReportError::Invalid(Box::new(error.clone()))
            }
            (_, names) if names.is_empty() => {
                ReportError::Usage("The file defines nothing.".to_owned())
            }
            (_, names) => ReportError::Usage(format!(
                "The file has several definitions. Pick one of {names} with `--name`."
            )),
        });
    };
    // Bare rules have no name to put before `[x]`, so there `x` alone will do.
    let as_rule = |failure| {
        let start = name.map(|it| Word { text: it.to_owned(), range: TextRange::default() });
        start
            .and_then(|it| {
                scope.evaluate(&Expression::Started(Box::new(Expression::Bare(it.range)), it)).ok()
            })
            .ok_or(failure)
    };
    found.or_else(as_rule).map_err(|failure| report_error(db, file, failure))
}

pub(crate) fn context_free<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
) -> Result<GrammarDef<'db>, ReportError> {
    language.context_free(db).map_err(|obstacle| match obstacle {
        Obstacle::WrongKind => ReportError::Usage(format!(
            "This needs a context-free grammar, not {}.",
            language.noun(db)
        )),
        Obstacle::GaveUp => gave_up("Its grammar is too large."),
    })
}

/// Decides what could follow `assert`.
pub(crate) fn claim(
    db: &dyn Database,
    file: SourceFile,
    text: &str,
) -> Result<Answer, ReportError> {
    match native::statement("assert", text, TextSize::new(0)) {
        Ok(Statement::Assert(claim)) => assertions::decide(Scope::new(db, file), &claim)
            .map_err(|failure| report_error(db, file, failure)),
        other => Err(ReportError::Usage(
            other
                .err()
                .map(|error| format!("{}: {}", code(text), error.message))
                .unwrap_or_default(),
        )),
    }
}
