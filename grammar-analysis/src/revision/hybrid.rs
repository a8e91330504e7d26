//! The new grammar with some of its changes undone.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::version::Version;
use super::{Change, Revision};
use crate::{Entry, Grammar, NonterminalId, Production, ProductionId, Symbol};

/// The symbols of the new grammar have the same ids here.
pub(crate) struct Hybrid {
    pub grammar: Grammar,
    /// What each production is in the new grammar, or has been edited into.
    pub origins: IndexVec<ProductionId, Option<ProductionId>>,
}

struct Builder<'a> {
    revision: &'a Revision,
    old: &'a Version<'a>,
    hybrid: Hybrid,
    /// The symbols that only the old version has, as far as they are needed.
    revived: FxHashMap<Symbol, Symbol>,
    /// Revived rules that have no alternatives yet.
    pending: Vec<NonterminalId>,
}

impl Revision {
    pub(crate) fn undoing(&self, old: &Version, new: &Version, undone: &[&Change]) -> Hybrid {
        let mut grammar = new.grammar.filter_productions(|_| false);
        for token in new.grammar.terminals.indices() {
            grammar.terminals[token].precedence = self.levels.of_new(new.grammar, token);
        }
        let mut builder = Builder {
            revision: self,
            old,
            hybrid: Hybrid { grammar, origins: IndexVec::new() },
            revived: FxHashMap::default(),
            pending: Vec::new(),
        };
        let dropped: FxHashSet<_> = undone.iter().filter_map(|it| it.alternative()).collect();
        let restored: FxHashMap<_, _> = undone
            .iter()
            .filter_map(|change| match **change {
                Change::Modified { old, new } => Some((new, old)),
                _ => None,
            })
            .collect();
        for (id, production) in new.grammar.productions().iter_enumerated() {
            if let Some(&earlier) = restored.get(&id) {
                builder.restore(earlier);
            } else if !dropped.contains(&id) {
                builder.add(production.clone(), Some(id));
            }
        }
        for change in undone {
            builder.undo(change);
        }
        while let Some(rule) = builder.pending.pop() {
            for &production in old.grammar.alternatives(rule) {
                builder.restore(production);
            }
        }
        builder.hybrid
    }
}

impl Builder<'_> {
    /// Does what is left once the alternatives of the new grammar are in place.
    fn undo(&mut self, change: &Change) {
        match change {
            Change::Removed(production) => self.restore(*production),
            Change::Precedence(tokens) => {
                for &token in tokens {
                    let earlier = self.revision.old_symbol(token).and_then(Symbol::terminal);
                    self.hybrid.grammar.terminals[token].precedence =
                        earlier.and_then(|it| self.revision.levels.of_old(it));
                }
            }
            Change::Start => {
                let entries = self.old.grammar.entries.iter().map(|entry| Entry {
                    selector: entry.selector.and_then(|it| self.symbol(it.into()).terminal()),
                    symbol: self.symbol(entry.symbol),
                });
                self.hybrid.grammar.entries = entries.collect();
            }
            Change::Added(_) | Change::Modified { .. } | Change::Parser => {}
        }
    }

    fn add(&mut self, production: Production, origin: Option<ProductionId>) {
        self.hybrid.grammar.add_production(production);
        self.hybrid.origins.push(origin);
    }

    /// Adds a production of the old grammar, unless its rule has become a token.
    fn restore(&mut self, id: ProductionId) {
        let old = &self.old.grammar[id];
        let Symbol::Nonterminal(lhs) = self.symbol(old.lhs.into()) else { return };
        let rhs = old.rhs.iter().map(|&symbol| self.symbol(symbol)).collect();
        let precedence = old.precedence.and_then(|token| self.symbol(token.into()).terminal());
        self.add(Production { lhs, rhs, precedence }, self.revision.new_production(id));
    }

    /// What stands for a symbol of the old grammar.
    fn symbol(&mut self, old: Symbol) -> Symbol {
        if let Some(known) = self.revision.new_symbol(old).or(self.revived.get(&old).copied()) {
            return known;
        }
        let name = self.old.grammar.name(old);
        let grammar = &mut self.hybrid.grammar;
        let revived = match old {
            Symbol::Terminal(token) => {
                let revived = grammar.add_terminal(name);
                grammar.terminals[revived].precedence = self.revision.levels.of_old(token);
                revived.into()
            }
            Symbol::Nonterminal(rule) => {
                self.pending.push(rule);
                grammar.add_nonterminal(name).into()
            }
        };
        self.revived.insert(old, revived);
        revived
    }
}
