//! Each construction against the definition, on random automata and every short word.

use std::collections::BTreeSet;

use super::testing::*;
use super::*;

fn random_automata() -> impl Iterator<Item = FiniteAutomaton> {
    (0..200).map(random_automaton)
}

fn letters(word: &str) -> Vec<LetterId> {
    word.bytes().map(|it| LetterId::new(usize::from(it - b'a'))).collect()
}

#[test]
fn searches_find_shortest_paths() {
    let words = words("ab", 4);
    for automaton in random_automata() {
        let reaches =
            |word: &str, state| states_after(&automaton, &automaton.starts, word).contains(&state);
        for state in automaton.states.indices() {
            let shortest = words.iter().find(|word| reaches(word, state));
            let found = automaton.reachable().word(state).map(|it| spell(&automaton, &it));
            assert_eq!(found.as_ref().map(String::len), shortest.map(String::len));
            assert!(found.is_none_or(|word| reaches(&word, state)));
            let is_live = words.iter().any(|word| accepts_from(&automaton, &[state], word));
            assert_eq!(automaton.live().contains(state), is_live);
        }
    }
}

#[test]
fn normal_forms_keep_the_language() {
    let budget = &mut ample();
    for automaton in random_automata() {
        let dfa = automaton.to_dfa(budget).unwrap();
        let forms = [
            automaton.remove_silent_moves(budget).unwrap(),
            automaton.determinize(budget).unwrap(),
            automaton.minimize(budget).unwrap(),
            automaton.complete(budget).unwrap(),
            automaton.trim(),
        ];
        assert!(forms[0].transitions.iter().all(|it| it.letter.is_some()));
        assert!(forms[1].is_deterministic() && forms[2].is_deterministic());
        assert!(forms[3].is_complete());
        let (complement, opposite) =
            (automaton.complement(budget).unwrap(), dfa.clone().complement());
        for word in words("ab", 5) {
            let (expected, letters) = (accepts(&automaton, &word), letters(&word));
            assert_eq!(automaton.accepts(&letters, budget), Ok(expected));
            assert_eq!((dfa.accepts(&letters), opposite.accepts(&letters)), (expected, !expected));
            assert!(forms.iter().all(|it| accepts(it, &word) == expected), "{automaton:?} {word}");
            assert_eq!(accepts(&complement, &word), !expected);
            let last = automaton.run(&letters, budget).unwrap().pop().unwrap();
            assert_eq!(last, Vec::from_iter(states_after(&automaton, &automaton.starts, &word)));
        }
    }
}

#[test]
fn a_minimal_automaton_has_a_state_for_each_residual() {
    let budget = &mut ample();
    for automaton in random_automata() {
        let dfa = automaton.determinize(budget).unwrap();
        let words = words("ab", dfa.states.len().min(7));
        let residual = |state| -> Vec<_> {
            words.iter().filter(|word| accepts_from(&dfa, &[state], word)).collect()
        };
        let live: Vec<_> = dfa.states.indices().map(residual).filter(|it| !it.is_empty()).collect();
        let count = BTreeSet::from_iter(&live).len();
        assert_eq!(automaton.minimize(budget).unwrap().states.len(), count.max(1));
        assert_eq!(dfa.is_minimal(budget), Ok(dfa.states.len() == count.max(1)));
        let groups = dfa.equivalent_states(budget).unwrap();
        assert_eq!(groups.iter().map(|it| it.len() - 1).sum::<usize>(), live.len() - count);
        assert!(
            groups.iter().all(|group| group.iter().all(|&it| residual(it) == residual(group[0])))
        );
    }
}

#[test]
fn states_get_the_names_of_a_textbook() {
    let budget = &mut ample();
    let guess = automaton("p; q; p a p, p b p, p a q");
    assert_eq!(guess.determinize(budget).unwrap().states.raw, ["{p}", "{p,q}"]);
    let redundant = automaton("p; q r; p a q, p b r");
    assert_eq!(redundant.minimize(budget).unwrap().states.raw, ["p", "{q,r}"]);
    let taken = automaton("trap; q; trap a q");
    assert_eq!(taken.complement(budget).unwrap().states.raw, ["trap", "q", "trap'"]);
    let odd = automaton("p; {q}; p a p, p a {q}");
    assert_eq!(odd.determinize(budget).unwrap().states.raw, ["q0", "q1"]);
}
