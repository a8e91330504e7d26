//! Earley's parser (1970) with Leo's shortcut (1991), which makes right recursion linear too. The
//! worst case is cubic in the length of the word.
//!
//! Each item remembers how it came about, so the chart is also the forest of all trees. A shortcut
//! skips a chain of completions, which [`Forest`] fills in only where a tree passes through it.

use super::chart::{Chart, EntryId};
use super::{Forest, Rejection};
use crate::lr::Items;
use crate::{Budget, END, GaveUp, Grammar, ProductionId, Symbol, TerminalId, Usefulness};

/// An entry whose dot stands before `token`.
struct Scan {
    token: TerminalId,
    entry: EntryId,
}

/// Parses from the first start symbol.
pub fn earley(
    grammar: &Grammar,
    usefulness: &Usefulness,
    word: &[TerminalId],
    budget: &mut Budget,
) -> Result<Result<Forest, Rejection>, GaveUp> {
    let mut chart = Chart::new(Items::new(grammar, usefulness));
    budget.spend(chart.items.len())?;
    // An unproductive start symbol has no `$accept` production, so the first may be another's.
    let is_for_first_start =
        |&root: &ProductionId| chart.items.grammar()[root].rhs.contains(&grammar.entries[0].symbol);
    let Some(root) = chart.items.accepting().first().copied().filter(is_for_first_start) else {
        return Ok(Err(Rejection::at(0)));
    };
    // The production ends in `start $end`.
    let before_start = chart.items.last(root) - 2;
    let before_end = chart.items.last(root) - 1;
    chart.add(before_start, 0, 0, None);
    let mut next = EntryId::new(0);
    for position in 0.. {
        let mut scanning = Vec::new();
        while next < chart.entries.len() {
            match chart.items.next(chart.entries[next].item) {
                Some(Symbol::Terminal(token)) => scanning.push(Scan { token, entry: next }),
                Some(Symbol::Nonterminal(rule)) => chart.predict(next, rule, budget)?,
                None => chart.complete(next, budget)?,
            }
            next += 1;
        }
        let token = word.get(position).copied();
        for scan in scanning.iter().filter(|scan| Some(scan.token) == token) {
            chart.advance(scan.entry, None, position as u32 + 1);
        }
        if next == chart.entries.len() {
            let accepts =
                |scan: &&Scan| scan.token == END && chart.entries[scan.entry].item == before_end;
            if token.is_none()
                && let Some(accepted) = scanning.iter().find(accepts)
            {
                return Ok(Ok(Forest::new(chart, accepted.entry)));
            }
            let mut rejection = Rejection::at(position);
            rejection.note(position, scanning.iter().map(|scan| scan.token));
            return Ok(Err(rejection));
        }
    }
    Err(GaveUp)
}
