//! Writes an automaton as a `buchi` or `muller` block.

use automata::omega::{Alphabet, Letter, OmegaAutomaton};
use automata::{FiniteAutomaton, LetterId, StateId};
use grammar_analysis::{Budget, GaveUp};
use grammar_syntax::native::automaton_name;
use grammar_syntax::native::omega::member_name;
use rustc_hash::{FxHashMap, FxHashSet};

use super::limits;
use super::spelling::{Textbook, textbook};
use crate::kinds::finite::print::transition_lines;
use crate::limits::too_large;

/// `automaton` is of a [`Textbook`] kind.
pub fn block(
    automaton: &OmegaAutomaton,
    name: &str,
    budget: &mut Budget,
) -> Result<String, String> {
    if let Alphabet::Propositions(names) = &automaton.alphabet
        && automaton.alphabet.width() > limits::LISTED_PROPOSITIONS
    {
        return Err(format!(
            "The native notation names every letter, and {} propositions make too many. Use `sentential convert --to hoa`.",
            names.len()
        ));
    }
    let state = |state: &StateId| automaton_name(&automaton.states[*state].name);
    let line = |keyword: &str, items: Vec<String>| match items[..] {
        [] => String::new(),
        _ => format!("  {keyword} {}\n", items.join(" ")),
    };
    let states = |keyword, states: &[StateId]| {
        line(keyword, states.iter().map(|it| state(it).into()).collect())
    };
    let accept = |sets: &[Vec<StateId>]| {
        let members = |set: &Vec<StateId>| {
            let names: Vec<_> =
                set.iter().map(|&it| member_name(&automaton.states[it].name)).collect();
            format!("{{{}}}", names.join(" "))
        };
        line("accept", sets.iter().map(members).collect())
    };
    let (keyword, acceptance) = match textbook(automaton).ok_or_else(too_large)? {
        Textbook::Muller(sets) => ("muller", accept(&sets)),
        Textbook::Buchi(sets) => match &sets[..] {
            [] => ("buchi", states("final", &Vec::from_iter(automaton.states.indices()))),
            [finals] => ("buchi", states("final", finals)),
            _ => ("buchi", accept(&sets)),
        },
    };
    let graph = spell_out(automaton, budget).map_err(|GaveUp| too_large())?;
    let used: FxHashSet<_> = graph.transitions.iter().map(|it| it.letter).collect();
    let declared = graph.letters.iter().filter(|_| used.len() < graph.letters.len());
    let alphabet = line("alphabet", declared.map(|letter| member_name(letter)).collect());
    // A block needs a start state.
    if automaton.starts.is_empty() {
        return Ok(format!("buchi {name} {{\n{alphabet}  start q0\n}}\n"));
    }
    let starts = states("start", &automaton.starts);
    let moves = transition_lines(&graph, &graph.transitions.raw);
    let moves: String = moves.iter().map(|line| format!("  {line}\n")).collect();
    Ok(format!("{keyword} {name} {{\n{alphabet}{starts}{acceptance}{moves}}}\n"))
}

/// A transition for each letter of each edge.
fn spell_out(automaton: &OmegaAutomaton, budget: &mut Budget) -> Result<FiniteAutomaton, GaveUp> {
    let letters = 0..automaton.letter_count().unwrap_or_default();
    let mut graph = FiniteAutomaton {
        states: automaton.states.iter().map(|state| state.name.clone()).collect(),
        letters: letters.map(|it| automaton.alphabet.name(&Letter::numbered(it)).into()).collect(),
        ..FiniteAutomaton::default()
    };
    let mut members = FxHashMap::<_, Vec<_>>::default();
    for edge in &automaton.edges {
        budget.spend(if members.contains_key(&edge.label) { 0 } else { graph.letters.len() })?;
        let read = members
            .entry(edge.label)
            .or_insert_with(|| automaton.letter_numbers(edge.label).map(LetterId::new).collect());
        budget.spend(read.len())?;
        read.iter().for_each(|&it| graph.add_transition(edge.source, Some(it), edge.target));
    }
    Ok(graph)
}
