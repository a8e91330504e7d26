//! The shift-reduce parser that an LR table drives, for any number of tokens of lookahead.

use crate::classes::WideTable;
use crate::lr::{Action, Automaton, StateId, Table};
use crate::parsing::{Act, Cell, Rejection, Trace, Verdict};
use crate::{Budget, Derivation, END, GaveUp, Grammar, ProductionId, Symbol, TerminalId};

#[derive(Clone, Copy)]
pub(super) enum LrTable<'a> {
    /// With at most one token of lookahead.
    Narrow(&'a Table),
    Wide(&'a WideTable),
}

#[derive(Clone, Copy)]
struct Frame {
    /// The symbol that led to `state`. `None` at the bottom of the stack.
    symbol: Option<Symbol>,
    state: StateId,
}

/// A configuration from which the parser has yet to run.
struct Branch {
    stack: Vec<Frame>,
    position: usize,
    reductions: Vec<ProductionId>,
    /// Which entry of the current cell to take.
    choice: usize,
}

/// With `explores`, it comes back to the other entries of each conflict when a run fails.
pub(super) fn run(
    table: LrTable,
    grammar: &Grammar,
    word: &[TerminalId],
    explores: bool,
    trace: &mut Trace,
    budget: &mut Budget,
) -> Result<Verdict, GaveUp> {
    let entry = grammar.entries[0];
    let selected = entry.selector.and_then(|token| table.goto(Automaton::START, token.into()));
    let stack = vec![Frame { symbol: None, state: selected.unwrap_or(Automaton::START) }];
    let mut branches = vec![Branch { stack, position: 0, reductions: Vec::new(), choice: 0 }];
    let mut rejection = Rejection::at(0);
    while let Some(Branch { mut stack, mut position, mut reductions, mut choice }) = branches.pop()
    {
        // What each reduction since the last shift took off the stack.
        let mut popped = Vec::new();
        while let Some(&Frame { state, .. }) = stack.last() {
            budget.spend(1)?;
            let actions = table.actions(state, &word[position..]);
            if explores && choice + 1 < actions.len() {
                budget.spend(stack.len() + reductions.len())?;
                branches.push(Branch {
                    stack: stack.clone(),
                    position,
                    reductions: reductions.clone(),
                    choice: choice + 1,
                });
            }
            let cells = stack.iter().flat_map(|&frame| table.cells(frame));
            match actions.get(std::mem::take(&mut choice)) {
                Some(Action::Accept) => {
                    trace.record(cells, position, Act::Accept);
                    let tree = Derivation::from_reductions(grammar, entry.symbol, &reductions);
                    return Ok(Ok(Some(tree)));
                }
                Some(&Action::Shift(target)) => {
                    trace.record(cells, position, Act::Shift);
                    // In Bison's tables, the end of input is shifted like any token.
                    let token = word.get(position).copied().unwrap_or(END);
                    stack.push(Frame { symbol: Some(token.into()), state: target });
                    position = word.len().min(position + 1);
                    popped.clear();
                }
                Some(&Action::Reduce(production)) => {
                    trace.record(cells, position, Act::Reduce(production));
                    popped.push(stack.split_off(stack.len() - grammar[production].rhs.len()));
                    let lhs = Symbol::from(grammar[production].lhs);
                    if let Some(state) = stack.last().and_then(|below| table.goto(below.state, lhs))
                    {
                        stack.push(Frame { symbol: Some(lhs), state });
                    }
                    reductions.push(production);
                }
                Some(Action::Error) | None => {
                    let act = if branches.is_empty() { Act::Reject } else { Act::Backtrack };
                    trace.record(cells, position, act);
                    // Undo the reductions on the wrong token, which can rule out right ones.
                    for frames in popped.drain(..).rev() {
                        stack.pop();
                        stack.extend(frames);
                    }
                    if let LrTable::Wide(table) = table {
                        rejection.note_mismatch(word, position, table.lookaheads(state));
                    } else {
                        let states: Vec<_> = stack.iter().map(|frame| frame.state).collect();
                        let is_expected =
                            |&token: &TerminalId| table.would_shift(grammar, &states, token);
                        rejection.note(position, grammar.terminals.indices().filter(is_expected));
                    }
                    break;
                }
            }
        }
    }
    Ok(Err(rejection))
}

impl LrTable<'_> {
    fn actions(self, state: StateId, rest: &[TerminalId]) -> Vec<Action> {
        match self {
            LrTable::Narrow(table) => table.cell(state, rest.first().copied().unwrap_or(END)),
            LrTable::Wide(table) => {
                let cell = table.states[state].cells.get(&rest[..rest.len().min(table.k)]);
                cell.into_iter().flatten().map(|choice| choice.action).collect()
            }
        }
    }

    fn goto(self, state: StateId, symbol: Symbol) -> Option<StateId> {
        match self {
            LrTable::Narrow(table) => table.automaton.goto(state, symbol),
            LrTable::Wide(table) => table.states[state].moves.get(&symbol).copied(),
        }
    }

    /// How `frame` is shown in a trace.
    fn cells(self, frame: Frame) -> impl DoubleEndedIterator<Item = Cell> {
        let number = match self {
            LrTable::Narrow(table) => table.number(frame.state).unwrap_or_default(),
            LrTable::Wide(_) => frame.state.raw(),
        };
        frame.symbol.map(Cell::Symbol).into_iter().chain([Cell::State(number)])
    }

    /// Follows the reductions on `token`, since merged states reduce on tokens that then fail.
    /// The stack is `below` and then `above`, so that it need not be copied.
    fn would_shift(self, grammar: &Grammar, mut below: &[StateId], token: TerminalId) -> bool {
        let mut above = Vec::new();
        // A table with conflicts can reduce for ever.
        let most_reductions = 10_000 + 10 * below.len();
        for _ in 0..most_reductions {
            let Some(&state) = above.last().or(below.last()) else { break };
            let production = match self.actions(state, &[token]).first() {
                Some(&Action::Reduce(production)) => &grammar[production],
                other => return matches!(other, Some(Action::Shift(_) | Action::Accept)),
            };
            below = &below[..below.len() - production.rhs.len().saturating_sub(above.len())];
            above.truncate(above.len().saturating_sub(production.rhs.len()));
            let top = above.last().or(below.last());
            if let Some(target) = top.and_then(|&top| self.goto(top, production.lhs.into())) {
                above.push(target);
            }
        }
        false
    }
}
