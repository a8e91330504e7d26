//! FIRSTk and FOLLOWk as sets of words, by iteration to the least fixpoint.

use std::collections::BTreeSet;

use index_vec::IndexVec;

use crate::{Budget, GaveUp, Grammar, NonterminalId, Symbol, TerminalId};

pub type Word = Vec<TerminalId>;
type Words = BTreeSet<Word>;

/// A member of FOLLOWk that is shorter than k ends the input.
#[derive(Debug)]
pub struct SetsK {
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
        Ok(SetsK { first, follow })
    }
}

fn grow(set: &mut Words, words: &Words) -> bool {
    let missing: Vec<_> = words.difference(set).cloned().collect();
    let grew = !missing.is_empty();
    set.extend(missing);
    grew
}

/// FIRSTk(symbol) ⊕k tails.
fn prepend(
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
