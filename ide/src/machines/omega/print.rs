//! Writes an automaton as a `buchi` or `muller` block.

use std::collections::BTreeSet;
use std::fmt::Write;

use automata::StateId;
use automata::omega::{Alphabet, Letter, OmegaAutomaton};
use grammar_analysis::{Budget, GaveUp};
use grammar_syntax::native::automaton_name;
use grammar_syntax::native::omega::member_name;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use salsa::Database;

use super::limits;
use super::spelling::{Textbook, textbook};
use crate::db::with_budget;
use crate::machines::rewrite::too_large;

/// `automaton` is of a [`Textbook`] kind.
pub(super) fn block(
    db: &dyn Database,
    automaton: &OmegaAutomaton,
    name: &str,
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
    let letters = 0..automaton.letter_count().unwrap_or_default();
    let letters: Vec<_> =
        letters.map(|it| automaton.alphabet.name(&Letter::numbered(it))).collect();
    let moves =
        with_budget(db, limits::CONSTRUCTION, |budget| transitions(automaton, &letters, budget));
    Ok(format!(
        "{keyword} {name} {{\n{}{}{acceptance}{}}}\n",
        line("alphabet", letters.iter().map(|letter| member_name(letter)).collect()),
        states("start", &automaton.starts),
        moves.map_err(|GaveUp| too_large())?
    ))
}

/// A line for each pair of states.
fn transitions(
    automaton: &OmegaAutomaton,
    letters: &[String],
    budget: &mut Budget,
) -> Result<String, GaveUp> {
    let mut members = FxHashMap::<_, Vec<_>>::default();
    let mut lines = IndexMap::<_, BTreeSet<usize>>::new();
    for edge in automaton.leaving().iter().flatten().map(|&edge| &automaton.edges[edge]) {
        budget.spend(if members.contains_key(&edge.label) { 0 } else { letters.len() })?;
        let read = members
            .entry(edge.label)
            .or_insert_with(|| automaton.letter_numbers(edge.label).collect());
        budget.spend(read.len())?;
        lines.entry((edge.source, edge.target)).or_default().extend(read.iter());
    }
    let mut text = String::new();
    for ((source, target), read) in lines {
        let [source, target] =
            [source, target].map(|it| automaton_name(&automaton.states[it].name));
        let read: Vec<_> =
            read.into_iter().map(|letter| automaton_name(&letters[letter])).collect();
        _ = writeln!(text, "  {source} {} -> {target}", read.join(", "));
    }
    Ok(text)
}
