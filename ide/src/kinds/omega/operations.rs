//! Operations and comparisons on ω-automata.
//!
//! A result keeps whatever acceptance condition suits it, since a complement that stays
//! deterministic is far cheaper to work on. Users see it in a form that they could have written.

use std::sync::Arc;

use automata::StateId;
use automata::finite::Relation;
use automata::omega::{self, Alphabet, OmegaAutomaton};
use grammar_analysis::{Budget, GaveUp};
use model::kinds::omega::{limits, spelling, with_distinct_names};
use model::wording::count;
use salsa::Database;

use super::OmegaDef;
use crate::Answer;
use crate::db::{Identity, Spent, with_budget};
use crate::language::Language;
use crate::language::comparison::{Comparison, difference};
use crate::language::operations::{Applied, Call, Operation, Refusal};

/// Only inside a tracked function.
fn computed<'db>(
    db: &'db dyn Database,
    build: impl FnOnce(&mut Budget) -> Result<OmegaAutomaton, GaveUp>,
) -> Result<OmegaDef<'db>, Spent> {
    let model = with_distinct_names(with_budget(db, limits::CONSTRUCTION, build)?);
    Ok(OmegaDef::new(db, Identity::default(), Arc::new(model)))
}

#[salsa::tracked(returns(copy))]
pub(super) fn buchi_form<'db>(
    db: &'db dyn Database,
    def: OmegaDef<'db>,
) -> Result<OmegaDef<'db>, Spent> {
    computed(db, |budget| def.model(db).to_buchi(budget)?.reduce(budget))
}

/// `def` itself if the native notation can write its acceptance condition, or else its Büchi form.
pub(super) fn textbook_form<'db>(
    db: &'db dyn Database,
    def: OmegaDef<'db>,
) -> Result<OmegaDef<'db>, Spent> {
    if spelling::textbook(def.model(db)).is_some() { Ok(def) } else { buchi_form(db, def) }
}

/// The form whose states are drawn and counted. HOA can write any, so there it stays as it is.
pub(super) fn shown<'db>(
    db: &'db dyn Database,
    def: OmegaDef<'db>,
) -> Result<OmegaDef<'db>, Spent> {
    match def.model(db).alphabet {
        Alphabet::Named(_) => textbook_form(db, def),
        Alphabet::Propositions(_) => Ok(def),
    }
}

#[salsa::tracked(returns(copy))]
pub(super) fn started_at<'db>(
    db: &'db dyn Database,
    def: OmegaDef<'db>,
    start: StateId,
) -> OmegaDef<'db> {
    let model = OmegaAutomaton { starts: vec![start], ..OmegaAutomaton::clone(def.model(db)) };
    OmegaDef::new(db, Identity::default(), Arc::new(model))
}

pub(crate) fn apply<'db>(call: &Call<'_, 'db>) -> Applied<'db> {
    use Operation::*;
    let defs: Vec<_> = call.operands().filter_map(Language::downcast::<OmegaDef>).collect();
    let first = *defs.first()?;
    let last = *defs.last()?;
    let why = match call.operation {
        _ if defs.len() < call.operands().count() => "cannot mix finite and infinite words",
        Union | Intersect | Difference | Complement | Determinize => {
            let result = operate(call.db, call.operation, first, last);
            return Some(result.map(Language::new).map_err(Refusal::from));
        }
        Concat | Star | Reverse => "needs words that end, and those of an ω-automaton do not",
        Minimize => {
            "does not apply to an ω-automaton, whose language may have several smallest ones"
        }
        Map | Preimage => "works on finite words only",
        Regex | Grammar | TopDown | BottomUp | Collapse => return None,
    };
    Some(Err(Refusal::Because(why.to_owned())))
}

/// An operation on one automaton gets it twice.
#[salsa::tracked(returns(copy))]
fn operate<'db>(
    db: &'db dyn Database,
    operation: Operation,
    left: OmegaDef<'db>,
    right: OmegaDef<'db>,
) -> Result<OmegaDef<'db>, Spent> {
    let left = left.model(db);
    let right = right.model(db);
    computed(db, |budget| match operation {
        Operation::Union => left.union(right, budget),
        Operation::Intersect => left.intersect(right, budget),
        Operation::Difference => left.difference(right, budget),
        Operation::Complement
            if left.acceptance.is_muller() && left.is_deterministic(budget)? =>
        {
            // As in the textbook, the other sets accept. They can be too many to list.
            let result = left.complement(budget)?;
            Ok(result.to_muller(&mut budget.another(limits::MULLER_TABLE)).unwrap_or(result))
        }
        Operation::Complement => left.complement(budget),
        _ => {
            // Büchi's condition is too weak for deterministic automata, but Muller's is enough.
            let result = left.determinize(budget)?;
            let is_named = matches!(result.alphabet, Alphabet::Named(_));
            if is_named && spelling::textbook(&result).is_none() {
                result.to_muller(budget)
            } else {
                Ok(result)
            }
        }
    })
}

pub(crate) fn compare<'db>(comparison: &Comparison<'_, 'db>) -> Option<Answer> {
    let &Comparison { db, left, right, is_subset, up_to } = comparison;
    Some(decide(db, left.downcast()?, right.downcast()?, is_subset, up_to))
}

#[salsa::tracked(returns(clone))]
fn decide<'db>(
    db: &'db dyn Database,
    left: OmegaDef<'db>,
    right: OmegaDef<'db>,
    is_subset: bool,
    up_to: Option<usize>,
) -> Answer {
    let relation = if is_subset { Relation::Subset } else { Relation::Equal };
    let compare =
        |budget: &mut Budget| left.model(db).compare(right.model(db), relation, up_to, budget);
    match with_budget(db, limits::CONSTRUCTION, compare) {
        omega::Comparison::Holds => Answer::Yes(match up_to {
            Some(length) => format!(
                "No word that is written with at most {} is a witness.",
                count(length, "letter")
            ),
            None if is_subset => "Every word on the left is also on the right.".to_owned(),
            None => "The two accept the same words.".to_owned(),
        }),
        omega::Comparison::Fails(witness) => {
            difference(&spelling::word(&witness.alphabet, &witness.word), witness.is_in_left)
        }
        omega::Comparison::Undecided { checked_up_to } => undecided(checked_up_to),
    }
}

pub(super) fn undecided(checked_up_to: usize) -> Answer {
    let searched = format!(
        "No word that is written with at most {} is a witness. ",
        count(checked_up_to, "letter")
    );
    Answer::gave_up(&format!("{}The complement", if checked_up_to > 0 { &searched } else { "" }))
}
