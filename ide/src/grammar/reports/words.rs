//! Words of a language, in order or at random.

use grammar_analysis::words::{Enumerator, random_word};
use grammar_analysis::{Budget, GaveUp, Word};
use model::limits;
use salsa::Database;

use crate::db::{self, GrammarDef, with_budget};
use crate::language::report::ReportError;
use crate::language::{Language, WordList};

#[derive(Clone, Copy)]
pub enum WordOrder {
    /// By length, and then alphabetically.
    Shortest,
    Random {
        seed: u64,
    },
}

pub(crate) fn words<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    order: WordOrder,
    count: usize,
    longest: Option<usize>,
) -> Result<WordList, ReportError> {
    if matches!(order, WordOrder::Shortest)
        && let Some(own) = language.words(db, count, longest)
    {
        return Ok(own);
    }
    let def = language.require_grammar(db)?;
    let mut found = Vec::new();
    let search = with_budget(db, limits::WORDS, |budget| match order {
        WordOrder::Shortest => shortest(db, def, count, longest, &mut found, budget),
        WordOrder::Random { seed } => random(db, def, seed, count, longest, &mut found, budget),
    });
    let grammar = &def.model(db).grammar;
    let spell = |word: &Word| word.iter().map(|&token| grammar.name(token).to_owned()).collect();
    Ok(WordList::found(found.iter().take(count).map(spell).collect(), search))
}

fn shortest(
    db: &dyn Database,
    def: GrammarDef,
    count: usize,
    longest: Option<usize>,
    found: &mut Vec<Word>,
    budget: &mut Budget,
) -> Result<(), GaveUp> {
    let mut enumerator = Enumerator::new(&def.model(db).grammar, db::usefulness(db, def), count);
    for _ in 0..=longest.unwrap_or(usize::MAX) {
        if found.len() >= count {
            break;
        }
        let Some(more) = enumerator.next_length(budget)? else { break };
        found.extend(more);
    }
    Ok(())
}

fn random(
    db: &dyn Database,
    def: GrammarDef,
    seed: u64,
    count: usize,
    longest: Option<usize>,
    found: &mut Vec<Word>,
    budget: &mut Budget,
) -> Result<(), GaveUp> {
    /// How much longer than the shortest word the others may be, unless the user says.
    const USUAL_EXCESS: u64 = 20;
    let grammar = &def.model(db).grammar;
    let shortest = db::shortest_words(db, def);
    let least = shortest.length(&[grammar.entries[0].symbol]).unwrap_or_default();
    let longest = longest.map_or(least.saturating_add(USUAL_EXCESS), |it| it as u64);
    let mut numbers = fastrand::Rng::with_seed(seed);
    for _ in 0..count {
        budget.spend(usize::try_from(longest).unwrap_or(usize::MAX))?;
        found.extend(random_word(grammar, shortest, longest, |bound| {
            numbers.u32(..bound as u32) as usize
        }));
    }
    Ok(())
}
