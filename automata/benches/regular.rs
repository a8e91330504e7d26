//! Determinizes and minimizes "the 16th letter from the end is `a`", beside automata-lib and
//! regex-automata. It fails if a ratio misses its target.

mod timing;

use std::process::ExitCode;

use automata::FiniteAutomaton;
use automata::regex::{Node, Regex};
use grammar_analysis::{Budget, GaveUp};
use regex_automata::MatchKind;
use regex_automata::dfa::{StartKind, dense};
use regex_automata::nfa::thompson;
use serde_json::json;
use timing::fastest;

const PLACE: u32 = 16;
const STEPS: usize = 20_000_000;

fn from_the_end(place: u32) -> FiniteAutomaton {
    let mut regex = Regex::default();
    let [wanted, other] = ["a", "b"].map(|it| regex.add(Node::Symbol(it.into())));
    let any = regex.add(Node::Union(wanted, other));
    let before = regex.add(Node::star(any));
    let after = regex.add(Node::Repeat { operand: any, least: place - 1, most: Some(place - 1) });
    let head = regex.add(Node::Concat(before, wanted));
    regex.add(Node::Concat(head, after));
    regex.to_automaton(&mut Budget::steps(STEPS)).unwrap()
}

fn minimal_states(automaton: &FiniteAutomaton) -> Result<usize, GaveUp> {
    let budget = &mut Budget::steps(STEPS);
    Ok(automaton.to_dfa(budget)?.minimize(budget)?.state_count())
}

/// It is spared minimizing, which takes it more than ten minutes.
fn regex_automata() -> dense::DFA<Vec<u32>> {
    let pattern = format!("[ab]*a[ab]{{{}}}", PLACE - 1);
    let nfa = thompson::NFA::new(&pattern).unwrap();
    let config = dense::Config::new()
        .start_kind(StartKind::Anchored)
        .match_kind(MatchKind::All)
        .accelerate(false);
    dense::Builder::new().configure(config).build_from_nfa(&nfa).unwrap()
}

fn main() -> ExitCode {
    let automaton = from_the_end(PLACE);
    assert_eq!(minimal_states(&automaton), Ok(1 << PLACE));
    let ours = fastest(20, || minimal_states(&automaton));
    println!("{:<36}{:>10.1} ms", "Sentential", ours * 1e3);
    let mut peers = vec![("regex-automata, without minimizing", fastest(5, regex_automata), 1.0)];
    if let Some(timed) = oracles::python("regular.py", &json!({ "time": PLACE })) {
        assert_eq!(timed["states"], 1 << PLACE);
        peers.push(("automata-lib", timed["seconds"].as_f64().unwrap(), 50.0));
    }
    for (name, seconds, target) in &peers {
        println!(
            "{name:<36}{:>10.1} ms{:>8.1} times ours, target {target}",
            seconds * 1e3,
            seconds / ours
        );
    }
    let hopeless = from_the_end(40);
    let giving_up = fastest(3, || assert_eq!(minimal_states(&hopeless), Err(GaveUp)));
    println!("{:<36}{:>10.1} ms", "Sentential, giving up on the 40th", giving_up * 1e3);
    ExitCode::from(u8::from(peers.iter().any(|(_, seconds, target)| seconds / ours < *target)))
}
