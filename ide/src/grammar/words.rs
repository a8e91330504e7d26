//! Reads a word for a grammar, and decides whether a language has it.

use grammar_analysis::parsing::{self, Rejection, Trace};
use grammar_analysis::{Budget, GaveUp, Word};
use model::grammar::spelling::Spelling;
use model::grammar::words::{describe, tokens};
use model::limits;
use model::words::{Tokenized, foreign};
use salsa::Database;

use super::lexer::{self, Reading};
use crate::db::{self, GrammarDef, with_budget};
use crate::language::Language;
use crate::language::answer::Answer;

/// Splits `text` with the grammar's lexer if it has one, and else into the names of [`tokens`].
pub(super) fn read(db: &dyn Database, def: GrammarDef, text: &str) -> Result<Reading, GaveUp> {
    let model = def.model(db);
    let Tokenized { tokens: named, unknown } = tokens(model, text);
    let Some(rules) = &model.lexer else {
        return Ok(Reading { word: named, problem: unknown.map(foreign) });
    };
    let scanned = lexer::tokens(db, def, text)?;
    // Text that the lexer rejects may still be the names of tokens, as in `NUM + NUM`, or `ε`.
    let is_in_names = unknown.is_none()
        && (named.is_empty() && !text.trim().is_empty()
            || named.iter().any(|&it| rules.defines(model.grammar.name(it))));
    if scanned.problem.is_some() && is_in_names {
        return Ok(Reading { word: named, problem: None });
    }
    Ok(scanned)
}

/// A grammar with a generator accepts what the generated parser would. Any other accepts its language.
pub(crate) fn recognise(
    db: &dyn Database,
    def: GrammarDef,
    word: &Word,
    budget: &mut Budget,
) -> Result<Result<(), Rejection>, GaveUp> {
    let model = def.model(db);
    match model.generated_parser {
        Some(generated) => {
            let built = db::class_parser(db, def, generated.class).as_ref().map_err(|_| GaveUp)?;
            let trace = &mut Trace::default();
            let verdict =
                built.parser.run(&model.grammar, word, generated.is_glr, trace, budget)?;
            Ok(verdict.map(drop))
        }
        None => {
            Ok(parsing::earley(&model.grammar, db::usefulness(db, def), word, budget)?.map(drop))
        }
    }
}

/// Fails with a sentence if `text` is not written as a word of this kind.
pub(crate) fn accepts<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    text: &str,
) -> Result<Answer, String> {
    language.accepts(db, text).unwrap_or_else(|| {
        Ok(match language.context_free(db) {
            Ok(def) => context_free_accepts(db, def, text.to_owned()),
            Err(_) => Answer::gave_up("Converting it to a grammar"),
        })
    })
}

#[salsa::tracked(returns(clone))]
fn context_free_accepts<'db>(db: &'db dyn Database, def: GrammarDef<'db>, text: String) -> Answer {
    let word = match read(db, def, &text) {
        Ok(Reading { word, problem: None }) => word,
        Ok(Reading { problem: Some(why), .. }) => return Answer::No(why),
        Err(GaveUp) => return Answer::gave_up("The lexer"),
    };
    match with_budget(db, limits::parse(word.len()), |budget| recognise(db, def, &word, budget)) {
        Ok(Ok(())) => Answer::Yes("The word is accepted.".to_owned()),
        Ok(Err(rejection)) => Answer::No(describe(Spelling::of(def.model(db)), &word, &rejection)),
        Err(GaveUp) => Answer::gave_up("The parser"),
    }
}
