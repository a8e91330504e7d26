//! Sets of terminals, and the least solution of inclusions among them.

use index_vec::{IndexVec, define_index_type};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::TerminalId;
use crate::graph::Graph;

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

impl TokenSet {
    pub fn contains(&self, token: TerminalId) -> bool {
        let (at, bit) = place(token);
        self.word(at) & bit != 0
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = TerminalId> {
        self.numbered().flat_map(|(at, word)| {
            // Each step clears the lowest bit that is set.
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| TerminalId::new(64 * at + rest.trailing_zeros() as usize))
        })
    }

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

    pub(crate) fn intersect_with(&mut self, other: &TokenSet) {
        for (at, word) in (self.skipped..).zip(&mut self.words) {
            *word &= other.word(at);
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
    fn widened(&mut self, first: usize, count: usize) -> &mut [u64] {
        if self.is_empty() {
            self.skipped = first;
        } else if first < self.skipped {
            self.words.splice(..0, std::iter::repeat_n(0, self.skipped - first));
            self.skipped = first;
        }
        let start = first - self.skipped;
        if self.words.len() < start + count {
            self.words.resize(start + count, 0);
        }
        &mut self.words[start..start + count]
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

define_index_type! { pub(crate) struct SetId = u32; }

/// Holds each distinct set once. Real grammars have few, so most unions become a copied id.
#[derive(Clone, Debug)]
pub(crate) struct SetPool {
    sets: IndexSet<TokenSet, FxBuildHasher>,
    /// By token, for the sets of one token that were asked for. The others are empty.
    singles: IndexVec<TerminalId, SetId>,
    unions: FxHashMap<[SetId; 2], SetId>,
    scratch: TokenSet,
}

impl SetPool {
    pub const EMPTY: SetId = SetId::from_raw_unchecked(0);

    pub fn new() -> Self {
        SetPool {
            sets: IndexSet::from_iter([TokenSet::default()]),
            singles: IndexVec::new(),
            unions: FxHashMap::default(),
            scratch: TokenSet::default(),
        }
    }

    pub fn intern(&mut self, set: &TokenSet) -> SetId {
        if let Some(known) = self.sets.get_index_of(set) {
            return SetId::new(known);
        }
        let (index, _) = self.sets.insert_full(set.clone());
        SetId::new(index)
    }

    pub fn single(&mut self, token: TerminalId) -> SetId {
        if self.singles.len() <= token.index() {
            self.singles.resize(token.index() + 1, Self::EMPTY);
        }
        if self.singles[token] == Self::EMPTY {
            self.singles[token] = self.build(|set, _| set.insert(token));
        }
        self.singles[token]
    }

    pub fn of_tokens(&mut self, mut tokens: impl Iterator<Item = TerminalId>) -> SetId {
        let Some(first) = tokens.next() else { return Self::EMPTY };
        let Some(second) = tokens.next() else { return self.single(first) };
        self.build(|set, _| [first, second].into_iter().chain(tokens).for_each(|it| set.insert(it)))
    }

    pub fn union(&mut self, a: SetId, b: SetId) -> SetId {
        let pair = [a.min(b), a.max(b)];
        if a == b || pair[0] == Self::EMPTY {
            return pair[1];
        }
        if let Some(&known) = self.unions.get(&pair) {
            return known;
        }
        let union = self.build(|set, pool| pair.iter().for_each(|&it| set.union_with(&pool[it])));
        self.unions.insert(pair, union);
        union
    }

    pub fn union_of(&mut self, parts: &[SetId]) -> SetId {
        match *parts {
            [] => Self::EMPTY,
            [only] => only,
            [a, b] => self.union(a, b),
            _ => self.build(|set, pool| parts.iter().for_each(|&it| set.union_with(&pool[it]))),
        }
    }

    /// Interns what `fill` makes of an empty set.
    fn build(&mut self, fill: impl FnOnce(&mut TokenSet, &Self)) -> SetId {
        let mut set = std::mem::take(&mut self.scratch);
        set.clear();
        fill(&mut set, self);
        let id = self.intern(&set);
        self.scratch = set;
        id
    }

    /// Grows each node's set until it includes those of its successors. This is the `Digraph`
    /// procedure of DeRemer and Pennello (1982): one union per edge, at most.
    pub fn propagate(&mut self, includes: &Graph, sets: &mut [SetId]) {
        let mut parts = Vec::new();
        let mut is_part = vec![false; self.sets.len() + sets.len()];
        includes.for_each_component(|members| {
            for &member in members {
                for node in includes.successors(member).chain([member]) {
                    let set = sets[node];
                    if set != Self::EMPTY && !std::mem::replace(&mut is_part[set.index()], true) {
                        parts.push(set);
                    }
                }
            }
            let result = self.union_of(&parts);
            for part in parts.drain(..) {
                is_part[part.index()] = false;
            }
            for &member in members {
                sets[member] = result;
            }
        });
    }
}

impl std::ops::Index<SetId> for SetPool {
    type Output = TokenSet;

    fn index(&self, id: SetId) -> &TokenSet {
        &self.sets[id.index()]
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
            match random.u8(..3) {
                0 => {
                    set.union_with(&other);
                    members = &members | &others;
                }
                1 => {
                    set = set.intersection(&other);
                    members = &members & &others;
                }
                _ => {
                    others.iter().for_each(|&it| set.remove(it));
                    members = &members - &others;
                }
            }
            assert!(set.iter().eq(members.iter().copied()) && set == built(&members));
        }
    }
}
