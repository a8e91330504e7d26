//! Sets of terminals, and the least solution of inclusions among them.

use fixedbitset::FixedBitSet;
use index_vec::define_index_type;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::graph::Graph;
use crate::{Grammar, TerminalId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TokenSet(FixedBitSet);

impl TokenSet {
    pub fn new(grammar: &Grammar) -> Self {
        TokenSet(FixedBitSet::with_capacity(grammar.terminals.len()))
    }

    pub fn contains(&self, token: TerminalId) -> bool {
        self.0.contains(token.index())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub fn iter(&self) -> impl Iterator<Item = TerminalId> {
        self.0.ones().map(TerminalId::new)
    }

    pub fn insert(&mut self, token: TerminalId) {
        self.0.insert(token.index());
    }

    pub(crate) fn remove(&mut self, token: TerminalId) {
        self.0.remove(token.index());
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    pub(crate) fn union_with(&mut self, other: &TokenSet) {
        self.0.union_with(&other.0);
    }

    pub(crate) fn intersect_with(&mut self, other: &TokenSet) {
        self.0.intersect_with(&other.0);
    }

    pub(crate) fn is_subset(&self, other: &TokenSet) -> bool {
        self.0.is_subset(&other.0)
    }

    pub(crate) fn intersects(&self, other: &TokenSet) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    pub(crate) fn intersection(&self, other: &TokenSet) -> TokenSet {
        TokenSet(&self.0 & &other.0)
    }
}

define_index_type! { pub(crate) struct SetId = u32; }

/// Holds each distinct set once. Real grammars have few, so most unions become a copied id.
#[derive(Debug)]
pub(crate) struct SetPool(IndexSet<TokenSet, FxBuildHasher>);

impl SetPool {
    pub const EMPTY: SetId = SetId::from_raw_unchecked(0);

    pub fn new(grammar: &Grammar) -> Self {
        SetPool(IndexSet::from_iter([TokenSet::new(grammar)]))
    }

    pub fn intern(&mut self, set: &TokenSet) -> SetId {
        SetId::new(self.0.get_index_of(set).unwrap_or_else(|| self.0.insert_full(set.clone()).0))
    }

    /// Grows each node's set until it includes those of its successors. This is the `Digraph`
    /// procedure of DeRemer and Pennello (1982): one union per edge, at most.
    pub fn propagate(&mut self, includes: &Graph, sets: &mut [SetId]) {
        let mut union = self[Self::EMPTY].clone();
        let mut parts = Vec::new();
        let mut is_part = vec![false; self.0.len() + sets.len()];
        includes.for_each_component(|members| {
            for &member in members {
                for node in includes.successors(member).chain([member]) {
                    let set = sets[node];
                    if set != Self::EMPTY && !std::mem::replace(&mut is_part[set.index()], true) {
                        parts.push(set);
                    }
                }
            }
            let result = match parts[..] {
                [] => Self::EMPTY,
                [only] => only,
                _ => {
                    union.clear();
                    parts.iter().for_each(|&part| union.union_with(&self[part]));
                    self.intern(&union)
                }
            };
            parts.drain(..).for_each(|part| is_part[part.index()] = false);
            members.iter().for_each(|&member| sets[member] = result);
        });
    }
}

impl std::ops::Index<SetId> for SetPool {
    type Output = TokenSet;

    fn index(&self, id: SetId) -> &TokenSet {
        &self.0[id.index()]
    }
}
