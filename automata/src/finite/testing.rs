//! Random automata, and their languages read straight from the definition.

use std::collections::BTreeSet;

use grammar_analysis::Budget;

use super::{Comparison, FiniteAutomaton, LetterId, Relation, StateId, names};

pub(crate) fn ample() -> Budget<'static> {
    Budget::steps(50_000_000)
}

/// Up to five states over `a` and `b`, with ε-moves and any number of start states.
pub(crate) fn random_automaton(seed: u64) -> FiniteAutomaton {
    let mut random = fastrand::Rng::with_seed(seed);
    let count = random.usize(1..=5);
    let mut automaton = FiniteAutomaton {
        states: names::numbered(count),
        letters: ["a", "b"].into_iter().map(Into::into).collect(),
        ..FiniteAutomaton::default()
    };
    for state in automaton.states.indices() {
        let is_start = (random.usize(..12) == 0) != (state == 0);
        automaton.starts.extend(is_start.then_some(state));
        automaton.finals.extend((random.usize(..5) < 2).then_some(state));
    }
    for _ in 0..random.usize(count..=3 * count) {
        let letter = Some(random.usize(..5)).filter(|&it| it < 4).map(|it| LetterId::new(it % 2));
        let [source, target] = [(); 2].map(|()| StateId::new(random.usize(..count)));
        automaton.add_transition(source, letter, target);
    }
    automaton
}

/// Reads `start; final states; p a q, q ε p`.
pub(crate) fn automaton(text: &str) -> FiniteAutomaton {
    let mut states = indexmap::IndexSet::new();
    let mut letters = indexmap::IndexSet::new();
    let mut state = |name| StateId::new(states.insert_full(name).0);
    let parts: Vec<_> = text.split(';').collect();
    let [starts, finals] = [0, 1].map(|at| parts[at].split_whitespace().map(&mut state).collect());
    let mut result = FiniteAutomaton { starts, finals, ..FiniteAutomaton::default() };
    for words in parts[2].split(',').map(|it| it.split_whitespace().collect::<Vec<_>>()) {
        let letter = (words[1] != "ε").then(|| LetterId::new(letters.insert_full(words[1]).0));
        result.add_transition(state(words[0]), letter, state(words[2]));
    }
    result.states = states.into_iter().map(Into::into).collect();
    result.letters = letters.into_iter().map(Into::into).collect();
    result
}

/// The words of `alphabet`'s characters up to that length, shortest first and then in its order.
pub(crate) fn words(alphabet: &str, longest: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut extended = 0;
    while let Some(word) = words.get(extended).filter(|it| it.len() < longest).cloned() {
        words.extend(alphabet.chars().map(|letter| format!("{word}{letter}")));
        extended += 1;
    }
    words
}

pub(crate) fn states_after(
    automaton: &FiniteAutomaton,
    from: &[StateId],
    word: &str,
) -> BTreeSet<StateId> {
    let step = |states: &BTreeSet<StateId>, letter: Option<&str>| -> BTreeSet<_> {
        let moves = automaton.transitions.iter().filter(|it| {
            states.contains(&it.source) && it.letter.map(|it| &*automaton.letters[it]) == letter
        });
        moves.map(|it| it.target).collect()
    };
    let close = |mut states: BTreeSet<_>| loop {
        let more = step(&states, None);
        if more.is_subset(&states) {
            return states;
        }
        states.extend(more);
    };
    (0..word.len()).fold(close(from.iter().copied().collect()), |states, at| {
        close(step(&states, Some(&word[at..=at])))
    })
}

pub(crate) fn accepts_from(automaton: &FiniteAutomaton, from: &[StateId], word: &str) -> bool {
    states_after(automaton, from, word).iter().any(|it| automaton.finals.contains(it))
}

pub(crate) fn accepts(automaton: &FiniteAutomaton, word: &str) -> bool {
    accepts_from(automaton, &automaton.starts, word)
}

pub(crate) fn spell(automaton: &FiniteAutomaton, word: &[LetterId]) -> String {
    word.iter().map(|&it| automaton.letters[it].as_str()).collect()
}

pub(crate) fn assert_equivalent(left: &FiniteAutomaton, right: &FiniteAutomaton) {
    let comparison = left.compare(Relation::Equal, right, None, &mut ample());
    assert_eq!(comparison, Comparison::Holds, "{left:?}\n{right:?}");
}

/// The words whose letter at that place from the end is `a`.
pub(crate) fn nth_from_end(place: usize) -> FiniteAutomaton {
    let chain = (1..place).map(|at| format!(", t{at} a t{0}, t{at} b t{0}", at + 1));
    automaton(&format!("s; t{place}; s a s, s b s, s a t1{}", chain.collect::<String>()))
}
