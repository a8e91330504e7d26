//! The words of a language: listing them, drawing one at random, and testing for finiteness.

use std::collections::BTreeSet;

use index_vec::IndexVec;

use crate::graph::Edges;
use crate::{
    Budget, GaveUp, Grammar, NonterminalId, Production, ProductionId, Sets, ShortestWords, Symbol,
    TerminalId, Usefulness, Word,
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
    /// The words of each nonterminal, by length.
    words: IndexVec<NonterminalId, Vec<Ranked>>,
    /// The words of the first n symbols of each production, by n and then by length.
    prefixes: IndexVec<ProductionId, Vec<Vec<Ranked>>>,
    length: usize,
    longest_seen: usize,
}

impl<'a> Enumerator<'a> {
    pub fn new(grammar: &'a Grammar, usefulness: &Usefulness, most: usize) -> Self {
        let mut by_rank: Vec<_> = grammar.terminals.indices().collect();
        by_rank.sort_by_key(|&it| grammar.name(it).trim_matches('\''));
        let mut ranks: IndexVec<TerminalId, _> = by_rank.iter().map(|_| 0).collect();
        for (&token, rank) in by_rank.iter().zip(0..) {
            ranks[token] = rank;
        }
        let is_useful = |&id: &ProductionId| usefulness.is_useful_production(&grammar[id]);
        let mut uses = grammar.uses();
        for users in &mut uses {
            users.retain(is_useful);
        }
        let no_prefixes = |production: &Production| vec![Vec::new(); production.rhs.len() + 1];
        Enumerator {
            useful: grammar.productions().indices().filter(is_useful).collect(),
            uses,
            words: grammar.per_nonterminal(Vec::new()),
            prefixes: grammar.productions().iter().map(no_prefixes).collect(),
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
        for by_length in &mut self.words {
            by_length.push(Ranked::new());
        }
        for prefixes in self.prefixes.iter_mut() {
            for by_length in prefixes.iter_mut() {
                by_length.push(Ranked::new());
            }
            prefixes[0][0].insert(Vec::new());
        }
        let mut pending: BTreeSet<_> = self.useful.iter().copied().collect();
        while let Some(production) = pending.pop_last() {
            if self.extend(production, budget)? {
                pending.extend(&self.uses[self.grammar[production].lhs]);
            }
        }
        self.length += 1;
        let Some(start) = self.grammar.start_symbols().next() else { return Ok(Some(Vec::new())) };
        let tokens =
            |word: &Vec<u32>| word.iter().map(|&rank| self.by_rank[rank as usize]).collect();
        Ok(Some(self.words[start][self.length - 1].iter().map(tokens).collect()))
    }

    /// Returns whether the production's rule gained a word of the current length.
    fn extend(&mut self, production: ProductionId, budget: &mut Budget) -> Result<bool, GaveUp> {
        let length = self.length;
        let Production { lhs, rhs, .. } = &self.grammar[production];
        for (at, &symbol) in rhs.iter().enumerate() {
            let mut joined = Ranked::new();
            let token = symbol.terminal().map(|it| Ranked::from([vec![self.ranks[it]]]));
            budget.spend(1 + length / 4)?;
            for (cut, heads) in self.prefixes[production][at].iter().enumerate() {
                let tails = match symbol {
                    Symbol::Nonterminal(inner) => Some(&self.words[inner][length - cut]),
                    Symbol::Terminal(_) => token.as_ref().filter(|_| cut + 1 == length),
                };
                let Some(tails) = tails.filter(|tails| !tails.is_empty()) else { continue };
                let pairs =
                    heads.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail)));
                for (head, tail) in pairs.take(self.most) {
                    budget.spend(2 + length / 4)?;
                    joined.insert([&head[..], tail].concat());
                }
            }
            if !joined.is_empty() {
                self.longest_seen = length;
            }
            self.prefixes[production][at + 1][length] =
                joined.into_iter().take(self.most).collect();
        }
        let known = &mut self.words[*lhs][length];
        let derived = &self.prefixes[production][rhs.len()][length];
        let merged: Ranked = known.union(derived).take(self.most).cloned().collect();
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
    for production in useful() {
        for used in production.nonterminals() {
            edges.add(production.lhs.index(), used.index());
        }
    }
    let components = edges.into_graph(grammar.nonterminals().len()).component_numbers();
    let has_tokens =
        |symbol: &Symbol| symbol.nonterminal().is_none_or(|it| !sets.first(it).is_empty());
    let pumps = |production: &&Production| {
        let with_tokens = production.rhs.iter().filter(|symbol| has_tokens(symbol)).count();
        production.nonterminals().any(|used| {
            let leads_back = components[used.index()] == components[production.lhs.index()];
            let others_have_tokens = with_tokens > usize::from(has_tokens(&used.into()));
            leads_back && others_have_tokens
        })
    };
    useful().find(pumps).map(|it| it.lhs)
}

/// A word of at most `longest` tokens. `pick(n)` chooses among n alternatives with a number below
/// n.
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
        let affordable = |&production: &ProductionId| {
            let extra = shortest.length(&grammar[production].rhs)? - least;
            (extra <= spare).then_some((production, extra))
        };
        let options: Vec<_> = grammar.alternatives(rule).iter().filter_map(affordable).collect();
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
