//! Each construction against the definition, on random automata and every short word.

use std::collections::BTreeSet;

use grammar_analysis::general::ChomskyType;
use grammar_analysis::{Budget, GaveUp, Grammar, Operation, Usefulness};
use index_vec::index_vec;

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
        let complement = automaton.complement(budget).unwrap();
        let opposite = dfa.clone().complement();
        for word in words("ab", 5) {
            let expected = accepts(&automaton, &word);
            let letters = letters(&word);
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

fn random_pairs() -> impl Iterator<Item = (FiniteAutomaton, FiniteAutomaton)> {
    (0..150).map(|seed| {
        let [mut left, mut right] = [seed, seed + 1000].map(random_automaton);
        if seed % 3 == 0 {
            right.letters = index_vec!["c".into(), "a".into()];
        }
        if seed % 2 == 0 {
            [left, right] = [left, right].map(|it| it.determinize(&mut ample()).unwrap());
        }
        (left, right)
    })
}

#[test]
fn operations_agree_with_their_definitions() {
    let budget = &mut ample();
    let words = words("abc", 4);
    for (left, right) in random_pairs() {
        let [lefts, rights] = [&left, &right].map(|side| {
            BTreeSet::from_iter(words.iter().map(String::as_str).filter(|it| accepts(side, it)))
        });
        let check = |result: FiniteAutomaton, holds: &dyn Fn(&str) -> bool| {
            assert!(
                words.iter().all(|it| accepts(&result, it) == holds(it)),
                "{left:?}\n{right:?}"
            );
            assert_eq!(BTreeSet::from_iter(&result.states).len(), result.states.len());
        };
        let union = left.union(&right, budget).unwrap();
        let is_dfa = |it: &FiniteAutomaton| it.is_deterministic() && it.starts.len() == 1;
        assert!(is_dfa(&union) || !is_dfa(&left) || !is_dfa(&right));
        check(union, &|it| lefts.contains(it) || rights.contains(it));
        check(left.intersect(&right, budget).unwrap(), &|it| {
            lefts.contains(it) && rights.contains(it)
        });
        check(left.difference(&right, budget).unwrap(), &|it| {
            lefts.contains(it) && !rights.contains(it)
        });
        check(left.concat(&right, budget).unwrap(), &|it| {
            (0..=it.len()).any(|at| lefts.contains(&it[..at]) && rights.contains(&it[at..]))
        });
        check(left.reverse(), &|it| lefts.contains(&*it.chars().rev().collect::<String>()));
        check(left.star(), &|it| {
            let mut cuts = vec![0];
            for end in 1..=it.len() {
                cuts.extend(cuts.iter().any(|&cut| lefts.contains(&it[cut..end])).then_some(end));
            }
            cuts.contains(&it.len())
        });
        let images = [("a", "ba"), ("b", ""), ("c", "a")]
            .map(|(from, to)| (from.into(), to.chars().map(|it| it.to_string().into()).collect()));
        let image = |word: &str| word.replace('b', "").replace('a', "ba").replace('c', "a");
        check(left.preimage(&images, budget).unwrap(), &|it| accepts(&left, &image(it)));
        check(left.map(&images[..1], budget).unwrap(), &|it| {
            lefts.iter().any(|word| word.replace('a', "ba") == it)
        });
    }
}

#[test]
fn a_witness_is_the_first_word_that_tells() {
    let budget = &mut ample();
    let words = words("abc", 4);
    for (left, right) in random_pairs() {
        for relation in [Relation::Subset, Relation::Equal] {
            let first = words.iter().find(|word| {
                let is_in_left = accepts(&left, word);
                is_in_left != accepts(&right, word) && (is_in_left || relation == Relation::Equal)
            });
            let expected = first.map_or(Comparison::Holds, |word| Comparison::Fails {
                word: word.chars().map(|it| it.to_string().into()).collect(),
                is_in_left: accepts(&left, word),
            });
            assert_eq!(left.compare(relation, &right, Some(4), budget), expected);
        }
    }
}

#[test]
fn comparing_does_not_determinize() {
    let budget = || Budget::steps(1_000_000);
    let far = nth_from_end(40);
    let farther = nth_from_end(41);
    assert_eq!(far.to_dfa(&mut budget()), Err(GaveUp));
    assert_eq!(far.compare(Relation::Equal, &far, None, &mut budget()), Comparison::Holds);
    let comparison = far.compare(Relation::Equal, &farther, None, &mut budget());
    let Comparison::Fails { word, is_in_left: true } = comparison else { panic!("{comparison:?}") };
    assert_eq!((word.len(), word[0].as_str()), (40, "a"));
    let cut_short = far.compare(Relation::Equal, &farther, None, &mut Budget::steps(2000));
    assert!(matches!(cut_short, Comparison::GaveUp { length: 1..40 }), "{cut_short:?}");
}

#[test]
fn the_extent_comes_with_its_words() {
    let words = words("ab", 9);
    for automaton in random_automata() {
        let is_accepted = |word: &&String| automaton.accepts(&letters(word), &mut ample()).unwrap();
        let longest_accepted = words.iter().rfind(is_accepted).map(String::len);
        match automaton.extent(&mut ample()) {
            Extent::Empty => assert_eq!(longest_accepted, None),
            Extent::Finite { longest } => {
                assert_eq!(longest_accepted, Some(longest.len()));
                assert!(accepts(&automaton, &spell(&automaton, &longest)));
            }
            Extent::Infinite { prefix, cycle, suffix } => {
                assert!(!cycle.is_empty());
                for copies in 0..4 {
                    let word = [&prefix[..], &cycle.repeat(copies), &suffix].concat();
                    assert!(accepts(&automaton, &spell(&automaton, &word)));
                }
                let repeats = |word: &&String, state| {
                    let leads =
                        |from: &[_], part| states_after(&automaton, from, part).contains(&state);
                    (0..word.len()).filter(|&at| leads(&automaton.starts, &word[..at])).any(|at| {
                        (at + 1..=word.len()).any(|end| {
                            leads(&[state], &word[at..end])
                                && accepts_from(&automaton, &[state], &word[end..])
                        })
                    })
                };
                let first = words
                    .iter()
                    .find(|word| automaton.states.indices().any(|it| repeats(word, it)));
                assert_eq!(first.map(String::len), Some(prefix.len() + cycle.len() + suffix.len()));
            }
        }
    }
}

#[test]
fn pairs_are_separated_by_shortest_words() {
    let budget = &mut ample();
    for dfa in random_automata().map(|it| it.determinize(&mut ample()).unwrap()) {
        let table = dfa.pair_table(budget).unwrap();
        let words = words("ab", dfa.states.len().min(6));
        for first in dfa.states.indices() {
            for second in dfa.states.indices() {
                let separates = |word: &String| {
                    accepts_from(&dfa, &[first], word) != accepts_from(&dfa, &[second], word)
                };
                let found = table.separating_word(first, second).map(|it| spell(&dfa, &it));
                assert_eq!(
                    found.as_ref().map(String::len),
                    words.iter().find(|it| separates(it)).map(String::len)
                );
                assert!(found.as_ref().is_none_or(separates));
            }
        }
    }
}

#[test]
fn a_grammar_keeps_the_language_both_ways() {
    let from_grammar = |grammar: &Grammar| {
        FiniteAutomaton::from_grammar(grammar, &Usefulness::new(grammar), &mut ample()).unwrap()
    };
    for mut automaton in random_automata() {
        automaton.states[0] = "a".into();
        let grammar = automaton.to_grammar();
        assert_eq!(grammar.chomsky_type(), ChomskyType::RightLinear);
        assert!(grammar.nonterminals().all(|it| grammar.name(it) != "a"));
        assert_equivalent(&from_grammar(&grammar).unwrap(), &automaton);
        let mirrored = Operation::Reverse.apply(&[&grammar], |name| name);
        assert_equivalent(&from_grammar(&mirrored).unwrap(), &automaton.reverse());
        let twice = Operation::Concat.apply(&[&grammar, &grammar], |name| name);
        let expected = automaton.concat(&automaton, &mut ample()).unwrap();
        assert_equivalent(&from_grammar(&twice).unwrap(), &expected);
    }
}

#[test]
fn words_come_by_length_and_then_alphabetically() {
    for mut automaton in random_automata() {
        automaton.letters.reverse();
        let mut found = Vec::new();
        automaton.list_words(20, Some(5), &mut found, &mut ample()).unwrap();
        let expected = words("ab", 5).into_iter().filter(|it| accepts(&automaton, it)).take(20);
        assert_eq!(Vec::from_iter(found.iter().map(|it| it.concat())), Vec::from_iter(expected));
    }
}
