//! The words of a BPP. Those of a BPA come from its grammar.

use automata::process::{Composition, System, VariableId};
use grammar_analysis::{Budget, GaveUp};
use model::kinds::process::Start;
use model::limits::WORDS;
use model::wording::{LONGEST_FORM, code, count, sentence};
use model::words::{Tokenized, split};
use salsa::Database;

use super::{Process, SystemDef};
use crate::Answer;
use crate::db::with_budget;
use crate::grammar::compare::stream;
use crate::language::comparison::{Comparison, Names, WordStream, difference};
use crate::language::{Obstacle, WordList};

#[salsa::tracked(returns(clone))]
pub(crate) fn accepts<'db>(
    db: &'db dyn Database,
    def: SystemDef<'db>,
    start: Start,
    text: String,
) -> Answer {
    let Ok(system) = def.system(db) else { return Answer::gave_up("Solving the equations") };
    let word = match split(&text, system.actions.iter_enumerated().map(|(id, name)| (&**name, id)))
    {
        Tokenized { unknown: Some(piece), .. } => {
            return Answer::No(format!("{} is not an action of the system.", code(piece)));
        }
        Tokenized { tokens: word, unknown: None } => word,
    };
    let start = Process { def, start }.product();
    match with_budget(db, WORDS, |budget| system.accepts(&start, &word, budget)) {
        Ok(true) => Answer::Yes("The word is accepted.".to_owned()),
        Ok(false) => Answer::No("The word is rejected: no run on it ends in ε.".to_owned()),
        Err(GaveUp) => Answer::gave_up("The search for a run"),
    }
}

/// Lists words one length after another.
pub(crate) struct Lengths<'a> {
    system: Result<&'a System, GaveUp>,
    start: Vec<VariableId>,
    /// `None` once there are no longer words.
    pub next: Option<usize>,
}

impl<'a> Lengths<'a> {
    pub fn of<'db: 'a>(db: &'db dyn Database, process: &Process<'db>) -> Option<Self> {
        (process.def.composition(db) == Some(Composition::Parallel)).then(|| Lengths {
            system: process.def.system(db),
            start: process.product(),
            next: Some(0),
        })
    }

    fn next_few(&mut self, most: usize, budget: &mut Budget) -> Result<Option<Names<'a>>, GaveUp> {
        let system = self.system?;
        let Some(length) = self.next else { return Ok(None) };
        let (words, has_longer) = system.words(&self.start, length, most, budget)?;
        self.next = has_longer.then_some(length + 1);
        let spelt = words.iter().map(|word| word.iter().map(|&it| &*system.actions[it]).collect());
        Ok(Some(spelt.collect()))
    }
}

impl<'db> WordStream<'db> for Lengths<'db> {
    fn next(&mut self, budget: &mut Budget) -> Result<Option<Names<'db>>, GaveUp> {
        self.next_few(usize::MAX, budget)
    }
}

pub(crate) fn shortest<'db>(
    db: &'db dyn Database,
    process: &Process<'db>,
    most: usize,
    longest: Option<usize>,
) -> Option<WordList> {
    let mut lengths = Lengths::of(db, process)?;
    let mut words = Vec::new();
    let outcome = with_budget(db, WORDS, |budget| {
        while words.len() < most
            && longest.is_none_or(|it| lengths.next <= Some(it))
            && let Some(more) = lengths.next_few(most - words.len(), budget)?
        {
            words.extend(more.into_iter().map(|it| it.into_iter().map(str::to_owned).collect()));
        }
        Ok(())
    });
    Some(WordList::found(words, outcome))
}

/// Where a BPP takes part. Even two of them have undecidable equivalence, so it goes word by word.
pub(super) fn compare<'db>(comparison: &Comparison<'_, 'db>) -> Option<Answer> {
    let &Comparison { db, left, right, is_subset, up_to } = comparison;
    let is_parallel =
        |language| Process::of(db, language).and_then(|it| Lengths::of(db, &it)).is_some();
    if !is_parallel(left) && !is_parallel(right) {
        return None;
    }
    let mut listings = match [left, right].map(|it| stream(db, it)) {
        [Ok(left), Ok(right)] => [left, right],
        [Err(Obstacle::WrongKind), _] | [_, Err(Obstacle::WrongKind)] => return None,
        _ => return Some(Answer::gave_up("Converting to a grammar")),
    };
    Some(with_budget(db, WORDS, |budget| {
        let alike =
            |length| format!("No word of at most {} tells the two apart.", count(length, "action"));
        for length in 0..=up_to.unwrap_or(usize::MAX) {
            let [own, other] = match listings.each_mut().map(|it| it.next(budget)) {
                [Ok(None), Ok(other)] if is_subset || other.is_none() => {
                    return Answer::Yes("Every word was compared.".to_owned());
                }
                [Ok(own), Ok(other)] => [own, other].map(Option::unwrap_or_default),
                _ if length == 0 => return Answer::gave_up("Listing the words"),
                _ => {
                    return Answer::Unknown(format!(
                        "{} Longer ones were not tried.",
                        alike(length - 1)
                    ));
                }
            };
            if let Some(word) =
                own.symmetric_difference(&other).find(|it| !is_subset || own.contains(*it))
            {
                return difference(
                    &sentence(word.iter().copied(), LONGEST_FORM),
                    own.contains(word),
                );
            }
        }
        Answer::Yes(alike(up_to.unwrap_or_default()))
    }))
}
