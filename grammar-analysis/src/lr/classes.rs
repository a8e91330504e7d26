//! The other classes with at most one token of lookahead. All start from LALR(1): the weaker ones
//! widen its lookaheads, and the stronger ones split its states.

use std::sync::Arc;

use index_vec::IndexVec;

use super::annotations::annotate;
use super::follows::Follows;
use super::rows::Rows;
use super::split::split;
use super::{Automaton, Lookaheads};
use crate::set_pool::SetPool;
use crate::{Budget, GaveUp, Grammar, NonterminalId, ParserClass, Sets, TokenSet, Usefulness};

/// The automaton of a parser of `class`, and its rows before precedence is applied.
pub(super) fn adapt(
    lalr: &Lookaheads,
    grammar: &Grammar,
    usefulness: &Usefulness,
    class: ParserClass,
    budget: &mut Budget,
) -> Result<(Arc<Automaton>, Rows), GaveUp> {
    let automaton = &lalr.automaton;

    if matches!(class, ParserClass::Ielr | ParserClass::Lr(1)) {
        let pool = &mut SetPool::new();
        let follows = &mut Follows::new(automaton, pool);
        let annotations = (class == ParserClass::Ielr)
            .then(|| annotate(follows, grammar, &lalr.rows, pool, budget))
            .transpose()?;
        let copies = split(follows, pool, annotations.as_ref(), budget)?;
        if copies.len() > automaton.states.len() {
            let Lookaheads { automaton, rows } =
                Lookaheads::new(Arc::new(automaton.with_copies(&copies)));
            return Ok((automaton, rows));
        }
    }
    let mut rows = lalr.rows.clone();
    if matches!(class, ParserClass::Lr(0) | ParserClass::Slr(_)) {
        let widened: IndexVec<NonterminalId, _> = if class.k() == 0 {
            let mut all = TokenSet::default();
            grammar.terminals.indices().for_each(|token| all.insert(token));
            grammar.per_nonterminal(rows.add(all))
        } else {
            let sets = Sets::new(&usefulness.reduce(grammar), usefulness);
            grammar.nonterminals().map(|rule| rows.add(sets.follow(rule).clone())).collect()
        };
        for reduction in &mut rows.reductions {
            if !automaton.skeleton.is_accepting(reduction.production) {
                reduction.lookaheads = widened[grammar[reduction.production].lhs];
            }
        }
    }
    Ok((Arc::clone(automaton), rows))
}
