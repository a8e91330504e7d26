//! Derivation trees, stored flat so that depth costs no stack, and the small trees that examples
//! are made of.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::recursion::Step;
use crate::{GaveUp, Grammar, ProductionId, Sets, ShortestWords, Symbol, TerminalId, Usefulness};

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
    /// Nobody reads a larger tree, and that of an empty word alone can be exponential.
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

    pub fn leftmost(&self) -> Vec<ProductionId> {
        self.0
            .iter()
            .filter_map(
                |event| if let Event::Open(production) = *event { Some(production) } else { None },
            )
            .collect()
    }

    pub fn rightmost(&self) -> Vec<ProductionId> {
        let mut open = Vec::new();
        let mut closed = Vec::new();
        for event in &self.0 {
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
        let dot = self.0.iter().position(|&event| event == Event::Dot).unwrap_or(self.0.len());
        let leaves = |events: &[Event]| {
            let leaf =
                |event: &Event| if let Event::Leaf(symbol) = *event { Some(symbol) } else { None };
            events.iter().filter_map(leaf).collect()
        };
        (leaves(&self.0[..dot]), leaves(&self.0[dot..]))
    }
}

/// The analyses from which examples are built.
#[derive(Clone, Copy)]
pub struct Facts<'a> {
    pub grammar: &'a Grammar,
    pub usefulness: &'a Usefulness,
    pub sets: &'a Sets,
    pub shortest: &'a ShortestWords,
}

impl Facts<'_> {
    /// The position in `symbols` of the first one that can put `token` at their front.
    pub(crate) fn position_beginning(
        &self,
        symbols: &[Symbol],
        token: TerminalId,
    ) -> Option<usize> {
        let corners = self.usefulness.left_corners(symbols);
        corners.iter().position(|&symbol| self.sets.can_begin(symbol, token))
    }

    /// The productions by which `symbol` begins with `token`, outermost first, chosen to leave
    /// the shortest word after it. `token` must be in FIRST(`symbol`).
    pub(crate) fn first_chain(&self, symbol: Symbol, token: TerminalId) -> Vec<Step> {
        let mut trail: Vec<(Step, Option<usize>)> = Vec::new();
        let mut queue = BinaryHeap::from([Reverse((0u64, None, symbol))]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse((cost, last, symbol))) = queue.pop() {
            let Symbol::Nonterminal(nonterminal) = symbol else {
                let backwards = std::iter::successors(last, |&index: &usize| trail[index].1);
                let mut chain: Vec<_> = backwards.map(|index| trail[index].0).collect();
                chain.reverse();
                return chain;
            };
            if !seen.insert(nonterminal) {
                continue;
            }
            for &production in self.grammar.alternatives(nonterminal) {
                let rhs = &self.grammar[production].rhs;
                for (position, &corner) in self.usefulness.left_corners(rhs).iter().enumerate() {
                    if self.sets.can_begin(corner, token)
                        && let Some(rest) = self.shortest.length(&rhs[position + 1..])
                    {
                        queue.push(Reverse((cost.saturating_add(rest), Some(trail.len()), corner)));
                        trail.push((Step { production, position }, last));
                    }
                }
            }
        }
        Vec::new()
    }

    /// Appends trees in which the nullable `symbols` derive the empty word.
    pub(crate) fn vanish(&self, symbols: &[Symbol], events: &mut Vec<Event>) -> Result<(), GaveUp> {
        // `None` closes a node.
        let mut pending: Vec<_> = symbols.iter().rev().map(|symbol| symbol.nonterminal()).collect();
        while let Some(next) = pending.pop() {
            if events.len() > Derivation::MAX_EVENTS {
                return Err(GaveUp);
            }
            match next.and_then(|nonterminal| self.shortest.production(nonterminal)) {
                Some(production) => {
                    events.push(Event::Open(production));
                    pending.push(None);
                    pending.extend(
                        self.grammar[production].rhs.iter().rev().map(|it| it.nonterminal()),
                    );
                }
                None => events.push(Event::Close),
            }
        }
        Ok(())
    }

    /// Appends a tree for `symbol` whose first leaf is `token`.
    pub(crate) fn begin_with(
        &self,
        symbol: Symbol,
        token: TerminalId,
        events: &mut Vec<Event>,
    ) -> Result<(), GaveUp> {
        let chain = self.first_chain(symbol, token);
        for step in &chain {
            events.push(Event::Open(step.production));
            self.vanish(&self.grammar[step.production].rhs[..step.position], events)?;
        }
        events.push(Event::Leaf(token.into()));
        for step in chain.iter().rev() {
            events.extend(leaves(&self.grammar[step.production].rhs[step.position + 1..]));
            events.push(Event::Close);
        }
        Ok(())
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
        let Some(production) = matches!(event, Event::Leaf(Symbol::Nonterminal(_)))
            .then(|| productions.next())
            .flatten()
        else {
            events.push(event);
            continue;
        };
        let first = pending.len();
        pending.extend(
            [Event::Open(production)]
                .into_iter()
                .chain(leaves(&grammar[production].rhs))
                .chain([Event::Close]),
        );
        if !is_mirrored {
            pending[first..].reverse();
        }
    }
    events
}
