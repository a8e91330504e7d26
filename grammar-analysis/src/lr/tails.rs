//! FIRST of what stands after the dot of an item.

use index_vec::{IndexVec, index_vec};

use super::{ItemId, Skeleton};
use crate::graph::Edges;
use crate::set_pool::{SetId, SetPool};
use crate::{Symbol, usefulness};

pub(super) struct Tails<'a> {
    items: &'a Skeleton,
    /// By nonterminal. It is left empty for those that no tail can begin with.
    first: Vec<SetId>,
    /// For the items that have been asked about.
    known: IndexVec<ItemId, Option<SetId>>,
}

impl<'a> Tails<'a> {
    pub fn new(items: &'a Skeleton, pool: &mut SetPool) -> Self {
        let rules = items.rules().len();
        let mut begins_with = Edges::default();
        // One more node leads to all that stands after the first symbol of an alternative.
        let any_tail = rules;
        for rule in items.rules() {
            for first in items.alternatives(rule).iter().map(|&it| items.first(it)) {
                for inner in left_corners(items, first).iter().filter_map(|it| it.nonterminal()) {
                    begins_with.add(rule.index(), inner.index());
                }
                for later in items.after(first).iter().skip(1).filter_map(|it| it.nonterminal()) {
                    begins_with.add(any_tail, later.index());
                }
            }
        }
        let begins_with = begins_with.into_graph(rules + 1);
        // The sets along a chain of rules take memory for the square of its length.
        let is_needed = begins_with.reachable(any_tail);
        let mut needed = Edges::default();
        let mut first = vec![SetPool::EMPTY; rules];
        for rule in items.rules().filter(|rule| is_needed[rule.index()]) {
            begins_with.successors(rule.index()).for_each(|inner| needed.add(rule.index(), inner));
            let corners = items
                .alternatives(rule)
                .iter()
                .flat_map(|&it| left_corners(items, items.first(it)));
            first[rule.index()] = pool.of_tokens(corners.filter_map(|symbol| symbol.terminal()));
        }
        pool.propagate(&needed.into_graph(rules), &mut first);
        Tails { items, first, known: index_vec![None; items.len()] }
    }

    /// The dot of `item` is not at its start.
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
    usefulness::left_corners(items.after(item), |symbol| items.is_nullable(symbol))
}
