//! FIRST and FOLLOW for one token of lookahead.
//!
//! Each is a system of inclusions between sets, which [`SetPool::propagate`] solves in one pass. So
//! the number of unions is linear in the size of the grammar.

use index_vec::IndexVec;

use crate::graph::Edges;
use crate::set_pool::{SetId, SetPool};
use crate::usefulness::reach;
use crate::{END, Grammar, NonterminalId, Production, Symbol, TerminalId, TokenSet, Usefulness};

/// FIRST holds the tokens that begin a *word*, so it is empty for an unproductive symbol.
/// It leaves ε to [`Usefulness::is_nullable`]. FOLLOW holds [`END`] for the end of input.
#[derive(Debug)]
pub struct Sets {
    pool: SetPool,
    first: Vec<SetId>,
    follow: Vec<SetId>,
}

impl Sets {
    pub fn new(grammar: &Grammar, usefulness: &Usefulness) -> Self {
        let mut pool = SetPool::new();
        let first = beginnings(grammar, &mut pool, |rhs| {
            if usefulness.all_productive(rhs) { usefulness.left_corners(rhs) } else { &[] }
        });
        let mut sets = Sets { pool, first, follow: Vec::new() };
        sets.follow = sets.solve_follow(grammar, usefulness);
        sets
    }

    fn solve_follow(&mut self, grammar: &Grammar, usefulness: &Usefulness) -> Vec<SetId> {
        // FIRST(β) ⊕ FOLLOW(B) is empty when either is, so only these occurrences contribute.
        let is_followed = reach(grammar, |rhs| with_productive_tails(rhs, usefulness));
        let mut direct: IndexVec<NonterminalId, _> = grammar.per_nonterminal(TokenSet::default());
        for start in grammar.start_symbols() {
            direct[start].insert(END);
        }
        let mut includes = Edges::default();
        let mut after = TokenSet::default();
        for production in grammar.productions().iter().filter(|it| is_followed[it.lhs]) {
            after.clear();
            let mut is_last = true;
            for &symbol in with_productive_tails(&production.rhs, usefulness).iter().rev() {
                if let Symbol::Nonterminal(nonterminal) = symbol {
                    direct[nonterminal].union_with(&after);
                    if is_last {
                        includes.add(nonterminal.index(), production.lhs.index());
                    }
                }
                if !usefulness.is_nullable(symbol) {
                    after.clear();
                    is_last = false;
                }
                self.add_first(symbol, &mut after);
            }
        }
        let mut follow: Vec<_> = direct.iter().map(|set| self.pool.intern(set)).collect();
        self.pool.propagate(&includes.into_graph(follow.len()), &mut follow);
        follow
    }

    pub fn first(&self, nonterminal: NonterminalId) -> &TokenSet {
        &self.pool[self.first[nonterminal.index()]]
    }

    pub fn follow(&self, nonterminal: NonterminalId) -> &TokenSet {
        &self.pool[self.follow[nonterminal.index()]]
    }

    pub fn first_of(&self, symbols: &[Symbol], usefulness: &Usefulness) -> TokenSet {
        let mut first = TokenSet::default();
        if usefulness.all_productive(symbols) {
            for &symbol in usefulness.left_corners(symbols) {
                self.add_first(symbol, &mut first);
            }
        }
        first
    }

    /// The tokens on which an LL(1) parser chooses `production`: FIRST(rhs) ⊕ FOLLOW(lhs).
    pub fn predict(&self, production: &Production, usefulness: &Usefulness) -> TokenSet {
        let follow = self.follow(production.lhs);
        if follow.is_empty() {
            return follow.clone();
        }
        let mut predict = self.first_of(&production.rhs, usefulness);
        if usefulness.all_nullable(&production.rhs) {
            predict.union_with(follow);
        }
        predict
    }

    pub(crate) fn can_begin(&self, symbol: Symbol, token: TerminalId) -> bool {
        match symbol {
            Symbol::Terminal(terminal) => terminal == token,
            Symbol::Nonterminal(nonterminal) => self.first(nonterminal).contains(token),
        }
    }

    pub(crate) fn add_first(&self, symbol: Symbol, set: &mut TokenSet) {
        match symbol {
            Symbol::Terminal(terminal) => set.insert(terminal),
            Symbol::Nonterminal(nonterminal) => set.union_with(self.first(nonterminal)),
        }
    }
}

/// The longest end of `rhs` in which every symbol but the first is productive.
fn with_productive_tails<'s>(rhs: &'s [Symbol], usefulness: &Usefulness) -> &'s [Symbol] {
    &rhs[rhs.iter().rposition(|&symbol| !usefulness.is_productive(symbol)).unwrap_or(0)..]
}

/// For each nonterminal, the tokens that it reaches through the `corners` of right sides.
pub(crate) fn beginnings<'g>(
    grammar: &'g Grammar,
    pool: &mut SetPool,
    corners: impl Fn(&'g [Symbol]) -> &'g [Symbol],
) -> Vec<SetId> {
    let mut includes = Edges::default();
    let mut direct = TokenSet::default();
    let mut sets = Vec::new();
    for nonterminal in grammar.nonterminals() {
        direct.clear();
        for &production in grammar.alternatives(nonterminal) {
            for &symbol in corners(&grammar[production].rhs) {
                match symbol {
                    Symbol::Terminal(terminal) => direct.insert(terminal),
                    Symbol::Nonterminal(inner) => includes.add(nonterminal.index(), inner.index()),
                }
            }
        }
        sets.push(pool.intern(&direct));
    }
    pool.propagate(&includes.into_graph(sets.len()), &mut sets);
    sets
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::testing::random_grammars;
    use crate::{Budget, SetsK};

    /// `SetsK` reads the definition word for word, and is itself checked against known answers.
    #[test]
    fn agrees_with_the_definition() {
        for grammar in random_grammars(1000) {
            let usefulness = Usefulness::new(&grammar);
            let sets = Sets::new(&grammar, &usefulness);
            let expected = SetsK::new(&grammar, 1, &mut Budget::steps(usize::MAX)).unwrap();
            let words = |set: &TokenSet| -> BTreeSet<_> {
                set.iter().map(|token| if token == END { vec![] } else { vec![token] }).collect()
            };
            for it in grammar.nonterminals() {
                let mut first = words(sets.first(it));
                first.extend(usefulness.is_nullable(it).then(Vec::new));
                assert_eq!(first, expected.first[it], "{grammar:?}");
                assert_eq!(words(sets.follow(it)), expected.follow[it], "{grammar:?}");
            }
        }
    }
}
