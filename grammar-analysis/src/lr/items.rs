//! The augmented grammar, with its items numbered so that moving the dot adds one.

use index_vec::{IndexVec, define_index_type};

use crate::{END, Grammar, NonterminalId, Production, ProductionId, Symbol, Usefulness};

define_index_type! { pub struct ItemId = u32; }

#[derive(Clone, Copy, Debug)]
struct Item {
    production: ProductionId,
    next: Option<Symbol>,
    /// Whether everything after `next` can vanish.
    tail_is_nullable: bool,
}

/// Every item of the augmented grammar.
#[derive(Debug)]
pub struct Items {
    grammar: Grammar,
    accept: NonterminalId,
    items: IndexVec<ItemId, Item>,
    first: IndexVec<ProductionId, ItemId>,
    useful: IndexVec<NonterminalId, Vec<ProductionId>>,
}

impl Items {
    pub(crate) fn new(original: &Grammar, usefulness: &Usefulness) -> Self {
        let mut grammar = original.clone();
        let accept = grammar.add_nonterminal("$accept");
        let mut useful = grammar.per_nonterminal(Vec::new());
        for (id, production) in original.productions().iter_enumerated() {
            if usefulness.is_useful_production(production) {
                useful[production.lhs].push(id);
            }
        }
        for entry in original.entries.iter().filter(|entry| usefulness.is_productive(entry.symbol))
        {
            let selector = entry.selector.map(Symbol::from);
            let rhs = selector.into_iter().chain([entry.symbol, END.into()]).collect();
            let production = Production { lhs: accept, rhs, precedence: None };
            useful[accept].push(grammar.add_production(production));
        }

        let mut items = IndexVec::new();
        let mut first = IndexVec::new();
        for (production, Production { rhs, .. }) in grammar.productions().iter_enumerated() {
            first.push(items.next_idx());
            let last_solid = rhs.iter().rposition(|&symbol| !usefulness.is_nullable(symbol));
            items.extend((0..=rhs.len()).map(|dot| Item {
                production,
                next: rhs.get(dot).copied(),
                tail_is_nullable: last_solid.is_none_or(|last| last <= dot),
            }));
        }
        Items { grammar, accept, items, first, useful }
    }

    /// The grammar with `$accept: start $end` added at its end, so that all ids stay valid.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub fn is_accepting(&self, production: ProductionId) -> bool {
        self.grammar[production].lhs == self.accept
    }

    pub fn production(&self, item: ItemId) -> ProductionId {
        self.items[item].production
    }

    pub fn dot(&self, item: ItemId) -> usize {
        item.index() - self.first(self.production(item)).index()
    }

    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    /// The productions of `$accept`: one for each start symbol that derives a word.
    pub(crate) fn accepting(&self) -> &[ProductionId] {
        &self.useful[self.accept]
    }

    /// The alternatives that the automaton is built from: the useful ones.
    pub(crate) fn alternatives(&self, nonterminal: NonterminalId) -> &[ProductionId] {
        &self.useful[nonterminal]
    }

    /// The item with the dot at the start.
    pub(crate) fn first(&self, production: ProductionId) -> ItemId {
        self.first[production]
    }

    /// The item with the dot at the end.
    pub(crate) fn last(&self, production: ProductionId) -> ItemId {
        self.first[production] + self.grammar[production].rhs.len()
    }

    pub(crate) fn lhs(&self, item: ItemId) -> NonterminalId {
        self.grammar[self.production(item)].lhs
    }

    /// The symbol after the dot.
    pub fn next(&self, item: ItemId) -> Option<Symbol> {
        self.items[item].next
    }

    pub(crate) fn tail_is_nullable(&self, item: ItemId) -> bool {
        self.items[item].tail_is_nullable
    }

    pub(crate) fn before(&self, item: ItemId) -> &[Symbol] {
        &self.grammar[self.production(item)].rhs[..self.dot(item)]
    }

    pub(crate) fn after(&self, item: ItemId) -> &[Symbol] {
        &self.grammar[self.production(item)].rhs[self.dot(item)..]
    }
}
