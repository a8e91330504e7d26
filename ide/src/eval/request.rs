//! Evaluates what the user has typed on the command line or in the workbench.

use grammar_syntax::native::{self, Expression, Statement, Word};
use grammar_syntax::{TextRange, TextSize};
use model::wording::{code, list};
use salsa::Database;

use super::assertions;
use super::namespace::{EvalError, Namespace};
use crate::db::{self, SourceFile};
use crate::language::{Answer, Language, ReportError};
use crate::{Code, Severity};

/// A mistake in the file keeps its range. One in what the user typed has no place there.
fn report_error(db: &dyn Database, file: SourceFile, failure: EvalError) -> ReportError {
    match failure {
        EvalError::Mistake(error)
            if error.code == Code::LooksCompact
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
    let Some(name) = name else {
        let sole = namespace.sole().ok_or_else(|| no_sole_definition(&namespace, file))?;
        return sole.map_err(|failure| report_error(db, file, failure));
    };
    let expression = native::expression(name)
        .map_err(|error| ReportError::Usage(format!("{}: {}", code(name), error.message)))?;
    namespace.evaluate(&expression).or_else(|failure| {
        // Bare rules have no name to put before `[x]`, so there `x` alone will do.
        let start = Word { text: name.to_owned(), range: TextRange::default() };
        let started = Expression::Started(Box::new(Expression::Bare(start.range)), start);
        namespace.evaluate(&started).map_err(|_| report_error(db, file, failure))
    })
}

fn no_sole_definition(namespace: &Namespace, file: SourceFile) -> ReportError {
    let names = list(namespace.names().into_iter().map(code), 8);
    if !names.is_empty() {
        return ReportError::Usage(format!(
            "The file has several definitions. Pick one of {names} with `--name`."
        ));
    }
    let problems = &db::document(namespace.db, file).problems;
    match problems.iter().find(|problem| problem.severity == Severity::Error) {
        Some(error) => ReportError::Invalid(Box::new(error.clone())),
        None => ReportError::Usage("The file defines nothing.".to_owned()),
    }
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
        Ok(_) => Err(ReportError::Usage(String::new())),
        Err(error) => Err(ReportError::Usage(format!("{}: {}", code(text), error.message))),
    }
}
