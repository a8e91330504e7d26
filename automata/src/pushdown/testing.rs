//! Random machines and grammars, and a search of configurations to compare with.

use std::collections::BTreeSet;

use grammar_analysis::parsing::earley;
use grammar_analysis::{Derivation, Entry, Grammar, Production, Symbol, Usefulness};
use rustc_hash::{FxHashMap, FxHashSet};

use super::*;
use crate::finite::testing::{ample, words};

/// Reads lines of `A -> xy | z`, in which a character is a symbol and a capital a nonterminal.
pub(crate) fn grammar(rules: &str) -> Grammar {
    let mut grammar = Grammar::default();
    let mut symbols = FxHashMap::default();
    let mut symbol = |grammar: &mut Grammar, name: char| -> Symbol {
        *symbols.entry(name).or_insert_with(|| match name.is_uppercase() {
            true => grammar.add_nonterminal(name.to_string()).into(),
            false => grammar.add_terminal(name.to_string()).into(),
        })
    };
    for (name, alternatives) in rules.lines().map(|line| line.split_once(" ->").unwrap()) {
        let lhs = symbol(&mut grammar, name.parse().unwrap()).nonterminal().unwrap();
        for alternative in alternatives.split('|') {
            let rhs = alternative.trim().chars().map(|it| symbol(&mut grammar, it)).collect();
            grammar.add_production(Production::new(lhs, rhs));
        }
    }
    grammar.entries.push(Entry { selector: None, symbol: grammar.productions()[0].lhs.into() });
    grammar
}

/// Over `a` and `b`, and rich in ε-rules, cycles and useless symbols.
pub(crate) fn random_grammar(seed: u64) -> Grammar {
    let mut random = fastrand::Rng::with_seed(seed);
    let names = &['S', 'A', 'B'][..random.usize(1..=3)];
    let symbols = [names, &['a', 'b', 'a', 'b']].concat();
    let mut rules = String::new();
    for name in names {
        for _ in 0..random.usize(1..=3) {
            let rhs: String =
                (0..random.usize(0..=4)).map(|_| *random.choice(&symbols).unwrap()).collect();
            rules += &format!("{name} -> {rhs}\n");
        }
    }
    grammar(&rules)
}

pub(crate) fn tree(grammar: &Grammar, word: &str) -> Option<Derivation> {
    let token = |letter: char| grammar.terminals.position(|it| it.name.chars().eq([letter]));
    let tokens: Vec<_> = word.chars().map(token).collect::<Option<_>>()?;
    let forest = earley(grammar, &Usefulness::new(grammar), &tokens, &mut ample()).unwrap();
    forest.ok()?.trees(1, &mut ample()).unwrap().pop()
}

/// Its words over `a` and `b` up to that length.
pub(super) fn language(grammar: &Grammar, longest: usize) -> BTreeSet<String> {
    words("ab", longest).into_iter().filter(|word| tree(grammar, word).is_some()).collect()
}

pub(super) fn triples(automaton: &PushdownAutomaton) -> Triples {
    Triples::new(automaton, &mut ample()).unwrap()
}

pub(super) const ACCEPTANCES: [Acceptance; 3] =
    [Acceptance::FinalState, Acceptance::EmptyStack, Acceptance::Both];

/// Over `a` and `b`, with moves that pop up to two symbols and push up to three.
pub(super) fn random_machine(seed: u64) -> PushdownAutomaton {
    let mut random = fastrand::Rng::with_seed(seed);
    let count = random.usize(1..=3);
    let symbols = |random: &mut fastrand::Rng, lengths: &[usize]| -> Vec<_> {
        let length = *random.choice(lengths).unwrap();
        (0..length).map(|_| StackSymbolId::new(random.usize(..2))).collect()
    };
    let moves = (0..random.usize(3..=9)).map(|_| Move {
        source: StateId::new(random.usize(..count)),
        letter: Some(random.usize(..5)).filter(|&it| it < 4).map(|it| LetterId::new(it % 2)),
        pop: symbols(&mut random, &[0, 1, 1, 1, 2]),
        target: StateId::new(random.usize(..count)),
        push: symbols(&mut random, &[0, 0, 0, 1, 2, 3]),
    });
    PushdownAutomaton {
        moves: moves.collect(),
        states: ["p", "q", "end"][..count].iter().copied().map(Into::into).collect(),
        letters: index_vec!["a".into(), "b".into()],
        stack_symbols: index_vec!["Z".into(), "⊥".into()],
        starts: (0..count)
            .filter(|&it| it == 0 || random.usize(..8) == 0)
            .map(StateId::new)
            .collect(),
        finals: (0..count).filter(|_| random.bool()).map(StateId::new).collect(),
        bottom: (random.usize(..4) > 0).then(|| StackSymbolId::new(0)),
        acceptance: ACCEPTANCES[random.usize(..3)],
    }
}

pub(super) fn letters(word: &str) -> Vec<LetterId> {
    word.bytes().map(|it| LetterId::new(usize::from(it - b'a'))).collect()
}

pub(super) fn applies(step: &Move, now: &Configuration, word: &[LetterId]) -> bool {
    step.source == now.state
        && step.letter.is_none_or(|it| word.get(now.position) == Some(&it))
        && now.stack.iter().rev().take(step.pop.len()).eq(&step.pop)
}

pub(super) fn is_accepting(machine: &PushdownAutomaton, now: &Configuration) -> bool {
    let is_final = machine.finals.contains(&now.state);
    let is_empty = now.stack.is_empty();
    match machine.acceptance {
        Acceptance::FinalState => is_final,
        Acceptance::EmptyStack => is_empty,
        Acceptance::Both => is_final && is_empty,
    }
}

/// Checks each move, and returns where the run ends.
pub(super) fn replay(machine: &PushdownAutomaton, run: &Run, word: &[LetterId]) -> Configuration {
    assert!(machine.starts.contains(&run.start));
    let mut now = Configuration::initial(machine, run.start);
    for step in run.moves.iter().map(|&it| &machine.moves[it]) {
        assert!(applies(step, &now, word), "{machine:?} {run:?}");
        now.make(step);
    }
    now
}

/// The configurations that are reached on `word` without a stack of more than six symbols.
pub(super) fn search(machine: &PushdownAutomaton, word: &[LetterId]) -> FxHashSet<Configuration> {
    let mut pending: Vec<_> =
        machine.starts.iter().map(|&it| Configuration::initial(machine, it)).collect();
    let mut seen = FxHashSet::default();
    while let Some(now) = pending.pop() {
        if now.stack.len() <= 6 && seen.insert(now.clone()) {
            for step in machine.moves.iter().filter(|it| applies(it, &now, word)) {
                let mut next = now.clone();
                next.make(step);
                pending.push(next);
            }
        }
    }
    seen
}
