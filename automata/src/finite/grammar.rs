//! Between automata and grammars. A right-linear grammar has a state for each nonterminal, in
//! linear time. As in Nederhof (2000), any grammar will do whose recursion is all at one end of its
//! rules; a nonterminal is then copied for each thing that can follow it, which can explode.

use grammar_analysis::graph::Edges;
use grammar_analysis::{
    Budget, Entry, GaveUp, Grammar, NonterminalId, Production, Symbol, Usefulness,
};
use index_vec::IndexVec;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smol_str::SmolStr;

use super::{FiniteAutomaton, LetterId, StateId, letters};

/// What a state and the transition into it cost, in words of memory.
const STEPS_PER_SYMBOL: usize = 12;

/// Where a grammar's recursive uses of nonterminals stand in their rules.
struct Recursion {
    is_always_first: bool,
    is_always_last: bool,
}

fn recursion(grammar: &Grammar, useful: impl Fn(&Production) -> bool) -> Recursion {
    let productions = || grammar.productions().iter().filter(|it| useful(it));
    let mut edges = Edges::default();
    for production in productions() {
        for used in production.nonterminals() {
            edges.add(production.lhs.index(), used.index());
        }
    }
    let components = edges.into_graph(grammar.nonterminals().len()).component_numbers();
    let mut recursion = Recursion { is_always_first: true, is_always_last: true };
    for Production { lhs, rhs, .. } in productions() {
        for (at, symbol) in rhs.iter().enumerate() {
            if let Some(used) = symbol.nonterminal()
                && components[used.index()] == components[lhs.index()]
            {
                recursion.is_always_first &= at == 0;
                recursion.is_always_last &= at + 1 == rhs.len();
            }
        }
    }
    recursion
}

impl FiniteAutomaton {
    /// `None` if the form of the grammar does not show its language to be regular. The letters are
    /// its terminals but the end of input, in their order.
    pub fn from_grammar(
        grammar: &Grammar,
        usefulness: &Usefulness,
        budget: &mut Budget,
    ) -> Result<Option<Self>, GaveUp> {
        let useful = |production: &Production| usefulness.is_useful_production(production);
        // A left-recursive grammar is read backwards, and its automaton is reversed in the end.
        let is_mirrored = match recursion(grammar, useful) {
            Recursion { is_always_last: true, .. } => false,
            Recursion { is_always_first: true, .. } => true,
            _ => return Ok(None),
        };
        let letters = letters::of_grammar(grammar).cloned().collect();
        let mut builder = Builder {
            grammar,
            automaton: Self { letters, ..Self::default() },
            copies: IndexMap::default(),
        };
        let start = match grammar.entries.first().map(|it| it.symbol) {
            Some(Symbol::Nonterminal(start)) => builder.copy(start, None),
            other => {
                let start = builder.automaton.states.push(SmolStr::default());
                if let Some(token) = other {
                    builder.connect(start, &[token], None);
                }
                start
            }
        };
        let mut done = 0;
        while let Some((&Task { nonterminal, next }, &source)) = builder.copies.get_index(done) {
            let productions = nonterminal.iter().flat_map(|&it| grammar.alternatives(it));
            for production in productions.map(|&it| &grammar[it]).filter(|it| useful(it)) {
                budget.spend(STEPS_PER_SYMBOL * (1 + production.rhs.len()))?;
                let mut symbols = production.rhs.clone();
                if is_mirrored {
                    symbols.reverse();
                }
                builder.connect(source, &symbols, next);
            }
            done += 1;
        }
        let automaton = Self { starts: vec![start], ..builder.automaton }.with_the_rest_numbered();
        Ok(Some(if is_mirrored { automaton.reverse() } else { automaton }))
    }

    /// A right-linear grammar with a nonterminal for each useful state, the start first. It keeps
    /// the state's name unless a letter has that too. The terminals are the letters, in order.
    pub fn to_grammar(&self) -> Grammar {
        let mut automaton = self.trim();
        if automaton.starts.len() > 1 {
            let start = automaton.add_fresh_state("S");
            for old in std::mem::replace(&mut automaton.starts, vec![start]) {
                automaton.add_transition(start, None, old);
            }
        }
        let mut grammar = Grammar::default();
        let start = automaton.starts[0];
        let terminals: IndexVec<LetterId, _> =
            self.letters.iter().map(|it| grammar.add_terminal(it.clone())).collect();
        let rules = self.add_nonterminals(&automaton, &mut grammar);
        let moves = automaton.transitions.iter().map(|it| {
            let letter = it.letter.map(|letter| Symbol::from(terminals[letter]));
            (rules[it.source], letter.into_iter().chain([rules[it.target].into()]).collect())
        });
        let mut productions: Vec<(_, Vec<_>)> =
            moves.chain(automaton.finals.iter().map(|&it| (rules[it], Vec::new()))).collect();
        if productions.is_empty() {
            // A name without rules would be a terminal.
            productions.push((rules[start], vec![rules[start].into()]));
        }
        productions.sort_by(|(left, first), (right, second)| {
            (left, first.is_empty(), first).cmp(&(right, second.is_empty(), second))
        });
        productions.dedup();
        for (lhs, rhs) in productions {
            grammar.add_production(Production::new(lhs, rhs));
        }
        grammar.entries.push(Entry { selector: None, symbol: rules[start].into() });
        grammar
    }

    /// Adds a nonterminal for each state of `useful`, the start first. A name that is also a
    /// letter's gets primes.
    fn add_nonterminals(
        &self,
        useful: &Self,
        grammar: &mut Grammar,
    ) -> IndexVec<StateId, NonterminalId> {
        let letters: FxHashSet<&str> = self.letters.iter().map(SmolStr::as_str).collect();
        let mut taken: FxHashSet<_> = self.letters.iter().chain(&useful.states).cloned().collect();
        let mut order: Vec<_> = useful.states.indices().collect();
        order[..=useful.starts[0].index()].rotate_right(1);
        let mut rules = IndexVec::<StateId, _>::from_vec(vec![NonterminalId::new(0); order.len()]);
        for state in order {
            let mut name = useful.states[state].to_string();
            if letters.contains(name.as_str()) {
                while !taken.insert(name.as_str().into()) {
                    name.push('\'');
                }
            }
            rules[state] = grammar.add_nonterminal(name);
        }
        rules
    }
}

/// What is left to read from a state: a word of `nonterminal`, and then whatever `next` accepts.
/// Without `next` the word ends there, so the state whose task has neither is final.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Task {
    nonterminal: Option<NonterminalId>,
    next: Option<StateId>,
}

/// The automaton of a grammar, while it is built.
struct Builder<'a> {
    grammar: &'a Grammar,
    automaton: FiniteAutomaton,
    /// The state of each task, in the order in which their productions are added.
    copies: IndexMap<Task, StateId, FxBuildHasher>,
}

impl Builder<'_> {
    /// The state that reads `nonterminal` and goes on at `next`.
    fn copy(&mut self, nonterminal: NonterminalId, next: Option<StateId>) -> StateId {
        let add = || self.automaton.states.push(self.grammar.name(nonterminal).into());
        *self.copies.entry(Task { nonterminal: Some(nonterminal), next }).or_insert_with(add)
    }

    /// `next`, or else the final state in which words end.
    fn or_end(&mut self, next: Option<StateId>) -> StateId {
        next.unwrap_or_else(|| {
            *self.copies.entry(Task { nonterminal: None, next: None }).or_insert_with(|| {
                let end = self.automaton.states.push("end".into());
                self.automaton.finals.push(end);
                end
            })
        })
    }

    /// Adds a path from `source` that reads `symbols` and goes on at `next`. It is built backwards,
    /// since the state of a nonterminal depends on what follows it.
    fn connect(&mut self, source: StateId, symbols: &[Symbol], mut next: Option<StateId>) {
        if symbols.is_empty() && next.is_none() {
            return self.automaton.finals.push(source);
        }
        for (at, symbol) in symbols.iter().enumerate().rev() {
            next = Some(match *symbol {
                Symbol::Nonterminal(nonterminal) => self.copy(nonterminal, next),
                Symbol::Terminal(terminal) => {
                    let target = self.or_end(next);
                    let before = if at == 0 {
                        source
                    } else {
                        self.automaton.states.push(SmolStr::default())
                    };
                    self.automaton.add_transition(before, letters::of_terminal(terminal), target);
                    before
                }
            });
        }
        if let Some(next) = next.filter(|&it| it != source) {
            self.automaton.add_transition(source, None, next);
        }
    }
}
