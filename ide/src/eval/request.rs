//! Evaluates what the user has typed on the command line or in the workbench.

use grammar_syntax::native::{self, Expression, Statement, Word};
use grammar_syntax::{TextRange, TextSize};
use model::wording::{code, list};
use salsa::Database;

use super::assertions;
use super::namespace::{EvalError, Namespace};
use crate::db::{self, SourceFile};
use crate::language::answer::Answer;
use crate::language::{Language, ReportError};

/// What the user typed on the command line has no place in the file, so its mistakes lose theirs.
fn report_error(db: &dyn Database, file: SourceFile, failure: EvalError) -> ReportError {
    match failure {
        EvalError::Mistake(error)
            if error.code == crate::Code::LooksCompact
                || db::document(db, file).problems.contains(&error) =>
        {
            ReportError::Invalid(error)
        }
        EvalError::Mistake(error) => ReportError::Usage(error.message),
        EvalError::Unknown(why) => ReportError::Usage(why),
        EvalError::GaveUp(why) => ReportError::GaveUp(why),
    }
}

/// `name` is any expression, such as `G` or `G[x]`.
pub(crate) fn pick<'db>(
    db: &'db dyn Database,
    file: SourceFile,
    name: Option<&str>,
) -> Result<Language<'db>, ReportError> {
    let namespace = Namespace::new(db, file);
    let found = match name {
        Some(name) => Some(
            namespace.evaluate(
                &native::expression(name)
                    .map_err(|it| ReportError::Usage(format!("{}: {}", code(name), it.message)))?,
            ),
        ),
        None => namespace.sole(),
    };
    let Some(found) = found else {
        let error =
            db::document(db, file).problems.iter().find(|it| it.severity == crate::Severity::Error);
        return Err(match (error, list(namespace.names().into_iter().map(code), 8)) {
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
                namespace
                    .evaluate(&Expression::Started(Box::new(Expression::Bare(it.range)), it))
                    .ok()
            })
            .ok_or(failure)
    };
    found.or_else(as_rule).map_err(|failure| report_error(db, file, failure))
}

/// Decides what could follow `assert`.
pub(crate) fn claim(
    db: &dyn Database,
    file: SourceFile,
    text: &str,
) -> Result<Answer, ReportError> {
    match native::statement("assert", text, TextSize::new(0)) {
        Ok(Statement::Assert(claim)) => assertions::decide(&Namespace::new(db, file), &claim)
            .map_err(|failure| report_error(db, file, failure)),
        other => Err(ReportError::Usage(
            other
                .err()
                .map(|error| format!("{}: {}", code(text), error.message))
                .unwrap_or_default(),
        )),
    }
}
