//! Differential tests against automata-lib, through `tests/oracles/regular.py`.

use serde_json::{Value, json};

use super::testing::{ample, random_automaton};
use super::{Comparison, Extent, FiniteAutomaton, Relation, StateId};
use crate::regex::Node;

fn encode(automaton: &FiniteAutomaton) -> Value {
    let numbers = |states: &[StateId]| Vec::from_iter(states.iter().map(|it| it.index()));
    let transitions = automaton.transitions.iter().map(|it| {
        json!([
            it.source.index(),
            it.letter.map_or("", |it| &automaton.letters[it]),
            it.target.index()
        ])
    });
    json!({
        "states": automaton.states.len(),
        "starts": numbers(&automaton.starts),
        "finals": numbers(&automaton.finals),
        "transitions": Vec::from_iter(transitions),
    })
}

fn witness(comparison: Comparison) -> Option<String> {
    match comparison {
        Comparison::Holds => None,
        Comparison::Fails { word, .. } => Some(word.concat()),
        Comparison::GaveUp { .. } => panic!("the budget is ample"),
    }
}

/// What the script is asked, and what it should answer.
fn case(seed: u64) -> (Value, Value) {
    let budget = &mut ample();
    let [first, second, third] = [0, 1, 2].map(|at| random_automaton(9000 + 3 * seed + at));
    let left = first.concat(&second, budget).unwrap();
    let right = third;
    let regex = left.to_regex(budget).unwrap().print(|node| match node {
        Node::Symbol(name) => name.to_string(),
        _ => panic!("two letters make no class"),
    });
    let question = json!({
        "left": encode(&left),
        "right": encode(&right),
        "regex": regex,
        "results": {
            "union": encode(&left.union(&right, budget).unwrap()),
            "intersect": encode(&left.intersect(&right, budget).unwrap()),
            "difference": encode(&left.difference(&right, budget).unwrap()),
            "concat": encode(&left.concat(&right, budget).unwrap()),
            "complement": encode(&left.complement(budget).unwrap()),
            "star": encode(&left.star()),
            "reverse": encode(&left.reverse()),
            "minimize": encode(&left.minimize(budget).unwrap()),
        },
    });
    let answer = json!({
        "wrong": [],
        "states": left.minimize(budget).unwrap().states.len(),
        "accepted": witness(left.emptiness(budget)),
        "rejected": witness(left.universality(budget)),
        "outside": witness(left.compare(Relation::Subset, &right, None, budget)),
        "differing": witness(left.compare(Relation::Equal, &right, None, budget)),
        "longest": match left.extent(budget) {
            Extent::Empty => json!("empty"),
            Extent::Finite { longest } => json!(longest.len()),
            Extent::Infinite { .. } => json!("infinite"),
        },
    });
    (question, answer)
}

#[test]
fn agrees_with_automata_lib() {
    let (questions, ours): (Vec<_>, Vec<_>) = (0..150).map(case).unzip();
    let Some(theirs) = oracles::python("regular.py", &json!({ "cases": questions })) else {
        return;
    };
    for (index, ours) in ours.iter().enumerate() {
        assert_eq!(*ours, theirs[index], "{}", questions[index]);
    }
}
