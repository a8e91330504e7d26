//! Words of a language, in order or at random.

use grammar_analysis::Word;
use grammar_analysis::words::{Enumerator, random_word};
use salsa::Database;

use super::{ReportError, context_free, gave_up};
use crate::assertions::compare::Stream;
use crate::db::{self, with_budget};
use crate::language::Language;
use crate::limits;

#[derive(Clone, Copy)]
pub enum WordOrder {
    /// By length, and then alphabetically.
    Shortest,
    Random {
        seed: u64,
    },
}

/// The words, and why there are fewer than `count` if the language has more.
pub(crate) type Words = (Vec<Vec<String>>, Option<ReportError>);

pub(crate) fn words<'a>(
    db: &'a dyn Database,
    language: &Language<'a>,
    order: WordOrder,
    count: usize,
    longest: Option<usize>,
) -> Result<Words, ReportError> {
    const USUAL_LENGTH: u64 = 20;
    if let Some(words) =
        matches!(order, WordOrder::Shortest).then(|| language.words(db, count, longest)).flatten()
    {
        return Ok(words);
    }
    let def = match language {
        Language::General(_) => None,
        _ => Some(context_free(db, language)?),
    };
    let spell = |word: Word| {
        def.iter()
            .flat_map(|def| word.iter().map(|&it| def.model(db).grammar.name(it).to_owned()))
            .collect::<Vec<_>>()
    };
    let mut words = Vec::new();
    let outcome = with_budget(db, limits::WORDS, |budget| {
        if let WordOrder::Random { seed } = order {
            let def = context_free(db, language)?;
            let grammar = &def.model(db).grammar;
            let shortest = db::shortest_words(db, def);
            let mut random = fastrand::Rng::with_seed(seed);
            let least = shortest.length(&[grammar.entries[0].symbol]).unwrap_or_default();
            let longest = longest.map_or(least.saturating_add(USUAL_LENGTH), |it| it as u64);
            return Ok((0..count).try_for_each(|_| {
                budget.spend(usize::try_from(longest).unwrap_or(usize::MAX))?;
                words.extend(
                    random_word(grammar, shortest, longest, |bound| {
                        random.u32(..bound as u32) as usize
                    })
                    .map(spell),
                );
                Ok(())
            }));
        }
        let mut enumerator =
            def.map(|def| Enumerator::new(&def.model(db).grammar, db::usefulness(db, def), count));
        let mut stream =
            Stream::new(db, language).map_err(|_| gave_up("Its grammar is too large."))?;
        for _ in 0..=longest.unwrap_or(usize::MAX) {
            let next = match &mut enumerator {
                _ if words.len() >= count => break,
                Some(enumerator) => enumerator
                    .next_length(budget)
                    .map(|it| it.map(|words| words.into_iter().map(spell).collect::<Vec<_>>())),
                None => stream.next(budget).map(|it| {
                    it.map(|words| {
                        words
                            .into_iter()
                            .map(|it| it.into_iter().map(str::to_owned).collect())
                            .collect()
                    })
                }),
            };
            match next {
                Ok(Some(more)) => words.extend(more),
                end => return Ok(end.map(drop)),
            }
        }
        Ok(Ok(()))
    })?;
    words.truncate(count);
    Ok((words, outcome.err().map(|_| gave_up("The search for more words ran out of budget."))))
}
