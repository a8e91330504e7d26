//! The left-corner relation, computed on demand and shared by all the searches on one grammar.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::graph::{Edges, Graph};
use crate::lr::{ItemId, Items};
use crate::{Symbol, Usefulness};

/// The symbols with which two others can both begin.
pub(super) struct Meetings {
    /// The largest common pieces: right above one of these, the two derivations can differ.
    pub topmost: Vec<Symbol>,
    /// Those that occur only inside a larger common piece, which could itself have two trees.
    pub inner: Vec<Symbol>,
}

pub(super) struct Corners<'a> {
    items: &'a Items,
    usefulness: &'a Usefulness,
    /// From a symbol to the items that have it after the dot and only nullable symbols before.
    openings: Graph,
    corners: FxHashMap<Symbol, Rc<FixedBitSet>>,
    projections: FxHashMap<(Symbol, Symbol), Rc<[ItemId]>>,
    meetings: FxHashMap<[Symbol; 2], Rc<Meetings>>,
}

impl<'a> Corners<'a> {
    pub fn new(items: &'a Items, usefulness: &'a Usefulness) -> Self {
        let grammar = items.grammar();
        let mut openings = Edges::default();
        for &production in grammar.nonterminals().flat_map(|it| items.alternatives(it)) {
            let corners = usefulness.left_corners(&grammar[production].rhs);
            for (dot, &symbol) in corners.iter().enumerate() {
                openings.add(grammar.symbol_index(symbol), items.first(production).index() + dot);
            }
        }
        let openings = openings.into_graph(grammar.symbol_count());
        Corners {
            items,
            usefulness,
            openings,
            corners: FxHashMap::default(),
            projections: FxHashMap::default(),
            meetings: FxHashMap::default(),
        }
    }

    /// `symbol` and all that it can begin with.
    fn of(&mut self, symbol: Symbol) -> Rc<FixedBitSet> {
        let grammar = self.items.grammar();
        Rc::clone(self.corners.entry(symbol).or_insert_with(|| {
            let mut corners = FixedBitSet::with_capacity(grammar.symbol_count());
            let mut pending = vec![symbol];
            while let Some(corner) = pending.pop() {
                if !corners.put(grammar.symbol_index(corner))
                    && let Symbol::Nonterminal(nonterminal) = corner
                {
                    for &production in self.items.alternatives(nonterminal) {
                        pending.extend(self.usefulness.left_corners(&grammar[production].rhs));
                    }
                }
            }
            Rc::new(corners)
        }))
    }

    /// The items that have `found` as a left corner, in the rules with which `goal` can begin.
    pub fn projections(&mut self, found: Symbol, goal: Symbol) -> Rc<[ItemId]> {
        if let Some(known) = self.projections.get(&(found, goal)) {
            return Rc::clone(known);
        }
        let corners = self.of(goal);
        let items: Rc<[_]> =
            self.openings_within(self.items.grammar().symbol_index(found), &corners).collect();
        self.projections.insert((found, goal), Rc::clone(&items));
        items
    }

    pub fn meetings(&mut self, goals: [Symbol; 2]) -> Rc<Meetings> {
        if let Some(known) = self.meetings.get(&goals) {
            return Rc::clone(known);
        }
        let [first, second] = goals.map(|goal| self.of(goal));
        let common = &*first & &*second;
        let either = &*first | &*second;
        let mut meetings = Meetings { topmost: Vec::new(), inner: Vec::new() };
        for index in common.ones() {
            let symbol = self.items.grammar().symbol_at(index);
            let openings: Vec<_> = self.openings_within(index, &either).collect();
            let has_inner_choice = |&item: &ItemId| {
                self.items.after(item + 1).iter().any(|later| later.nonterminal().is_some())
            };
            if goals.contains(&symbol)
                || self.openings_within(index, &common).count() < openings.len()
            {
                meetings.topmost.push(symbol);
            } else if openings.len() > 1 || openings.iter().any(has_inner_choice) {
                meetings.inner.push(symbol);
            }
        }
        Rc::clone(self.meetings.entry(goals).or_insert(Rc::new(meetings)))
    }

    /// The items of `rules` that have `symbol` as a left corner. Symbols are given by their index.
    fn openings_within(&self, symbol: usize, rules: &FixedBitSet) -> impl Iterator<Item = ItemId> {
        let openings = self.openings.successors(symbol).map(ItemId::new);
        openings.filter(|&item| {
            rules.contains(self.items.grammar().symbol_index(self.items.lhs(item).into()))
        })
    }
}
