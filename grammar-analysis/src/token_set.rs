//! Sets of terminals.

use crate::TerminalId;

/// A bit set that stores only the machine words from its first member to its last. Otherwise a
/// grammar with many tokens and many rules would need memory for the product of the two.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TokenSet {
    /// How many words of zeros are left out before `words`. It is 0 in the empty set.
    skipped: usize,
    /// Neither the first nor the last is 0.
    words: Vec<u64>,
}

/// The number of the word that holds `token`, and the mask of its bit.
fn place(token: TerminalId) -> (usize, u64) {
    (token.index() / 64, 1 << (token.index() % 64))
}

/// The tokens of some words, each of which comes with its number.
fn members(words: impl Iterator<Item = (usize, u64)>) -> impl Iterator<Item = TerminalId> {
    words.flat_map(|(at, word)| {
        // Each step clears the lowest bit that is set.
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| TerminalId::new(64 * at + rest.trailing_zeros() as usize))
    })
}

impl TokenSet {
    pub fn contains(&self, token: TerminalId) -> bool {
        let (at, bit) = place(token);
        self.word(at) & bit != 0
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = TerminalId> {
        members(self.numbered())
    }

    /// The members that are in just one of `a` and `b`.
    pub(crate) fn in_just_one(
        &self,
        a: &TokenSet,
        b: &TokenSet,
    ) -> impl Iterator<Item = TerminalId> {
        members(self.numbered().map(|(at, word)| (at, word & (a.word(at) ^ b.word(at)))))
    }

    #[inline]
    pub fn insert(&mut self, token: TerminalId) {
        let (at, bit) = place(token);
        self.widened(at, 1)[0] |= bit;
    }

    pub(crate) fn remove(&mut self, token: TerminalId) {
        let (at, bit) = place(token);
        if self.contains(token) {
            self.words[at - self.skipped] &= !bit;
            self.trim();
        }
    }

    pub(crate) fn clear(&mut self) {
        self.skipped = 0;
        self.words.clear();
    }

    pub(crate) fn union_with(&mut self, other: &TokenSet) {
        if !other.is_empty() {
            let own = self.widened(other.skipped, other.words.len());
            for (own, other) in own.iter_mut().zip(&other.words) {
                *own |= other;
            }
        }
    }

    /// Makes room for all of `others` at once, which is quicker than one union after another.
    pub(crate) fn union_with_all<'a>(
        &mut self,
        others: impl Iterator<Item = &'a TokenSet> + Clone,
    ) {
        let others = others.filter(|other| !other.is_empty());
        let Some(first) = others.clone().map(|other| other.skipped).min() else { return };
        let end =
            others.clone().fold(first, |end, other| end.max(other.skipped + other.words.len()));
        let words = self.widened(first, end - first);
        for other in others {
            words[other.skipped - first..]
                .iter_mut()
                .zip(&other.words)
                .for_each(|(own, other)| *own |= other);
        }
    }

    pub(crate) fn intersect_with(&mut self, other: &TokenSet) {
        for (at, word) in (self.skipped..).zip(&mut self.words) {
            *word &= other.word(at);
        }
        self.trim();
    }

    pub(crate) fn subtract(&mut self, other: &TokenSet) {
        for (at, word) in (self.skipped..).zip(&mut self.words) {
            *word &= !other.word(at);
        }
        self.trim();
    }

    pub(crate) fn is_subset(&self, other: &TokenSet) -> bool {
        self.numbered().all(|(at, word)| word & !other.word(at) == 0)
    }

    pub(crate) fn intersects(&self, other: &TokenSet) -> bool {
        self.numbered().any(|(at, word)| word & other.word(at) != 0)
    }

    pub(crate) fn intersection(&self, other: &TokenSet) -> TokenSet {
        let mut common = self.clone();
        common.intersect_with(other);
        common
    }

    fn word(&self, at: usize) -> u64 {
        self.words.get(at.wrapping_sub(self.skipped)).copied().unwrap_or(0)
    }

    /// The stored words, each with its number.
    fn numbered(&self) -> impl Iterator<Item = (usize, u64)> {
        (self.skipped..).zip(self.words.iter().copied())
    }

    /// The `count` words from `first` on, which the caller must not leave 0 at either end.
    #[inline]
    fn widened(&mut self, first: usize, count: usize) -> &mut [u64] {
        if first < self.skipped || first + count > self.skipped + self.words.len() {
            self.widen(first, count);
        }
        &mut self.words[first - self.skipped..][..count]
    }

    #[inline(never)]
    fn widen(&mut self, first: usize, count: usize) {
        if self.is_empty() {
            self.skipped = first;
        } else if first < self.skipped {
            let length = self.words.len();
            let added = self.skipped - first;
            self.words.resize(length + added, 0);
            self.words.copy_within(..length, added);
            self.words[..added].fill(0);
            self.skipped = first;
        }
        let start = first - self.skipped;
        if self.words.len() < start + count {
            self.words.resize(start + count, 0);
        }
    }

    /// Drops the words of zeros at both ends, so that equal sets compare equal.
    fn trim(&mut self) {
        let Some(last) = self.words.iter().rposition(|&it| it != 0) else { return self.clear() };
        self.words.truncate(last + 1);
        let zeros = self.words.iter().take_while(|&&it| it == 0).count();
        self.words.drain(..zeros);
        self.skipped += zeros;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn it_behaves_as_a_set_and_equal_sets_compare_equal() {
        let random = &mut fastrand::Rng::with_seed(1);
        let built = |members: &BTreeSet<TerminalId>| {
            let mut set = TokenSet::default();
            members.iter().rev().for_each(|&it| set.insert(it));
            set
        };
        let mut set = TokenSet::default();
        let mut members = BTreeSet::new();
        for _ in 0..20_000 {
            let some =
                (0..random.usize(..6)).map(|_| 64 * random.usize(..5) + 63 * random.usize(..2));
            let others: BTreeSet<_> = some.map(TerminalId::new).collect();
            let other = built(&others);
            assert_eq!(set.is_subset(&other), members.is_subset(&others));
            assert_eq!(set.intersects(&other), !members.is_disjoint(&others));
            match random.u8(..4) {
                0 => {
                    set.union_with(&other);
                    members = &members | &others;
                }
                1 => {
                    set = set.intersection(&other);
                    members = &members & &others;
                }
                2 => {
                    others.iter().for_each(|&it| set.remove(it));
                    members = &members - &others;
                }
                _ => {
                    set.subtract(&other);
                    members = &members - &others;
                }
            }
            assert!(set.iter().eq(members.iter().copied()) && set == built(&members));
        }
    }
}
