//! Writes an automaton as HOA.

use std::fmt::Write;

use automata::omega::{Label, Labels, MarkId, OmegaAutomaton};
use grammar_analysis::{Budget, GaveUp};
use grammar_syntax::hoa::quote;
use rustc_hash::FxHashMap;

use super::{limits, spelling};

pub fn write(automaton: &OmegaAutomaton, name: &str, budget: &Budget) -> String {
    let mut labels = LabelWriter { labels: automaton.labels.clone(), ..LabelWriter::default() };
    let mut body = String::new();
    for (id, leaving) in automaton.leaving().iter_enumerated() {
        let state = &automaton.states[id];
        let is_named = state.name != id.index().to_string();
        let name = if is_named { format!(" {}", quote(&state.name)) } else { String::new() };
        _ = writeln!(body, "State: {}{name}{}", id.index(), marks(&state.marks));
        for edge in leaving.iter().map(|&edge| &automaton.edges[edge]) {
            let label = labels.write(edge.label, budget);
            _ = writeln!(body, "[{label}] {}{}", edge.target.index(), marks(&edge.marks));
        }
    }
    let acceptance = &automaton.acceptance;
    let propositions = automaton.alphabet.propositions();
    let mut text = format!("HOA: v1\nname: {}\nStates: {}\n", quote(name), automaton.states.len());
    for start in &automaton.starts {
        _ = writeln!(text, "Start: {}", start.index());
    }
    let names: String = propositions.iter().map(|name| format!(" {}", quote(name))).collect();
    _ = write!(text, "AP: {}{names}\n{}", propositions.len(), labels.definitions);
    _ = match acceptance.is_generalized_buchi().then_some(acceptance.marks) {
        Some(0) => writeln!(text, "acc-name: all"),
        Some(1) => writeln!(text, "acc-name: Buchi"),
        Some(sets) => writeln!(text, "acc-name: generalized-Buchi {sets}"),
        None => Ok(()),
    };
    _ = writeln!(text, "Acceptance: {} {acceptance}", acceptance.marks);
    let place = if automaton.is_state_based() { " state-acc" } else { "" };
    format!("{text}properties: trans-labels explicit-labels{place}\n--BODY--\n{body}--END--\n")
}

fn marks(marks: &[MarkId]) -> String {
    if marks.is_empty() { String::new() } else { format!(" {}", spelling::marks(marks)) }
}

#[derive(Default)]
struct LabelWriter {
    labels: Labels,
    written: FxHashMap<Label, String>,
    aliases: FxHashMap<Label, usize>,
    /// The `Alias:` headers.
    definitions: String,
}

impl LabelWriter {
    fn write(&mut self, label: Label, budget: &Budget) -> &str {
        if !self.written.contains_key(&label) {
            let text = match self.labels.cover(label, &mut budget.another(limits::LABEL)) {
                Ok(cubes) => spelling::disjunction(&cubes, |bit| bit.to_string()),
                Err(GaveUp) => self.by_aliases(label),
            };
            self.written.insert(label, text);
        }
        &self.written[&label]
    }

    fn alias(&self, label: Label) -> Option<String> {
        match label {
            Label::TRUE => Some("t".to_owned()),
            Label::FALSE => Some("f".to_owned()),
            _ => self.aliases.get(&label).map(|number| format!("@n{number}")),
        }
    }

    /// An alias for each decision stays small where the disjunction would be exponential.
    fn by_aliases(&mut self, label: Label) -> String {
        let mut pending = vec![label];
        while let Some(next) = pending.pop() {
            let Some(top) = self.labels.decision(next).filter(|_| self.alias(next).is_none())
            else {
                continue;
            };
            if let (Some(low), Some(high)) = (self.alias(top.low), self.alias(top.high)) {
                let number = self.aliases.len();
                let bit = top.bit;
                _ = writeln!(self.definitions, "Alias: @n{number} {bit} & {high} | !{bit} & {low}");
                self.aliases.insert(next, number);
            } else {
                pending.extend([next, top.low, top.high]);
            }
        }
        self.alias(label).unwrap_or_default()
    }
}
