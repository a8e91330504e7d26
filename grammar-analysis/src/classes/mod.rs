//! A table and its conflicts for every class of parser, behind one type.

mod ll;
mod names;
mod operator;
#[cfg(test)]
mod tests;
mod wide_lr;

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

pub use self::ll::LlTable;
pub use self::names::ParserClass;
pub use self::operator::{OperatorTable, Relation, leading_and_trailing};
pub use self::wide_lr::WideTable;
use crate::lr::{self, Action};
use crate::{Budget, END, GaveUp, Grammar, NonterminalId, ProductionId, Symbol, Usefulness, Word};

#[derive(Debug)]
pub enum Parser {
    /// With at most one token of lookahead.
    Lr(Arc<lr::Table>),
    WideLr(Box<WideTable>),
    Ll(LlTable),
    Operator(OperatorTable),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Objection {
    /// A top-down parser could expand by either alternative.
    Expansions,
    /// The rival has its dot here.
    ShiftReduce(usize),
    ReduceReduce,
    /// The two alternatives relate the two tokens of each lookahead differently.
    Relations(Relation, Relation),
    BeginsWithoutTerminal,
    IsEmpty,
    AdjacentNonterminals,
}

/// Why a grammar is not in a class: all that two alternatives disagree on, for one reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dispute {
    pub objection: Objection,
    pub at_fault: ProductionId,
    /// In an LR table, this may be the added start rule.
    pub rival: ProductionId,
    /// One that is shorter than k ends the input.
    pub lookaheads: Vec<Word>,
    /// What the parser has read when it meets the first of them.
    pub read: Vec<Symbol>,
}

#[derive(Default)]
struct Disputes(IndexMap<(ProductionId, ProductionId, Objection), Dispute, FxBuildHasher>);

impl Disputes {
    fn add(
        &mut self,
        objection: Objection,
        [at_fault, rival]: [ProductionId; 2],
        lookahead: &[crate::TerminalId],
        read: impl FnOnce() -> Vec<Symbol>,
    ) {
        const MOST_LOOKAHEADS: usize = 100;
        let new = || Dispute { objection, at_fault, rival, lookaheads: Vec::new(), read: read() };
        let lookaheads =
            &mut self.0.entry((at_fault, rival, objection)).or_insert_with(new).lookaheads;
        if lookaheads.len() < MOST_LOOKAHEADS && !lookaheads.iter().any(|it| it == lookahead) {
            lookaheads.push(lookahead.to_vec());
        }
    }

    fn finish(self) -> Vec<Dispute> {
        self.0.into_values().collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Column {
    Lookahead(Word),
    Goto(NonterminalId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Shift(u32),
    Reduce(ProductionId),
    Goto(u32),
    Accept,
    Error,
    Expand(ProductionId),
    Relation(Relation),
}

#[derive(Clone, Debug)]
pub enum RowHead {
    /// With its kernel items, as a production of [`Parser::grammar`] and a dot.
    State(u32, Vec<(ProductionId, usize)>),
    Rule(NonterminalId),
    /// T(A, L), with the rows that its expansions lead to.
    Local {
        rule: NonterminalId,
        follow: Vec<Word>,
        uses: Vec<(ProductionId, Vec<usize>)>,
    },
    Token(crate::TerminalId),
}

/// Of several entries in one column, the parser takes the first.
pub type Row = (RowHead, Vec<(Column, Entry)>);

/// For k ≤ 1 the end of input is a token. As a lookahead word, it is the empty one.
fn word_of(token: crate::TerminalId) -> Word {
    Vec::from_iter((token != END).then_some(token))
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
            Parser::WideLr(table) => Some(table.automaton.items.grammar()),
            Parser::Ll(_) | Parser::Operator(_) => None,
        }
    }

    /// Empty exactly if the grammar is in the class, with the help of its precedences.
    pub fn disputes(&self, usefulness: &Usefulness) -> Vec<Dispute> {
        match self {
            Parser::Lr(table) => narrow_disputes(table, usefulness),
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
            Parser::Lr(table) => Box::new(
                table
                    .states()
                    .skip(wanted.start)
                    .take(wanted.len())
                    .map(|it| narrow_row(table, it)),
            ),
            Parser::WideLr(table) => Box::new(wanted.map(|it| table.row(it))),
            Parser::Ll(table) => Box::new(wanted.map(|it| table.row(it))),
            Parser::Operator(table) => Box::new(wanted.map(|it| table.row(it))),
        }
    }

    /// Whether precedence has removed an action, so that the parser may reject words of the language.
    pub fn relies_on_precedence(&self) -> bool {
        match self {
            Parser::Lr(table) => !table.resolutions().is_empty(),
            Parser::WideLr(table) => table.has_resolutions,
            Parser::Ll(_) | Parser::Operator(_) => false,
        }
    }
}

fn entry(action: Action, items: &lr::Items, number: impl Fn(lr::StateId) -> u32) -> Entry {
    match action {
        Action::Shift(target) => Entry::Shift(number(target)),
        Action::Reduce(production) if !items.is_accepting(production) => Entry::Reduce(production),
        Action::Reduce(_) | Action::Accept => Entry::Accept,
        Action::Error => Entry::Error,
    }
}

fn narrow_row(table: &lr::Table, state: lr::StateId) -> Row {
    let items = table.items();
    let number = |state| table.number(state).unwrap_or(u32::MAX);
    let cells = table.actions(state).into_iter();
    let actions = cells.flat_map(|(token, cell)| {
        cell.into_iter()
            .map(move |it| (Column::Lookahead(word_of(token)), entry(it, items, number)))
    });
    let gotos = table
        .gotos(state)
        .map(|(symbol, target)| (Column::Goto(symbol), Entry::Goto(number(target))));
    let kernel = table.kernel(state).iter().map(|&it| (items.production(it), items.dot(it)));
    (RowHead::State(number(state), kernel.collect()), actions.chain(gotos).collect())
}

fn narrow_disputes(table: &lr::Table, usefulness: &Usefulness) -> Vec<Dispute> {
    let items = table.items();
    let mut disputes = Disputes::default();
    for group in lr::group_conflicts(table, usefulness) {
        for clash in group.clashes {
            let objection = match group.kind {
                lr::ConflictKind::ShiftReduce => Objection::ShiftReduce(items.dot(clash.winner)),
                lr::ConflictKind::ReduceReduce => Objection::ReduceReduce,
            };
            disputes.add(
                objection,
                [clash.loser, items.production(clash.winner)],
                &word_of(clash.token),
                || table.automaton.prefix(clash.state),
            );
        }
    }
    disputes.finish()
}
