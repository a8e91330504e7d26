use super::*;
use crate::finite::testing::{accepts, ample, random_automaton, words};
use crate::pushdown::testing::{grammar, random_grammar, tree};

fn pumped(split: &Split, word: &str, exponent: usize) -> String {
    String::from_utf8(split.pump(word.as_bytes(), exponent)).unwrap()
}

#[test]
fn a_long_accepted_word_repeats_a_state_early_and_pumps() {
    let mut found = 0;
    for automaton in (0..150).map(random_automaton) {
        let constant = automaton.states.len();
        for word in words("ab", 5) {
            let letters: Vec<_> = word.bytes().map(|it| usize::from(it - b'a').into()).collect();
            let Some((split, _)) = repeated_state(&automaton, &letters, &mut ample()).unwrap()
            else {
                assert!(word.len() < constant || !accepts(&automaton, &word));
                continue;
            };
            found += 1;
            assert!(!split.first.is_empty() && split.first.end <= constant);
            assert!((0..4).all(|it| accepts(&automaton, &pumped(&split, &word, it))));
        }
    }
    assert!(found > 500);
}

#[test]
fn a_repeated_nonterminal_pumps_a_mark() {
    let mut found = 0;
    let mut random = fastrand::Rng::with_seed(0);
    for grammar in (0..300).map(random_grammar) {
        for word in words("ab", 5) {
            let Some(derivation) = tree(&grammar, &word) else { continue };
            let marks = Marks::new(word.chars().map(|_| random.usize(..4) > 0));
            let Some((split, _)) = repeated_nonterminal(&grammar, &derivation, &marks) else {
                continue;
            };
            found += 1;
            assert!(
                marks.within(split.first.clone()) + marks.within(split.second.clone().unwrap()) > 0
            );
            assert!((0..4).all(|it| tree(&grammar, &pumped(&split, &word, it)).is_some()));
        }
    }
    assert!(found > 200, "{found}");
}

#[test]
fn the_marks_choose_what_is_pumped() {
    let grammar = grammar("S -> AC\nA -> aAb |\nC -> cC | D\nD -> C |");
    let word = "aaabbbcc";
    let derivation = tree(&grammar, "aaabbbcc").unwrap();
    let parts = |marked: &str| {
        let marks = Marks::new(marked.chars().map(|it| it == '^'));
        let (split, rule) = repeated_nonterminal(&grammar, &derivation, &marks)?;
        let parts = split.parts(word.as_bytes()).join(&b'|');
        Some(format!("{} {}", grammar.name(rule), String::from_utf8(parts).unwrap()))
    };
    assert_eq!(parts("^^^^^^^^").unwrap(), "C aaabbbc|c|||");
    assert_eq!(parts("^^^     ").unwrap(), "A aa|a||b|bbcc");
    assert_eq!(parts("^       ").unwrap(), "A |a|aabb|b|cc");
    assert_eq!(parts("        "), None);
    assert_eq!(context_free_constant(&grammar), (3, 5));
}

#[test]
fn the_splits_are_those_of_the_definition() {
    let places = || (0..=5).flat_map(|start| (start..=5).map(move |end| start..end));
    let listed = |lemma: Lemma<'_>, constant| {
        let found = attempts(b"abcde", lemma, constant, 0, |_, _| Ok(true), &mut ample()).unwrap();
        let mut splits: Vec<_> = found.into_iter().map(|it| it.split).collect();
        splits.sort_by_key(|it| {
            (it.first.start, it.first.end, it.second.clone().map(|it| (it.start, it.end)))
        });
        splits
    };
    for constant in 0..7 {
        let regular = places().filter(|it| !it.is_empty() && it.end <= constant);
        assert!(
            regular.map(|first| Split { first, second: None }).eq(listed(Lemma::Regular, constant))
        );
        for bits in 0..32 {
            let marks = Marks::new((0..5).map(|at| bits >> at & 1 == 1));
            let pairs =
                places().flat_map(|first| places().map(move |second| (first.clone(), second)));
            let allowed = pairs.filter(|(first, second)| {
                first.end <= second.start
                    && marks.within(first.start..second.end) <= constant
                    && marks.within(first.clone()) + marks.within(second.clone()) > 0
            });
            let splits = allowed.map(|(first, second)| Split { first, second: Some(second) });
            assert!(splits.eq(listed(Lemma::ContextFree(&marks), constant)));
        }
    }
}

#[test]
fn equal_counts_escape_every_split_that_is_too_weak_for_them() {
    let escapes = |word: &str, lemma: Lemma<'_>, alphabet: &str| -> Vec<_> {
        let is_member = |word: &[u8], _: &mut Budget| {
            let count = word.len() / alphabet.len();
            Ok(alphabet.bytes().flat_map(|it| vec![it; count]).eq(word.iter().copied()))
        };
        let found = attempts(word.as_bytes(), lemma, 3, 3, is_member, &mut ample()).unwrap();
        found.into_iter().map(|it| it.escape).collect()
    };
    assert_eq!(escapes("aaabbb", Lemma::Regular, "ab"), [Some(0); 6]);
    assert!(!escapes("aaabbbccc", Lemma::ContextFree(&Marks::all(9)), "abc").contains(&None));
    let survivors = escapes("aaabbb", Lemma::ContextFree(&Marks::all(6)), "ab");
    assert!(survivors.contains(&None) && survivors.contains(&Some(2)));
}

#[test]
fn too_many_splits_are_given_up() {
    let lemma = Lemma::ContextFree(&Marks::all(500));
    let result = attempts(&[0; 500], lemma, 500, 3, |_, _| Ok(true), &mut Budget::steps(100_000));
    assert_eq!(result, Err(GaveUp));
}
