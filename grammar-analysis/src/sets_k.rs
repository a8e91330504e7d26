//! FIRSTk and FOLLOWk as sets of words, by iteration to the least fixpoint. A set can hold
//! exponentially many words in k.
//!
//! `A ⊕k B` is the set of all concatenations of a word of A and one of B, cut off after k tokens.

use std::collections::BTreeSet;

use index_vec::IndexVec;

use crate::{Budget, GaveUp, Grammar, NonterminalId, Symbol, TerminalId};

pub type Word = Vec<TerminalId>;
pub type Words = BTreeSet<Word>;

/// The set of every nonterminal after one round of the iteration.
type Round = IndexVec<NonterminalId, Words>;

/// A member of FOLLOWk that is shorter than k ends the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetsK {
    k: usize,
    pub first: IndexVec<NonterminalId, Words>,
    pub follow: IndexVec<NonterminalId, Words>,
}

impl SetsK {
    pub fn new(grammar: &Grammar, k: usize, budget: &mut Budget) -> Result<Self, GaveUp> {
        let uses = grammar.uses();
        let mut first = grammar.per_nonterminal(Words::new());
        let mut pending: BTreeSet<_> = grammar.productions().indices().collect();
        while let Some(id) = pending.pop_last() {
            let mut words = only_empty_word();
            for &symbol in grammar[id].rhs.iter().rev() {
                words = prepend(symbol, &words, &first, k, budget)?;
            }
            if grow(&mut first[grammar[id].lhs], &words) {
                pending.extend(&uses[grammar[id].lhs]);
            }
        }

        let mut follow = grammar.per_nonterminal(Words::new());
        for start in grammar.start_symbols() {
            follow[start].insert(Word::new());
            pending.extend(grammar.alternatives(start));
        }
        while let Some(id) = pending.pop_first() {
            let mut words = follow[grammar[id].lhs].clone();
            budget.spend(words.len())?;
            for &symbol in grammar[id].rhs.iter().rev() {
                if let Symbol::Nonterminal(nonterminal) = symbol
                    && grow(&mut follow[nonterminal], &words)
                {
                    pending.extend(grammar.alternatives(nonterminal));
                }
                words = prepend(symbol, &words, &first, k, budget)?;
            }
        }
        Ok(SetsK { k, first, follow })
    }

    /// FIRSTk(`symbols`) ⊕k `tails`.
    pub fn first_before(
        &self,
        symbols: &[Symbol],
        tails: Words,
        budget: &mut Budget,
    ) -> Result<Words, GaveUp> {
        symbols
            .iter()
            .rev()
            .try_fold(tails, |tails, &symbol| prepend(symbol, &tails, &self.first, self.k, budget))
    }

    /// The rounds of FIRSTk and then those of FOLLOWk, as they are computed by hand: each round
    /// uses only the result of the one before.
    pub fn rounds(
        grammar: &Grammar,
        k: usize,
        budget: &mut Budget,
    ) -> Result<[Vec<Round>; 2], GaveUp> {
        let empty = grammar.per_nonterminal(Words::new());
        let mut sets = SetsK { k, first: empty.clone(), follow: empty };
        let first_rounds = sets.first_rounds(grammar, budget)?;
        let follow_rounds = sets.follow_rounds(grammar, budget)?;
        Ok([first_rounds, follow_rounds])
    }

    fn first_rounds(
        &mut self,
        grammar: &Grammar,
        budget: &mut Budget,
    ) -> Result<Vec<Round>, GaveUp> {
        let mut rounds = Vec::new();
        loop {
            let mut next = self.first.clone();
            for production in grammar.productions() {
                let words = self.first_before(&production.rhs, only_empty_word(), budget)?;
                grow(&mut next[production.lhs], &words);
            }
            budget.spend(size(&next))?;
            if next == self.first {
                return Ok(rounds);
            }
            self.first = next;
            rounds.push(self.first.clone());
        }
    }

    fn follow_rounds(
        &mut self,
        grammar: &Grammar,
        budget: &mut Budget,
    ) -> Result<Vec<Round>, GaveUp> {
        for start in grammar.start_symbols() {
            self.follow[start].insert(Word::new());
        }
        let mut rounds = Vec::new();
        while rounds.last() != Some(&self.follow) {
            let before = rounds.push_mut(self.follow.clone());
            budget.spend(size(before))?;
            for production in grammar.productions() {
                let mut words = before[production.lhs].clone();
                for &symbol in production.rhs.iter().rev() {
                    if let Symbol::Nonterminal(nonterminal) = symbol {
                        grow(&mut self.follow[nonterminal], &words);
                    }
                    words = prepend(symbol, &words, &self.first, self.k, budget)?;
                }
            }
        }
        Ok(rounds)
    }
}

fn size(round: &Round) -> usize {
    round.len() + round.iter().map(Words::len).sum::<usize>()
}

/// {ε}. As a set of lookaheads, it stands for the end of input.
pub(crate) fn only_empty_word() -> Words {
    Words::from([Word::new()])
}

/// Adds `words` to `set`, and returns whether any of them was new.
pub(crate) fn grow(set: &mut Words, words: &Words) -> bool {
    let missing: Vec<_> = words.difference(set).cloned().collect();
    let grew = !missing.is_empty();
    set.extend(missing);
    grew
}

/// FIRSTk(symbol) ⊕k tails.
pub(crate) fn prepend(
    symbol: Symbol,
    tails: &Words,
    first: &IndexVec<NonterminalId, Words>,
    k: usize,
    budget: &mut Budget,
) -> Result<Words, GaveUp> {
    let heads = match symbol {
        Symbol::Terminal(terminal) => &Words::from([vec![terminal]]),
        Symbol::Nonterminal(nonterminal) => &first[nonterminal],
    };
    let mut words = Words::new();
    for head in heads {
        // A head of k tokens gives the same word with every tail, so one tail is enough.
        for tail in tails.iter().take(if head.len() >= k { 1 } else { usize::MAX }) {
            let word: Word = head.iter().chain(tail).take(k).copied().collect();
            budget.spend(1 + word.len())?;
            words.insert(word);
        }
    }
    Ok(words)
}
