//! Draws on the block of an automaton. Each step edits a few lines and reads the block again, so
//! that the user's order, commas and comments stay.

mod arrows;
mod block;
mod stack_word;
mod states;

use grammar_syntax::native::{self, layout};
use grammar_syntax::{SyntaxKind, TextRange};
use indexmap::IndexMap;
use kurbo::Point;

use self::block::Block;
use crate::edit::{self, TextEdit};
use crate::kinds::form::DrawnAs;
use crate::sketch::{self, Change, Pen, Sketch, SketchedState};

pub(super) const PEN: Pen = Pen { read, change, place };

fn read(text: &str) -> Option<Sketch> {
    let parse = native::parse(text);
    let block = Block::of(text, &parse)?;
    let mut states = IndexMap::<String, SketchedState>::new();
    for mention in block.mentions() {
        let state = states.entry(mention.name).or_default();
        state.is_start |= mention.keyword == Some("start");
        state.mentions.push(mention.range);
    }
    for entry in layout::comments(block.node).into_iter().flat_map(|(_, entries)| entries) {
        if let Some(state) = states.get_mut(&entry.state) {
            state.place = Some(entry.place);
            state.name_in_layout = Some(entry.range);
        }
    }
    let arrows = sketch::arrows(arrows::strokes(&block, |name| states.get_index_of(name)));
    let sets = states::sets(&block);
    let states = states.into_iter().map(|(name, state)| {
        let caption = sets.as_deref().and_then(|sets| memberships(&name, sets));
        SketchedState { name, caption, ..state }
    });
    let states = states.collect();
    let DrawnAs { labels, has_silent_moves, .. } = block.drawn_as;
    Some(Sketch { states, arrows, notes: Vec::new(), labels, has_silent_moves, sets })
}

/// Such as `in sets 1, 3`. The sets count as they are written.
fn memberships(state: &str, sets: &[Vec<String>]) -> Option<String> {
    let holding = sets.iter().zip(1..).filter(|(set, _)| set.iter().any(|it| it == state));
    let numbers: Vec<_> = holding.map(|(_, number): (_, usize)| number.to_string()).collect();
    let noun = if numbers.len() == 1 { "set" } else { "sets" };
    (!numbers.is_empty()).then(|| format!("in {noun} {}", numbers.join(", ")))
}

/// The text after the edits that `make` finds.
fn step(
    text: &str,
    make: impl FnOnce(&Block) -> Result<Vec<TextEdit>, String>,
) -> Result<String, String> {
    let parse = native::parse(text);
    let block = Block::of(text, &parse).ok_or("This is no automaton that can be drawn.")?;
    Ok(edit::apply(text, &edit::normalize(make(&block)?)))
}

fn change(text: &str, sketch: &Sketch, change: &Change) -> Result<String, String> {
    let name_of = |state: usize| sketch.states[state].name.as_str();
    let names_of = |states: &[usize]| states.iter().copied().map(name_of).collect::<Vec<_>>();
    let mut kept = names_of(&Vec::from_iter(0..sketch.states.len()));
    let mut is_full_list = false;
    let changed = step(text, |block| {
        is_full_list = states::lists_connected_states(block);
        match *change {
            Change::AddState { name } => {
                kept.push(name);
                Ok(Vec::new())
            }
            Change::Rename { state, name } => {
                kept[state] = name;
                Ok(states::rename(block, &sketch.states[state], name))
            }
            Change::RemoveStates(ref removed) => {
                let removed = names_of(removed);
                kept.retain(|name| !removed.contains(name));
                Ok(states::remove(block, &removed))
            }
            Change::ToggleStart(state) => Ok(states::toggle_start(block, name_of(state))),
            Change::ToggleFinal(ref chosen) => states::toggle_final(block, &names_of(chosen)),
            Change::Label { source, target, ref labels } => {
                arrows::label(block, [name_of(source), name_of(target)], labels)
            }
        }
    })?;
    step(&changed, |block| Ok(states::list_loose_states(block, &kept, is_full_list)))
}

fn place(text: &str, sketch: &Sketch, places: &[Point]) -> Result<String, String> {
    let named = sketch.states.iter().zip(places).map(|(state, &place)| (state.name.clone(), place));
    let mut named: Vec<_> = named.collect();
    // The order of the states follows their lines, and would make this one change with those.
    named.sort_by(|(one, _), (other, _)| one.cmp(other));
    let lines = layout::lines(&named);
    step(text, |block| {
        let old = layout::comments(block.node).into_iter().map(|(range, _)| range);
        let old: Vec<TextRange> = old.collect();
        let closing = block.node.tokens().filter(|token| token.kind == SyntaxKind::Brace).last();
        let closing = closing.ok_or("This block has no end.")?;
        let mut edits: Vec<_> = old.iter().map(|&range| TextEdit::remove(text, range)).collect();
        edits.push(block.add_lines_before(closing.range.start(), &lines));
        Ok(edits)
    })
}
