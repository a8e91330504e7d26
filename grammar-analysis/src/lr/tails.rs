//! FIRST of what stands after the dot of an item.

use index_vec::{IndexVec, index_vec};

use super::{ItemId, Skeleton};
use crate::graph::Edges;
use crate::set_pool::{SetId, SetPool};
use crate::{Symbol, TokenSet};

pub(super) struct Tails<'a> {
    items: &'a Skeleton,
    /// By nonterminal.
    first: Vec<SetId>,
    /// For the items that have been asked about.
    known: IndexVec<ItemId, Option<SetId>>,
}

impl<'a> Tails<'a> {
    pub fn new(items: &'a Skeleton, pool: &mut SetPool) -> Self {
        let mut begins_with = Edges::default();
        let mut direct = TokenSet::default();
        let mut first = Vec::new();
        for rule in items.rules() {
            direct.clear();
            for &production in items.alternatives(rule) {
                for &symbol in left_corners(items, items.first(production)) {
                    match symbol {
                        Symbol::Terminal(token) => direct.insert(token),
                        Symbol::Nonterminal(inner) => begins_with.add(rule.index(), inner.index()),
                    }
                }
            }
            first.push(pool.intern(&direct));
        }
        pool.propagate(&begins_with.into_graph(first.len()), &mut first);
        Tails { items, first, known: index_vec![None; items.len()] }
    }

    pub fn first(&mut self, item: ItemId, pool: &mut SetPool) -> SetId {
        if let Some(known) = self.known[item] {
            return known;
        }
        // Working backwards and keeping each step makes a long run of nullable symbols linear.
        let mut last = item;
        while self.items.next(last).is_some_and(|it| self.items.is_nullable(it))
            && self.known[last].is_none()
        {
            last += 1;
        }
        let mut first = SetPool::EMPTY;
        for at in (item.index()..=last.index()).rev().map(ItemId::new) {
            let own = match (self.known[at], self.items.next(at)) {
                (Some(known), _) => known,
                (None, Some(Symbol::Terminal(token))) => pool.single(token),
                (None, Some(Symbol::Nonterminal(rule))) => self.first[rule.index()],
                (None, None) => SetPool::EMPTY,
            };
            first = pool.union(first, own);
            self.known[at] = Some(first);
        }
        first
    }
}

fn left_corners(items: &Skeleton, item: ItemId) -> &[Symbol] {
    let symbols = items.after(item);
    let solid = symbols.iter().position(|&symbol| !items.is_nullable(symbol));
    solid.map_or(symbols, |position| &symbols[..=position])
}
