//! A table and its conflicts for every class of parser, behind one type.

mod dispute;
mod ll;
mod narrow_lr;
mod operator;
mod rows;
#[cfg(test)]
mod tests;
mod wide_lr;

use std::sync::Arc;

pub use self::dispute::{Dispute, Objection};
pub use self::ll::LlTable;
pub use self::operator::{OperatorTable, leading_and_trailing};
pub use self::rows::{Column, Entry, Relation, Row, RowHead};
pub use self::wide_lr::WideTable;
use crate::{Budget, GaveUp, Grammar, ParserClass, Usefulness, lr};

#[derive(Debug)]
pub enum Parser {
    /// With at most one token of lookahead.
    Lr(Arc<lr::Table>),
    /// With two or more.
    WideLr(Box<WideTable>),
    Ll(LlTable),
    Operator(OperatorTable),
}

impl Parser {
    pub fn new(
        grammar: &Grammar,
        usefulness: &Usefulness,
        class: ParserClass,
        options: lr::Options,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        Ok(match class {
            ParserClass::Ll(k) => Parser::Ll(LlTable::local(grammar, k, budget)?),
            ParserClass::StrongLl(k) => Parser::Ll(LlTable::strong(grammar, k, budget)?),
            ParserClass::Simple => Parser::Ll(LlTable::simple(grammar)),
            ParserClass::OperatorPrecedence => {
                Parser::Operator(OperatorTable::new(grammar, budget)?)
            }
            _ if class.is_narrow_lr() => {
                Parser::Lr(Arc::new(lr::Table::new(grammar, usefulness, class, options, budget)?))
            }
            _ => Parser::WideLr(Box::new(WideTable::new(grammar, usefulness, class, budget)?)),
        })
    }

    /// The augmented grammar, if the parser has one.
    pub fn grammar(&self) -> Option<&Grammar> {
        match self {
            Parser::Lr(table) => Some(table.items().grammar()),
            Parser::WideLr(table) => Some(table.items.grammar()),
            Parser::Ll(_) | Parser::Operator(_) => None,
        }
    }

    /// Empty exactly if the grammar is in the class, with the help of its precedences.
    pub fn disputes(&self, usefulness: &Usefulness) -> Vec<Dispute> {
        match self {
            Parser::Lr(table) => narrow_lr::disputes(table, usefulness),
            Parser::WideLr(table) => table.disputes(),
            Parser::Ll(table) => table.disputes.clone(),
            Parser::Operator(table) => table.disputes.clone(),
        }
    }

    pub fn row_count(&self) -> usize {
        match self {
            Parser::Lr(table) => table.states().count(),
            Parser::WideLr(table) => table.states.len(),
            Parser::Ll(table) => table.rows.len(),
            Parser::Operator(table) => table.token_count(),
        }
    }

    /// Lazily, since a real grammar has a million cells.
    pub fn rows(&self, wanted: std::ops::Range<usize>) -> Box<dyn Iterator<Item = Row> + '_> {
        let wanted = wanted.start..wanted.end.min(self.row_count());
        match self {
            Parser::Lr(table) => {
                let states = table.states().skip(wanted.start).take(wanted.len());
                Box::new(states.map(|state| narrow_lr::row(table, state)))
            }
            Parser::WideLr(table) => Box::new(wanted.map(|it| table.row(it))),
            Parser::Ll(table) => Box::new(wanted.map(|it| table.row(it))),
            Parser::Operator(table) => Box::new(wanted.map(|it| table.row(it))),
        }
    }

    /// Whether precedence has removed an action, so that the parser may reject words of the
    /// language.
    pub fn relies_on_precedence(&self) -> bool {
        match self {
            Parser::Lr(table) => !table.resolutions().is_empty(),
            Parser::WideLr(table) => table.has_resolutions,
            Parser::Ll(_) | Parser::Operator(_) => false,
        }
    }
}
