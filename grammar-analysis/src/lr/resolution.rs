//! Bison's precedence resolution, the states that it cuts off, and the conflicts that remain.

use index_vec::{IndexVec, index_vec};

use super::automaton::{Closure, SharedMove};
use super::precedence::{Outcome, resolve};
use super::rows::{Reduction, Rows};
use super::{Automaton, StateId};
use crate::{Budget, GaveUp, Grammar, ProductionId, Symbol, TerminalId};

/// A shift/reduce conflict that precedence settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resolution {
    pub state: StateId,
    pub production: ProductionId,
    pub token: TerminalId,
    pub outcome: Outcome,
}

/// A cell of the table that holds more than one action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub token: TerminalId,
    pub shifts: bool,
    pub reductions: Vec<ProductionId>,
}

/// Applies precedence to the shift/reduce conflicts of `state`. As in Bison, a shift that loses to
/// one reduction is gone for the later ones too.
pub(super) fn apply_precedence(
    grammar: &Grammar,
    rows: &mut Rows,
    state: StateId,
    resolutions: &mut Vec<Resolution>,
    budget: &mut Budget,
) -> Result<(), GaveUp> {
    for index in rows.range(state) {
        let Reduction { production, lookaheads } = rows.reductions[index];
        // This must come first: `grammar` lacks `$accept`, whose reduction has no lookaheads.
        if !rows.shifts(state).intersects(rows.set(lookaheads)) {
            continue;
        }
        let Some(rule) = grammar.precedence(production) else { continue };
        let mut shifted = rows.shifts(state).clone();
        let mut reduced = rows.set(lookaheads).clone();
        for token in shifted.intersection(&reduced).iter() {
            budget.spend(1)?;
            let precedence = grammar.terminals[token].precedence;
            let Some(outcome) = precedence.and_then(|token| resolve(rule, token)) else { continue };
            if outcome != Outcome::Shift {
                shifted.remove(token);
            }
            if outcome != Outcome::Reduce {
                reduced.remove(token);
            }
            resolutions.push(Resolution { state, production, token, outcome });
        }
        rows.shifts[state] = rows.add(shifted);
        rows.reductions[index].lookaheads = rows.add(reduced);
    }
    Ok(())
}

pub(super) fn add_conflicts(
    rows: &Rows,
    state: StateId,
    conflicts: &mut Vec<Conflict>,
    budget: &mut Budget,
) -> Result<(), GaveUp> {
    for token in rows.contested(state).iter() {
        budget.spend(16 + rows.reductions(state).len())?;
        let reductions = rows.reductions_on(state, token).collect();
        conflicts.push(Conflict {
            state,
            token,
            shifts: rows.shifts(state).contains(token),
            reductions,
        });
    }
    Ok(())
}

/// The states that the parser can enter without the shifts that precedence removed.
pub(super) fn reached_states(automaton: &Automaton, rows: &Rows) -> IndexVec<StateId, bool> {
    // For each closure, the shared moves that none of its states has taken so far.
    let mut untaken: IndexVec<_, Option<Vec<&SharedMove>>> =
        index_vec![None; automaton.closures.len()];
    let mut untaken_keywords: IndexVec<_, Vec<&SharedMove>> =
        automaton.keywords.iter().map(|it| automaton.shared(it.moves).iter().collect()).collect();
    let mut is_reached = index_vec![false; automaton.states.len()];
    is_reached[Automaton::START] = true;
    let mut pending = vec![Automaton::START];
    while let Some(state) = pending.pop() {
        let closure = automaton.closure(state);
        let untaken = untaken[automaton.states[state].closure].get_or_insert_with(|| {
            let keywords = &mut untaken_keywords[closure.keywords];
            keywords.retain(|shared| shared.target.is_some_and(|it| !is_reached[it]));
            visible_moves(automaton, closure, keywords)
        });
        let shifts = rows.shifts(state);
        let is_open = |symbol: Symbol| symbol.terminal().is_none_or(|it| shifts.contains(it));
        for own in automaton.own_moves(state) {
            if !is_reached[own.target] && is_open(own.symbol) {
                is_reached[own.target] = true;
                pending.push(own.target);
            }
        }
        untaken.retain(|shared| {
            let Some(target) = shared.target.filter(|&it| !is_reached[it]) else { return false };
            if is_open(shared.symbol) && automaton.own_move(state, shared.symbol).is_none() {
                is_reached[target] = true;
                pending.push(target);
            }
            !is_reached[target]
        });
    }
    is_reached
}

/// The moves of `closure`, and those of `keywords` that it does not hide.
fn visible_moves<'a>(
    automaton: &'a Automaton,
    closure: &Closure,
    keywords: &[&'a SharedMove],
) -> Vec<&'a SharedMove> {
    let is_visible = |it: &&SharedMove| automaton.shared_move(closure.moves, it.symbol).is_none();
    automaton
        .shared(closure.moves)
        .iter()
        .chain(keywords.iter().copied().filter(is_visible))
        .collect()
}
