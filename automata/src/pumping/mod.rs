//! The pumping lemmas as data: the split of an accepted word that a run or a tree gives, and the
//! splits that someone who claims the lemma for a language could choose.

mod repeats;
#[cfg(test)]
mod tests;

use std::hash::Hash;
use std::ops::Range;

use grammar_analysis::{Budget, GaveUp};
use rustc_hash::FxHashMap;

pub use self::repeats::{context_free_constant, repeated_nonterminal, repeated_state};

/// The parts of a word that are pumped: v in uvw, or v and x in uvwxy.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Split {
    pub first: Range<usize>,
    pub second: Option<Range<usize>>,
}

impl Split {
    /// Three parts or five, of which those at odd places are pumped.
    pub fn parts<'w, T>(&self, word: &'w [T]) -> Vec<&'w [T]> {
        let pumped = [&self.first].into_iter().chain(&self.second);
        let inner = pumped.flat_map(|it| [it.start, it.end]);
        let cuts: Vec<_> = [0].into_iter().chain(inner).chain([word.len()]).collect();
        cuts.windows(2).map(|cut| &word[cut[0]..cut[1]]).collect()
    }

    /// The word with each pumped part repeated `exponent` times.
    pub fn pump<T: Clone>(&self, word: &[T], exponent: usize) -> Vec<T> {
        let times = [1, exponent].into_iter().cycle();
        let parts = self.parts(word).into_iter().zip(times);
        let copies = parts.flat_map(|(part, times)| std::iter::repeat_n(part, times));
        copies.flatten().cloned().collect()
    }
}

/// For each position of a word, whether it counts. Ogden's lemma with all positions marked is the
/// pumping lemma for context-free languages.
#[derive(Clone, Debug)]
pub struct Marks {
    /// The number of marks before each place.
    before: Vec<usize>,
}

impl Marks {
    pub fn new(is_marked: impl IntoIterator<Item = bool>) -> Self {
        let mut before = vec![0];
        let mut count = 0;
        for is_marked in is_marked {
            count += usize::from(is_marked);
            before.push(count);
        }
        Marks { before }
    }

    pub fn all(length: usize) -> Self {
        Marks::new(std::iter::repeat_n(true, length))
    }

    /// The number of marked positions in `range`.
    pub fn within(&self, range: Range<usize>) -> usize {
        self.before[range.end] - self.before[range.start]
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Lemma<'a> {
    /// uvw, where uv has at most n letters and v has at least one.
    Regular,
    /// uvwxy, where vwx has at most n marks and vx has at least one.
    ContextFree(&'a Marks),
}

impl Lemma<'_> {
    /// Visits every split of a word of that length which the lemma allows for its constant.
    fn try_each_split(
        self,
        length: usize,
        constant: usize,
        budget: &mut Budget,
        mut visit: impl FnMut(Split, &mut Budget) -> Result<(), GaveUp>,
    ) -> Result<(), GaveUp> {
        let Lemma::ContextFree(marks) = self else {
            let last = length.min(constant);
            for start in 0..last {
                for end in start + 1..=last {
                    visit(Split { first: start..end, second: None }, budget)?;
                }
            }
            return Ok(());
        };
        for start in 0..length {
            for end in (start + 1..=length).take_while(|&end| marks.within(start..end) <= constant)
            {
                budget.spend(1)?;
                // w must leave a mark to v or x.
                let pumps =
                    |inner: &Range<usize>| marks.within(inner.clone()) < marks.within(start..end);
                for from in (start..=end).take_while(|&from| pumps(&(from..from))) {
                    for inner in (from..=end).map(|to| from..to).take_while(pumps) {
                        visit(Split { first: start..from, second: Some(inner.end..end) }, budget)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// A split, and what pumping it does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attempt {
    pub split: Split,
    /// The least exponent up to the bound that takes the word out of the language.
    pub escape: Option<usize>,
}

/// Every split that the lemma allows for `constant`. If the word is in the language and long
/// enough, and each of them has an escape, then the lemma fails for that constant.
pub fn attempts<T: Clone + Eq + Hash>(
    word: &[T],
    lemma: Lemma,
    constant: usize,
    greatest_exponent: usize,
    mut accepts: impl FnMut(&[T], &mut Budget) -> Result<bool, GaveUp>,
    budget: &mut Budget,
) -> Result<Vec<Attempt>, GaveUp> {
    let mut attempts = Vec::new();
    // Many splits pump to the same words.
    let mut verdicts = FxHashMap::default();
    lemma.try_each_split(word.len(), constant, budget, |split, budget| {
        let mut escape = None;
        for exponent in (0..=greatest_exponent).filter(|&it| it != 1) {
            let pumped = split.pump(word, exponent);
            budget.spend(1 + pumped.len())?;
            let stays =
                verdicts.get(&pumped).copied().map_or_else(|| accepts(&pumped, budget), Ok)?;
            verdicts.insert(pumped, stays);
            if !stays {
                escape = Some(exponent);
                break;
            }
        }
        attempts.push(Attempt { split, escape });
        Ok(())
    })?;
    Ok(attempts)
}
