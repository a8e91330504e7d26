//! `assert`, `let` and `import`: what they name, and whether the claims hold.

use grammar_syntax::native::{Claim, Predicate, Statement, Word};
use model::document::WrittenStatement;
use model::grammar::words::tokens;
use model::wording::{code, count};
use model::words::foreign;
use salsa::Database;

use super::namespace::{EvalError, Namespace, mistake};
use crate::db::{self, GrammarDef, SourceFile};
use crate::grammar::compare::word_by_word;
use crate::grammar::{properties, words};
use crate::kinds::process::bisimilarity;
use crate::language::comparison::Comparison;
use crate::language::{Answer, Language, Obstacle, Property};
use crate::{Code, Diagnostic, kinds};

/// Unlike the other diagnostics, these can take a search.
pub(crate) fn check(db: &dyn Database, file: SourceFile) -> Vec<Diagnostic> {
    let namespace = &Namespace::new(db, file);
    let diagnostics = db::document(db, file).statements.iter().filter_map(
        |WrittenStatement { range, statement }| {
            let answer = match statement {
                Statement::Assert(claim) => decide(namespace, claim),
                Statement::Let(name, _) => {
                    namespace.named(name).map(|_| Answer::Yes(String::new()))
                }
                Statement::Import { path, .. } => {
                    namespace.check_import(path).map(|()| Answer::Yes(String::new()))
                }
            };
            match (answer, statement) {
                (Ok(Answer::Yes(_)), Statement::Assert(claim)) => misspelt_token(namespace, claim),
                (Ok(Answer::No(evidence)), _) => Some(Diagnostic::new(
                    Code::AssertionFailed,
                    *range,
                    format!("The assertion fails. {evidence}").trim_end(),
                )),
                (Err(EvalError::Mistake(mistake)), _) if range.contains_range(mistake.range) => {
                    Some(*mistake)
                }
                (
                    Ok(Answer::Unknown(why))
                    | Err(EvalError::Unknown(why) | EvalError::GaveUp(why)),
                    Statement::Assert(_),
                ) => Some(Diagnostic::new(
                    Code::AssertionUndecided,
                    *range,
                    format!("The assertion is undecided. {why}"),
                )),
                (Err(EvalError::Mistake(_)), Statement::Assert(_)) => Some(Diagnostic::new(
                    Code::AssertionUndecided,
                    *range,
                    "The assertion is undecided. What it names has an error.",
                )),
                (Err(EvalError::Unknown(why)), _) => {
                    Some(Diagnostic::new(Code::NotChecked, *range, why))
                }
                (Err(EvalError::GaveUp(why)), _) => {
                    Some(Diagnostic::new(Code::LimitExceeded, *range, why))
                }
                _ => None,
            }
        },
    );
    diagnostics.collect()
}

/// Where tokens are declared, the parser never sees another, so to reject one tests nothing.
fn misspelt_token(namespace: &Namespace, claim: &Claim) -> Option<Diagnostic> {
    let Predicate::Accepts(word) = &claim.predicate else { return None };
    let def = namespace.evaluate(&claim.subject).ok()?.downcast::<GrammarDef>()?;
    let model = Some(def.model(namespace.db)).filter(|it| !it.profile.has_implicit_terminals)?;
    let message =
        format!("{} So this assertion tests nothing.", foreign(tokens(model, &word.text).1?));
    Some(
        Diagnostic::new(Code::UndefinedSymbol, word.range, message)
            .with_severity(crate::Severity::Warning),
    )
}

pub(super) fn decide(namespace: &Namespace, claim: &Claim) -> Result<Answer, EvalError> {
    let db = namespace.db;
    let subject = namespace.evaluate(&claim.subject)?;
    let keeps_starts = match &claim.predicate {
        Predicate::Is(written) => !matches!(
            Property::named(&written.text),
            Some(Property::Empty | Property::Finite | Property::Universal | Property::Ambiguous)
        ),
        _ => false,
    };
    let subject = if keeps_starts { subject } else { subject.with_one_start(db) };
    let misapplied = |why| mistake(Code::InvalidDeclaration, claim.subject_range, why);
    let answer = match &claim.predicate {
        Predicate::Accepts(word) => words::accepts(db, &subject, &word.text)
            .map_err(|why| mistake(Code::SyntaxError, word.range, why))?,
        Predicate::Is(property) => has(db, &subject, property)?,
        &Predicate::Compares { ref other, is_subset, up_to } => {
            let right = &namespace.evaluate(other)?.with_one_start(db);
            let comparison = Comparison { db, left: &subject, right, is_subset, up_to };
            let exact = kinds::ALL.iter().find_map(|kind| (kind.compare)(&comparison));
            exact.map_or_else(|| word_by_word(&comparison), Ok).map_err(misapplied)?
        }
        Predicate::HasStates(wanted) => match subject.state_count(db) {
            Some(actual) => {
                Answer::of(actual == *wanted, format!("It has {}.", count(actual, "state")))
            }
            None => Answer::No(format!("It is {}, which has no states.", subject.noun(db))),
        },
        Predicate::Bisimilar { other, rounds } => {
            bisimilarity::bisimilar(db, &subject, &namespace.evaluate(other)?, *rounds)
                .map_err(misapplied)?
        }
    };
    Ok(if claim.is_negated { answer.negated() } else { answer })
}

/// The value is asked first, then each kind that it may be converted to, and last its grammar.
fn has<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    written: &Word,
) -> Result<Answer, EvalError> {
    let refuse = |why: String| Err(mistake(Code::InvalidDeclaration, written.range, why));
    let name = code(&written.text);
    let Some(property) = Property::named(&written.text) else {
        let known = Vec::from_iter(Property::names()).join(", ");
        return refuse(format!(
            "{name} is no property. There are parser classes such as `LL(1)`, and {known}."
        ));
    };
    let noun = language.noun(db);
    if property.is_about_rules() && language.lacks_rules() {
        return refuse(format!(
            "{name} is a property of a grammar's rules, and this is {noun}. `grammar(…)` makes a grammar of it."
        ));
    }
    let by_kinds = || kinds::ALL.iter().find_map(|kind| (kind.decide)(db, language, property));
    let by_grammar = || properties::decide(db, language, property);
    match language.has(db, property).map(Ok).or_else(by_kinds).unwrap_or_else(by_grammar) {
        Ok(answer) => Ok(answer),
        Err(Obstacle::GaveUp) => Ok(Answer::gave_up("Converting it")),
        Err(Obstacle::WrongKind) => {
            refuse(format!("{} does not apply to {noun}.", name.to_lowercase()))
        }
    }
}
