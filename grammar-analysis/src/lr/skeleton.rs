//! All of a grammar that its LR(0) automaton and its lookaheads depend on: the items of the
//! augmented grammar, numbered so that moving the dot adds one.

use index_vec::{IndexVec, define_index_type};
use smol_str::SmolStr;

use crate::{END, Grammar, NonterminalId, ProductionId, Symbol, Usefulness};

define_index_type! { pub struct ItemId = u32; }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Item {
    production: ProductionId,
    lhs: NonterminalId,
    is_predicted: bool,
    is_complete: bool,
    /// Whether everything after the next symbol can vanish.
    tail_is_nullable: bool,
}

/// They only help to find what an edit has kept, so they take no part in a comparison.
#[derive(Debug)]
pub(super) struct Names {
    pub tokens: Vec<SmolStr>,
    pub rules: Vec<SmolStr>,
}

impl PartialEq for Names {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Names {}

/// It compares equal after an edit to names or precedence.
#[derive(Debug, PartialEq, Eq)]
pub struct Skeleton {
    pub(super) names: Names,
    /// The last of the nonterminals.
    accept: NonterminalId,
    items: IndexVec<ItemId, Item>,
    /// The symbol after each dot. A complete item has a filler.
    symbols: Vec<Symbol>,
    /// With one more entry, for the end of the last production.
    first: IndexVec<ProductionId, ItemId>,
    /// The useful productions, one rule after another.
    useful: Vec<ProductionId>,
    /// Where each rule begins in `useful`, and where the last one ends.
    rule_starts: IndexVec<NonterminalId, u32>,
    nullable: IndexVec<NonterminalId, bool>,
}

impl Skeleton {
    pub fn new(grammar: &Grammar, usefulness: &Usefulness) -> Self {
        let productions = grammar.productions();
        let item_count = productions.iter().map(|it| it.rhs.len() + 1).sum::<usize>() + 4;
        let mut skeleton = Skeleton {
            names: Names {
                tokens: grammar.terminals.iter().map(|token| token.name.clone()).collect(),
                rules: grammar
                    .nonterminals()
                    .map(|rule| grammar.name(rule))
                    .chain(["$accept"])
                    .map(SmolStr::new)
                    .collect(),
            },
            accept: NonterminalId::new(grammar.nonterminals().len()),
            items: IndexVec::with_capacity(item_count),
            symbols: Vec::with_capacity(item_count),
            first: IndexVec::with_capacity(productions.len() + 2),
            useful: Vec::with_capacity(productions.len() + 1),
            rule_starts: IndexVec::new(),
            nullable: grammar.nonterminals().map(|it| usefulness.is_nullable(it)).collect(),
        };
        skeleton.nullable.push(false);
        for production in productions {
            skeleton.add_items(production.lhs, &production.rhs);
        }
        for rule in grammar.nonterminals() {
            skeleton.rule_starts.push(skeleton.useful.len() as u32);
            let is_useful = |&it: &ProductionId| usefulness.is_useful_production(&grammar[it]);
            skeleton.useful.extend(grammar.alternatives(rule).iter().copied().filter(is_useful));
        }
        skeleton.rule_starts.push(skeleton.useful.len() as u32);
        for entry in grammar.entries.iter().filter(|it| usefulness.is_productive(it.symbol)) {
            let selector = entry.selector.map(Symbol::from);
            let rhs: Vec<_> = selector.into_iter().chain([entry.symbol, END.into()]).collect();
            let production = skeleton.add_items(skeleton.accept, &rhs);
            skeleton.useful.push(production);
        }
        skeleton.rule_starts.push(skeleton.useful.len() as u32);
        skeleton.first.push(skeleton.items.next_idx());
        skeleton
    }

    fn add_items(&mut self, lhs: NonterminalId, rhs: &[Symbol]) -> ProductionId {
        let production = self.first.push(self.items.next_idx());
        let last_solid = rhs.iter().rposition(|&symbol| !self.is_nullable(symbol));
        self.items.extend((0..=rhs.len()).map(|dot| Item {
            production,
            lhs,
            is_predicted: dot == 0 && lhs != self.accept,
            is_complete: dot == rhs.len(),
            tail_is_nullable: last_solid.is_none_or(|last| last <= dot),
        }));
        self.symbols.extend_from_slice(rhs);
        self.symbols.push(END.into());
        production
    }

    pub fn is_accepting(&self, production: ProductionId) -> bool {
        self.lhs(self.first(production)) == self.accept
    }

    pub fn production(&self, item: ItemId) -> ProductionId {
        self.items[item].production
    }

    pub fn dot(&self, item: ItemId) -> usize {
        item.index() - self.first(self.production(item)).index()
    }

    /// The symbol after the dot.
    pub fn next(&self, item: ItemId) -> Option<Symbol> {
        (!self.items[item].is_complete).then(|| self.symbols[item.index()])
    }

    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    pub(super) fn production_count(&self) -> usize {
        self.first.len() - 1
    }

    pub(super) fn rules(&self) -> impl ExactSizeIterator<Item = NonterminalId> + use<> {
        (0..self.nullable.len()).map(NonterminalId::new)
    }

    /// A table with `value` for every nonterminal.
    pub(super) fn per_rule<T: Clone>(&self, value: T) -> IndexVec<NonterminalId, T> {
        index_vec::index_vec![value; self.nullable.len()]
    }

    pub(super) fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|rule| self.nullable[rule])
    }

    /// The productions of `$accept`: one for each start symbol that derives a word.
    pub(crate) fn accepting(&self) -> &[ProductionId] {
        self.alternatives(self.accept)
    }

    /// The alternatives that the automaton is built from: the useful ones.
    pub(crate) fn alternatives(&self, rule: NonterminalId) -> &[ProductionId] {
        &self.useful[self.rule_starts[rule] as usize..self.rule_starts[rule + 1] as usize]
    }

    /// The item with the dot at the start.
    pub(crate) fn first(&self, production: ProductionId) -> ItemId {
        self.first[production]
    }

    /// The item with the dot at the end.
    pub(crate) fn last(&self, production: ProductionId) -> ItemId {
        self.first[production + 1] - 1
    }

    pub(crate) fn lhs(&self, item: ItemId) -> NonterminalId {
        self.items[item].lhs
    }

    /// Whether a state holds `item` in its closure, and never in its kernel.
    pub(super) fn is_predicted(&self, item: ItemId) -> bool {
        self.items[item].is_predicted
    }

    pub(crate) fn tail_is_nullable(&self, item: ItemId) -> bool {
        self.items[item].tail_is_nullable
    }

    pub(crate) fn before(&self, item: ItemId) -> &[Symbol] {
        &self.symbols[self.first(self.production(item)).index()..item.index()]
    }

    pub(crate) fn after(&self, item: ItemId) -> &[Symbol] {
        &self.symbols[item.index()..self.last(self.production(item)).index()]
    }
}
