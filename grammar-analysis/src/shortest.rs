//! A shortest word for every nonterminal, by Knuth's generalisation of Dijkstra's algorithm (1977).
//! Each production enters the priority queue at most once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::IndexVec;

use crate::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

#[derive(Debug)]
pub struct ShortestWords {
    /// `None` for an unproductive nonterminal.
    best: IndexVec<NonterminalId, Option<Best>>,
    avoided: Option<TerminalId>,
}

/// What an avoided token adds to the length of a word.
const AVOIDED_LENGTH: u64 = 1000;

/// The production that gives the shortest word, and among those the smallest tree. Both sizes can
/// be exponential in that of the grammar, so they saturate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Best {
    length: u64,
    nodes: u64,
    production: ProductionId,
}

impl ShortestWords {
    pub fn new(grammar: &Grammar) -> Self {
        ShortestWords::avoiding(grammar, None)
    }

    /// Takes `avoided` to be very long, so that a word holds it only if it must.
    pub fn avoiding(grammar: &Grammar, avoided: Option<TerminalId>) -> Self {
        let uses = grammar.uses();
        let mut waiting: IndexVec<ProductionId, _> =
            grammar.productions().iter().map(|it| it.nonterminals().count()).collect();
        let mut words = ShortestWords { best: grammar.per_nonterminal(None), avoided };
        let ready = waiting.indices().filter(|&id| waiting[id] == 0);
        let mut queue: BinaryHeap<_> =
            ready.map(|id| Reverse(words.measure(grammar, id))).collect();
        while let Some(Reverse(best)) = queue.pop() {
            let lhs = grammar[best.production].lhs;
            if words.best[lhs].is_none() {
                words.best[lhs] = Some(best);
                for &user in &uses[lhs] {
                    waiting[user] -= 1;
                    if waiting[user] == 0 {
                        queue.push(Reverse(words.measure(grammar, user)));
                    }
                }
            }
        }
        words
    }

    fn measure(&self, grammar: &Grammar, production: ProductionId) -> Best {
        let inner = grammar[production].nonterminals().filter_map(|it| self.best[it]);
        Best {
            length: self.length(&grammar[production].rhs).unwrap_or(u64::MAX),
            nodes: inner.fold(1, |nodes, best| nodes.saturating_add(best.nodes)),
            production,
        }
    }

    /// `None` if `symbols` derive no word.
    pub fn length(&self, symbols: &[Symbol]) -> Option<u64> {
        symbols.iter().try_fold(0u64, |length, symbol| {
            Some(length.saturating_add(match *symbol {
                Symbol::Terminal(token) if Some(token) == self.avoided => AVOIDED_LENGTH,
                Symbol::Terminal(_) => 1,
                Symbol::Nonterminal(nonterminal) => self.best[nonterminal]?.length,
            }))
        })
    }

    pub(crate) fn production(&self, nonterminal: NonterminalId) -> Option<ProductionId> {
        self.best[nonterminal].map(|best| best.production)
    }

    /// The tokens of a shortest word, lazily, since there may be astronomically many.
    pub fn word(&self, grammar: &Grammar, symbols: &[Symbol]) -> impl Iterator<Item = TerminalId> {
        let mut pending: Vec<_> = symbols.iter().rev().copied().collect();
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Symbol::Terminal(terminal) => return Some(terminal),
                    Symbol::Nonterminal(nonterminal) => {
                        if let Some(best) = self.best[nonterminal].filter(|best| best.length > 0) {
                            pending.extend(grammar[best.production].rhs.iter().rev());
                        }
                    }
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{grammar, random_grammars, words_by_nonterminal};

    #[test]
    fn no_word_is_shorter() {
        for grammar in random_grammars(300) {
            let shortest = ShortestWords::new(&grammar);
            for (it, words) in words_by_nonterminal(&grammar, 4).iter_enumerated() {
                let length = shortest.length(&[it.into()]).filter(|&length| length <= 4);
                assert_eq!(length, words.iter().map(|word| word.len() as u64).min());
                if length.is_some() {
                    assert!(
                        words.contains(&shortest.word(&grammar, &[it.into()]).collect::<Vec<_>>())
                    );
                }
            }
        }
    }

    #[test]
    fn an_exponential_word_is_never_built() {
        let doubling: String = (0..100).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1)).collect();
        let grammar = grammar(&doubling);
        let shortest = ShortestWords::new(&grammar);
        let start = [grammar.entries[0].symbol];
        assert_eq!(shortest.length(&start), Some(u64::MAX));
        assert_eq!(shortest.word(&grammar, &start).take(3).count(), 3);
    }
}
