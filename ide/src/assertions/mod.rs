//! `assert`, `let` and `import`: what they name, and whether the claims hold.

pub(crate) mod compare;
mod properties;
pub(crate) mod scope;
#[cfg(test)]
mod tests;
pub(crate) mod words;

use grammar_syntax::native::{Claim, Predicate, Statement};
use salsa::Database;

pub(crate) use self::properties::{PROPERTIES, is_in_class};
use self::scope::{Failure, Scope, mistake};
use crate::db::{self, SourceFile};
use crate::language::Language;
use crate::machines::{self, process};
use crate::wording::count;
use crate::{Code, Diagnostic};

/// Each text is the evidence, as a sentence, and may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes(String),
    No(String),
    /// With how far the search went.
    Unknown(String),
}

impl Answer {
    pub(crate) fn of(is_so: bool, evidence: impl Into<String>) -> Self {
        if is_so { Answer::Yes(evidence.into()) } else { Answer::No(evidence.into()) }
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Answer::Yes(evidence) => Answer::No(evidence),
            Answer::No(evidence) => Answer::Yes(evidence),
            unknown => unknown,
        }
    }

    pub(crate) fn gave_up(what: &str) -> Self {
        Answer::Unknown(format!("{what} ran out of budget. {}", crate::limits::ADVICE))
    }
}

/// Unlike the other diagnostics, these can take a search.
pub(crate) fn check(db: &dyn Database, file: SourceFile) -> Vec<Diagnostic> {
    let scope = Scope::new(db, file);
    let diagnostics = db::document(db, file).statements.iter().filter_map(|(range, statement)| {
        let answer = match statement {
            Statement::Assert(claim) => decide(scope, claim),
            Statement::Let(name, _) => scope.named(name).map(|_| Answer::Yes(String::new())),
            Statement::Import { path, .. } => {
                scope.check_import(path).map(|()| Answer::Yes(String::new()))
            }
        };
        match (answer, statement) {
            (Ok(Answer::Yes(_)), Statement::Assert(claim)) => misspelt_token(scope, claim),
            (Ok(Answer::No(evidence)), _) => Some(Diagnostic::new(
                Code::AssertionFailed,
                *range,
                format!("The assertion fails. {evidence}").trim_end(),
            )),
            (Err(Failure::Mistake(mistake)), _) if range.contains_range(mistake.range) => {
                Some(*mistake)
            }
            (
                Ok(Answer::Unknown(why)) | Err(Failure::Unknown(why) | Failure::GaveUp(why)),
                Statement::Assert(_),
            ) => Some(Diagnostic::new(
                Code::AssertionUndecided,
                *range,
                format!("The assertion is undecided. {why}"),
            )),
            (Err(Failure::Mistake(_)), Statement::Assert(_)) => Some(Diagnostic::new(
                Code::AssertionUndecided,
                *range,
                "The assertion is undecided. What it names has an error.",
            )),
            (Err(Failure::Unknown(why)), _) => Some(Diagnostic::new(Code::NotChecked, *range, why)),
            (Err(Failure::GaveUp(why)), _) => {
                Some(Diagnostic::new(Code::LimitExceeded, *range, why))
            }
            _ => None,
        }
    });
    let mut found = diagnostics.collect();
    machines::check_deeply(db, file, &mut found);
    crate::settings::filter(db, file, found)
}

/// A Yacc parser never sees a token that it does not declare, so to reject one tests nothing.
fn misspelt_token(scope: Scope, claim: &Claim) -> Option<Diagnostic> {
    let (Predicate::Accepts(word), Ok(Language::Grammar(def))) =
        (&claim.predicate, scope.evaluate(&claim.subject))
    else {
        return None;
    };
    let model = Some(def.model(scope.db)).filter(|it| it.yacc.is_some())?;
    let message = format!(
        "{} So this assertion tests nothing.",
        words::foreign(words::tokens(model, &word.text).1?)
    );
    Some(
        Diagnostic::new(Code::UndefinedSymbol, word.range, message)
            .with_severity(crate::Severity::Warning),
    )
}

pub(crate) fn decide(scope: Scope, claim: &Claim) -> Result<Answer, Failure> {
    let db = scope.db;
    let subject = scope.evaluate(&claim.subject)?;
    let is_about_rules = matches!(&claim.predicate, Predicate::Is(it) if !["empty", "finite", "universal", "ambiguous"].contains(&&*it.text.to_lowercase()));
    let subject = if is_about_rules { subject } else { subject.with_one_start(db) };
    let misapplied = |why| mistake(Code::InvalidDeclaration, claim.subject_range, why);
    let answer = match &claim.predicate {
        Predicate::Accepts(word) => accepts(db, &subject, &word.text)
            .map_err(|why| mistake(Code::SyntaxError, word.range, why))?,
        Predicate::Is(property) => properties::has(db, &subject, property)?,
        &Predicate::Compares { ref other, is_subset, up_to } => {
            let right = &scope.evaluate(other)?.with_one_start(db);
            compare::Comparison { db, left: &subject, right, is_subset, up_to }
                .answer()
                .map_err(misapplied)?
        }
        Predicate::HasStates(wanted) => match subject.state_count(db) {
            Some(actual) => {
                Answer::of(actual == *wanted, format!("It has {}.", count(actual, "state")))
            }
            None => Answer::No(format!("It is {}, which has no states.", subject.noun(db))),
        },
        Predicate::Bisimilar { other, rounds } => {
            process::bisimilar(db, &subject, &scope.evaluate(other)?, *rounds)
                .map_err(misapplied)?
        }
    };
    Ok(if claim.is_negated { answer.negated() } else { answer })
}

/// Fails with a sentence if `word` is not written as a word of this kind.
pub(crate) fn accepts<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    word: &str,
) -> Result<Answer, String> {
    language.accepts(db, word).unwrap_or_else(|| Ok(words::accepts(db, language, word)))
}
