//! One of the two grammars that are compared.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use crate::lr::{Options, Table};
use crate::{
    Budget, GaveUp, Grammar, NonterminalId, ParserClass, ProductionId, Symbol, Usefulness,
};

pub struct Version<'a> {
    pub grammar: &'a Grammar,
    /// The rules that stand for a part of one alternative: a mid-rule action, or an operator of
    /// EBNF. Their names mean nothing from one version to the next.
    pub is_inner: IndexVec<NonterminalId, bool>,
    pub class: ParserClass,
    pub options: Options,
}

impl<'a> Version<'a> {
    /// An LALR(1) grammar without inner rules.
    pub fn plain(grammar: &'a Grammar) -> Self {
        Version {
            grammar,
            is_inner: grammar.per_nonterminal(false),
            class: ParserClass::Lalr(1),
            options: Options::default(),
        }
    }

    /// It knows the start symbol that a table adds.
    pub(crate) fn is_inner(&self, symbol: impl Into<Symbol>) -> bool {
        symbol.into().nonterminal().is_some_and(|rule| self.is_inner.get(rule) == Some(&true))
    }

    /// The tokens, and the rules that have names of their own.
    pub(super) fn named_symbols(&self) -> impl Iterator<Item = Symbol> {
        let tokens = self.grammar.terminals.indices().map(Symbol::from);
        tokens.chain(self.named_rules().map(Symbol::from))
    }

    pub(super) fn named_rules(&self) -> impl Iterator<Item = NonterminalId> {
        self.grammar.nonterminals().filter(|&rule| !self.is_inner[rule])
    }

    /// `alternative`, and then the productions of the inner rules within it.
    pub(crate) fn parts(&self, alternative: ProductionId) -> Vec<ProductionId> {
        let mut parts = vec![alternative];
        let mut met = FxHashSet::default();
        let mut next = 0;
        while let Some(&part) = parts.get(next) {
            for rule in self.grammar[part].nonterminals() {
                if self.is_inner[rule] && met.insert(rule) {
                    parts.extend(self.grammar.alternatives(rule));
                }
            }
            next += 1;
        }
        parts
    }

    /// The table of `grammar`, as this version's own is built. It takes what it can from `earlier`.
    pub(crate) fn table_of(
        &self,
        earlier: &Table,
        grammar: &Grammar,
        usefulness: &Usefulness,
        budget: &mut Budget,
    ) -> Result<Table, GaveUp> {
        Table::after(Some(earlier), grammar, usefulness, self.class, self.options, budget)
    }
}
