//! `assert`, `let` and `import`: what they name, and whether the claims hold.

use grammar_syntax::TextRange;
use grammar_syntax::native::{Claim, Predicate, Statement, Word};
use model::document::WrittenStatement;
use model::grammar::words::tokens;
use model::wording::{code, count};
use model::words::{Tokenized, foreign};
use salsa::Database;

use super::namespace::{EvalError, Namespace, mistake};
use crate::db::{self, GrammarDef, SourceFile};
use crate::grammar::compare::word_by_word;
use crate::grammar::{properties, words};
use crate::kinds::process::bisimilarity;
use crate::language::comparison::Comparison;
use crate::language::{Answer, Language, Obstacle, Property};
use crate::{Code, Diagnostic, Severity, kinds};

/// Unlike the other diagnostics, these can take a search.
pub(crate) fn check(db: &dyn Database, file: SourceFile) -> Vec<Diagnostic> {
    let namespace = &Namespace::new(db, file);
    let statements = db::document(db, file).statements.iter();
    statements
        .filter_map(|WrittenStatement { range, statement }| match statement {
            Statement::Assert(claim) => check_claim(namespace, claim, *range),
            Statement::Let(name, _) => binding_failure(namespace.named(name).err()?, *range),
            Statement::Import { path, .. } => {
                binding_failure(namespace.check_import(path).err()?, *range)
            }
        })
        .collect()
}

/// `range` is that of the whole statement.
fn check_claim(namespace: &Namespace, claim: &Claim, range: TextRange) -> Option<Diagnostic> {
    let undecided = |why: &str| {
        let message = format!("The assertion is undecided. {why}");
        Diagnostic::new(Code::AssertionUndecided, range, message)
    };
    Some(match decide(namespace, claim) {
        Ok(Answer::Yes(_)) => return misspelt_token(namespace, claim),
        Ok(Answer::No(evidence)) => {
            let message = format!("The assertion fails. {evidence}");
            Diagnostic::new(Code::AssertionFailed, range, message.trim_end())
        }
        Ok(Answer::Unknown(why)) | Err(EvalError::Unknown(why) | EvalError::GaveUp(why)) => {
            undecided(&why)
        }
        Err(EvalError::Mistake(mistake)) if range.contains_range(mistake.range) => *mistake,
        Err(EvalError::Mistake(_)) => undecided("What it names has an error."),
    })
}

/// For the `let` or `import` at `range`. A mistake outside it is reported where it stands.
fn binding_failure(error: EvalError, range: TextRange) -> Option<Diagnostic> {
    match error {
        EvalError::Mistake(mistake) => range.contains_range(mistake.range).then_some(*mistake),
        EvalError::Unknown(why) => Some(Diagnostic::new(Code::NotChecked, range, why)),
        EvalError::GaveUp(why) => Some(Diagnostic::new(Code::LimitExceeded, range, why)),
    }
}

/// Where tokens are declared, a word with an undeclared one is always rejected, so asserting that
/// tests nothing. The token is probably misspelt.
fn misspelt_token(namespace: &Namespace, claim: &Claim) -> Option<Diagnostic> {
    let Predicate::Accepts(word) = &claim.predicate else { return None };
    let def = namespace.evaluate(&claim.subject).ok()?.downcast::<GrammarDef>()?;
    let model = Some(def.model(namespace.db)).filter(|it| !it.profile.has_implicit_terminals)?;
    let Tokenized { unknown, .. } = tokens(model, &word.text);
    let message = format!("{} So this assertion tests nothing.", foreign(unknown?));
    Some(
        Diagnostic::new(Code::UndefinedSymbol, word.range, message)
            .with_severity(Severity::Warning),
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
