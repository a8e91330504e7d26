//! Between BPA and grammars in Greibach normal form. The variables are the nonterminals, and a step
//! of a process is a step of a leftmost derivation.

use grammar_analysis::{
    Budget, END, Entry, GaveUp, Grammar, NonterminalId, Production, ProductionId, Symbol,
    TerminalId,
};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;
use smol_str::format_smolstr;

use super::system::Rewrite;
use super::{Composition, Equations, Summand, System, VariableId};
use crate::LetterId;
use crate::finite::letters;

impl Equations {
    /// Variables have the numbers of the nonterminals. A terminal after the first symbol gets an
    /// auxiliary variable. The error is a production that does not begin with a terminal.
    pub fn from_grammar(grammar: &Grammar) -> Result<Equations, ProductionId> {
        let mut equations = Equations {
            composition: Composition::Sequential,
            actions: letters::of_grammar(grammar).cloned().collect(),
            variables: IndexVec::new(),
        };
        for nonterminal in grammar.nonterminals() {
            equations.add_variable(grammar.name(nonterminal), false);
        }
        let mut stand_ins: IndexVec<TerminalId, _> = index_vec![None; grammar.terminals.len()];
        for (id, production) in grammar.productions().iter_enumerated() {
            let first = production.rhs.first().and_then(|it| it.terminal());
            let Some(first) = first.filter(|_| !production.rhs.contains(&END.into())) else {
                return Err(id);
            };
            let product = production.rhs[1..].iter().map(|&symbol| match symbol {
                Symbol::Nonterminal(nonterminal) => VariableId::new(nonterminal.index()),
                Symbol::Terminal(terminal) => *stand_ins[terminal].get_or_insert_with(|| {
                    let variable = equations.add_variable(grammar.name(terminal), true);
                    let only =
                        Summand { action: letters::of_terminal(terminal), product: Vec::new() };
                    equations.variables[variable].summands.push(only);
                    variable
                }),
            });
            let summand =
                Summand { action: letters::of_terminal(first), product: product.collect() };
            equations.variables[production.lhs.index()].summands.push(summand);
        }
        Ok(equations)
    }
}

impl System {
    /// The grammar of the words that `start` accepts, if the system is a BPA. Auxiliary variables
    /// are called `T1` and so on, and a start that is not one variable `S1`.
    pub fn grammar(&self, start: &[VariableId], budget: &mut Budget) -> Result<Grammar, GaveUp> {
        let mut grammar = Grammar::default();
        let terminals: IndexVec<LetterId, _> =
            self.actions.iter().map(|it| grammar.add_terminal(it.clone())).collect();
        let taken: FxHashSet<_> = self.names.iter().chain(&self.actions).collect();
        let fresh = |stem: char| {
            (1..)
                .map(move |number| format_smolstr!("{stem}{number}"))
                .filter(|it| !taken.contains(it))
        };
        let written = self.names.indices().filter(|&it| !self.is_auxiliary[it]);
        let kept: Vec<_> =
            self.involved(&written.chain(start.to_vec()).collect::<Vec<_>>()).collect();
        let mut rules: IndexVec<VariableId, _> =
            index_vec![NonterminalId::new(0); self.names.len()];
        let mut invented = fresh('T');
        for &variable in &kept {
            let name = self.is_auxiliary[variable].then(|| invented.next()).flatten();
            rules[variable] = grammar.add_nonterminal(name.unwrap_or(self.names[variable].clone()));
        }
        let production = |lhs, Rewrite { action, product }: &Rewrite| {
            let rest = product.iter().map(|&it| rules[it].into());
            Production::new(lhs, std::iter::once(terminals[*action].into()).chain(rest).collect())
        };
        let root = match start {
            [only] => rules[*only],
            _ => {
                let root = grammar.add_nonterminal(fresh('S').next().unwrap_or_default());
                for rewrite in self.successors(start, budget)? {
                    grammar.add_production(production(root, &rewrite));
                }
                if start.is_empty() {
                    grammar.add_production(Production::new(root, Vec::new()));
                }
                root
            }
        };
        for variable in kept {
            for rewrite in &self.rewrites[variable] {
                grammar.add_production(production(rules[variable], rewrite));
            }
        }
        grammar.entries.push(Entry { selector: None, symbol: root.into() });
        Ok(grammar)
    }
}
