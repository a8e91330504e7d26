//! Measures how the cost of bisimilarity grows from 100,000 transitions to a million, and prints
//! a table for `docs/performance.md`. The target is at most 15 times.

use std::time::Instant;

use automata::process::{Lts, Step};
use grammar_analysis::Budget;

const ROUNDS: usize = 15;

/// A source, an action and a target for each number below the size.
type Family = fn(usize, usize, &mut fastrand::Rng) -> [usize; 3];

const FAMILIES: [(&str, Family); 6] = [
    ("one chain", |at, _, _| [at, 0, at + 1]),
    ("two equal chains", |at, _, _| [at, 0, at + 2]),
    ("a ring with one odd action", |at, size, _| [at, usize::from(at == 0), (at + 1) % size]),
    ("a chain with shortcuts", |at, _, _| [at / 2, 0, at / 2 + 1 + at % 2]),
    ("a binary tree", |at, _, _| [at / 2, at % 2, at + 1]),
    ("random, 5 transitions a state", |_, size, random| {
        [random.usize(..size / 5), random.usize(..4), random.usize(..size / 5)]
    }),
];

fn build(family: Family, size: usize) -> Lts {
    let mut random = fastrand::Rng::with_seed(1);
    let steps: Vec<_> = (0..size)
        .map(|at| family(at, size, &mut random))
        .map(|[source, action, target]| Step {
            source: source.into(),
            action: action.into(),
            target: target.into(),
        })
        .collect();
    let states = steps.iter().map(|it| it.source.max(it.target).index() + 1).max().unwrap_or(0);
    let names = |count: usize| (0..count).map(|it| it.to_string().into());
    Lts::new(names(states).collect(), names(4).collect(), steps)
}

fn milliseconds(lts: &Lts) -> f64 {
    let start = Instant::now();
    std::hint::black_box(lts.refine(&mut Budget::steps(usize::MAX)).expect("there is no limit"));
    start.elapsed().as_secs_f64() * 1000.0
}

fn main() {
    println!("| System | 100,000 transitions | 1,000,000 | Ratio |\n| --- | --- | --- | --- |");
    for (name, family) in FAMILIES {
        let systems = [100_000, 1_000_000].map(|size| build(family, size));
        // The sizes take turns, so that a busy moment hits both alike.
        let rounds: Vec<_> = (0..ROUNDS).map(|_| systems.each_ref().map(milliseconds)).collect();
        // The best time, since other work on the machine interrupts long runs more than short ones.
        let [small, large] =
            [0, 1].map(|size| rounds.iter().map(|it| it[size]).fold(f64::MAX, f64::min));
        println!("| {name} | {small:.1} ms | {large:.1} ms | {:.1} |", large / small);
    }
}
