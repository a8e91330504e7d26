//! Operations and comparisons whose operands are all regular.

use automata::finite::{Comparison as Outcome, Relation};
use grammar_analysis::GaveUp;
use model::limits::{self, ADVICE};
use model::wording::count;
use model::words;
use salsa::Database;

use super::spell;
use crate::Answer;
use crate::db::{AutomatonDef, GrammarDef, with_budget};
use crate::language::comparison::{Comparison, difference};
use crate::language::operations::{Applied, Call, Operation, Refusal};
use crate::language::{Language, Obstacle, forms};

pub(crate) fn apply<'db>(call: &Call<'_, 'db>) -> Applied<'db> {
    use Operation::*;
    let &Call { db, operation, pairs, .. } = call;
    let keeps_grammars = matches!(operation, Union | Concat | Star | Reverse | Map | Grammar);
    if matches!(operation, Regex | TopDown | BottomUp | Collapse)
        || keeps_grammars && call.operands().all(|it| it.is::<GrammarDef>())
    {
        return None;
    }
    Some(call.operands_as(|it| it.regular(db))?.and_then(|operands| {
        let first = operands[0];
        let last = operands[operands.len() - 1];
        let value = match operation {
            Grammar => Some(Language::new(forms::to_grammar(db, first))),

            _ => operate(db, operation, first, last, pairs.to_vec()).map(Language::new),
        };
        value.ok_or(Refusal::GaveUp)
    }))
}

pub(super) fn unary<'db>(
    db: &'db dyn Database,
    operation: Operation,
    def: AutomatonDef<'db>,
) -> Result<AutomatonDef<'db>, GaveUp> {
    operate(db, operation, def, def, Vec::new()).ok_or(GaveUp)
}

/// `None` if it gives up.
#[salsa::tracked(returns(copy))]
fn operate<'db>(
    db: &'db dyn Database,
    operation: Operation,
    first: AutomatonDef<'db>,
    last: AutomatonDef<'db>,
    pairs: Vec<(String, String)>,
) -> Option<AutomatonDef<'db>> {
    use Operation::*;
    let left = first.model(db);
    let right = last.model(db);
    let image =
        |(letter, text): &(String, String)| (letter.into(), words::image(&left.letters.raw, text));
    let images: Vec<_> = pairs.iter().map(image).collect();
    let result = with_budget(db, limits::AUTOMATON, |budget| match operation {
        Union => left.union(right, budget),
        Intersect => left.intersect(right, budget),
        Difference => left.difference(right, budget),
        Concat => left.concat(right, budget),
        Complement => left.complement(budget),
        Star => Ok(left.star()),
        Reverse => Ok(left.reverse()),
        Map => left.map(&images, budget),
        Preimage => left.preimage(&images, budget),
        Determinize => left.determinize(budget),
        Minimize => left.minimize(budget),
        Regex | Grammar | TopDown | BottomUp | Collapse => unreachable!("these give no automaton"),
    });
    Some(AutomatonDef::computed(db, result.ok()?))
}

pub(crate) fn compare<'db>(comparison: &Comparison<'_, 'db>) -> Option<Answer> {
    let &Comparison { db, left, right, is_subset, up_to } = comparison;
    match [left, right].map(|it| it.regular(db)) {
        [Ok(left), Ok(right)] => Some(compare_automata(db, left, right, is_subset, up_to)),
        [Err(Obstacle::WrongKind), _] | [_, Err(Obstacle::WrongKind)] => None,
        _ => Some(Answer::gave_up("Building the automaton")),
    }
}

#[salsa::tracked(returns(clone))]
fn compare_automata<'db>(
    db: &'db dyn Database,
    left: AutomatonDef<'db>,
    right: AutomatonDef<'db>,
    is_subset: bool,
    up_to: Option<usize>,
) -> Answer {
    let relation = if is_subset { Relation::Subset } else { Relation::Equal };
    let outcome = with_budget(db, limits::AUTOMATON, |budget| {
        left.model(db).compare(relation, right.model(db), up_to, budget)
    });
    match (outcome, up_to) {
        (Outcome::Fails { word, is_in_left }, _) => difference(&spell(&word), is_in_left),
        (Outcome::GaveUp { length }, _) => searched_below(length),
        (_, Some(length)) => Answer::Yes(format!(
            "No word of at most {} tells the two apart.",
            count(length, "token")
        )),
        _ if is_subset => Answer::Yes("Every word on the left is also on the right.".to_owned()),
        _ => Answer::Yes("The two have the same words.".to_owned()),
    }
}

pub(super) fn searched_below(length: usize) -> Answer {
    Answer::Unknown(format!(
        "No word of fewer than {} is a witness, and then the search ran out of budget. {ADVICE}",
        count(length, "token")
    ))
}
