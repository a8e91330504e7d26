//! Puts the precedence levels of both versions on one scale, so that inserting a level changes
//! only its own tokens.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::symbols::SymbolMap;
use crate::{Grammar, Precedence, TerminalId};

#[derive(Debug)]
pub(super) struct Levels {
    /// The new level `n` is `n * spacing` on the common scale.
    spacing: u32,
    /// On the common scale, by the tokens of the old grammar.
    old: FxHashMap<TerminalId, Precedence>,
}

/// An old and a new level that have `tokens` in common.
#[derive(Clone, Copy)]
struct Overlap {
    old: u32,
    new: u32,
    tokens: usize,
}

impl Levels {
    pub fn new(old: &Grammar, new: &Grammar, symbols: &SymbolMap) -> Self {
        let declared = || {
            let terminals = old.terminals.iter_enumerated();
            terminals.filter_map(|(token, terminal)| Some((token, terminal.precedence?)))
        };
        let mut shared = BTreeMap::<_, usize>::new();
        for (token, before) in declared() {
            let successor = symbols.successor(token.into()).and_then(|it| it.terminal());
            if let Some(after) = successor.and_then(|it| new.terminals[it].precedence) {
                *shared.entry((before.level, after.level)).or_default() += 1;
            }
        }
        let overlaps = shared.into_iter().map(|((old, new), tokens)| Overlap { old, new, tokens });
        let kept = heaviest_chain(&overlaps.collect::<Vec<_>>());
        let spacing = 1 + declared().map(|(_, it)| it.level).max().unwrap_or(0);
        // A level that is not kept stays just above the kept one below it.
        let place = |level: u32| {
            let below = kept[..kept.partition_point(|it| it.old <= level)].last();
            below.map_or(level, |it| it.new.saturating_mul(spacing).saturating_add(level - it.old))
        };
        let old =
            declared().map(|(token, it)| (token, Precedence { level: place(it.level), ..it }));
        Levels { spacing, old: old.collect() }
    }

    pub fn of_old(&self, token: TerminalId) -> Option<Precedence> {
        self.old.get(&token).copied()
    }

    pub fn of_new(&self, new: &Grammar, token: TerminalId) -> Option<Precedence> {
        let precedence = new.terminals[token].precedence?;
        Some(Precedence { level: precedence.level.saturating_mul(self.spacing), ..precedence })
    }

    /// The tokens of both versions whose precedence differs, by the levels that they left and joined.
    pub fn changes(&self, new: &Grammar, symbols: &SymbolMap) -> Vec<Vec<TerminalId>> {
        let mut moves = BTreeMap::<_, Vec<_>>::new();
        for token in new.terminals.indices() {
            let Some(earlier) = symbols.predecessor(token.into()).and_then(|it| it.terminal())
            else {
                continue;
            };
            let before = self.of_old(earlier);
            let after = self.of_new(new, token);
            if before != after {
                moves
                    .entry([before, after].map(|it| it.map(|it| it.level)))
                    .or_default()
                    .push(token);
            }
        }
        moves.into_values().collect()
    }
}

/// Of `overlaps`, which are sorted, those that rise in both versions and hold the most tokens.
fn heaviest_chain(overlaps: &[Overlap]) -> Vec<Overlap> {
    /// A level that has moved further is taken to be another one.
    const WINDOW: usize = 200;
    let mut weights = Vec::<usize>::new();
    let mut previous = Vec::new();
    for (at, overlap) in overlaps.iter().enumerate() {
        let is_below =
            |&it: &usize| overlaps[it].old < overlap.old && overlaps[it].new < overlap.new;
        let best = (at.saturating_sub(WINDOW)..at).filter(is_below).max_by_key(|&it| weights[it]);
        weights.push(overlap.tokens + best.map_or(0, |it| weights[it]));
        previous.push(best);
    }
    let last = (0..overlaps.len()).max_by_key(|&it| weights[it]);
    let mut chain: Vec<_> =
        std::iter::successors(last, |&it| previous[it]).map(|it| overlaps[it]).collect();
    chain.reverse();
    chain
}
