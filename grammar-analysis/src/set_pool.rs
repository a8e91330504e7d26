//! Interned sets of tokens, and the least solution of inclusions among them.

use index_vec::{IndexVec, define_index_type};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::graph::Graph;
use crate::{TerminalId, TokenSet};

define_index_type! { pub(crate) struct SetId = u32; }

/// Holds each distinct set once. Real grammars have few, so most unions become a copied id.
#[derive(Debug)]
pub(crate) struct SetPool {
    sets: IndexSet<TokenSet, FxBuildHasher>,
    /// By token, for the sets of one token that were asked for. The others are empty.
    singles: IndexVec<TerminalId, SetId>,
    unions: FxHashMap<[SetId; 2], SetId>,
    differences: FxHashMap<[SetId; 2], SetId>,
    scratch: TokenSet,
}

impl SetPool {
    pub const EMPTY: SetId = SetId::from_raw_unchecked(0);

    pub fn new() -> Self {
        SetPool {
            sets: IndexSet::from_iter([TokenSet::default()]),
            singles: IndexVec::new(),
            unions: FxHashMap::default(),
            differences: FxHashMap::default(),
            scratch: TokenSet::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.sets.len()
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

    #[inline]
    pub fn union(&mut self, a: SetId, b: SetId) -> SetId {
        let pair = [a.min(b), a.max(b)];
        if a == b || pair[0] == Self::EMPTY {
            return pair[1];
        }
        self.union_of_two(pair)
    }

    fn union_of_two(&mut self, pair: [SetId; 2]) -> SetId {
        if let Some(&known) = self.unions.get(&pair) {
            return known;
        }
        let union = self.build(|set, pool| set.union_with_all(pair.iter().map(|&it| &pool[it])));
        self.unions.insert(pair, union);
        union
    }

    /// The members of `a` that `b` lacks.
    pub fn difference(&mut self, a: SetId, b: SetId) -> SetId {
        if a == Self::EMPTY || b == Self::EMPTY {
            return a;
        }
        if let Some(&known) = self.differences.get(&[a, b]) {
            return known;
        }
        let difference = self.build(|set, pool| {
            set.union_with(&pool[a]);
            set.subtract(&pool[b]);
        });
        self.differences.insert([a, b], difference);
        difference
    }

    pub fn intersection(&mut self, a: SetId, b: SetId) -> SetId {
        let only_in_a = self.difference(a, b);
        self.difference(a, only_in_a)
    }

    pub fn union_of(&mut self, parts: &[SetId]) -> SetId {
        match *parts {
            [] => Self::EMPTY,
            [only] => only,
            [a, b] => self.union(a, b),
            _ => self.build(|set, pool| set.union_with_all(parts.iter().map(|&it| &pool[it]))),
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
            let mut add = |set: SetId| {
                if set != Self::EMPTY && !std::mem::replace(&mut is_part[set.index()], true) {
                    parts.push(set);
                }
            };
            for &member in members {
                add(sets[member]);
                includes.successors(member).for_each(|node| add(sets[node]));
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
