//! LALR(1) lookaheads: the stage between the automaton and the table, which precedence has no part
//! in.

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use super::automaton::Span;
use super::keywords;
use super::relations::{Relations, Solution};
use super::rows::{Reduction, Rows};
use super::{Automaton, StateId};
use crate::set_pool::{SetId, SetPool};

/// An automaton with the actions of its states, before precedence is applied.
#[derive(Debug)]
pub struct Lookaheads {
    pub(super) automaton: Arc<Automaton>,
    pub(super) rows: Rows,
}

impl Lookaheads {
    pub fn new(automaton: Arc<Automaton>) -> Self {
        let mut pool = SetPool::new();
        let keywords: IndexVec<_, _> = (automaton.keywords.iter())
            .map(|keywords| shared_tokens(&automaton, keywords.moves, &mut pool))
            .collect();
        let mut shifts = shifts_above_keywords(&automaton, &mut pool);
        let mut solution = Relations::solve(&automaton, &mut pool);
        keywords::add_lookaheads(&automaton, &shifts, &mut solution, &mut pool);
        for (state, shifts) in shifts.iter_mut_enumerated() {
            *shifts = pool.union(*shifts, keywords[automaton.closure(state).keywords]);
        }

        let mut rows = Rows {
            pool: Arc::new(pool),
            added: Vec::new(),
            shifts,
            reductions: Vec::with_capacity(automaton.states.len()),
            starts: index_vec![0],
        };
        for state in automaton.states.indices() {
            add_reductions(&automaton, state, &solution, &mut rows.reductions);
            rows.starts.push(rows.reductions.len() as u32);
        }
        Lookaheads { automaton, rows }
    }
}

fn shared_tokens(automaton: &Automaton, moves: Span, pool: &mut SetPool) -> SetId {
    // Moves are sorted by symbol, and tokens come first.
    let tokens = automaton.shared(moves).iter().map_while(|shared| shared.symbol.terminal());
    pool.of_tokens(tokens)
}

/// For each state, the tokens of its own moves and of its closure's.
fn shifts_above_keywords(automaton: &Automaton, pool: &mut SetPool) -> IndexVec<StateId, SetId> {
    let of_closures: IndexVec<_, _> =
        automaton.closures.iter().map(|it| shared_tokens(automaton, it.moves, pool)).collect();
    let of_states = automaton.states.iter_enumerated().map(|(id, state)| {
        let own = automaton.own_moves(id).iter().map_while(|own| own.symbol.terminal());
        let own = pool.of_tokens(own);
        pool.union(own, of_closures[state.closure])
    });
    of_states.collect()
}

fn add_reductions(
    automaton: &Automaton,
    state: StateId,
    solution: &Solution,
    reductions: &mut Vec<Reduction>,
) {
    let items = &automaton.skeleton;
    let first = reductions.len();
    for index in automaton.states[state].kernel.range() {
        let item = automaton.kernels[index];
        if items.next(item).is_none() {
            let lookaheads = solution.of_kernel_item(index);
            reductions.push(Reduction { production: items.production(item), lookaheads });
        }
    }
    for &production in &automaton.closure(state).empty_productions {
        let rule = items.lhs(items.first(production));
        reductions.push(Reduction { production, lookaheads: solution.follow(state, rule) });
    }
    reductions[first..].sort_unstable();
}
