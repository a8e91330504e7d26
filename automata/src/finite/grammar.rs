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

use super::{FiniteAutomaton, LetterId, StateId};

/// What a state and the transition into it cost, in words of memory.
const STEPS_PER_SYMBOL: usize = 12;

/// Whether each recursive use of a nonterminal is the first of its rule, and whether the last.
fn recursive_ends(grammar: &Grammar, useful: impl Fn(&Production) -> bool) -> (bool, bool) {
    let productions = || grammar.productions().iter().filter(|it| useful(it));
    let mut edges = Edges::default();
    for production in productions() {
        production.nonterminals().for_each(|it| edges.add(production.lhs.index(), it.index()));
    }
    let components = edges.into_graph(grammar.nonterminals().len()).component_numbers();
    let mut is_left = true;
    let mut is_right = true;
    for Production { lhs, rhs, .. } in productions() {
        for (at, symbol) in rhs.iter().enumerate() {
            if symbol
                .nonterminal()
                .is_some_and(|it| components[it.index()] == components[lhs.index()])
            {
                is_left &= at == 0;
                is_right &= at + 1 == rhs.len();
            }
        }
    }
    (is_left, is_right)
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
        let is_mirrored = match recursive_ends(grammar, useful) {
            (_, true) => false,
            (true, false) => true,
            (false, false) => return Ok(None),
        };
        let letters = grammar.terminals.iter().skip(1).map(|it| it.name.clone()).collect();
        let mut builder = Builder {
            grammar,
            automaton: Self { letters, ..Self::default() },
            copies: IndexMap::default(),
        };
        let start = match grammar.entries.first().map(|it| it.symbol) {
            Some(Symbol::Nonterminal(start)) => builder.copy(start, None),
            other => {
                let start = builder.automaton.states.push(SmolStr::default());
                other.into_iter().for_each(|token| builder.connect(start, &[token], None));
                start
            }
        };
        let mut done = 0;
        while let Some((&(nonterminal, next), &source)) = builder.copies.get_index(done) {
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
        let letters: FxHashSet<&str> = self.letters.iter().map(SmolStr::as_str).collect();
        let mut taken: FxHashSet<_> =
            self.letters.iter().chain(&automaton.states).cloned().collect();
        let mut order: Vec<_> = automaton.states.indices().collect();
        order[..=start.index()].rotate_right(1);
        let mut rules = IndexVec::<StateId, _>::from_vec(vec![NonterminalId::new(0); order.len()]);
        for state in order {
            let mut name = automaton.states[state].to_string();
            if letters.contains(name.as_str()) {
                while !taken.insert(name.as_str().into()) {
                    name.push('\'');
                }
            }
            rules[state] = grammar.add_nonterminal(name);
        }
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
        productions
            .into_iter()
            .for_each(|(lhs, rhs)| _ = grammar.add_production(Production::new(lhs, rhs)));
        grammar.entries.push(Entry { selector: None, symbol: rules[start].into() });
        grammar
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    automaton: FiniteAutomaton,
    /// The state that reads a nonterminal and goes on at another state, or else ends the word.
    /// The state with neither is final.
    copies: IndexMap<(Option<NonterminalId>, Option<StateId>), StateId, FxBuildHasher>,
}

impl Builder<'_> {
    fn copy(&mut self, nonterminal: NonterminalId, next: Option<StateId>) -> StateId {
        let add = || self.automaton.states.push(self.grammar.name(nonterminal).into());
        *self.copies.entry((Some(nonterminal), next)).or_insert_with(add)
    }

    fn or_end(&mut self, next: Option<StateId>) -> StateId {
        next.unwrap_or_else(|| {
            *self.copies.entry((None, None)).or_insert_with(|| {
                let end = self.automaton.states.push("end".into());
                self.automaton.finals.push(end);
                end
            })
        })
    }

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
                    let letter = terminal.index().checked_sub(1).map(LetterId::new);
                    self.automaton.add_transition(before, letter, target);
                    before
                }
            });
        }
        if let Some(next) = next.filter(|&it| it != source) {
            self.automaton.add_transition(source, None, next);
        }
    }
}
