//! The gestures on states.

use grammar_syntax::ast::Declaration;
use grammar_syntax::native::omega::member_name;
use grammar_syntax::native::{Word, name_of};
use rustc_hash::FxHashSet;

use super::block::{Block, LISTS_OF_STATES};
use crate::edit::{self, TextEdit};
use crate::sketch::SketchedState;

pub(super) fn rename(block: &Block, state: &SketchedState, new: &str) -> Vec<TextEdit> {
    let own = block.mentions().into_iter().filter(|mention| mention.name == state.name);
    let edits = own.map(|mention| {
        let is_member = mention.keyword == Some("accept");
        TextEdit::replace(
            mention.range,
            if is_member { member_name(new) } else { block.spell(new) },
        )
    });
    edits.chain(state.name_in_layout.map(|it| TextEdit::replace(it, block.spell(new)))).collect()
}

pub(super) fn remove(block: &Block, removed: &[&str]) -> Vec<TextEdit> {
    let is_removed = |name: &str| removed.contains(&name);
    let lists = LISTS_OF_STATES.into_iter();
    let mut edits: Vec<_> = lists.flat_map(|it| block.edit_list(it, is_removed, &[])).collect();
    for line in block.node.transitions() {
        let targets = block.targets(&line);
        let ranges: Vec<_> = targets.iter().map(|target| target.range).collect();
        match edit::remove_items(&ranges, |target| is_removed(&name_of(targets[target]))) {
            Some(cuts) if !is_removed(&name_of(line.source)) => edits.extend(cuts),
            _ => edits.push(TextEdit::remove(block.text, line.range)),
        }
    }
    edits.extend(edit_sets(block, None, |mut set| {
        let size = set.len();
        set.retain(|member| !is_removed(member));
        // No run can keep to exactly a set that has lost a state. It can still visit one.
        (set.len() == size || !block.drawn_as.accepts_by_sets).then_some(set)
    }));
    edits
}

pub(super) fn is_listed(block: &Block, keyword: &str, name: &str) -> bool {
    block.lines(keyword).flat_map(Declaration::arguments).any(|token| name_of(token) == name)
}

pub(super) fn toggle_start(block: &Block, name: &str) -> Vec<TextEdit> {
    match is_listed(block, "start", name) {
        true => block.edit_list("start", |listed| listed == name, &[]),
        false => block.edit_list("start", |_| block.drawn_as.has_one_start, &[name]),
    }
}

pub(super) fn toggle_final(block: &Block, names: &[&str]) -> Result<Vec<TextEdit>, String> {
    let mut words = block.lines("accept").flat_map(Declaration::arguments);
    if block.has_stack() && words.any(|word| word.text == "empty") {
        return Err("This automaton accepts by empty stack, so it has no final states. Change its `accept by` line first.".to_owned());
    }
    let mut new = names.to_vec();
    new.retain(|name| !is_listed(block, "final", name));
    if new.is_empty() {
        return Ok(block.edit_list("final", |listed| names.contains(&listed), &[]));
    }
    let Some(sets) = sets(block) else { return Ok(block.edit_list("final", |_| false, &new)) };
    let is_chosen = |set: &Vec<String>| {
        FxHashSet::from_iter(set.iter().map(String::as_str)) == names.iter().copied().collect()
    };
    let new = (!sets.iter().any(is_chosen)).then_some(names);
    Ok(edit_sets(block, new, |set| (!is_chosen(&set)).then_some(set)))
}

/// `None` if it accepts by final states.
pub(super) fn sets(block: &Block) -> Option<Vec<Vec<String>>> {
    let sets = names_in(block.sets());
    (block.drawn_as.accepts_by_sets || !sets.is_empty()).then_some(sets)
}

fn names_in(sets: Vec<Vec<Word>>) -> Vec<Vec<String>> {
    sets.into_iter().map(|set| set.into_iter().map(|member| member.text).collect()).collect()
}

fn spell_set(members: &[impl AsRef<str>]) -> String {
    format!("{{{}}}", Vec::from_iter(members.iter().map(|it| member_name(it.as_ref()))).join(" "))
}

/// Puts each set through `change`, and adds `new`. Only the lines whose sets change are rewritten.
fn edit_sets(
    block: &Block,
    new: Option<&[&str]>,
    change: impl Fn(Vec<String>) -> Option<Vec<String>>,
) -> Vec<TextEdit> {
    let mut edits = Vec::new();
    for line in block.lines("accept") {
        let old = names_in(block.sets_in(line.range()));
        let kept: Vec<_> = old.iter().cloned().filter_map(&change).collect();
        let written = Vec::from_iter(kept.iter().map(|set| spell_set(set))).join(" ");
        edits.extend((kept != old).then(|| match kept.is_empty() {
            true => TextEdit::remove(block.text, line.range()),
            false => TextEdit::replace(line.range(), format!("accept {written}")),
        }));
    }
    edits.extend(new.map(spell_set).map(|set| match block.lines("accept").last() {
        Some(line) => TextEdit::insert(line.range().end(), format!(" {set}")),
        None => block.add_declaration("accept", &set),
    }));
    edits
}

/// The states that something besides the `states` line names.
fn connected_states(block: &Block) -> FxHashSet<String> {
    let mentions = block.mentions().into_iter();
    mentions.filter(|it| it.keyword != Some("states")).map(|it| it.name).collect()
}

/// If it does, the user keeps the `states` line as a list of all the states.
pub(super) fn lists_connected_states(block: &Block) -> bool {
    let connected = connected_states(block);
    let mut listed = block.lines("states").flat_map(Declaration::arguments);
    listed.any(|token| connected.contains(&*name_of(token)))
}

/// A state is there by being named, so one that no other line names stands on the `states` line.
pub(super) fn list_loose_states(block: &Block, all: &[&str], is_full_list: bool) -> Vec<TextEdit> {
    let connected = connected_states(block);
    let is_wanted = |name: &str| is_full_list || !connected.contains(name);
    let mut new = all.to_vec();
    new.retain(|name| is_wanted(name) && !is_listed(block, "states", name));
    block.edit_list("states", |name| !is_wanted(name), &new)
}
