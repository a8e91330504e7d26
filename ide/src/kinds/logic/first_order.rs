//! Whether a regular language can be defined without set variables.

use automata::logic::find_counter;
use grammar_analysis::GaveUp;
use model::wording::{LONGEST_FORM, capitalized, code, markdown_code, sentence};
use salsa::Database;

use super::{SentenceDef, compiled, limits};
use crate::Answer;
use crate::db::{AutomatonDef, with_budget};
use crate::language::{Language, Obstacle, Property};

/// A word that permutes some states of the minimal DFA in a cycle. A language is first-order
/// definable if and only if there is none (McNaughton and Papert, 1971).
#[derive(PartialEq, Eq)]
struct Counter {
    /// A word that leads into the cycle. `None` if the start state lies on it.
    prefix: Option<String>,
    word: String,
    period: usize,
}

impl Counter {
    fn describe(&self, quote: fn(&str) -> String) -> String {
        let after =
            self.prefix.as_deref().map(|it| format!("after {} ", quote(it))).unwrap_or_default();
        format!(
            "its minimal DFA has a counter: {after}it counts repetitions of {} modulo {}",
            quote(&self.word),
            self.period
        )
    }
}

#[salsa::tracked]
fn counter<'db>(
    db: &'db dyn Database,
    automaton: AutomatonDef<'db>,
) -> Result<Option<Counter>, GaveUp> {
    with_budget(db, limits::COUNTER, |budget| {
        let minimal = automaton.model(db).minimize(budget)?;
        let Some(found) = find_counter(&minimal, budget)? else { return Ok(None) };
        let spell =
            |word: &[_]| sentence(minimal.spell(word).iter().map(|it| it.as_str()), LONGEST_FORM);
        // States are numbered breadth first, so the least is the nearest.
        let prefix =
            found.states.iter().min().and_then(|&nearest| minimal.reachable().word(nearest));
        let prefix = prefix.filter(|it| !it.is_empty()).map(|it| spell(&it));
        Ok(Some(Counter { prefix, word: spell(&found.word), period: found.states.len() }))
    })
}

pub(super) fn decide<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    property: Property,
) -> Option<Result<Answer, Obstacle>> {
    (property == Property::FirstOrder).then(|| Ok(is_first_order(db, language.regular(db)?)))
}

fn is_first_order<'db>(db: &'db dyn Database, automaton: AutomatonDef<'db>) -> Answer {
    match counter(db, automaton) {
        Ok(None) => Answer::Yes("Its minimal DFA is counter-free.".to_owned()),
        Ok(Some(counter)) => Answer::No(capitalized(&counter.describe(code)) + "."),
        Err(GaveUp) => Answer::gave_up("The search for a counter"),
    }
}

pub(super) fn of_sentence<'db>(db: &'db dyn Database, def: SentenceDef<'db>) -> Answer {
    if def.model(db).is_first_order() {
        return Answer::Yes("The sentence has no set variable.".to_owned());
    }
    compiled(db, def).map_or(Answer::gave_up("Compiling the sentence"), |it| is_first_order(db, it))
}

pub(super) fn in_markdown<'db>(db: &'db dyn Database, def: SentenceDef<'db>) -> String {
    if def.model(db).is_first_order() {
        return "yes".to_owned();
    }
    match compiled(db, def).map(|automaton| counter(db, automaton)) {
        Ok(Ok(None)) => "yes, since its minimal DFA is counter-free".to_owned(),
        Ok(Ok(Some(counter))) => format!("no, since {}", counter.describe(markdown_code)),
        _ => "undecided, since the search ran out of budget".to_owned(),
    }
}
