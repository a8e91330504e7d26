//! What can follow `is` for an ω-automaton.

use automata::omega::{Comparison, Lasso, OmegaAutomaton, Run};
use grammar_analysis::{Budget, GaveUp};
use model::kinds::omega::{limits, spelling};
use model::wording::code;
use salsa::Database;

use super::{OmegaDef, operations};
use crate::Answer;
use crate::db::with_budget;
use crate::language::Property;

pub(super) const PROPERTIES: [Property; 4] =
    [Property::Deterministic, Property::Complete, Property::Empty, Property::Universal];

pub(crate) fn has<'db>(
    db: &'db dyn Database,
    def: OmegaDef<'db>,
    property: Property,
) -> Option<Answer> {
    PROPERTIES.contains(&property).then(|| decide(db, def, property))
}

#[salsa::tracked(returns(clone))]
pub(crate) fn decide<'db>(db: &'db dyn Database, def: OmegaDef<'db>, property: Property) -> Answer {
    let shown = || operations::shown(db, def).map(|it| it.model(db));
    let answer = with_budget(db, limits::CONSTRUCTION, |budget| match property {
        Property::Deterministic => is_deterministic(shown()?, budget),
        Property::Complete => is_complete(shown()?, budget),
        Property::Empty => is_empty(db, def),
        _ => Ok(is_universal(def.model(db), budget)),
    });
    answer.unwrap_or_else(|GaveUp| Answer::gave_up("The search"))
}

#[salsa::tracked]
pub(super) fn example<'db>(
    db: &'db dyn Database,
    def: OmegaDef<'db>,
) -> Result<Option<(Lasso, Run)>, GaveUp> {
    with_budget(db, limits::SEARCH, |budget| def.model(db).example(budget))
}

fn is_deterministic(automaton: &OmegaAutomaton, budget: &mut Budget) -> Result<Answer, GaveUp> {
    if automaton.starts.len() > 1 {
        return Ok(Answer::No(format!("It has {} start states.", automaton.starts.len())));
    }
    Ok(match automaton.choice(budget)? {
        None => Answer::Yes("No state has a choice on any letter.".to_owned()),
        Some((edge, letter)) => {
            let state = code(&automaton.states[automaton.edges[edge].source].name);
            Answer::No(format!(
                "The state {state} has a choice on {}.",
                code(&automaton.alphabet.name(&letter))
            ))
        }
    })
}

fn is_complete(automaton: &OmegaAutomaton, budget: &mut Budget) -> Result<Answer, GaveUp> {
    Ok(match automaton.gap(budget)? {
        None => Answer::Yes("Every state has a move on every letter.".to_owned()),
        Some((state, letter)) => {
            let state = &automaton.states[state].name;
            let letter = automaton.alphabet.name(&letter);
            Answer::No(format!("The state {} has no move on {}.", code(state), code(&letter)))
        }
    })
}

fn is_empty<'db>(db: &'db dyn Database, def: OmegaDef<'db>) -> Result<Answer, GaveUp> {
    let automaton = def.model(db);
    Ok(match example(db, def).as_ref().map_err(|_| GaveUp)? {
        None => Answer::Yes("No accepting cycle can be reached.".to_owned()),
        Some((word, _)) => {
            Answer::No(format!("It accepts {}.", code(&spelling::word(&automaton.alphabet, word))))
        }
    })
}

fn is_universal(automaton: &OmegaAutomaton, budget: &mut Budget) -> Answer {
    match automaton.is_universal(budget) {
        Comparison::Holds => {
            Answer::Yes("It accepts every infinite word of its letters.".to_owned())
        }
        Comparison::Fails(it) => {
            Answer::No(format!("It rejects {}.", code(&spelling::word(&it.alphabet, &it.word))))
        }
        Comparison::Undecided { checked_up_to } => operations::undecided(checked_up_to),
    }
}
