//! Removes states from a `dfa` or `nfa` block.

use automata::StateId;
use model::edit::{self, TextEdit};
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
        let ranges: Vec<_> = list.iter().map(|mention| mention.range).collect();
        match edit::remove_items(&ranges, |item| is_removed(&list[item])) {
            Some(cuts) if !loses_source => edits.extend(cuts),
            _ => edits.push(TextEdit::remove(view.text, line[0].line)),
        }
    }
    edits
}
