//! Automata as `dfa` and `nfa` blocks.

use automata::{FiniteAutomaton, LetterId, StateId, Transition};
use grammar_syntax::native::automaton_name;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use crate::print::names::single_quoted;

fn joined<'a>(names: impl Iterator<Item = &'a str>, separator: &str) -> String {
    names.map(automaton_name).collect::<Vec<_>>().join(separator)
}

pub fn block(automaton: &FiniteAutomaton, name: &str) -> String {
    // A block needs a start state, and trimming leaves one.
    if automaton.starts.is_empty() {
        return block(&automaton.trim(), name);
    }
    let states = |list: &[StateId]| {
        let distinct: IndexSet<_> = list.iter().collect();
        joined(distinct.into_iter().map(|&it| automaton.states[it].as_str()), " ")
    };
    let used: FxHashSet<_> = automaton.transitions.iter().filter_map(|it| it.letter).collect();
    let mut lines = Vec::new();
    if used.len() < automaton.letters.len() {
        // On this line, braces without quotes are taken for a list.
        let letters = automaton.letters.iter().map(|name| match automaton_name(name) {
            bare if bare.starts_with('{') => single_quoted(&bare),
            written => written.into_owned(),
        });
        lines.push(format!("alphabet {}", Vec::from_iter(letters).join(" ")));
    }
    lines.push(format!("start {}", states(&automaton.starts)));
    if !automaton.finals.is_empty() {
        lines.push(format!("final {}", states(&automaton.finals)));
    }
    lines.extend(transition_lines(automaton, &automaton.transitions.raw));
    let keyword = if automaton.is_deterministic() { "dfa" } else { "nfa" };
    format!("{keyword} {name} {{\n  {}\n}}\n", lines.join("\n  "))
}

/// The letters on which a state goes to the same states share a line.
pub fn transition_lines(automaton: &FiniteAutomaton, transitions: &[Transition]) -> Vec<String> {
    let mut sorted = transitions.to_vec();
    sorted.sort_unstable_by_key(|it| (it.source, it.letter, it.target));
    sorted.dedup();
    let letter =
        |it: Option<LetterId>| it.map_or("ε".into(), |it| automaton_name(&automaton.letters[it]));
    let mut lines = Vec::new();
    for leaving in sorted.chunk_by(|left, right| left.source == right.source) {
        let mut inputs = IndexMap::<Vec<_>, Vec<_>>::new();
        for moves in leaving.chunk_by(|left, right| left.letter == right.letter) {
            let targets = moves.iter().map(|it| it.target).collect();
            inputs.entry(targets).or_default().push(letter(moves[0].letter));
        }
        let source = automaton_name(&automaton.states[leaving[0].source]);
        lines.extend(inputs.into_iter().map(|(targets, letters)| {
            let targets = joined(targets.into_iter().map(|it| automaton.states[it].as_str()), ", ");
            format!("{source} {} -> {targets}", letters.join(", "))
        }));
    }
    lines
}
