//! The small derivations that examples are made of: how a symbol vanishes, and how it begins with
//! a given token.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::derivation::leaves;
use crate::recursion::Step;
use crate::trail::Trail;
use crate::{
    Derivation, Event, GaveUp, Grammar, Sets, ShortestWords, Symbol, TerminalId, Usefulness,
};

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
    pub fn position_beginning(&self, symbols: &[Symbol], token: TerminalId) -> Option<usize> {
        let corners = self.usefulness.left_corners(symbols);
        corners.iter().position(|&symbol| self.sets.can_begin(symbol, token))
    }

    /// The productions by which `symbol` begins with `token`, outermost first, chosen to leave
    /// the shortest word after it. `token` must be in FIRST(`symbol`).
    pub(crate) fn first_chain(&self, symbol: Symbol, token: TerminalId) -> Vec<Step> {
        let mut trail = Trail::new();
        let mut queue = BinaryHeap::from([Reverse((0u64, None, symbol))]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse((cost, last, symbol))) = queue.pop() {
            let Symbol::Nonterminal(nonterminal) = symbol else {
                return trail.path(last);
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
                        let path = trail.push(last, Step { production, position });
                        queue.push(Reverse((cost.saturating_add(rest), Some(path), corner)));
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
                    let rhs = &self.grammar[production].rhs;
                    pending.extend(rhs.iter().rev().map(|symbol| symbol.nonterminal()));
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
