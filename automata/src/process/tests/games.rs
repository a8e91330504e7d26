use fastrand::Rng;

use crate::process::Composition::{Parallel, Sequential};
use crate::process::testing::*;
use crate::process::*;

/// Pairs of every two kinds.
fn for_random_pairs(count: u64, mut check: impl FnMut([Process; 2])) {
    for seed in 0..count {
        let random = &mut Rng::with_seed(seed);
        let lts = random_lts(seed);
        let mut equations = random_equations(random, Sequential);
        let bpa = System::new(&equations, &mut unlimited()).unwrap();
        equations.composition = Parallel;
        let bpp = System::new(&equations, &mut unlimited()).unwrap();
        let mut pick = |kind| match kind {
            0 => Process::State(&lts, random.usize(..lts.states.len()).into()),
            1 => bpa.process(random_product(random, bpa.names.len(), 2)),
            _ => bpp.process(random_product(random, bpp.names.len(), 2)),
        };
        (0..9).for_each(|kinds| check([pick(kinds / 3), pick(kinds % 3)]));
    }
}

#[test]
fn approximants_agree_with_the_definition_across_kinds() {
    for_random_pairs(300, |[left, right]| {
        let mut definition = Approximants::default();
        let open_ended = compare(&left, &right, None, &modest);
        for rounds in 0..5 {
            let expected = definition.relate(&left, &right, rounds);
            let bounded = compare(&left, &right, Some(rounds), &unlimited);
            assert_eq!(bounded.is_alike_for(rounds), Some(expected), "{left:?} {right:?}");
            assert_ne!(open_ended.is_alike_for(rounds), Some(!expected), "{left:?} {right:?}");
        }
    });
}

#[test]
fn the_strategy_wins_and_the_formula_tells_apart() {
    let mut deepest = 0;
    for_random_pairs(500, |[left, right]| {
        let Comparison::Apart(difference) = compare(&left, &right, Some(6), &modest) else {
            return;
        };
        deepest = deepest.max(difference.rounds());
        let formula = difference.formula(&mut unlimited()).unwrap().text(usize::MAX);
        assert_eq!(satisfies(&left, &formula), (true, difference.rounds(), ""), "{formula}");
        assert!(!satisfies(&right, &formula).0, "{formula}");
        let plays = difference.strategy(usize::MAX);
        assert_eq!(plays[0].position, [left, right]);
        for Play { position, rounds, attack: Attack { side, step }, replies } in &plays {
            let [own, other] = side.first(position.each_ref());
            assert!(own.moves(&mut unlimited()).unwrap().contains(step));
            let legal = other.after(step.action, &mut unlimited()).unwrap();
            assert_eq!(legal.len(), replies.len());
            for reply in legal {
                let after = side.first([step.target.clone(), reply]);
                let next =
                    replies.iter().map(|&it| &plays[it]).find(|it| it.position == after).unwrap();
                assert!(next.rounds < *rounds);
            }
        }
    });
    assert!(deepest >= 5);
}

#[test]
fn the_tool_plays_both_roles_as_well_as_can_be() {
    for lts in (0..400).map(random_lts) {
        let refinement = lts.refine(&mut unlimited()).unwrap();
        let endurance = |one: &Process, other: &Process| match (one, other) {
            (Process::State(_, one), Process::State(_, other)) => {
                refinement.separation(*one, *other).unwrap_or(usize::MAX)
            }
            _ => unreachable!(),
        };
        let position = [0, lts.states.len() - 1].map(|it| Process::State(&lts, it.into()));
        let longest = |step: &Move, defender: &Process| {
            let replies = defender.after(step.action, &mut unlimited()).unwrap();
            replies.iter().map(|it| endurance(&step.target, it)).max()
        };
        for step in position[0].moves(&mut unlimited()).unwrap() {
            let reply = best_reply(&step, &position[1], &unlimited).unwrap();
            assert_eq!(reply.map(|it| endurance(&step.target, &it)), longest(&step, &position[1]));
        }
        match best_attack(&position, &unlimited).unwrap() {
            Some(Attack { side, step }) => {
                let left = longest(&step, side.first(position.each_ref())[1]).unwrap_or(0);
                assert_eq!(left.saturating_add(1), endurance(&position[0], &position[1]));
            }
            None => {
                assert!(position.iter().all(|it| it.moves(&mut unlimited()).unwrap().is_empty()))
            }
        }
    }
}

#[test]
fn a_late_choice_differs_from_an_early_one() {
    let system = system(Sequential, "Late = a L; L = b + c; Early = a B + a C; B = b; C = c");
    let formula = |left, right| match compare(
        &process(&system, left),
        &process(&system, right),
        None,
        &unlimited,
    ) {
        Comparison::Apart(it) => it.formula(&mut unlimited()).unwrap().text(100),
        other => panic!("{other:?}"),
    };
    assert_eq!(formula("Late", "Early"), "[a]⟨c⟩tt");
    assert_eq!(formula("Early", "Late"), "⟨a⟩[c]ff");
}

#[test]
fn an_endless_search_is_undecided() {
    let bpa = system(Sequential, "X = a X X; Y = a Y");
    let bpp = system(Parallel, "X = a X X + b; Y = a Y Y + b");
    for system in [&bpa, &bpp] {
        let comparison = compare(&process(system, "X"), &process(system, "Y"), None, &modest);
        assert!(matches!(comparison, Comparison::AlikeFor(50..)), "{comparison:?}");
        assert_eq!(comparison.is_alike_for(10_000), None);
    }
}

#[test]
fn a_deadlock_is_bisimilar_to_the_end_although_it_has_no_norm() {
    let system = system(Sequential, "X = a Stuck; Y = a; Stuck =");
    let comparison = compare(&process(&system, "X"), &process(&system, "Y"), None, &modest);
    assert_eq!(comparison.is_bisimilar(), Some(true));
}

#[test]
fn a_deep_difference_needs_no_deep_stack() {
    let state = crate::StateId::new;
    let steps =
        (0..30_000).map(|at| Step { source: state(at), action: 0.into(), target: state(at + 1) });
    let chain = Lts::new(vec!["".into(); 30_001].into(), vec!["a".into()].into(), steps.collect());
    let [left, right] = [0, 1].map(|it| Process::State(&chain, state(it)));
    let Comparison::Apart(difference) = compare(&left, &right, None, &unlimited) else { panic!() };
    let formula = difference.formula(&mut unlimited()).unwrap();
    assert_eq!(formula.text(usize::MAX), "⟨a⟩".repeat(30_000) + "tt");
    assert_eq!(formula.text(10), "⟨a⟩⟨a⟩…");
}
