//! Rewrites the operators of EBNF so that an LR parser reduces only at the end of a written rule.
//!
//! With a rule of its own, an option makes the parser decide early: in `[a] b c | b d` it must
//! reduce the empty option before it has seen what follows `b`. So each operator takes over the
//! rest of its rule, which makes the rule right-linear. Such a grammar is LR(k) exactly when the
//! EBNF is (Heilbrunner, "On the definition of ELR(k) and ELL(k) grammars", 1979).
//!
//! Each alternative of an operator gets a copy of what follows, up to the next operator. So no
//! nonterminal or production is added, and the cost is alternatives times the length of a rule.

use index_vec::IndexVec;

use crate::recursion::Step;
use crate::{Budget, GaveUp, Grammar, NonterminalId, ProductionId};

/// The rewritten grammar. Each symbol is given by its place in the original one.
pub struct Threads {
    /// The new right side of each production.
    pub bodies: IndexVec<ProductionId, Vec<Step>>,
    /// For each operator, the symbols after it that it takes over.
    pub sequels: IndexVec<NonterminalId, Vec<Step>>,
}

/// An operator is a nonterminal that stands for an option, a repetition or a group. All its uses
/// must be followed by the same symbols, except the use by which a repetition repeats itself.
pub fn thread(
    grammar: &Grammar,
    is_operator: impl Fn(NonterminalId) -> bool,
    budget: &mut Budget,
) -> Result<Threads, GaveUp> {
    let mut threads = Threads {
        bodies: grammar.productions().iter().map(|_| Vec::new()).collect(),
        sequels: grammar.per_nonterminal(Vec::new()),
    };
    let mut is_met = grammar.per_nonterminal(false);
    let mut pending: Vec<_> = grammar.nonterminals().filter(|&it| !is_operator(it)).collect();
    while let Some(rule) = pending.pop() {
        for &production in grammar.alternatives(rule) {
            // Backwards, so that `rest` is what the operator before it takes over.
            let mut rest: Vec<_> = threads.sequels[rule].iter().rev().copied().collect();
            budget.spend(rest.len())?;
            for (position, symbol) in grammar[production].rhs.iter().enumerate().rev() {
                if let Some(operator) = symbol.nonterminal().filter(|&it| is_operator(it)) {
                    let sequel = rest.drain(..).rev().collect();
                    if !std::mem::replace(&mut is_met[operator], true) {
                        threads.sequels[operator] = sequel;
                        pending.push(operator);
                    }
                }
                rest.push(Step { production, position });
            }
            rest.reverse();
            threads.bodies[production] = rest;
        }
    }
    Ok(threads)
}
