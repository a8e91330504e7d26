//! The automaton and its lookaheads, against the textbook's construction, which shares nothing.

use std::collections::{BTreeMap, BTreeSet};

use super::closures::FEWEST_KEYWORDS;
use super::{Automaton, Options, Predecessors, StateId, Table};
use crate::testing::{grammar, random_grammars};
use crate::{Budget, Grammar, ParserClass, ProductionId, Sets, Symbol, TerminalId, Usefulness};

/// A production, and the position of the dot in it.
type Item = (ProductionId, usize);
type Items = BTreeMap<Item, BTreeSet<TerminalId>>;

/// `grammar` is augmented.
struct Textbook<'a> {
    grammar: &'a Grammar,
    usefulness: Usefulness,
    sets: Sets,
    kernels: Vec<Items>,
    moves: Vec<BTreeMap<Symbol, usize>>,
}

impl<'a> Textbook<'a> {
    /// Merges the lookaheads of states with the same items, until none grow.
    fn lalr(original: &Grammar, grammar: &'a Grammar) -> Self {
        let usefulness = Usefulness::new(original);
        let accepting = grammar.productions().indices().skip(original.productions().len());
        let mut textbook = Textbook {
            grammar,
            sets: Sets::new(original, &usefulness),
            usefulness,
            kernels: vec![accepting.map(|it| ((it, 0), BTreeSet::new())).collect()],
            moves: Vec::new(),
        };
        loop {
            let before = textbook.kernels.clone();
            textbook.moves.clear();
            while textbook.moves.len() < textbook.kernels.len() {
                textbook.expand(textbook.moves.len());
            }
            if textbook.kernels == before {
                return textbook;
            }
        }
    }

    fn expand(&mut self, state: usize) {
        let mut successors = BTreeMap::<Symbol, Items>::new();
        for ((production, dot), lookaheads) in self.closure(state) {
            if let Some(&symbol) = self.grammar[production].rhs.get(dot) {
                successors.entry(symbol).or_default().insert((production, dot + 1), lookaheads);
            }
        }
        let moves = successors.into_iter().map(|(symbol, kernel)| (symbol, self.merge(kernel)));
        let moves = moves.collect();
        self.moves.push(moves);
    }

    fn merge(&mut self, kernel: Items) -> usize {
        let Some(known) = self.kernels.iter().position(|it| it.keys().eq(kernel.keys())) else {
            self.kernels.push(kernel);
            return self.kernels.len() - 1;
        };
        for (item, lookaheads) in kernel {
            self.kernels[known].get_mut(&item).unwrap().extend(lookaheads);
        }
        known
    }

    fn closure(&self, state: usize) -> Items {
        let mut items = self.kernels[state].clone();
        loop {
            let before = items.clone();
            for (&(production, dot), lookaheads) in &before {
                let [Symbol::Nonterminal(rule), tail @ ..] = &self.grammar[production].rhs[dot..]
                else {
                    continue;
                };
                let mut follow: BTreeSet<_> =
                    self.sets.first_of(tail, &self.usefulness).iter().collect();
                if self.usefulness.all_nullable(tail) {
                    follow.extend(lookaheads);
                }
                for &predicted in self.grammar.alternatives(*rule) {
                    if self.usefulness.is_useful_production(&self.grammar[predicted]) {
                        items.entry((predicted, 0)).or_default().extend(&follow);
                    }
                }
            }
            if items == before {
                return items;
            }
        }
    }
}

fn table(grammar: &Grammar, class: ParserClass) -> Table {
    let budget = &mut Budget::steps(usize::MAX);
    Table::new(grammar, &Usefulness::new(grammar), class, Options::default(), budget).unwrap()
}

fn check_against_textbook(grammar: &Grammar) {
    let table = table(grammar, ParserClass::Lalr(1));
    let items = table.items();
    let automaton = &table.automaton;
    let rows = &table.lalr.rows;
    let textbook = Textbook::lalr(grammar, items.grammar());
    assert_eq!(automaton.states.len(), textbook.kernels.len(), "{grammar:?}");
    for (number, state) in automaton.states.indices().enumerate() {
        let kernel =
            automaton.kernel(state).iter().map(|&it| (items.production(it), items.dot(it)));
        assert!(kernel.eq(textbook.kernels[number].keys().copied()), "{grammar:?}");
        let moves = automaton.moves(state).into_iter().map(|it| (it.symbol, it.target.index()));
        assert!(moves.eq(textbook.moves[number].clone()), "{grammar:?}");
        let shifts = textbook.moves[number].keys().filter_map(|symbol| symbol.terminal());
        assert!(rows.shifts(state).iter().eq(shifts), "{grammar:?}");

        let mut expected = textbook.closure(number);
        expected.retain(|&(production, dot), _| dot == items.grammar()[production].rhs.len());
        let found = rows.reductions(state).iter().map(|it| {
            let dot = items.grammar()[it.production].rhs.len();
            ((it.production, dot), rows.set(it.lookaheads).iter().collect())
        });
        assert_eq!(found.collect::<Items>(), expected, "state {number} of {grammar:?}");
    }
    check_predecessors(automaton);
}

fn check_predecessors(automaton: &Automaton) {
    let mut expected = vec![Vec::new(); automaton.states.len()];
    for state in automaton.states.indices() {
        for next in automaton.moves(state) {
            assert_eq!(automaton.goto(state, next.symbol), Some(next.target));
            expected[next.target.index()].push(state);
        }
    }
    let predecessors = Predecessors::new(automaton);
    for (target, expected) in expected.into_iter().enumerate() {
        assert_eq!(predecessors.at_distance(StateId::new(target), 1), expected);
    }
}

/// Two lists of keywords that overlap, and rules that use both the lists and some of the keywords.
fn grammars_with_keywords(count: u64) -> impl Iterator<Item = Grammar> {
    (0..count).map(|seed| {
        let random = &mut fastrand::Rng::with_seed(seed);
        let symbols = ["S", "A", "B", "K", "K", "L", "a", "b", "k0", "k1", "k2", "k3"];
        let mut alternatives = |count: usize| {
            let mut alternative = || {
                let words = (0..random.usize(..4)).map(|_| *random.choice(&symbols).unwrap());
                words.collect::<Vec<_>>().join(" ")
            };
            (0..count).map(|_| alternative()).collect::<Vec<_>>().join(" | ")
        };
        let keywords = |first: usize| {
            let names = (first..first + FEWEST_KEYWORDS).map(|it| format!("k{it}"));
            names.collect::<Vec<_>>().join(" | ")
        };
        let [s, a, b, k] = [4, 3, 2, 1].map(&mut alternatives);
        let [first, second] = [0, 2].map(keywords);
        grammar(&format!("S -> {s}\nA -> {a}\nB -> {b}\nK -> {first} | {k}\nL -> {second}"))
    })
}

#[test]
fn states_numbers_and_lookaheads_are_the_textbooks() {
    random_grammars(1000).for_each(|it| check_against_textbook(&it));
}

#[test]
fn so_they_are_with_lists_of_keywords() {
    grammars_with_keywords(300).for_each(|it| check_against_textbook(&it));
}

#[test]
fn merging_the_canonical_states_gives_the_lalr_lookaheads() {
    for grammar in grammars_with_keywords(100) {
        let merged = |table: Table| {
            let mut cells = BTreeSet::new();
            for state in table.states() {
                for (token, actions) in table.actions(state) {
                    let reduced = actions.into_iter().filter_map(|action| match action {
                        super::Action::Reduce(production) => Some(production),
                        _ => None,
                    });
                    cells.extend(reduced.map(|it| (table.kernel(state).to_vec(), token, it)));
                }
            }
            check_predecessors(&table.automaton);
            cells
        };
        let [lalr, ielr, canonical] = [ParserClass::Lalr(1), ParserClass::Ielr, ParserClass::Lr(1)]
            .map(|class| merged(table(&grammar, class)));
        assert!(lalr == canonical && lalr == ielr, "{grammar:?}");
    }
}

#[test]
fn a_chain_of_rules_takes_steps_in_proportion_to_its_length() {
    let links = (0..2000).map(|at| format!("A{at} -> A{} | t{at}\n", at + 1));
    let grammar = grammar(&links.collect::<String>());
    let budget = &mut Budget::steps(200 * 2000);
    let usefulness = Usefulness::new(&grammar);
    assert!(
        Table::new(&grammar, &usefulness, ParserClass::Lr(1), Options::default(), budget).is_ok()
    );
}
