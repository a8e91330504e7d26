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
        label: to_type(&machine::fields(transition), has_stack),
        range: transition.range,
    });
    let labels = if has_stack { LabelForm::StackMoves } else { LabelForm::Words };
    Some(Sketch {
        states: states.collect(),
        arrows: sketch::arrows(strokes),
        notes,
        labels,
        has_silent_moves: true,
        sets: None,
    })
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
    let old: Vec<_> =
        own.map(|(place, it)| (place, to_type(&machine::fields(it), has_stack))).collect();
    let is_old = |label: &str| old.iter().any(|(_, known)| known == label);
    let mut wanted = Vec::new();
    let mut new = Vec::new();
    for &line in typed {
        if is_old(line) {
            wanted.push(line.to_owned());
            continue;
        }
        for label in labels(line, has_stack)? {
            let shown =
                to_type(&[&label.read, &label.pop, &label.push].map(String::clone), has_stack);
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

/// What stands for nothing, unless it is in quotes.
const NOTHING: [char; 4] = [' ', 'ε', 'ϵ', 'λ'];

/// The label for what is read, popped and pushed, as [`labels`] reads it.
fn to_type(fields: &[String; 3], has_stack: bool) -> String {
    let spelt = fields.each_ref().map(|field| {
        let is_misread =
            field.contains(NOTHING) || field.starts_with(['\'', '"']) || label::has_sign(field);
        let quote = if field.contains('\'') { '"' } else { '\'' };
        if is_misread { format!("{quote}{field}{quote}") } else { field.clone() }
    });
    machine::shown(&spelt, has_stack)
}

fn unquoted(typed: &str) -> Option<&str> {
    ['\'', '"'].into_iter().find_map(|quote| {
        let inner = typed.strip_prefix(quote)?.strip_suffix(quote)?;
        (!inner.is_empty() && !inner.contains(quote)).then_some(inner)
    })
}

/// Its letters, whether they are written together or apart.
fn field(typed: &str) -> String {
    let piece = |it: &str| unquoted(it).map_or_else(|| it.replace(NOTHING, ""), str::to_owned);
    unquoted(typed).map_or_else(|| typed.split(' ').map(piece).collect(), str::to_owned)
}

/// JFLAP would read `a, b` as a word, and a typed `λ` as a letter, which nobody means.
fn labels(line: &str, has_stack: bool) -> Result<Vec<Label>, String> {
    if has_stack {
        let [read, pop, push] = label::stack_move(line)?.map(field);
        return Ok(vec![Label { read, pop, push }]);
    }
    if let Some(word) = unquoted(line.trim()) {
        return Ok(vec![Label { read: word.to_owned(), ..Label::default() }]);
    }
    let mut words: Vec<_> = line.split(',').filter(|word| !word.trim().is_empty()).collect();
    if words.is_empty() {
        words.push(line);
    }
    Ok(words.into_iter().map(|word| Label { read: field(word), ..Label::default() }).collect())
}
