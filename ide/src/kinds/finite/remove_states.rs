//! Removes states from a `dfa` or `nfa` block.

use automata::StateId;
use grammar_syntax::{TextRange, TextSize};
use model::edit::TextEdit;
use model::kinds::finite::StateMention;
use rustc_hash::FxHashSet;

use super::AutomatonView;

/// A start state stays, even if it is dead.
pub(super) fn remove(view: AutomatonView, states: &FxHashSet<StateId>) -> Vec<TextEdit> {
    let is_removed = |mention: &StateMention| {
        states.contains(&mention.state) && !view.automaton().starts.contains(&mention.state)
    };
    let mut edits = Vec::new();
    for line in view.source.mentions.chunk_by(|a, b| a.line == b.line) {
        let list = &line[usize::from(line[0].is_source)..];
        let loses_source = line[0].is_source && is_removed(&line[0]);
        let first_kept = list.iter().position(|mention| !is_removed(mention));
        let Some(first_kept) = first_kept.filter(|_| !loses_source) else {
            edits.push(TextEdit::remove(view.text, line[0].line));
            continue;
        };
        // Each name takes the separator between it and the names that stay.
        let mut cut = |start: TextSize, end: TextSize| {
            edits.extend((start < end).then(|| TextEdit::replace(TextRange::new(start, end), "")))
        };
        cut(list[0].range.start(), list[first_kept].range.start());
        for pair in list[first_kept..].windows(2).filter(|pair| is_removed(&pair[1])) {
            cut(pair[0].range.end(), pair[1].range.end());
        }
    }
    edits
}
