//! The algebraic laws of regular languages, on random automata.

use smol_str::SmolStr;

use super::testing::{ample, assert_equivalent, automaton, random_automaton};
use super::{Comparison, FiniteAutomaton, Relation};

type Language = FiniteAutomaton;

fn triples() -> impl Iterator<Item = [Language; 3]> {
    (0..120).map(|seed| [0, 1, 2].map(|at| random_automaton(5000 + 3 * seed + at)))
}

fn or(left: &Language, right: &Language) -> Language {
    left.union(right, &mut ample()).unwrap()
}

fn and(left: &Language, right: &Language) -> Language {
    left.intersect(right, &mut ample()).unwrap()
}

fn then(left: &Language, right: &Language) -> Language {
    left.concat(right, &mut ample()).unwrap()
}

fn not(language: &Language) -> Language {
    language.complement(&mut ample()).unwrap()
}

fn is_within(left: &Language, right: &Language) -> bool {
    left.compare(Relation::Subset, right, None, &mut ample()) == Comparison::Holds
}

#[test]
fn languages_form_a_boolean_algebra() {
    for [ref x, ref y, ref z] in triples() {
        assert_equivalent(&or(x, y), &or(y, x));
        assert_equivalent(&and(x, &or(y, z)), &or(&and(x, y), &and(x, z)));
        assert_equivalent(&or(x, &and(x, y)), x);
        assert_equivalent(&not(&not(x)), x);
        assert_equivalent(&not(&and(x, y)), &or(&not(x), &not(y)));
        assert_equivalent(&x.difference(y, &mut ample()).unwrap(), &not(&or(&not(x), y)));
        assert_eq!(or(x, &not(x)).universality(&mut ample()), Comparison::Holds);
        assert_eq!(and(x, &not(x)).emptiness(&mut ample()), Comparison::Holds);
        assert_eq!(is_within(x, y), and(x, &not(y)).trim().finals.is_empty());
    }
}

#[test]
fn languages_form_a_kleene_algebra() {
    let one = &automaton("p; p; p ε p");
    for [ref x, ref y, ref z] in triples() {
        assert_equivalent(&then(&then(x, y), z), &then(x, &then(y, z)));
        assert_equivalent(&then(x, &or(y, z)), &or(&then(x, y), &then(x, z)));
        assert_equivalent(&or(one, &then(x, &x.star())), &x.star());
        assert_equivalent(&x.star().star(), &x.star());
        assert_equivalent(&or(x, y).star(), &then(&x.star(), &then(y, &x.star()).star()));
        assert_equivalent(&then(&then(x, y).star(), x), &then(x, &then(y, x).star()));
        assert_equivalent(&then(x, y).reverse(), &then(&y.reverse(), &x.reverse()));
    }
}

#[test]
fn a_homomorphism_and_its_inverse_are_adjoint() {
    let images: [(SmolStr, _); 2] =
        [("a".into(), vec!["b".into(), "a".into()]), ("b".into(), vec![])];
    let map = |language: &Language| language.map(&images, &mut ample()).unwrap();
    let preimage = |language: &Language| language.preimage(&images, &mut ample()).unwrap();
    for [ref x, ref y, _] in triples() {
        assert_eq!(is_within(&map(x), y), is_within(x, &preimage(y)));
        assert_equivalent(&map(&then(x, &y.star())), &then(&map(x), &map(y).star()));
        assert_equivalent(&preimage(&not(x)), &not(&preimage(x)));
    }
}

/// Brzozowski's double reversal is a second way to the minimal automaton.
#[test]
fn the_minimal_automaton_is_unique() {
    let dfa = |language: &Language| language.to_dfa(&mut ample()).unwrap();
    for [ref x, ref y, ref z] in triples() {
        let language = then(&or(x, y), z);
        let twice_reversed = dfa(&dfa(&language.reverse()).to_automaton().reverse());
        assert_eq!(dfa(&language).minimize(&mut ample()), Ok(twice_reversed));
    }
}
