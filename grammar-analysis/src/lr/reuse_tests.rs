//! An automaton that is built from an earlier one must be the one that is built from nothing.

use std::sync::Arc;

use fastrand::Rng;

use super::closures::FEWEST_KEYWORDS;
use super::reuse::Reuse;
use super::{Automaton, Skeleton};
use crate::testing::grammar;
use crate::{Budget, Usefulness};

const NAMES: [&str; 7] = ["S", "A", "B", "C", "D", "K", "L"];

/// A name that has no line is a token, so adding and removing lines also changes what is a token.
struct Line {
    name: &'static str,
    alternatives: Vec<String>,
}

fn random_alternative(random: &mut Rng) -> String {
    let symbols = [&NAMES[..], &["a", "b", "c", "d", "k0", "k1"]].concat();
    let words = (0..random.usize(..4)).map(|_| *random.choice(&symbols).unwrap());
    words.collect::<Vec<_>>().join(" ")
}

fn random_line(random: &mut Rng) -> Line {
    let name = random.choice(NAMES).unwrap();
    let mut alternatives = vec![random_alternative(random), "a".to_owned()];
    if matches!(name, "K" | "L") {
        // One more or less decides whether these are a list of keywords.
        alternatives
            .extend((2..FEWEST_KEYWORDS + random.usize(..3)).map(|it| format!("k{}", it - 2)));
    }
    Line { name, alternatives }
}

fn edit(lines: &mut Vec<Line>, random: &mut Rng) {
    let count = lines.len();
    let at = random.usize(..count);
    let alternatives = &mut lines[at].alternatives;
    let place = random.usize(..alternatives.len());
    match random.u8(..8) {
        0 | 1 if alternatives.len() % FEWEST_KEYWORDS < 5 => {
            alternatives.insert(place, random_alternative(random))
        }
        0..=2 if alternatives.len() > 1 => _ = alternatives.remove(place),
        3 => alternatives.swap(0, place),
        4 if count < 8 => lines.insert(random.usize(1..=count), random_line(random)),
        5 if count > 4 => _ = lines.remove(at),
        6 => lines.swap(at, random.usize(..count)),
        _ => alternatives[place] = random_alternative(random),
    }
}

fn skeleton(text: &str) -> Arc<Skeleton> {
    let grammar = grammar(text);
    Arc::new(Skeleton::new(&grammar, &Usefulness::new(&grammar)))
}

/// With the steps that are left.
fn build(items: &Arc<Skeleton>, earlier: Option<&Automaton>) -> (Automaton, usize) {
    let budget = &mut Budget::steps(usize::MAX);
    (Automaton::new(Arc::clone(items), earlier, budget).unwrap(), budget.left())
}

#[test]
fn after_each_of_many_edits() {
    for seed in 0..20 {
        let random = &mut Rng::with_seed(seed);
        let mut lines: Vec<_> = (0..5).map(|_| random_line(random)).collect();
        let mut earlier = None;
        for _ in 0..300 {
            edit(&mut lines, random);
            let written =
                |line: &Line| format!("{} -> {}\n", line.name, line.alternatives.join(" | "));
            let text: String = lines.iter().map(written).collect();
            let items = skeleton(&text);
            let reused = build(&items, earlier.as_ref());
            // All later stages are functions of the automaton alone.
            assert!(
                format!("{reused:?}") == format!("{:?}", build(&items, None)),
                "seed {seed}:\n{text}"
            );
            let (automaton, _) = reused;
            earlier = Some(automaton);
        }
    }
}

#[test]
fn an_insertion_keeps_the_states_that_do_not_predict_it() {
    let (old, _) = build(&skeleton("S -> a A | b B\nA -> c\nB -> d e"), None);
    // Every id of `B`, its tokens and its items is another now.
    let items = skeleton("S -> a A | b B\nA -> x N | c\nN -> y\nB -> d e");
    let (new, _) = build(&items, None);
    let mut reuse = Reuse::new(&old, &items);
    for state in new.states.indices() {
        reuse.add_state(new.kernel(state), None);
    }
    let copied = new.states.indices().filter(|&state| reuse.template(state).is_some()).count();
    // Of the old states, only the one after `a` predicts `A`.
    assert_eq!(copied, old.states.len() - 1);
}
