//! What holds of an automaton, with the evidence in words.

use automata::finite::{Comparison, Extent};
use automata::{Choice, FiniteAutomaton, LetterId, StateId};
use grammar_analysis::{Budget, GaveUp};
use model::limits;
use model::wording::{code, count, list};
use model::words::{self, Tokenized};
use rustc_hash::FxHashSet;
use salsa::Database;

use super::limits::ASIDE;
use super::operations::searched_below;
use super::{live_states, reachable_states, spell, spell_letters};
use crate::Answer;
use crate::db::{AutomatonDef, GrammarDef, with_budget};
use crate::language::{Language, Obstacle, Property};

pub(super) const OF_LANGUAGES: [Property; 3] =
    [Property::Empty, Property::Finite, Property::Universal];
pub(super) const OF_AUTOMATA: [Property; 3] =
    [Property::Deterministic, Property::Complete, Property::Minimal];

/// What keeps a deterministic automaton from being minimal and complete.
pub(crate) struct Slack {
    pub equivalent: Vec<Vec<StateId>>,
    pub missing: Vec<(StateId, Vec<LetterId>)>,
}

#[salsa::tracked(no_eq)]
pub(super) fn slack<'db>(db: &'db dyn Database, def: AutomatonDef<'db>) -> Result<Slack, GaveUp> {
    let automaton = def.model(db);
    with_budget(db, ASIDE, |budget| {
        let equivalent = automaton.equivalent_states(budget)?;
        Ok(Slack { equivalent, missing: automaton.missing_moves(budget)? })
    })
}

pub(super) fn describe(automaton: &FiniteAutomaton, choice: Choice) -> String {
    let name = |state: StateId| code(&automaton.states[state]);
    match choice {
        Choice::Silent(transition) => {
            format!("The state {} has an ε-move.", name(automaton.transitions[transition].source))
        }
        Choice::Competing { earlier, later } => {
            let first = automaton.transitions[earlier];
            let second = automaton.transitions[later];
            let [source, one, other] = [first.source, first.target, second.target].map(name);
            let letter = code(&spell_letters(automaton, first.letter.as_slice()));
            format!("On {letter}, the state {source} goes to both {one} and {other}.")
        }
    }
}

pub(super) fn lacks(automaton: &FiniteAutomaton, state: StateId, letters: &[LetterId]) -> String {
    let transitions = if letters.len() == 1 { "a transition" } else { "transitions" };
    let letters = list(letters.iter().map(|&it| code(&automaton.letters[it])), 6);
    format!("The state {} lacks {transitions} on {letters}.", code(&automaton.states[state]))
}

fn nondeterminism(automaton: &FiniteAutomaton) -> Option<String> {
    match automaton.starts.len() {
        1 => automaton.choices().first().map(|&choice| describe(automaton, choice)),
        starts => Some(format!("It has {starts} start states.")),
    }
}

#[salsa::tracked(returns(clone))]
pub(crate) fn has<'db>(
    db: &'db dyn Database,
    def: AutomatonDef<'db>,
    property: Property,
) -> Answer {
    let automaton = def.model(db);
    let unless =
        |flaw: Option<String>, holds: &str| flaw.map_or(Answer::Yes(holds.to_owned()), Answer::No);
    let searched = |outcome, verb: &str, holds: &str| match outcome {
        Comparison::Holds => Answer::Yes(holds.to_owned()),
        Comparison::Fails { word, .. } => Answer::No(format!("It {verb} {}.", code(&spell(&word)))),
        Comparison::GaveUp { length } => searched_below(length),
    };
    let answer = with_budget(db, limits::AUTOMATON, |budget| {
        Ok(match property {
            Property::Empty => {
                searched(automaton.emptiness(budget), "accepts", "It accepts no word.")
            }
            Property::Universal => searched(
                automaton.universality(budget),
                "rejects",
                "It accepts every word of its alphabet.",
            ),
            Property::Finite => finiteness(automaton, budget),
            Property::Deterministic => unless(nondeterminism(automaton), "It never has a choice."),
            Property::Complete => {
                let missing = automaton.missing_moves(budget)?;
                let flaw =
                    missing.first().map(|(state, letters)| lacks(automaton, *state, letters));
                unless(flaw, "Every state has a transition on every letter.")
            }
            _ => unless(
                excess(db, def, budget)?,
                "No deterministic automaton with fewer states has its language.",
            ),
        })
    });
    answer.unwrap_or_else(|GaveUp| Answer::gave_up("The check"))
}

fn finiteness(automaton: &FiniteAutomaton, budget: &mut Budget) -> Answer {
    let word = |letters: &[LetterId]| code(&spell_letters(automaton, letters));
    match automaton.extent(budget) {
        Extent::Empty => Answer::Yes("It accepts no word.".to_owned()),
        Extent::Finite { longest } => {
            Answer::Yes(format!("No word is longer than {}.", word(&longest)))
        }
        Extent::Infinite { prefix, cycle, suffix } => {
            let whole = word(&[&prefix[..], &cycle, &suffix].concat());
            let place = match prefix.len() {
                0 => "at its start".to_owned(),
                length => format!("after {}", count(length, "token")),
            };
            Answer::No(format!("It accepts {whole}, where {} {place} can repeat.", word(&cycle)))
        }
    }
}

/// Why it is not the smallest partial deterministic automaton of its language.
fn excess<'db>(
    db: &'db dyn Database,
    def: AutomatonDef<'db>,
    budget: &mut Budget,
) -> Result<Option<String>, GaveUp> {
    let automaton = def.model(db);
    let name = |state: StateId| code(&automaton.states[state]);
    if let Some(choice) = nondeterminism(automaton) {
        return Ok(Some(format!("It is not deterministic. {choice}")));
    }
    let reachable = reachable_states(db, def);
    let live = live_states(db, def);
    if let Some(state) = automaton.states.indices().find(|&it| !reachable.contains(it)) {
        return Ok(Some(format!("No word leads to the state {}.", name(state))));
    }
    if let Some(group) = automaton.equivalent_states(budget)?.first() {
        return Ok(Some(format!(
            "The states {} and {} accept the same words.",
            name(group[0]),
            name(group[1])
        )));
    }
    let dead =
        automaton.states.indices().find(|&it| !live.contains(it) && it != automaton.starts[0]);
    Ok(dead.map(|it| {
        format!("The state {} is dead, and a partial automaton does without it.", name(it))
    }))
}

/// Reads `text` as letters, and stops at the first piece that is not in the alphabet.
pub(super) fn split<'a>(automaton: &FiniteAutomaton, text: &'a str) -> Tokenized<'a, LetterId> {
    let Tokenized { tokens, unknown } = words::letters(&automaton.letters.raw, text);
    Tokenized { tokens: tokens.into_iter().map(LetterId::new).collect(), unknown }
}

/// A rejection points at the first letter where the word stops being a prefix of an accepted one.
#[salsa::tracked(returns(clone))]
pub(super) fn accepts<'db>(db: &'db dyn Database, def: AutomatonDef<'db>, text: String) -> Answer {
    let useful = def.model(db).trim();
    let word = match split(&useful, &text) {
        Tokenized { unknown: Some(piece), .. } => return Answer::No(words::foreign(piece)),
        Tokenized { tokens: word, unknown: None } => word,
    };
    let steps = limits::AUTOMATON + limits::parse(word.len());
    let Ok((read, last)) = with_budget(db, steps, |budget| useful.furthest(&word, budget)) else {
        return Answer::gave_up("The run");
    };
    let last: FxHashSet<_> = last.into_iter().collect();
    let can_end = useful.finals.iter().any(|it| last.contains(it));
    if can_end && read == word.len() {
        return Answer::Yes("The word is accepted.".to_owned());
    }
    let onwards = useful.transitions.iter().filter(|it| last.contains(&it.source));
    let onwards: FxHashSet<_> = onwards.filter_map(|it| it.letter).collect();
    let name = |letter: LetterId| useful.letters[letter].as_str();
    let letters =
        useful.letters.indices().filter(|it| onwards.contains(it)).map(|it| Some(name(it)));
    let expected = can_end.then_some(None).into_iter().chain(letters).collect();
    Answer::No(words::rejected(word.get(read).map(|&it| (read, name(it))), expected))
}

/// For any regular language. A grammar has better evidence of its own for two of these.
pub(crate) fn decide<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    property: Property,
) -> Option<Result<Answer, Obstacle>> {
    let is_own = property == Property::Universal
        || OF_LANGUAGES.contains(&property) && !language.is::<GrammarDef>();
    is_own.then(|| language.regular(db).ok()).flatten().map(|def| Ok(has(db, def, property)))
}
