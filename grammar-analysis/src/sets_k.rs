//! FIRSTk and FOLLOWk as sets of words, by iteration to the least fixpoint.

use std::collections::BTreeSet;

use index_vec::IndexVec;

use crate::{Budget, GaveUp, Grammar, NonterminalId, Symbol, TerminalId};

pub type Word = Vec<TerminalId>;
pub type Words = BTreeSet<Word>;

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
            let mut words = Words::from([Word::new()]);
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

    /// The fixpoint as a course computes it: each round uses only the one before. FIRSTk grows
    /// first, and then FOLLOWk.
    pub fn rounds(
        grammar: &Grammar,
        k: usize,
        budget: &mut Budget,
    ) -> Result<[Vec<IndexVec<NonterminalId, Words>>; 2], GaveUp> {
        let empty = grammar.per_nonterminal(Words::new());
        let mut sets = SetsK { k, first: empty.clone(), follow: empty };
        let mut rounds = [Vec::new(), Vec::new()];
        loop {
            let mut next = sets.first.clone();
            for production in grammar.productions() {
                grow(
                    &mut next[production.lhs],
                    &sets.first_before(&production.rhs, Words::from([Word::new()]), budget)?,
                );
            }
            budget.spend(next.len() + next.iter().map(Words::len).sum::<usize>())?;
            if std::mem::replace(&mut sets.first, next) == sets.first {
                break;
            }
            rounds[0].push(sets.first.clone());
        }
        grammar.start_symbols().for_each(|start| _ = sets.follow[start].insert(Word::new()));
        while rounds[1].last() != Some(&sets.follow) {
            let before = rounds[1].push_mut(sets.follow.clone());
            budget.spend(before.len() + before.iter().map(Words::len).sum::<usize>())?;
            for production in grammar.productions() {
                let mut words = before[production.lhs].clone();
                for &symbol in production.rhs.iter().rev() {
                    symbol
                        .nonterminal()
                        .into_iter()
                        .for_each(|it| _ = grow(&mut sets.follow[it], &words));
                    words = prepend(symbol, &words, &sets.first, k, budget)?;
                }
            }
        }
        Ok(rounds)
    }
}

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
        // A head of full length hides every tail, but still needs one to exist.
        for tail in tails.iter().take(if head.len() >= k { 1 } else { usize::MAX }) {
            let word: Word = head.iter().chain(tail).take(k).copied().collect();
            budget.spend(1 + word.len())?;
            words.insert(word);
        }
    }
    Ok(words)
}
