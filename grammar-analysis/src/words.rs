//! The words of a language: in order, at random, and whether they ever end.

use std::collections::BTreeSet;

use index_vec::IndexVec;

use crate::graph::Edges;
use crate::{
    Budget, GaveUp, Grammar, NonterminalId, ProductionId, Sets, ShortestWords, Symbol, TerminalId,
    Usefulness, Word,
};

/// Tokens are replaced by their rank among the names, so that words sort alphabetically.
type Ranked = BTreeSet<Vec<u32>>;

/// Lists the words of the first start symbol, one length after another.
pub struct Enumerator<'a> {
    grammar: &'a Grammar,
    useful: Vec<ProductionId>,
    uses: IndexVec<NonterminalId, Vec<ProductionId>>,
    by_rank: Vec<TerminalId>,
    ranks: IndexVec<TerminalId, u32>,
    /// Only this many words of each length are kept anywhere, which is enough for the first ones.
    most: usize,
    /// By length, for each nonterminal and for each prefix of each production.
    words: IndexVec<NonterminalId, Vec<Ranked>>,
    prefixes: IndexVec<ProductionId, Vec<Vec<Ranked>>>,
    length: usize,
    longest_seen: usize,
}

impl<'a> Enumerator<'a> {
    pub fn new(grammar: &'a Grammar, usefulness: &Usefulness, most: usize) -> Self {
        let mut by_rank: Vec<_> = grammar.terminals.indices().collect();
        by_rank.sort_by_key(|&it| grammar.name(it).trim_matches('\''));
        let mut ranks: IndexVec<TerminalId, _> = by_rank.iter().map(|_| 0).collect();
        by_rank.iter().zip(0..).for_each(|(&token, rank)| ranks[token] = rank);
        Enumerator {
            useful: grammar
                .productions()
                .indices()
                .filter(|&it| usefulness.is_useful_production(&grammar[it]))
                .collect(),
            uses: grammar.reduced_uses(usefulness),
            words: grammar.per_nonterminal(Vec::new()),
            prefixes: grammar
                .productions()
                .iter()
                .map(|it| vec![Vec::new(); it.rhs.len() + 1])
                .collect(),
            grammar,
            by_rank,
            ranks,
            most,
            length: 0,
            longest_seen: 0,
        }
    }

    /// The length of the words that come next.
    pub fn length(&self) -> usize {
        self.length
    }

    /// `None` once the language has no longer words.
    pub fn next_length(&mut self, budget: &mut Budget) -> Result<Option<Vec<Word>>, GaveUp> {
        // Each word joins two shorter ones, so none can come after a gap this wide.
        if self.length > 2 * self.longest_seen + 1 {
            return Ok(None);
        }
        self.words.iter_mut().for_each(|it| it.push(Ranked::new()));
        for prefixes in self.prefixes.iter_mut() {
            prefixes.iter_mut().for_each(|it| it.push(Ranked::new()));
            prefixes[0][0].insert(Vec::new());
        }
        let mut pending: BTreeSet<_> = self.useful.iter().copied().collect();
        while let Some(production) = pending.pop_last() {
            if self.extend(production, budget)? {
                pending.extend(&self.uses[self.grammar[production].lhs]);
            }
        }
        self.length += 1;
        let words = self
            .grammar
            .start_symbols()
            .take(1)
            .flat_map(|start| &self.words[start][self.length - 1]);
        Ok(Some(
            words
                .map(|word| word.iter().map(|&rank| self.by_rank[rank as usize]).collect())
                .collect(),
        ))
    }

    /// Returns whether the production's rule gained a word of the current length.
    fn extend(&mut self, production: ProductionId, budget: &mut Budget) -> Result<bool, GaveUp> {
        let length = self.length;
        let it = &self.grammar[production];
        for (at, &symbol) in it.rhs.iter().enumerate() {
            let mut joined = Ranked::new();
            let token = symbol.terminal().map(|it| Ranked::from([vec![self.ranks[it]]]));
            budget.spend(1 + length / 4)?;
            for (cut, heads) in self.prefixes[production][at].iter().enumerate() {
                let tails = symbol
                    .nonterminal()
                    .map(|it| &self.words[it][length - cut])
                    .or(token.as_ref().filter(|_| cut + 1 == length));
                let pairs = tails.into_iter().filter(|it| !it.is_empty()).flat_map(|tails| {
                    heads.iter().flat_map(move |head| tails.iter().map(move |tail| (head, tail)))
                });
                for (head, tail) in pairs.take(self.most) {
                    budget.spend(2 + length / 4)?;
                    joined.insert([&head[..], tail].concat());
                }
            }
            self.longest_seen = if joined.is_empty() { self.longest_seen } else { length };
            self.prefixes[production][at + 1][length] =
                joined.into_iter().take(self.most).collect();
        }
        let known = &mut self.words[it.lhs][length];
        let merged: Ranked = known
            .union(&self.prefixes[production][it.rhs.len()][length])
            .take(self.most)
            .cloned()
            .collect();
        budget.spend(merged.len())?;
        Ok(std::mem::replace(known, merged) != *known)
    }
}

/// A nonterminal that derives itself with tokens around it. There is one exactly if the language
/// is infinite.
pub fn pumping_rule(
    grammar: &Grammar,
    usefulness: &Usefulness,
    sets: &Sets,
) -> Option<NonterminalId> {
    let useful = || grammar.productions().iter().filter(|it| usefulness.is_useful_production(it));
    let mut edges = Edges::default();
    useful()
        .for_each(|it| it.nonterminals().for_each(|used| edges.add(it.lhs.index(), used.index())));
    let knots = edges.into_graph(grammar.nonterminals().len()).component_numbers();
    let has_tokens =
        |symbol: &Symbol| symbol.nonterminal().is_none_or(|it| !sets.first(it).is_empty());
    let pumps = |it: &&crate::Production| {
        let solid = it.rhs.iter().filter(|it| has_tokens(it)).count();
        it.nonterminals().any(|used| {
            knots[used.index()] == knots[it.lhs.index()]
                && solid > usize::from(has_tokens(&used.into()))
        })
    };
    useful().find(pumps).map(|it| it.lhs)
}

/// A word of at most `longest` tokens, by alternatives that `pick` chooses below a bound.
pub fn random_word(
    grammar: &Grammar,
    shortest: &ShortestWords,
    longest: u64,
    mut pick: impl FnMut(usize) -> usize,
) -> Option<Word> {
    let mut pending = vec![grammar.entries[0].symbol];
    let mut word = Word::new();
    let mut spare = longest.checked_sub(shortest.length(&pending)?)?;
    // Empty and unit alternatives cost no tokens, so choices are rationed too.
    let mut choices = longest.saturating_mul(50).saturating_add(100);
    while let Some(symbol) = pending.pop() {
        let Some(rule) = symbol.nonterminal().filter(|_| choices > 0) else {
            word.extend(shortest.word(grammar, &[symbol]));
            continue;
        };
        let least = shortest.length(&[symbol])?;
        let extra = |&it: &ProductionId| {
            Some((it, shortest.length(&grammar[it].rhs)? - least)).filter(|it| it.1 <= spare)
        };
        let options: Vec<_> = grammar.alternatives(rule).iter().filter_map(extra).collect();
        let (production, extra) = options[pick(options.len())];
        spare -= extra;
        choices -= 1;
        pending.extend(grammar[production].rhs.iter().rev());
    }
    Some(word)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Analysed, random_grammars, words_by_nonterminal};

    #[test]
    fn words_come_in_order_and_end_exactly_if_none_pumps() {
        for it in random_grammars(600).map(Analysed::new) {
            let grammar = &it.grammar;
            let mut expected = Vec::from_iter(words_by_nonterminal(grammar, 5)[0].clone());
            expected.sort_by_key(|word| {
                (word.len(), word.iter().map(|&it| grammar.name(it)).collect::<Vec<_>>())
            });
            for most in [3, usize::MAX] {
                let mut enumerator = Enumerator::new(grammar, &it.usefulness, most);
                let lengths = (0..=5)
                    .map_while(|_| enumerator.next_length(&mut Budget::steps(usize::MAX)).unwrap());
                assert!(
                    lengths.flatten().take(most).eq(expected.iter().take(most).cloned()),
                    "{grammar:?}"
                );
            }
            let mut enumerator = Enumerator::new(grammar, &it.usefulness, 1);
            let ends = (0..170)
                .any(|_| enumerator.next_length(&mut Budget::steps(usize::MAX)).unwrap().is_none());
            assert_eq!(
                ends,
                pumping_rule(grammar, &it.usefulness, &it.sets).is_none(),
                "{grammar:?}"
            );
            let mut random = fastrand::Rng::with_seed(1);
            let word = random_word(grammar, &it.shortest, 5, |bound| random.usize(..bound));
            assert!(
                word.map_or(expected.is_empty(), |word| expected.contains(&word)),
                "{grammar:?}"
            );
        }
    }
}
