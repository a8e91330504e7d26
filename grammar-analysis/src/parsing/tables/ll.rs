//! The predictive parser that an LL table drives.

use crate::classes::LlTable;
use crate::parsing::{Act, Cell, Rejection, Trace, Verdict};
use crate::{Budget, Derivation, END, GaveUp, Grammar, Symbol, TerminalId};

#[derive(Clone, Copy)]
struct Frame {
    symbol: Symbol,
    /// The row by which a nonterminal is expanded. For a terminal it means nothing.
    row: usize,
}

pub(super) fn run(
    table: &LlTable,
    grammar: &Grammar,
    word: &[TerminalId],
    trace: &mut Trace,
    budget: &mut Budget,
) -> Result<Verdict, GaveUp> {
    let start = grammar.entries[0].symbol;
    let mut stack = vec![Frame { symbol: start, row: table.start }];
    let mut position = 0;
    let mut expansions = Vec::new();
    let mut rejection = Rejection::at(0);
    loop {
        let rest = &word[position..];
        let act = match stack.last() {
            None if rest.is_empty() => Act::Accept,
            Some(&Frame { symbol: Symbol::Terminal(token), .. })
                if rest.first() == Some(&token) =>
            {
                Act::Match
            }
            Some(&Frame { symbol: Symbol::Nonterminal(_), row }) => {
                let cells = &table.rows[row].cells;
                match cells.get(&rest[..rest.len().min(table.k)]) {
                    Some(cell) => Act::Expand(cell[0]),
                    None => {
                        rejection.note_mismatch(word, position, cells.keys());
                        Act::Reject
                    }
                }
            }
            top => {
                let expected = top.and_then(|frame| frame.symbol.terminal()).unwrap_or(END);
                rejection.note(position, [expected]);
                Act::Reject
            }
        };
        trace.record(stack.iter().map(|frame| Cell::Symbol(frame.symbol)), position, act);
        match (act, stack.pop()) {
            (Act::Accept, _) => {
                return Ok(Ok(Some(Derivation::from_expansions(grammar, start, &expansions))));
            }
            (Act::Match, _) => position += 1,
            (Act::Expand(production), Some(Frame { row, .. })) => {
                let rhs = &grammar[production].rhs;
                budget.spend(4 * (1 + rhs.len()))?;
                let mut inner_rows = table.rows[row].uses[&production].iter().rev().copied();
                stack.extend(rhs.iter().rev().map(|&symbol| {
                    let row = symbol.nonterminal().and_then(|_| inner_rows.next());
                    Frame { symbol, row: row.unwrap_or_default() }
                }));
                expansions.push(production);
            }
            _ => return Ok(Err(rejection)),
        }
    }
}
