use std::collections::BTreeSet;

use fastrand::Rng;
use grammar_analysis::{Budget, GaveUp, Production};

use crate::LetterId;
use crate::process::Composition::{Parallel, Sequential};
use crate::process::testing::*;
use crate::process::*;

type Language = BTreeSet<Vec<LetterId>>;

const LONGEST: usize = 5;

/// All ways to put two words together.
fn compose(composition: Composition, one: &[LetterId], other: &[LetterId]) -> Language {
    if composition == Sequential || one.is_empty() || other.is_empty() {
        return Language::from([[one, other].concat()]);
    }
    let led_by = |own: &[LetterId], other: &[LetterId]| {
        Vec::from_iter(
            compose(composition, &own[1..], other).iter().map(|it| [&own[..1], it].concat()),
        )
    };
    led_by(one, other).into_iter().chain(led_by(other, one)).collect()
}

/// The short words of each variable, as the least solution of the equations as written.
fn languages(equations: &Equations) -> Vec<Language> {
    let mut known = vec![Language::new(); equations.variables.len()];
    loop {
        let words_of = |summand: &Summand| {
            let first = Vec::from_iter(summand.action);
            let rests = summand.product.iter().fold(Language::from([vec![]]), |words, factor| {
                let pairs = words
                    .iter()
                    .flat_map(|one| known[factor.index()].iter().map(move |other| (one, other)));
                let short =
                    pairs.filter(|(one, other)| first.len() + one.len() + other.len() <= LONGEST);
                short.flat_map(|(one, other)| compose(equations.composition, one, other)).collect()
            });
            Vec::from_iter(rests.iter().map(|rest| [&first[..], rest].concat()))
        };
        let next: Vec<Language> = equations
            .variables
            .iter()
            .map(|it| it.summands.iter().flat_map(words_of).collect())
            .collect();
        if next == known {
            return known;
        }
        known = next;
    }
}

#[test]
fn words_and_norms_are_those_of_the_least_solution() {
    let spell =
        |length, bits: usize| Vec::from_iter((0..length).map(|at| LetterId::new(bits >> at & 1)));
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let mut equations = random_equations(random, [Sequential, Parallel][seed as usize % 2]);
        let summands = equations.variables.iter_mut().flat_map(|it| &mut it.summands);
        summands
            .filter(|it| !it.product.is_empty() && random.u8(..5) == 0)
            .for_each(|it| it.action = None);
        let expected = &languages(&equations)[0];
        let start = [VariableId::new(0)];
        let norm = equations.norms(&mut unlimited()).unwrap().of(&start);
        let shortest = expected.iter().map(Vec::len).min().map(Norm::from);
        assert_eq!(norm.filter(|it| *it <= LONGEST.into()), shortest, "{equations:?}");
        let Ok(system) = System::new(&equations, &mut unlimited()) else {
            assert!(!equations.unguarded_cycles().is_empty());
            continue;
        };
        for length in 0..=LONGEST {
            let (words, has_longer) =
                system.words(&start, length, usize::MAX, &mut unlimited()).unwrap();
            assert!(
                words.iter().eq(expected.iter().filter(|it| it.len() == length)),
                "{equations:?}"
            );
            assert!(has_longer || expected.iter().all(|it| it.len() <= length));
            for word in (0..1 << length).map(|bits| spell(length, bits)) {
                let accepts = system.accepts(&start, &word, &mut unlimited());
                assert_eq!(accepts, Ok(expected.contains(&word)), "{equations:?}");
            }
        }
    }
}

#[test]
fn a_finite_language_ends() {
    let system = system(Parallel, "X = a B C + d L; B = b; C = c; L = a L");
    let words = |length| system.words(&[0.into()], length, 9, &mut unlimited()).unwrap();
    assert_eq!([2, 3].map(words).map(|it| (it.0.len(), it.1)), [(0, true), (2, false)]);
}

#[test]
fn an_exponential_norm_is_exact() {
    let doubling: String = (0..200).map(|n| format!("X{} = a X{n} X{n};", n + 1)).collect();
    let equations = equations(Sequential, &(doubling + "X0 = a"));
    let norms = equations.norms(&mut unlimited()).unwrap();
    assert_eq!(norms.0[199], Some((Norm::from(1u8) << 201) - 1u8));
    assert_eq!(equations.norms(&mut Budget::steps(100)), Err(GaveUp));
}

#[test]
fn unguarded_recursion_is_solved_unless_it_grows() {
    let solve = |composition, text| {
        let equations = equations(composition, text);
        let system = System::new(&equations, &mut unlimited());
        let cyclic: usize = equations.unguarded_cycles().iter().map(|it| it.members.len()).sum();
        (cyclic, system.map(|it| it.rewrites[0].len()))
    };
    let infinite = Err(NoSystem::InfiniteBranching);
    assert_eq!(solve(Sequential, "X = Y + a; Y = X + b"), (2, Ok(2)));
    assert_eq!(solve(Sequential, "X = X Y + a; Y = b"), (1, infinite));
    assert_eq!(solve(Sequential, "X = Y X + a; Y = b"), (0, Ok(2)));
    assert_eq!(solve(Parallel, "X = Y X + a; Y = b"), (1, infinite));
    assert_eq!(solve(Sequential, "X = X"), (1, Ok(0)));
}

#[test]
fn a_grammar_gives_the_same_process_back() {
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let before = System::new(&random_equations(random, Sequential), &mut unlimited()).unwrap();
        let start = [vec![0.into()], random_product(random, before.names.len(), 2)].concat();
        let grammar = before.grammar(&start, &mut unlimited()).unwrap();
        let after =
            System::new(&Equations::from_grammar(&grammar).unwrap(), &mut unlimited()).unwrap();
        let root = after.process(grammar.start_symbols().map(|it| it.index().into()).collect());
        assert!(Approximants::default().relate(&before.process(start), &root, 4));
    }
}

#[test]
fn only_the_first_symbol_must_be_a_terminal() {
    let mut grammar = system(Sequential, "X = c").grammar(&[0.into()], &mut unlimited()).unwrap();
    let rule = grammar.entries[0].symbol;
    let [open, close] = [1, 2].map(grammar_analysis::TerminalId::new);
    grammar.add_production(Production::new(0.into(), vec![open.into(), rule, close.into()]));
    let system =
        System::new(&Equations::from_grammar(&grammar).unwrap(), &mut unlimited()).unwrap();
    let unfolding = Unfolding::of(process(&system, "X"), 2, &mut unlimited());
    assert_eq!(unfolding.to_lts().states.raw, ["X", "ε", "X b", "b", "X b b"]);
    assert_eq!([2, 3].map(|it| unfolding.is_expanded(it.into())), [true, false]);
    let empty = grammar.add_production(Production::new(0.into(), Vec::new()));
    assert_eq!(Equations::from_grammar(&grammar), Err(empty));
}
