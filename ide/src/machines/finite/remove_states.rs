//! Removes states from a `dfa` or `nfa` block.

use automata::StateId;
use grammar_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::AutomatonView;
use super::lower::Mentioned;
use crate::actions::Fix;
use crate::edit::TextEdit;
use crate::wording::code;

pub(crate) fn remove_one(view: AutomatonView, state: StateId) -> Option<Fix> {
    let edits = remove(view, &FxHashSet::from_iter([state]));
    let title = format!("Remove the state {}", code(&view.automaton().states[state]));
    (!edits.is_empty()).then(|| Fix::new("remove-useless-states", title, edits))
}

/// A start state stays, even if it is dead.
pub(crate) fn remove(view: AutomatonView, states: &FxHashSet<StateId>) -> Vec<TextEdit> {
    let is_removed =
        |it: &Mentioned| states.contains(&it.state) && !view.automaton().starts.contains(&it.state);
    let mut edits = Vec::new();
    for line in view.source.mentions.chunk_by(|a, b| a.line == b.line) {
        let list = &line[usize::from(line[0].is_source)..];
        let Some(first_kept) = list
            .iter()
            .position(|it| !is_removed(it))
            .filter(|_| !(line[0].is_source && is_removed(&line[0])))
        else {
            edits.push(TextEdit::remove(view.text, line[0].line));
            continue;
        };
        // Each name takes the separator between it and the names that stay.
        let mut cut = |start: TextSize, end: TextSize| {
            edits.extend((start < end).then(|| TextEdit::replace(TextRange::new(start, end), "")))
        };
        cut(list[0].range.start(), list[first_kept].range.start());
        list[first_kept..]
            .windows(2)
            .filter(|pair| is_removed(&pair[1]))
            .for_each(|pair| cut(pair[0].range.end(), pair[1].range.end()));
    }
    edits
}
