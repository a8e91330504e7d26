//! Derivation trees, stored flat so that a deep tree needs no deep call stack.

use crate::{Grammar, ProductionId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Open(ProductionId),
    Leaf(Symbol),
    /// The point at which the parser cannot choose.
    Dot,
    Close,
}

/// One tree in preorder: an `Open`, its children, a `Close`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Derivation(pub Vec<Event>);

impl Derivation {
    /// The limit for the tree of an example. Nobody reads a larger one, and even the tree of an
    /// empty word can be exponential in the size of the grammar.
    pub(crate) const MAX_EVENTS: usize = 2000;

    /// The tree of a leftmost derivation.
    pub(crate) fn from_expansions(
        grammar: &Grammar,
        start: Symbol,
        productions: &[ProductionId],
    ) -> Self {
        Derivation(unfold(grammar, start, productions.iter().copied(), false))
    }

    /// The tree of a bottom-up parse, which is a rightmost derivation backwards.
    pub(crate) fn from_reductions(
        grammar: &Grammar,
        start: Symbol,
        productions: &[ProductionId],
    ) -> Self {
        let mut events = unfold(grammar, start, productions.iter().rev().copied(), true);
        events.reverse();
        Derivation(events)
    }

    /// The productions in the order of the leftmost derivation.
    pub fn leftmost(&self) -> Vec<ProductionId> {
        let opened = |event: &Event| match *event {
            Event::Open(production) => Some(production),
            _ => None,
        };
        self.events().iter().filter_map(opened).collect()
    }

    /// The productions in the order of the rightmost derivation.
    pub fn rightmost(&self) -> Vec<ProductionId> {
        let mut open = Vec::new();
        let mut closed = Vec::new();
        for event in self.events() {
            match *event {
                Event::Open(production) => open.push(production),
                Event::Close => closed.extend(open.pop()),
                _ => {}
            }
        }
        closed.reverse();
        closed
    }

    /// The leaves before and after the dot.
    pub fn leaves(&self) -> (Vec<Symbol>, Vec<Symbol>) {
        let events = self.events();
        let dot = events.iter().position(|&event| event == Event::Dot).unwrap_or(events.len());
        let leaf = |event: &Event| match *event {
            Event::Leaf(symbol) => Some(symbol),
            _ => None,
        };
        let (before, after) = events.split_at(dot);
        (before.iter().filter_map(leaf).collect(), after.iter().filter_map(leaf).collect())
    }

    fn events(&self) -> &[Event] {
        let Derivation(events) = self;
        events
    }
}

pub(crate) fn leaves(symbols: &[Symbol]) -> impl Iterator<Item = Event> {
    symbols.iter().map(|&symbol| Event::Leaf(symbol))
}

/// The events of a tree from the left, or if `is_mirrored` from the right.
fn unfold(
    grammar: &Grammar,
    start: Symbol,
    mut productions: impl Iterator<Item = ProductionId>,
    is_mirrored: bool,
) -> Vec<Event> {
    let mut events = Vec::new();
    let mut pending = vec![Event::Leaf(start)];
    while let Some(event) = pending.pop() {
        let expansion = match event {
            Event::Leaf(Symbol::Nonterminal(_)) => productions.next(),
            _ => None,
        };
        let Some(production) = expansion else {
            events.push(event);
            continue;
        };
        let first = pending.len();
        pending.push(Event::Open(production));
        pending.extend(leaves(&grammar[production].rhs));
        pending.push(Event::Close);
        if !is_mirrored {
            pending[first..].reverse();
        }
    }
    events
}
