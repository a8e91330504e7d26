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
    /// A grammar for the combined language. Terminals of different operands become one if
    /// `same_name` maps their names to the same text. Precedence declarations are dropped.
    pub fn apply(self, operands: &[&Grammar], same_name: impl Fn(&str) -> &str) -> Grammar {
        let mut result = Grammar::default();
        let start = result.add_nonterminal("S₀");
        let mut terminals = FxHashMap::default();
        let mut starts = Vec::new();
        for operand in operands {
            let rules: Vec<_> =
                operand.nonterminals().map(|it| result.add_nonterminal(operand.name(it))).collect();
            let mut rename = |result: &mut Grammar, symbol: Symbol| match symbol {
                Symbol::Nonterminal(rule) => Symbol::from(rules[rule.index()]),
                Symbol::Terminal(token) => *terminals
                    .entry(same_name(operand.name(token)))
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
        for rhs in bodies {
            result.add_production(Production::new(start, rhs));
        }
        result.entries.push(Entry { selector: None, symbol: start.into() });
        result
    }
}
