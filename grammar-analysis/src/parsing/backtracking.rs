//! Top-down and bottom-up parsing by backtracking, as a first course teaches them. Both can take
//! exponential time, or never end.

use super::{Act, Cell, Rejection, Trace, Verdict};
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
        let was_retreating = std::mem::replace(&mut is_retreating, act == Act::Backtrack);
        // Several steps back in a row are shown as one.
        if !(was_retreating && is_retreating) {
            trace.record(attempt.stack.iter().copied().map(Cell::Symbol), attempt.position, act);
        }
        attempt.tried += 1;
        match act {
            Act::Accept => return Ok(Some(attempt.productions.clone())),
            Act::Backtrack => {
                path.pop();
            }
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

/// Tries the alternatives in order. It abandons a stack that needs more tokens than are left, so
/// plain left recursion does not keep it going for ever.
pub fn top_down(
    grammar: &Grammar,
    usefulness: &Usefulness,
    word: &[TerminalId],
    trace: &mut Trace,
    budget: &mut Budget,
) -> Result<Verdict, GaveUp> {
    let start = grammar.entries[0].symbol;
    let mut rejection = Rejection::at(0);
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
                rejection.note(attempt.position, top.map_or(Some(END), |symbol| symbol.terminal()));
                Vec::new()
            }
        }
    };
    let make = |attempt: &mut Attempt, act| {
        attempt.stack.pop();
        if let Act::Expand(production) = act {
            attempt.stack.extend(grammar[production].rhs.iter().rev());
            attempt.productions.push(production);
        } else {
            attempt.position += 1;
        }
    };
    let found = search(vec![start], moves, make, trace, budget)?;
    let tree = found.map(|expansions| Derivation::from_expansions(grammar, start, &expansions));
    Ok(tree.map(Some).ok_or(rejection))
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
        let mut acts = Vec::new();
        if attempt.stack == [start] && attempt.position == word.len() {
            acts.push(Act::Accept);
        }
        for (id, production) in grammar.productions().iter_enumerated() {
            if attempt.stack.ends_with(&production.rhs) {
                acts.push(Act::Reduce(id));
            }
        }
        if attempt.position < word.len() {
            acts.push(Act::Shift);
        }
        acts
    };
    let make = |attempt: &mut Attempt, act| {
        if let Act::Reduce(production) = act {
            attempt.stack.truncate(attempt.stack.len() - grammar[production].rhs.len());
            attempt.stack.push(grammar[production].lhs.into());
            attempt.productions.push(production);
        } else {
            attempt.stack.push(word[attempt.position].into());
            attempt.position += 1;
        }
    };
    let found = search(Vec::new(), moves, make, trace, budget)?;
    let tree = found.map(|reductions| Derivation::from_reductions(grammar, start, &reductions));
    Ok(tree.map(Some).ok_or(Rejection::at(word.len())))
}
