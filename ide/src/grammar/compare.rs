//! Compares two languages word by word. Equivalence is undecidable, so this can refute it, and
//! confirm it only up to a length or where the languages end.

use grammar_analysis::words::Enumerator;
use grammar_analysis::{Budget, GaveUp};
use model::limits;
use model::wording::{LONGEST_FORM, sentence};
use model::words::plain_name;
use salsa::Database;

use super::words;
use crate::db::{self, GrammarDef, with_budget};
use crate::language::answer::Answer;
use crate::language::comparison::{BoxedStream, Comparison, Names, WordStream, difference};
use crate::language::{Language, Obstacle};

/// Fails with a sentence if the two kinds of language cannot be compared.
pub(crate) fn word_by_word(comparison: &Comparison) -> Result<Answer, String> {
    let &Comparison { db, left, right, is_subset, up_to } = comparison;
    if let (Ok(left), Ok(right)) = (left.context_free(db), right.context_free(db)) {
        return Ok(compare_context_free(db, left, right, is_subset, up_to));
    }
    match [left, right].map(|language| stream(db, language)) {
        [Ok(left), Ok(right)] => Ok(first_difference(db, [left, right], is_subset, up_to)),
        [Err(Obstacle::WrongKind), _] | [_, Err(Obstacle::WrongKind)] => Err(format!(
            "The words of {} cannot be compared with those of {}.",
            left.noun(db),
            right.noun(db)
        )),
        _ => Ok(Answer::gave_up("Converting to a grammar")),
    }
}

/// The words of `language` by length. A kind that cannot list its own is converted to a grammar.
pub(crate) fn stream<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
) -> Result<BoxedStream<'db>, Obstacle> {
    match language.stream(db) {
        Some(own) => Ok(own),
        None => Ok(of_grammar(db, language.context_free(db)?)),
    }
}

fn of_grammar<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> BoxedStream<'db> {
    let enumerator = Enumerator::new(&def.model(db).grammar, db::usefulness(db, def), usize::MAX);
    Box::new(GrammarWords { db, def, enumerator })
}

struct GrammarWords<'db> {
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    enumerator: Enumerator<'db>,
}

impl<'db> WordStream<'db> for GrammarWords<'db> {
    fn next(&mut self, budget: &mut Budget) -> Result<Option<Names<'db>>, GaveUp> {
        let Some(words) = self.enumerator.next_length(budget)? else { return Ok(None) };
        let model = self.def.model(self.db);
        let mut names = Names::new();
        for word in words {
            if model.generated_parser.is_none()
                || words::recognise(self.db, self.def, &word, budget)?.is_ok()
            {
                names.insert(word.iter().map(|&it| plain_name(model.grammar.name(it))).collect());
            }
        }
        Ok(Some(names))
    }
}

#[salsa::tracked(returns(clone))]
fn compare_context_free<'db>(
    db: &'db dyn Database,
    left: GrammarDef<'db>,
    right: GrammarDef<'db>,
    is_subset: bool,
    up_to: Option<usize>,
) -> Answer {
    if left.model(db) == right.model(db) {
        return Answer::Yes("The two have the same rules.".to_owned());
    }
    first_difference(db, [left, right].map(|it| of_grammar(db, it)), is_subset, up_to)
}

fn first_difference(
    db: &dyn Database,
    mut streams: [BoxedStream; 2],
    is_subset: bool,
    up_to: Option<usize>,
) -> Answer {
    with_budget(db, limits::WORDS, |budget| {
        for length in 0..=up_to.unwrap_or(usize::MAX) {
            let [Ok(left), Ok(right)] = streams.each_mut().map(|it| it.next(budget)) else {
                return Answer::Unknown(format!(
                    "No word of fewer than {length} tokens tells the two apart. Longer ones were not tried."
                ));
            };
            if left.is_none() && (is_subset || right.is_none()) {
                return Answer::Yes("Every word was compared.".to_owned());
            }
            let left = left.unwrap_or_default();
            let right = right.unwrap_or_default();
            let only_left = left.difference(&right).next().map(|it| (it, true));
            let only_right =
                right.difference(&left).next().filter(|_| !is_subset).map(|it| (it, false));
            if let Some((word, is_on_left)) = only_left.into_iter().chain(only_right).min() {
                return difference(&sentence(word.iter().copied(), LONGEST_FORM), is_on_left);
            }
        }
        Answer::Yes(format!(
            "No word of at most {} tokens tells the two apart.",
            up_to.unwrap_or_default()
        ))
    })
}
