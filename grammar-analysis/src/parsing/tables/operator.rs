//! The operator-precedence parser.
//!
//! The classic one does not tell nonterminals apart, and so accepts too much. This one keeps, for
//! each operand, all the nonterminals that it can be.

use crate::classes::{OperatorTable, Relation};
use crate::parsing::{Act, Cell, Rejection, Trace, Verdict};
use crate::{Budget, END, GaveUp, Grammar, NonterminalId, Production, Symbol, TerminalId};

struct Frame {
    token: TerminalId,
    /// What the operand after the token can be. Empty if there is none.
    operand: Vec<NonterminalId>,
}

pub(super) fn run(
    table: &OperatorTable,
    grammar: &Grammar,
    word: &[TerminalId],
    trace: &mut Trace,
    budget: &mut Budget,
) -> Result<Verdict, GaveUp> {
    let is_start = |&rule: &NonterminalId| grammar.entries[0].symbol == rule.into();
    let mut stack = vec![Frame { token: END, operand: Vec::new() }];
    let mut position = 0;
    loop {
        let top = stack.len() - 1;
        let next = word.get(position).copied().unwrap_or(END);
        let begins_handle = |&at: &usize| {
            table.relation(stack[at - 1].token, stack[at].token) != Some(Relation::Equals)
        };
        let handle = (1..=top).rev().find(begins_handle).unwrap_or(1);
        let mut matching = Vec::new();
        let act = match table.relation(stack[top].token, next) {
            None if top == 0 && next == END && stack[0].operand.iter().any(is_start) => Act::Accept,
            Some(Relation::Yields | Relation::Equals) => Act::Shift,
            Some(Relation::Takes) => {
                budget.spend(grammar.productions().len())?;
                let all = grammar.productions().indices();
                matching
                    .extend(all.filter(|&id| is_handle(&grammar[id].rhs, &stack[handle - 1..])));
                matching.first().copied().map_or(Act::Reject, Act::Reduce)
            }
            None => Act::Reject,
        };
        let symbols = stack.iter().flat_map(|frame| {
            let operand = frame.operand.first().copied().map(Symbol::from);
            [Symbol::from(frame.token)].into_iter().chain(operand)
        });
        trace.record(symbols.map(Cell::Symbol), position, act);
        match act {
            Act::Accept => return Ok(Ok(None)),
            Act::Shift => {
                stack.push(Frame { token: next, operand: Vec::new() });
                position += 1;
            }
            Act::Reduce(_) => {
                stack.truncate(handle);
                let reduced = matching.iter().map(|&id| grammar[id].lhs).collect();
                stack[handle - 1].operand = with_unit_parents(grammar, reduced, budget)?;
            }
            _ => return Ok(Err(Rejection::at(position))),
        }
    }
}

/// `stack` begins with the token before the handle.
fn is_handle(rhs: &[Symbol], stack: &[Frame]) -> bool {
    let mut rest = rhs.iter().copied();
    for (at, Frame { token, operand }) in stack.iter().enumerate() {
        if at > 0 && rest.next() != Some(Symbol::from(*token)) {
            return false;
        }
        let is_operand =
            |symbol: Symbol| symbol.nonterminal().is_some_and(|rule| operand.contains(&rule));
        if !operand.is_empty() && !rest.next().is_some_and(is_operand) {
            return false;
        }
    }
    rest.next().is_none()
}

/// Adds to `rules` all that derive one of them by unit productions, which the parser never reduces.
fn with_unit_parents(
    grammar: &Grammar,
    mut rules: Vec<NonterminalId>,
    budget: &mut Budget,
) -> Result<Vec<NonterminalId>, GaveUp> {
    let is_new_parent = |production: &Production, known: &[NonterminalId]| {
        matches!(production.rhs[..], [Symbol::Nonterminal(only)] if known.contains(&only))
            && !known.contains(&production.lhs)
    };
    while let Some(parent) = grammar.productions().iter().find(|it| is_new_parent(it, &rules)) {
        budget.spend(grammar.productions().len())?;
        rules.push(parent.lhs);
    }
    Ok(rules)
}
