//! The two simple methods of a first course. Both can take exponential time, or never end.

use super::{Act, Cell, Rejection, Trace, Verdict, furthest};
use crate::{
    Budget, Derivation, END, GaveUp, Grammar, ProductionId, Symbol, TerminalId, Usefulness,
};

#[derive(Clone)]
struct Attempt {
    stack: Vec<Symbol>,
    position: usize,
    productions: Vec<ProductionId>,
    /// How many of its moves have failed.
    tried: usize,
}

/// Depth first. `moves` lists what an attempt can do, which `make` then does to a copy.
fn search(
    stack: Vec<Symbol>,
    mut moves: impl FnMut(&Attempt) -> Vec<Act>,
    make: impl Fn(&mut Attempt, Act),
    trace: &mut Trace,
    budget: &mut Budget,
) -> Result<Option<Vec<ProductionId>>, GaveUp> {
    let mut path = vec![Attempt { stack, position: 0, productions: Vec::new(), tried: 0 }];
    let mut is_retreating = false;
    while let Some(attempt) = path.last_mut() {
        budget.spend(8 + attempt.stack.len() + attempt.productions.len())?;
        let act = moves(attempt).get(attempt.tried).copied().unwrap_or(Act::Backtrack);
        if !std::mem::replace(&mut is_retreating, act == Act::Backtrack) || !is_retreating {
            trace.record(attempt.stack.iter().copied().map(Cell::Symbol), attempt.position, act);
        }
        attempt.tried += 1;
        match act {
            Act::Accept => return Ok(Some(attempt.productions.clone())),
            Act::Backtrack => _ = path.pop(),
            _ => {
                let mut next = Attempt { tried: 0, ..attempt.clone() };
                make(&mut next, act);
                path.push(next);
            }
        }
    }
    trace.record(std::iter::empty(), 0, Act::Reject);
    Ok(None)
}

/// It abandons a stack that needs more tokens than are left, which tames plain left recursion.
pub fn top_down(
    grammar: &Grammar,
    usefulness: &Usefulness,
    word: &[TerminalId],
    trace: &mut Trace,
    budget: &mut Budget,
) -> Result<Verdict, GaveUp> {
    let start = grammar.entries[0].symbol;
    let mut rejection = Rejection { position: 0, expected: Vec::new() };
    let moves = |attempt: &Attempt| {
        let rest = &word[attempt.position..];
        let needed = attempt.stack.iter().filter(|&&it| !usefulness.is_nullable(it)).count();
        match attempt.stack.last() {
            None if rest.is_empty() => vec![Act::Accept],
            Some(&Symbol::Terminal(token)) if rest.first() == Some(&token) => vec![Act::Match],
            Some(&Symbol::Nonterminal(rule)) if needed <= rest.len() + 1 => {
                grammar.alternatives(rule).iter().map(|&it| Act::Expand(it)).collect()
            }
            top => {
                furthest(
                    &mut rejection,
                    attempt.position,
                    top.map_or(Some(END), |it| it.terminal()),
                );
                Vec::new()
            }
        }
    };
    let make = |attempt: &mut Attempt, act| {
        attempt.stack.pop();
        let Act::Expand(production) = act else { return attempt.position += 1 };
        attempt.stack.extend(grammar[production].rhs.iter().rev());
        attempt.productions.push(production);
    };
    let found = search(vec![start], moves, make, trace, budget)?;
    Ok(found.map(|it| Some(Derivation::from_expansions(grammar, start, &it))).ok_or(rejection))
}

/// It tries each reduction before it shifts, so an ε-rule or a cycle keeps it going for ever.
pub fn bottom_up(
    grammar: &Grammar,
    word: &[TerminalId],
    trace: &mut Trace,
    budget: &mut Budget,
) -> Result<Verdict, GaveUp> {
    let start = grammar.entries[0].symbol;
    let moves = |attempt: &Attempt| {
        let accept =
            (attempt.stack == [start] && attempt.position == word.len()).then_some(Act::Accept);
        let reductions = grammar
            .productions()
            .iter_enumerated()
            .filter(|(_, it)| attempt.stack.ends_with(&it.rhs));
        accept
            .into_iter()
            .chain(reductions.map(|(id, _)| Act::Reduce(id)))
            .chain((attempt.position < word.len()).then_some(Act::Shift))
            .collect()
    };
    let make = |attempt: &mut Attempt, act| {
        let Act::Reduce(production) = act else {
            attempt.stack.push(word[attempt.position].into());
            return attempt.position += 1;
        };
        attempt.stack.splice(
            attempt.stack.len() - grammar[production].rhs.len()..,
            [grammar[production].lhs.into()],
        );
        attempt.productions.push(production);
    };
    let found = search(Vec::new(), moves, make, trace, budget)?;
    Ok(found
        .map(|it| Some(Derivation::from_reductions(grammar, start, &it)))
        .ok_or(Rejection { position: word.len(), expected: Vec::new() }))
}
