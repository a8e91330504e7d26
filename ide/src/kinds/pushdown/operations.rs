//! Operations with a context-free operand, and inclusion in a regular language.

use automata::FiniteAutomaton;
use automata::pushdown::closure::{self, Witness};
use automata::pushdown::{bottom_up, top_down};
use grammar_analysis::{Budget, GaveUp, Grammar};
use model::limits;
use model::wording::{LONGEST_FORM, count, sentence};
use model::words::{image, plain_name};
use salsa::Database;
use smol_str::SmolStr;

use super::limits::{MOST_PRODUCTIONS, TRIPLES};
use super::{PushdownDef, computed_grammar};
use crate::Answer;
use crate::db::{AutomatonDef, GrammarDef, Spent, with_budget};
use crate::grammar::compare::word_by_word;
use crate::grammar::words;
use crate::language::comparison::{Comparison, difference};
use crate::language::operations::{Applied, Call, Operation, Refusal};
use crate::language::{Language, Obstacle};

/// Of a witness, which may be exponentially long.
const LONGEST_WITNESS: usize = 10_000;

pub(crate) fn apply<'db>(call: &Call<'_, 'db>) -> Applied<'db> {
    let &Call { db, operation, pairs, .. } = call;
    let refuse = |why: &str| Err(Refusal::Because(why.to_owned()));
    let grammars = call.operands_as(|it| it.context_free(db))?;
    let combine = |operation| {
        let operands = grammars.clone()?;
        let sizes = operands.iter().map(|it| it.model(db).grammar.productions().len());
        if sizes.sum::<usize>() > MOST_PRODUCTIONS {
            return Err(Refusal::GaveUp);
        }
        Ok(Language::new(combined(db, operands[0], operands.get(1).copied(), operation)))
    };
    let first = grammars.clone().map(|it| it[0]);
    Some(match operation {
        Operation::Union => combine(grammar_analysis::Operation::Union),
        Operation::Concat => combine(grammar_analysis::Operation::Concat),
        Operation::Star => combine(grammar_analysis::Operation::Star),
        Operation::Reverse => combine(grammar_analysis::Operation::Reverse),
        Operation::Grammar => first.map(Language::new),
        Operation::Map | Operation::Preimage => first.and_then(|it| {
            Ok(Language::new(mapped(db, it, pairs.to_vec(), operation == Operation::Preimage)?))
        }),
        Operation::TopDown | Operation::BottomUp => {
            first.and_then(|it| Ok(Language::new(parser(db, it, operation)?)))
        }
        Operation::Intersect | Operation::Difference => restrict(call)?,
        Operation::Complement => refuse(
            "needs a regular language: the complement of a context-free one need not be context-free",
        ),
        Operation::Determinize => refuse(
            "needs a regular language: some context-free ones have no deterministic automaton",
        ),
        Operation::Minimize | Operation::Regex => refuse(
            "needs a regular language, and whether a context-free one is regular is undecidable",
        ),
        Operation::Collapse => return None,
    })
}

/// An intersection or a difference, with a regular language where one is needed.
fn restrict<'db>(call: &Call<'_, 'db>) -> Applied<'db> {
    let db = call.db;
    let second = call.second?;
    let is_difference = call.operation == Operation::Difference;
    let (language, filter) = match second.regular(db) {
        Err(Obstacle::WrongKind) if !is_difference => (second, call.first.regular(db)),
        filter => (call.first, filter),
    };
    let result = filter.and_then(|filter| match language.downcast::<PushdownDef>() {
        Some(def) => Ok(Language::new(product(db, def, filter, is_difference)?)),
        None => Ok(Language::new(filtered(db, language.context_free(db)?, filter, is_difference)?)),
    });
    Some(result.map_err(|obstacle| match obstacle {
        Obstacle::GaveUp => Refusal::GaveUp,
        Obstacle::WrongKind if is_difference => Refusal::Because(
            "needs a regular language on its right: the result need not be context-free otherwise".to_owned(),
        ),
        Obstacle::WrongKind => Refusal::Because(
            "needs one regular operand: the intersection of two context-free languages need not be context-free".to_owned(),
        ),
    }))
}

/// The grammar with its tokens unquoted, so that `'a'` in one dialect matches `a` in another.
fn plain(db: &dyn Database, def: GrammarDef, budget: &mut Budget) -> Result<Grammar, GaveUp> {
    let grammar = &def.model(db).grammar;
    let images = alphabet(grammar).map(|it| (it.clone(), vec![plain_name(it).into()]));
    closure::map(grammar, &Vec::from_iter(images), budget)
}

fn alphabet(grammar: &Grammar) -> impl Iterator<Item = &SmolStr> {
    grammar.terminals.iter().skip(1).map(|it| &it.name)
}

#[salsa::tracked(returns(copy))]
fn combined<'db>(
    db: &'db dyn Database,
    first: GrammarDef<'db>,
    second: Option<GrammarDef<'db>>,
    operation: grammar_analysis::Operation,
) -> GrammarDef<'db> {
    let operands: Vec<_> =
        [first].into_iter().chain(second).map(|it| &it.model(db).grammar).collect();
    computed_grammar(db, operation.apply(&operands, plain_name))
}

#[salsa::tracked(returns(copy))]
fn mapped<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    pairs: Vec<(String, String)>,
    is_inverse: bool,
) -> Result<GrammarDef<'db>, Spent> {
    let result = with_budget(db, TRIPLES, |budget| {
        let grammar = plain(db, def, budget)?;
        let letters: Vec<_> = alphabet(&grammar).cloned().collect();
        let images = pairs.iter().map(|(letter, text)| (letter.into(), image(&letters, text)));
        let operate = if is_inverse { closure::preimage } else { closure::map };
        operate(&grammar, &Vec::from_iter(images), budget)
    });
    Ok(computed_grammar(db, result?))
}

#[salsa::tracked(returns(copy))]
pub(super) fn parser<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    operation: Operation,
) -> Result<PushdownDef<'db>, Spent> {
    let grammar = with_budget(db, TRIPLES, |budget| plain(db, def, budget))?;
    let build = if operation == Operation::TopDown { top_down } else { bottom_up };
    Ok(PushdownDef::computed(db, build(&grammar)))
}

/// The automaton of `filter` with `letters` added to its alphabet, complemented if `is_negated`.
fn passing<'a>(
    db: &dyn Database,
    filter: AutomatonDef,
    is_negated: bool,
    letters: impl Iterator<Item = &'a SmolStr>,
    budget: &mut Budget,
) -> Result<FiniteAutomaton, GaveUp> {
    let automaton = filter.model(db).widen(letters);
    if is_negated { automaton.complement(budget) } else { Ok(automaton) }
}

#[salsa::tracked(returns(copy))]
fn filtered<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    filter: AutomatonDef<'db>,
    is_negated: bool,
) -> Result<GrammarDef<'db>, Spent> {
    let result = with_budget(db, TRIPLES, |budget| {
        let grammar = plain(db, def, budget)?;
        let filter = passing(db, filter, is_negated, alphabet(&grammar), budget)?;
        closure::intersect(&grammar, &filter, budget)
    });
    Ok(computed_grammar(db, result?))
}

#[salsa::tracked(returns(copy))]
fn product<'db>(
    db: &'db dyn Database,
    def: PushdownDef<'db>,
    filter: AutomatonDef<'db>,
    is_negated: bool,
) -> Result<PushdownDef<'db>, Spent> {
    let automaton = def.model(db);
    let result = with_budget(db, TRIPLES, |budget| {
        let filter = passing(db, filter, is_negated, automaton.letters.iter(), budget)?;
        automaton.intersect(&filter, budget)
    });
    Ok(PushdownDef::computed(db, result?))
}

/// Decides inclusion in a regular language, which also refutes an equation. Whatever that leaves
/// open goes on to the comparison word by word.
pub(crate) fn compare<'db>(comparison: &Comparison<'_, 'db>) -> Option<Answer> {
    let &Comparison { db, left, right, is_subset, up_to } = comparison;
    let (inner, outer, is_on_left) = match right.regular(db) {
        Ok(outer) => (left, outer, true),
        Err(_) if is_subset => return None,
        Err(_) => (right, left.regular(db).ok()?, false),
    };
    let inner = inner.context_free(db).ok()?;
    let is_in_range = |it: &&Witness| up_to.is_none_or(|most| it.length <= most as u64);
    let Some(witness) = outsider(db, inner, outer).as_ref().ok()?.as_ref().filter(is_in_range)
    else {
        let bound =
            up_to.map(|it| format!(" of at most {}", count(it, "token"))).unwrap_or_default();
        return is_subset
            .then(|| Answer::Yes(format!("Every word{bound} on the left is also on the right.")));
    };
    // A generated parser may accept less than the rules derive.
    if inner.model(db).generated_parser.is_some() && !is_parsed(db, inner, witness) {
        return None;
    }
    // An equation may fail the other way round on a shorter word.
    if !is_subset
        && let Ok(length @ 1..) = usize::try_from(witness.length)
        && let Ok(earlier @ Answer::No(_)) =
            word_by_word(&Comparison { up_to: Some(length - 1), ..*comparison })
    {
        return Some(earlier);
    }
    let word = sentence(witness.beginning.iter().map(SmolStr::as_str), LONGEST_FORM);
    Some(difference(&word, is_on_left))
}

fn is_parsed(db: &dyn Database, def: GrammarDef, witness: &Witness) -> bool {
    let terminals = &def.model(db).grammar.terminals;
    let token = |name: &SmolStr| terminals.position(|it| plain_name(&it.name) == name);
    let word: Vec<_> = witness.beginning.iter().filter_map(token).collect();
    let steps = limits::parse(word.len());
    word.len() as u64 == witness.length
        && with_budget(db, steps, |budget| words::recognise(db, def, &word, budget)) == Ok(Ok(()))
}

/// A shortest word of `inner` that `outer` rejects.
#[salsa::tracked]
fn outsider<'db>(
    db: &'db dyn Database,
    inner: GrammarDef<'db>,
    outer: AutomatonDef<'db>,
) -> Result<Option<Witness>, GaveUp> {
    with_budget(db, TRIPLES, |budget| {
        closure::shortest_outside(
            &plain(db, inner, budget)?,
            outer.model(db),
            LONGEST_WITNESS,
            budget,
        )
    })
}
