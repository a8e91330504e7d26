//! Compares with Spot, and with the definitions of the textbook kinds.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::{Value, json};

use super::*;
use crate::finite::Relation;
use crate::{LetterId, Transition};

fn budget() -> Budget<'static> {
    Budget::steps(50_000_000)
}

fn random_terms(marks: usize, size: usize, random: &mut Rng) -> Vec<Term> {
    if size == 0 {
        let mark = MarkId::new(random.usize(..marks));
        return vec![match random.usize(..12) {
            0 => Term::Constant(random.bool()),
            1..=5 => Term::Fin(mark),
            _ => Term::Inf(mark),
        }];
    }
    let left = random.usize(..size);
    let operands = [left, size - 1 - left].map(|size| random_terms(marks, size, random));
    [operands.concat(), vec![if random.bool() { Term::And } else { Term::Or }]].concat()
}

/// Over two of three propositions, with Büchi's condition or any other.
fn random_automaton(random: &mut Rng) -> OmegaAutomaton {
    let mut names = ["a", "b", "c"].map(SmolStr::from).to_vec();
    random.shuffle(&mut names);
    names.pop();
    let (acceptance, count) = match random.usize(..3) {
        0 => (Acceptance::generalized_buchi(1), random.usize(2..=5)),
        1 => (Acceptance::generalized_buchi(random.usize(..3)), random.usize(1..=3)),
        _ => (Acceptance::new(3, random_terms(3, random.usize(..5), random)), random.usize(1..=3)),
    };
    let is_state_based = random.bool();
    let marks = |wanted: bool, random: &mut Rng| {
        (0..acceptance.marks).filter(|_| wanted && random.usize(..5) < 2).map(MarkId::new).collect()
    };
    let mut labels = Labels::default();
    let mut edges = IndexVec::new();
    for _ in 0..count * random.usize(2..=3) {
        let mut label = Label::FALSE;
        for number in (0..4).filter(|_| random.bool()) {
            let letter = labels.only(&Letter::numbered(number), 2, &mut budget()).unwrap();
            label = labels.or(label, letter, &mut budget()).unwrap();
        }
        let [source, target] = [(); 2].map(|()| StateId::new(random.usize(..count)));
        edges.push(Edge { source, label, target, marks: marks(!is_state_based, random) });
    }
    let states = (0..count).map(|at| State {
        name: at.to_string().into(),
        marks: marks(is_state_based || at == 0, random),
    });
    let states = states.collect();
    let starts =
        (0..count).filter(|&at| at == 0 || random.usize(..6) == 0).map(StateId::new).collect();
    OmegaAutomaton {
        alphabet: Alphabet::Propositions(names),
        labels,
        acceptance,
        states,
        starts,
        edges,
    }
}

fn for_spot(automaton: &OmegaAutomaton) -> Value {
    let mut labels = automaton.labels.clone();
    let edges = automaton.edges.iter_enumerated().map(|(id, edge)| {
        let marks: Vec<_> = automaton.marks(id).map(MarkId::index).collect();
        let cubes = labels.cover(edge.label, &mut budget()).unwrap();
        json!([edge.source.index(), cubes, edge.target.index(), marks])
    });
    json!({
        "propositions": automaton.alphabet.propositions().iter().map(|it| &**it).collect::<Vec<_>>(),
        "acceptance": format!("{} {}", automaton.acceptance.marks, automaton.acceptance),
        "states": automaton.states.len(),
        "starts": automaton.starts.iter().map(|it| it.index()).collect::<Vec<_>>(),
        "edges": edges.collect::<Vec<_>>(),
    })
}

fn word_for_spot(word: &Lasso, alphabet: &Alphabet) -> Value {
    let word = word.map(|letter| {
        let names = alphabet.propositions().into_iter().zip(0..);
        let literals = names.map(|(name, bit)| {
            format!("{}{name}", if letter.bits.contains(&bit) { "" } else { "!" })
        });
        literals.collect::<Vec<_>>().join("&")
    });
    let stem: String = word.stem.iter().map(|letter| format!("{letter};")).collect();
    format!("{stem}cycle{{{}}}", word.cycle.join(";")).into()
}

fn random_word(letters: usize, random: &mut Rng) -> Lasso<usize> {
    let [stem, cycle] =
        [0, 1].map(|least| (0..random.usize(least..4)).map(|_| random.usize(..letters)).collect());
    Lasso { stem, cycle }
}

fn assert_is_a_run(automaton: &OmegaAutomaton, run: &Run) {
    let edges: Vec<_> = run
        .stem
        .iter()
        .chain(&run.cycle)
        .chain(&run.cycle[..1])
        .map(|&it| &automaton.edges[it])
        .collect();
    assert!(automaton.starts.contains(&edges[0].source));
    assert!(edges.windows(2).all(|pair| pair[0].target == pair[1].source));
    let seen: BTreeSet<_> = run.cycle.iter().flat_map(|&edge| automaton.marks(edge)).collect();
    let atom = |term| match term {
        Term::Inf(mark) => seen.contains(&mark),
        Term::Fin(mark) => !seen.contains(&mark),
        _ => term == Term::Constant(true),
    };
    let connect = |term, left, right| if term == Term::And { left && right } else { left || right };
    assert!(automaton.acceptance.fold(atom, connect));
}

/// Each question is one that `omega.py` answers, beside our own answer.
fn questions(seed: u64) -> Vec<(Value, bool)> {
    let random = &mut Rng::with_seed(seed);
    let budget = &mut budget();
    let left = random_automaton(random);
    let right = random_automaton(random);
    let first = for_spot(&left);
    let second = for_spot(&right);
    let run = left.accepting_run(budget).unwrap();
    let mut questions = vec![(json!(["is_empty", first]), run.is_none())];
    let mut words = vec![random_word(4, random).map(|&it| Letter::numbered(it))];
    words.extend(run.iter().map(|run| left.word_of(run).tighten()));
    run.iter().for_each(|run| assert_is_a_run(&left, run));
    for word in words {
        let run = left.run_on(&word, budget).unwrap();
        run.iter().for_each(|run| assert_is_a_run(&left, run));
        questions
            .push((json!(["accepts", first, word_for_spot(&word, &left.alphabet)]), run.is_some()));
    }
    for (state, usefulness) in left.usefulness(budget).unwrap().iter_enumerated() {
        let from_there = OmegaAutomaton { starts: vec![state], ..left.clone() };
        questions.push((json!(["is_empty", for_spot(&from_there)]), !usefulness.is_live));
    }
    let buchi = left.to_buchi(budget).unwrap();
    let deterministic = left.determinize(budget).unwrap();
    assert!(buchi.is_buchi() && deterministic.is_deterministic(budget).unwrap());
    let muller = deterministic.to_muller(&mut Budget::steps(1000)).ok();
    assert!(muller.iter().all(|it| it.muller_sets().is_some()));
    let single = left.with_single_start("start", budget).unwrap();
    for same in [buchi, deterministic, single].into_iter().chain(muller) {
        questions.push((json!(["are_equivalent", first, for_spot(&same)]), true));
        assert_eq!(
            left.compare(&same, Relation::Equal, None, budget),
            Comparison::Holds,
            "seed {seed}"
        );
    }
    let [union, both] = [OmegaAutomaton::union, OmegaAutomaton::intersect]
        .map(|combine| for_spot(&combine(&left, &right, budget).unwrap()));
    questions.extend([
        (json!(["is_union", union, first, second]), true),
        (json!(["is_intersection", both, first, second]), true),
        (json!(["is_complement", for_spot(&left.complement(budget).unwrap()), first]), true),
        (json!(["is_universal", first]), left.is_universal(budget) == Comparison::Holds),
    ]);
    let inclusion = left.compare(&right, Relation::Subset, None, budget);
    questions.push((json!(["is_included", first, second]), inclusion == Comparison::Holds));
    if let Comparison::Fails(Difference { word, alphabet, .. }) = inclusion {
        let word = word_for_spot(&word, &alphabet);
        questions.extend([
            (json!(["accepts", first, word]), true),
            (json!(["accepts", second, word]), false),
        ]);
    }
    questions
}

#[test]
fn agrees_with_spot() {
    let seeded = (0..120).flat_map(|seed| questions(seed).into_iter().map(move |it| (seed, it)));
    let seeded: Vec<_> = seeded.collect();
    let input = seeded.iter().map(|(_, (question, _))| question.clone()).collect();
    let Some(answers) = oracles::python("omega.py", &input) else { return };
    for (at, (seed, (question, ours))) in seeded.iter().enumerate() {
        assert_eq!(answers[at], *ours, "seed {seed}: {question}");
    }
    for kind in ["is_empty", "accepts", "is_included", "is_universal"] {
        let answers = seeded.iter().filter(|it| it.1.0[0] == kind).map(|it| it.1.1);
        assert_eq!(answers.collect::<BTreeSet<_>>().len(), 2, "{kind} always has one answer");
    }
}

fn graph(states: usize, letters: &[&str], moves: &[(usize, usize, usize)]) -> FiniteAutomaton {
    let transitions = moves.iter().map(|&(source, letter, target)| Transition {
        source: StateId::new(source),
        letter: Some(LetterId::new(letter)),
        target: StateId::new(target),
    });
    FiniteAutomaton {
        states: (0..states).map(|at| format!("q{at}").into()).collect(),
        letters: letters.iter().map(|&it| it.into()).collect(),
        starts: vec![StateId::new(0)],
        finals: Vec::new(),
        transitions: transitions.collect(),
    }
}

fn buchi(graph: &FiniteAutomaton, last: usize) -> OmegaAutomaton {
    OmegaAutomaton::generalized_buchi(graph, &[vec![StateId::new(last)]], &mut budget()).unwrap()
}

#[test]
fn textbook_kinds_follow_their_definitions() {
    let budget = &mut budget();
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let moves: Vec<_> = (0..9).map(|at| (at / 3, at % 3, random.usize(..3))).collect();
        let graph = graph(3, &["a", "b", "c"], &moves);
        let mut set = || (0..3).filter(|_| random.bool()).map(StateId::new).collect();
        let sets: [Vec<_>; 2] = [set(), set()];
        let generalized = OmegaAutomaton::generalized_buchi(&graph, &sets, budget).unwrap();
        let muller = OmegaAutomaton::muller(&graph, &sets, budget).unwrap();
        assert!(generalized.to_buchi(budget).unwrap().is_deterministic(budget).unwrap());
        for word in (0..5).map(|_| random_word(3, random)) {
            // After three rounds the run repeats, with a period that divides six.
            let letters = [word.stem.clone(), word.cycle.repeat(9)].concat();
            let run = letters.iter().scan(0, |state, letter| {
                *state = moves[*state * 3 + letter].2;
                Some(StateId::new(*state))
            });
            let recurring: BTreeSet<_> = run.skip(word.stem.len() + 3 * word.cycle.len()).collect();
            let word = word.map(|&it| Letter::numbered(it));
            for (automaton, expected) in [
                (&generalized, sets.iter().all(|set| set.iter().any(|it| recurring.contains(it)))),
                (&muller, sets.iter().any(|set| set.iter().eq(&recurring))),
            ] {
                let converted = automaton.to_buchi(budget).unwrap();
                let opposite = converted.complement(budget).unwrap();
                let verdicts = [automaton, &converted, &opposite]
                    .map(|it| it.run_on(&word, budget).unwrap().is_some());
                assert_eq!(verdicts, [expected, expected, !expected], "seed {seed}");
            }
        }
    }
}

fn witness(comparison: Comparison) -> (String, bool) {
    let Comparison::Fails(Difference { word, alphabet, is_in_left }) = comparison else {
        panic!("{comparison:?}")
    };
    let word = word.map(|letter| alphabet.name(letter));
    (format!("{}({})", word.stem.concat(), word.cycle.concat()), is_in_left)
}

#[test]
fn alphabets_are_united_by_name() {
    let budget = &mut budget();
    let only_a = buchi(&graph(1, &["a"], &[(0, 0, 0)]), 0);
    let also_only_a = buchi(&graph(1, &["c", "b", "a"], &[(0, 2, 0)]), 0);
    let anything = buchi(&graph(1, &["b", "a"], &[(0, 0, 0), (0, 1, 0)]), 0);
    assert_eq!(only_a.compare(&also_only_a, Relation::Equal, None, budget), Comparison::Holds);
    assert_eq!(
        witness(only_a.compare(&anything, Relation::Equal, None, budget)),
        ("(b)".into(), false)
    );
    assert_eq!(only_a.is_universal(budget), Comparison::Holds);
    let as_sets = anything.over_propositions(budget).unwrap();
    assert_eq!(as_sets.compare(&anything, Relation::Equal, None, budget), Comparison::Holds);
    assert_eq!(witness(as_sets.is_universal(budget)), ("({})".into(), true));
}

#[test]
fn a_long_witness_comes_from_the_complement() {
    let mut moves: Vec<_> = (0..30).map(|at| (at, at % 2, at + 1)).collect();
    moves.extend([(30, 0, 30), (0, 0, 0)]);
    let late = buchi(&graph(31, &["a", "b"], &moves), 30);
    let nothing = buchi(&graph(1, &["a", "b"], &[]), 0);
    let expected = format!("{}(a)", "ab".repeat(15));
    assert_eq!(
        witness(nothing.compare(&late, Relation::Equal, None, &mut budget())),
        (expected, false)
    );
    assert_eq!(nothing.compare(&late, Relation::Equal, Some(9), &mut budget()), Comparison::Holds);
    let verdict = nothing.compare(&late, Relation::Equal, None, &mut Budget::steps(400));
    assert!(matches!(verdict, Comparison::Undecided { checked_up_to: 1.. }), "{verdict:?}");
}

#[test]
fn letters_are_never_listed() {
    let budget = &mut Budget::steps(200_000);
    let mut automaton = buchi(&graph(2, &[], &[]), 1);
    automaton.alphabet =
        Alphabet::Propositions((0..80).map(|at| format!("p{at}").into()).collect());
    let mut odd = Label::FALSE;
    for bit in (0..80).rev() {
        let labels = &mut automaton.labels;
        let next = labels.proposition(bit);
        let [fresh, kept] =
            [(next, odd), (odd, next)].map(|it| labels.without(it.0, it.1, budget).unwrap());
        odd = labels.or(fresh, kept, budget).unwrap();
    }
    for (source, label, target) in [(0, Label::TRUE, 0), (0, odd, 1), (1, odd, 1)] {
        let source = StateId::new(source);
        let target = StateId::new(target);
        automaton.edges.push(Edge { source, label, target, marks: Vec::new() });
    }
    let run = automaton.accepting_run(budget).unwrap().unwrap();
    assert_eq!(automaton.alphabet.name(&automaton.word_of(&run).cycle[0]), "{p79}");
    assert_eq!(witness(automaton.is_universal(budget)), ("({})".into(), true));
    let either = automaton.union(&automaton.complement(budget).unwrap(), budget).unwrap();
    assert_eq!(either.is_universal(budget), Comparison::Holds);
}

#[test]
fn states_are_told_apart_by_use() {
    let moves = [(0, 0, 1), (1, 0, 1), (0, 0, 2), (3, 0, 1)];
    let found = buchi(&graph(4, &["a"], &moves), 1).usefulness(&mut budget()).unwrap();
    let found: Vec<_> =
        found.iter().map(|it| [it.is_reachable, it.is_live, it.is_on_cycle]).collect();
    assert_eq!(found, [[true, true, false], [true; 3], [true, false, false], [false, true, false]]);
}

#[test]
fn words_are_listed_once_and_shortest_first() {
    let moves = [(0, 0, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1)];
    let ends_in_a = buchi(&graph(2, &["a", "b"], &moves), 1);
    let mut found = Vec::new();
    ends_in_a.shortest_words(&mut found, 9, 3, &mut budget()).unwrap();
    let spell = |word: &Lasso| {
        let word = word.map(|letter| ends_in_a.alphabet.name(letter));
        format!("{}({})", word.stem.concat(), word.cycle.concat())
    };
    assert_eq!(found.iter().map(spell).collect::<Vec<_>>(), ["(a)", "b(a)", "ab(a)", "bb(a)"]);
}

#[test]
fn any_set_of_propositions_reads_back() {
    let alphabet = Alphabet::Propositions(["x > 1", "f(a, b)", "", "{}"].map(SmolStr::from).into());
    for letter in (0..16).map(Letter::numbered) {
        assert_eq!(alphabet.letter(&alphabet.name(&letter)), Some(letter));
    }
}

#[test]
fn the_example_is_a_shortest_word() {
    let budget = &mut budget();
    for seed in 0..300 {
        let automaton = random_automaton(&mut Rng::with_seed(seed));
        let mut first = Vec::new();
        automaton.shortest_words(&mut first, 1, 3, budget).unwrap();
        let example = automaton.example(budget).unwrap();
        let length = example.as_ref().map(|it| it.0.length()).filter(|&length| length <= 3);
        assert_eq!(length, first.first().map(Lasso::length), "seed {seed}");
        let Some((word, run)) = example else { continue };
        assert_is_a_run(&automaton, &run);
        let mut steps = run.unroll().zip(word.unroll()).take(50);
        assert!(
            steps.all(|(&edge, it)| automaton.labels.contains(automaton.edges[edge].label, it))
        );
    }
}
