//! How words, labels and acceptance are written for the reader.

use automata::StateId;
use automata::omega::{Alphabet, Cube, Label, Labels, Lasso, MarkId, OmegaAutomaton};
use grammar_analysis::Budget;
use rustc_hash::FxHashMap;

use super::limits;
use crate::wording::{LONGEST_FORM, list, sentence};

const MOST_LISTED: usize = 12;

/// The pieces of `a (b c)^ω`, to be joined by blanks.
pub fn pieces(alphabet: &Alphabet, word: &Lasso) -> Vec<String> {
    let Lasso { mut stem, cycle } = word.map(|letter| alphabet.name(letter));
    stem.push(format!("({})^ω", cycle.join(" ")));
    stem
}

/// Each of the two parts is cut short if it is long.
pub fn word(alphabet: &Alphabet, word: &Lasso) -> String {
    let names = word.map(|letter| alphabet.name(letter));
    let part = |names: &[String]| sentence(names.iter().map(String::as_str), LONGEST_FORM);
    let stem = if names.stem.is_empty() { String::new() } else { part(&names.stem) + " " };
    format!("{stem}({})^ω", part(&names.cycle))
}

pub fn marks(marks: &[MarkId]) -> String {
    format!(
        "{{{}}}",
        marks.iter().map(|mark| mark.index().to_string()).collect::<Vec<_>>().join(" ")
    )
}

pub fn states(automaton: &OmegaAutomaton, set: impl IntoIterator<Item = StateId>) -> String {
    let names: Vec<_> =
        set.into_iter().map(|state| automaton.states[state].name.as_str()).collect();
    if names.is_empty() { "{}".to_owned() } else { format!("{{{}}}", sentence(names, MOST_LISTED)) }
}

/// In the syntax of HOA.
pub(super) fn disjunction(cubes: &[Cube], name: impl Fn(u32) -> String) -> String {
    let literal =
        |&(bit, holds): &(u32, bool)| format!("{}{}", if holds { "" } else { "!" }, name(bit));
    let terms = cubes.iter().map(|cube| match cube[..] {
        [] => "t".to_owned(),
        _ => cube.iter().map(literal).collect::<Vec<_>>().join(" & "),
    });
    terms.reduce(|all, next| all + " | " + &next).unwrap_or_else(|| "f".to_owned())
}

/// The kinds that the native notation has, with their sets of states.
pub enum Textbook {
    Buchi(Vec<Vec<StateId>>),
    Muller(Vec<Vec<StateId>>),
}

pub fn textbook(automaton: &OmegaAutomaton) -> Option<Textbook> {
    if !(automaton.acceptance.is_generalized_buchi() && automaton.is_state_based()) {
        return automaton.muller_sets().map(Textbook::Muller);
    }
    let mut sets = vec![Vec::new(); automaton.acceptance.marks];
    for (id, state) in automaton.states.iter_enumerated() {
        state.marks.iter().for_each(|mark| sets[mark.index()].push(id));
    }
    Some(Textbook::Buchi(sets))
}

pub fn kind(automaton: &OmegaAutomaton) -> &'static str {
    match automaton.acceptance.is_generalized_buchi().then_some(automaton.acceptance.marks) {
        Some(1) => "Büchi automaton",
        Some(_) => "Generalized Büchi automaton",
        None if automaton.muller_sets().is_some() => "Muller automaton",
        None => "ω-automaton",
    }
}

/// When a run accepts, as a sentence in which `quote` sets off names.
pub fn acceptance(automaton: &OmegaAutomaton, quote: fn(&str) -> String) -> String {
    let listed = |sets: &[Vec<StateId>]| {
        list(sets.iter().map(|set| quote(&states(automaton, set.iter().copied()))), MOST_LISTED)
    };
    match textbook(automaton) {
        Some(Textbook::Buchi(sets)) if sets.is_empty() => "Every infinite run accepts.".to_owned(),
        Some(Textbook::Muller(sets)) if sets.is_empty() => "No run accepts.".to_owned(),
        Some(Textbook::Buchi(sets)) => {
            let each = if sets.len() > 1 { "each of " } else { "" };
            format!("A run accepts if it visits {each}{} infinitely often.", listed(&sets))
        }
        Some(Textbook::Muller(sets)) => {
            let one = if sets.len() > 1 { "one of " } else { "" };
            format!(
                "A run accepts if the states that it visits infinitely often are exactly {one}{}.",
                listed(&sets)
            )
        }
        None => {
            let text = automaton.acceptance.to_string();
            format!(
                "A run accepts if its marks satisfy {}.",
                quote(&sentence(text.split(' '), 8 * MOST_LISTED))
            )
        }
    }
}

/// Spells labels, each once.
pub struct LabelNames<'a> {
    automaton: &'a OmegaAutomaton,
    labels: Labels,
    known: FxHashMap<Label, String>,
}

impl<'a> LabelNames<'a> {
    pub fn new(automaton: &'a OmegaAutomaton) -> Self {
        LabelNames { automaton, labels: automaton.labels.clone(), known: FxHashMap::default() }
    }

    /// An ellipsis stands for what is too long to read.
    pub fn name(&mut self, label: Label, budget: &Budget) -> &str {
        self.known.entry(label).or_insert_with(|| match &self.automaton.alphabet {
            Alphabet::Named(names) => {
                let letters = self.automaton.letter_numbers(label).map(|at| names[at].as_str());
                let mut letters: Vec<_> = letters.take(MOST_LISTED + 1).collect();
                letters.iter_mut().skip(MOST_LISTED).for_each(|last| *last = "…");
                letters.join(", ")
            }
            Alphabet::Propositions(names) => {
                let cubes = self.labels.cover(label, &mut budget.another(limits::LABEL));
                cubes.map_or("…".to_owned(), |it| {
                    disjunction(&it, |bit| names[bit as usize].to_string())
                })
            }
        })
    }
}
