//! The form in which the table of any class is shown.

use crate::lr::{self, Action};
use crate::{END, NonterminalId, ProductionId, TerminalId, Word};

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

impl Entry {
    pub fn production(self) -> Option<ProductionId> {
        match self {
            Entry::Reduce(production) | Entry::Expand(production) => Some(production),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum RowHead {
    /// With its kernel items, as a production of [`Parser::grammar`] and a dot.
    State(u32, Vec<(ProductionId, usize)>),
    Rule(NonterminalId),
    /// The row T(A, L) of an LL(k) table, for `rule` where the words in `follow` come after it.
    /// `uses` gives for each alternative the rows of its nonterminals.
    Local {
        rule: NonterminalId,
        follow: Vec<Word>,
        uses: Vec<(ProductionId, Vec<usize>)>,
    },
    Token(TerminalId),
}

pub struct Row {
    pub head: RowHead,
    /// Of several in one column, the parser takes the first.
    pub entries: Vec<(Column, Entry)>,
}

/// For k ≤ 1 the end of input is a token. As a lookahead word, it is the empty one.
pub(super) fn word_of(token: TerminalId) -> Word {
    if token == END { Word::new() } else { vec![token] }
}

/// `number` gives the number by which a state is shown.
pub(super) fn lr_entry(
    action: Action,
    items: &lr::Items,
    number: impl Fn(lr::StateId) -> u32,
) -> Entry {
    match action {
        Action::Shift(target) => Entry::Shift(number(target)),
        Action::Reduce(production) if !items.is_accepting(production) => Entry::Reduce(production),
        Action::Reduce(_) | Action::Accept => Entry::Accept,
        Action::Error => Entry::Error,
    }
}

pub(super) fn state_head(number: u32, kernel: &[lr::ItemId], items: &lr::Items) -> RowHead {
    let kernel = kernel.iter().map(|&item| (items.production(item), items.dot(item)));
    RowHead::State(number, kernel.collect())
}

/// How two neighbouring tokens compare in an operator-precedence table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    Yields,
    Equals,
    Takes,
}

impl Relation {
    pub fn sign(self) -> char {
        ['⋖', '≐', '⋗'][self as usize]
    }
}
