//! The operations under which context-free languages are closed.

use rustc_hash::FxHashMap;

use crate::{Entry, Grammar, Production, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Union,
    Concat,
    Star,
    Reverse,
}

impl Operation {
    /// Terminals are the same if `same_name` makes their names so. Precedence is left behind.
    pub fn apply(self, operands: &[&Grammar], same_name: impl Fn(&str) -> &str) -> Grammar {
        let mut result = Grammar::default();
        let start = result.add_nonterminal("S₀");
        let mut terminals = FxHashMap::default();
        let mut starts = Vec::new();
        for operand in operands {
            let rules: Vec<_> =
                operand.nonterminals().map(|it| result.add_nonterminal(operand.name(it))).collect();
            let mut rename = |result: &mut Grammar, symbol: Symbol| match symbol {
                Symbol::Nonterminal(it) => Symbol::from(rules[it.index()]),
                Symbol::Terminal(it) => *terminals
                    .entry(same_name(operand.name(it)))
                    .or_insert_with_key(|name| result.add_terminal(*name).into()),
            };
            for production in operand.productions() {
                let mut rhs: Vec<_> =
                    production.rhs.iter().map(|&it| rename(&mut result, it)).collect();
                if self == Operation::Reverse {
                    rhs.reverse();
                }
                result.add_production(Production::new(rules[production.lhs.index()], rhs));
            }
            starts.push(rename(&mut result, operand.entries[0].symbol));
        }
        let bodies = match self {
            Operation::Union => starts.iter().map(|&it| vec![it]).collect(),
            Operation::Concat | Operation::Reverse => vec![starts],
            Operation::Star => vec![[vec![start.into()], starts].concat(), Vec::new()],
        };
        bodies.into_iter().for_each(|rhs| _ = result.add_production(Production::new(start, rhs)));
        result.entries.push(Entry { selector: None, symbol: start.into() });
        result
    }
}
