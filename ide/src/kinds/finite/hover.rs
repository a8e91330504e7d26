//! Hovers on a state, and on the name of an automaton.

use automata::StateId;
use grammar_syntax::TextSize;
use model::limits::AUTOMATON;
use model::wording::{count, list, markdown_code};
use salsa::Database;

use super::properties::slack;
use super::{
    AutomatonView, limits, live_states, reachable_states, spell, spell_letters, spell_set,
};
use crate::Hover;
use crate::db::{AutomatonDef, with_budget};

const EXAMPLES: usize = 6;

pub(crate) fn hover(view: AutomatonView, offset: TextSize) -> Option<Hover> {
    if let Some(mention) =
        view.source.mentions.iter().find(|it| it.range.contains_inclusive(offset))
    {
        return Some(Hover { range: mention.range, markdown: state(view, mention.state) });
    }
    let range = Some(view.outline.heading.anchor).filter(|it| it.contains_inclusive(offset))?;
    let kind =
        if view.automaton().is_deterministic() { "Deterministic" } else { "Nondeterministic" };
    let states = count(view.automaton().states.len(), "state");
    let markdown = format!("**{kind} automaton** with {states}\n\n{}", summary(view.db, view.def));
    Some(Hover { range, markdown })
}

fn state(view: AutomatonView, state: StateId) -> String {
    let db = view.db;
    let automaton = view.automaton();
    let roles = roles(state, &automaton.starts, &automaton.finals);
    let show = |word: Option<Vec<_>>| {
        word.map_or("none".to_owned(), |word| markdown_code(&spell_letters(automaton, &word)))
    };
    let onwards =
        live_states(db, view.def).word(state).map(|word| word.into_iter().rev().collect());
    let mut markdown = format!(
        "**State** {}{roles}\n\n- Shortest word that reaches it: {}\n- Shortest word accepted from it: {}",
        markdown_code(&automaton.states[state]),
        show(reachable_states(db, view.def).word(state)),
        show(onwards),
    );
    if automaton.transitions.iter().any(|it| it.letter.is_none())
        && let Ok(closure) = with_budget(db, AUTOMATON, |it| automaton.closure(&[state], it))
    {
        markdown += &format!("\n- ε-closure: {}", markdown_code(&spell_set(automaton, &closure)));
    }
    let mut groups = slack(db, view.def).iter().flat_map(|it| &it.equivalent);
    if let Some(group) = groups.find(|it| it.contains(&state)) {
        let others =
            group.iter().filter(|&&it| it != state).map(|&it| markdown_code(&automaton.states[it]));
        markdown += &format!("\n- Accepts the same words as {}", list(others, EXAMPLES));
    }
    markdown
}

/// What follows the name of `state` in the title of its hover.
pub(crate) fn roles(state: StateId, starts: &[StateId], finals: &[StateId]) -> String {
    let start = if starts.contains(&state) { ", start" } else { "" };
    let end = if finals.contains(&state) { ", final" } else { "" };
    format!("{start}{end}")
}

/// A list in Markdown of its first words, and the size of its minimal automaton.
#[salsa::tracked(returns(clone))]
pub(crate) fn summary<'db>(db: &'db dyn Database, def: AutomatonDef<'db>) -> String {
    let automaton = def.model(db);
    let mut found = Vec::new();
    let listed = with_budget(db, limits::ASIDE, |budget| {
        automaton.list_words(EXAMPLES + 1, None, &mut found, budget)
    });
    let mut words: Vec<_> =
        found.iter().take(EXAMPLES).map(|it| markdown_code(&spell(it))).collect();
    words.extend((listed.is_err() || found.len() > EXAMPLES).then(|| "…".to_owned()));
    let words = if words.is_empty() { "none".to_owned() } else { words.join(", ") };
    let minimal =
        with_budget(db, limits::ASIDE, |budget| automaton.to_dfa(budget)?.minimize(budget));
    let size =
        minimal.map_or("too large to build here".to_owned(), |it| count(it.state_count(), "state"));
    format!("- Words: {words}\n- Minimal deterministic automaton: {size}")
}
