//! Which symbols derive the empty word, derive any word, and are reached. All in linear time.

use index_vec::IndexVec;

use crate::graph::{Edges, Graph};
use crate::{Grammar, NonterminalId, Production, ProductionId, Symbol};

#[derive(Debug, PartialEq, Eq)]
pub struct Usefulness {
    nullable: IndexVec<NonterminalId, bool>,
    productive: IndexVec<NonterminalId, bool>,
    reachable: IndexVec<NonterminalId, bool>,
}

impl Usefulness {
    pub fn new(grammar: &Grammar) -> Self {
        let mut uses = Edges::default();
        for (id, production) in grammar.productions().iter_enumerated() {
            production.nonterminals().for_each(|used| uses.add(used.index(), id.index()));
        }
        let uses = uses.into_graph(grammar.nonterminals().len());
        // Terminals are never marked, so a production that waits for one is never nullable.
        let nullable = mark_bottom_up(grammar, &uses, |production| production.rhs.len());
        let productive =
            mark_bottom_up(grammar, &uses, |production| production.nonterminals().count());
        let reachable = reach(grammar, |rhs| {
            let derives = |symbol: &Symbol| symbol.nonterminal().is_none_or(|it| productive[it]);
            if rhs.iter().all(derives) { rhs } else { &[] }
        });
        Usefulness { nullable, productive, reachable }
    }

    pub fn is_nullable(&self, symbol: impl Into<Symbol>) -> bool {
        symbol.into().nonterminal().is_some_and(|it| self.nullable[it])
    }

    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// Whether it derives some word.
    pub fn is_productive(&self, symbol: impl Into<Symbol>) -> bool {
        symbol.into().nonterminal().is_none_or(|it| self.productive[it])
    }

    pub fn all_productive(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_productive(symbol))
    }

    /// Whether it takes part in the derivation of some word from a start symbol.
    pub fn is_useful(&self, nonterminal: NonterminalId) -> bool {
        self.productive[nonterminal] && self.reachable[nonterminal]
    }

    pub fn is_useful_production(&self, production: &Production) -> bool {
        self.is_useful(production.lhs) && self.all_productive(&production.rhs)
    }

    /// `grammar` without its useless productions. Symbols keep their ids, but productions do not.
    pub(crate) fn reduce(&self, grammar: &Grammar) -> Grammar {
        grammar.filter_productions(|production| self.is_useful_production(production))
    }

    pub fn left_corners<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        left_corners(symbols, |symbol| self.is_nullable(symbol))
    }
}

/// The symbols that can come first: all up to and including the first that cannot vanish.
pub(crate) fn left_corners(symbols: &[Symbol], is_nullable: impl Fn(Symbol) -> bool) -> &[Symbol] {
    let solid = symbols.iter().position(|&symbol| !is_nullable(symbol));
    solid.map_or(symbols, |position| &symbols[..=position])
}

/// Marks a nonterminal once one of its productions has as many marked symbols as it `waits_for`.
fn mark_bottom_up(
    grammar: &Grammar,
    uses: &Graph,
    waits_for: fn(&Production) -> usize,
) -> IndexVec<NonterminalId, bool> {
    let mut waiting: IndexVec<ProductionId, _> =
        grammar.productions().iter().map(waits_for).collect();
    let mut ready: Vec<_> = waiting.indices().filter(|&id| waiting[id] == 0).collect();
    let mut is_marked = grammar.per_nonterminal(false);
    while let Some(production) = ready.pop() {
        let lhs = grammar[production].lhs;
        if !std::mem::replace(&mut is_marked[lhs], true) {
            for user in uses.successors(lhs.index()).map(ProductionId::new) {
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    ready.push(user);
                }
            }
        }
    }
    is_marked
}

/// The nonterminals that the start symbols reach through the `passable` part of each right side.
pub(crate) fn reach<'g>(
    grammar: &'g Grammar,
    passable: impl Fn(&'g [Symbol]) -> &'g [Symbol],
) -> IndexVec<NonterminalId, bool> {
    let mut reached = grammar.per_nonterminal(false);
    let mut pending: Vec<_> = grammar.start_symbols().collect();
    while let Some(nonterminal) = pending.pop() {
        if !std::mem::replace(&mut reached[nonterminal], true) {
            for &production in grammar.alternatives(nonterminal) {
                let symbols = passable(&grammar[production].rhs);
                pending.extend(symbols.iter().filter_map(|symbol| symbol.nonterminal()));
            }
        }
    }
    reached
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{grammar, random_grammars, words_by_nonterminal};

    #[test]
    fn unproductive_rules_go_before_reachability_is_judged() {
        let grammar = grammar("S -> a | L B\nL -> b L\nB -> c\nI -> d");
        let usefulness = Usefulness::new(&grammar);
        let verdicts = grammar
            .nonterminals()
            .map(|it| (grammar.name(it), usefulness.is_productive(it), usefulness.is_useful(it)));
        assert_eq!(
            verdicts.collect::<Vec<_>>(),
            [("S", true, true), ("L", false, false), ("B", true, false), ("I", true, false)]
        );
    }

    #[test]
    fn nullable_means_deriving_the_empty_word() {
        for grammar in random_grammars(500) {
            let usefulness = Usefulness::new(&grammar);
            for (nonterminal, words) in words_by_nonterminal(&grammar, 0).iter_enumerated() {
                assert_eq!(usefulness.is_nullable(nonterminal), !words.is_empty(), "{grammar:?}");
            }
        }
    }
}
