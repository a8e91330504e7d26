//! Draws on the automaton of a JFLAP file.

use grammar_syntax::jflap::edit::{self, Label};
use grammar_syntax::jflap::{self, Content, Machine};

use super::machine;
use crate::sketch::{self, Change, LabelForm, Pen, Sketch, SketchedState, Stroke, label};

pub(super) const PEN: Pen =
    Pen { read, change, place: |text, _, places| edit::apply(text, &edit::Change::Place(places)) };

/// With whether it has a stack.
fn machine_in(text: &str) -> Option<(Machine, bool)> {
    match jflap::read(text).content? {
        Content::Finite(machine) => Some((machine, false)),
        Content::Pushdown(machine) => Some((machine, true)),
        Content::Grammar(_) | Content::Regex(_) => None,
    }
}

fn read(text: &str) -> Option<Sketch> {
    let (Machine { states, transitions, notes, .. }, has_stack) = machine_in(text)?;
    let states = states.into_iter().map(|state| SketchedState {
        name: state.name,
        is_start: state.is_initial,
        place: state.place,
        caption: state.label,
        mentions: vec![state.range],
        name_in_layout: None,
    });
    let strokes = transitions.iter().map(|transition| Stroke {
        ends: [transition.source, transition.target],
        label: machine::label(transition, has_stack),
        range: transition.range,
    });
    let labels = if has_stack { LabelForm::StackMoves } else { LabelForm::Words };
    Some(Sketch { states: states.collect(), arrows: sketch::arrows(strokes), notes, labels })
}

fn change(text: &str, _: &Sketch, change: &Change) -> Result<String, String> {
    let (machine, has_stack) = machine_in(text).ok_or("This file holds no automaton.")?;
    let change = match *change {
        Change::AddState { name } => edit::Change::AddState { name },
        Change::Rename { state, name } => edit::Change::Rename { state, name },
        Change::RemoveStates(ref states) => edit::Change::RemoveStates(states),
        Change::ToggleStart(state) => {
            edit::Change::SetInitial((!machine.states[state].is_initial).then_some(state))
        }
        Change::ToggleFinal(ref states) => {
            let is_final = states.iter().any(|&state| !machine.states[state].is_final);
            edit::Change::SetFinal { states, is_final }
        }
        Change::Label { source, target, ref labels } => {
            return relabel(text, &machine, has_stack, [source, target], labels);
        }
    };
    edit::apply(text, &change)
}

/// A label that is as it was keeps its transition, however it would be read if it were typed.
fn relabel(
    text: &str,
    machine: &Machine,
    has_stack: bool,
    [source, target]: [usize; 2],
    typed: &[&str],
) -> Result<String, String> {
    let own = machine.transitions.iter().enumerate();
    let own = own.filter(|(_, it)| it.source == source && it.target == target);
    let old: Vec<_> = own.map(|(place, it)| (place, machine::label(it, has_stack))).collect();
    let is_old = |label: &str| old.iter().any(|(_, known)| known == label);
    let mut wanted = Vec::new();
    let mut new = Vec::new();
    for &line in typed {
        if is_old(line) {
            wanted.push(line.to_owned());
            continue;
        }
        for label in labels(line, has_stack)? {
            let shown = machine::shown([&label.read, &label.pop, &label.push], has_stack);
            if !is_old(&shown) && !wanted.contains(&shown) {
                new.push(label);
            }
            wanted.push(shown);
        }
    }
    let unwanted = old.iter().filter(|(_, label)| !wanted.contains(label));
    let unwanted: Vec<_> = unwanted.map(|&(place, _)| place).collect();
    // New ones come last, so the places hold. And the arrow keeps its curve in JFLAP 8.
    let text = edit::apply(text, &edit::Change::AddTransitions { source, target, labels: &new })?;
    edit::apply(&text, &edit::Change::RemoveTransitions(&unwanted))
}

/// JFLAP would read `a, b` as a word, and a typed `λ` as a letter, which nobody means.
fn labels(line: &str, has_stack: bool) -> Result<Vec<Label>, String> {
    let field = |typed: &str| typed.replace([' ', 'ε', 'ϵ', 'λ'], "");
    if has_stack {
        let [read, pop, push] = label::stack_move(line)?.map(field);
        return Ok(vec![Label { read, pop, push }]);
    }
    let mut words: Vec<_> = line.split(',').filter(|word| !word.trim().is_empty()).collect();
    if words.is_empty() {
        words.push(line);
    }
    Ok(words.into_iter().map(|word| Label { read: field(word), ..Label::default() }).collect())
}
