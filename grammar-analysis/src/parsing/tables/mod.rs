//! Runs the table of any class. In a conflict it takes the first entry, as generated parsers do.

mod ll;
mod lr;
mod operator;

use super::{Trace, Verdict};
use crate::classes::Parser;
use crate::{Budget, GaveUp, Grammar, TerminalId};

impl Parser {
    /// With `explores`, an LR parser tries every entry of a conflict, as a GLR parser does.
    pub fn run(
        &self,
        grammar: &Grammar,
        word: &[TerminalId],
        explores: bool,
        trace: &mut Trace,
        budget: &mut Budget,
    ) -> Result<Verdict, GaveUp> {
        let table = match self {
            Parser::Ll(table) => return ll::run(table, grammar, word, trace, budget),
            Parser::Operator(table) => return operator::run(table, grammar, word, trace, budget),
            Parser::Lr(table) => lr::LrTable::Narrow(table),
            Parser::WideLr(table) => lr::LrTable::Wide(table),
        };
        lr::run(table, grammar, word, explores, trace, budget)
    }
}
