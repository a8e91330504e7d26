//! The pages that show a construction as one would do it on paper.

use automata::StateId;
use automata::regex::Edge;
use grammar_analysis::GaveUp;
use indexmap::IndexMap;
use model::pattern::text;
use model::wording::{code, count};

use super::shown::ShownAutomaton;
use super::{limits, live_states, reachable_states, spell_letters, spell_set};
use crate::ReportError;
use crate::db::with_budget;
use crate::language::operations::Operation;
use crate::language::report::gave_up;
use crate::page::graph::{Graph, Shape};
use crate::page::{Cell, Tone};
use crate::sheet::{Filled, PLAYGROUND, Sheet};

/// A table with a column for each state cannot be read beyond this.
const MOST_COLUMNS: usize = 200;

pub(super) fn subsets<'db>(shown: &ShownAutomaton<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let automaton = shown.automaton;
    let table = with_budget(sheet.db, limits::ASIDE, |budget| automaton.subset_table(budget))
        .map_err(|GaveUp| gave_up("There are too many subsets."))?;
    let dfa = &table.dfa;
    let set = |state| spell_set(automaton, table.members(state));
    let has_silent_moves = automaton.transitions.iter().any(|it| it.letter.is_none());
    let closed = if has_silent_moves { ", each closed under ε-moves" } else { "" };
    let reached = count(dfa.state_count(), "set");
    sheet.say(Tone::Plain, format!("Words lead to {reached} of states{closed}. → marks the start, and * a set with a final state."));
    let columns = ["Set"].into_iter().chain(automaton.letters.iter().map(|it| it.as_str()));
    let row = |number: usize| {
        let state = StateId::new(number);
        let start = if number == 0 { "→ " } else { "" };
        let end = if dfa.is_final(state) { " *" } else { "" };
        let targets = automaton.letters.indices().map(|letter| match dfa.next(state, letter) {
            Some(target) => Cell::from(set(target)),
            None => Cell::from("∅").toned(Tone::Faint),
        });
        [format!("{start}{}{end}", set(state)).into()].into_iter().chain(targets).collect()
    };
    let columns = columns.map(String::from).collect();
    sheet.long_table("", columns, dfa.state_count(), None, |wanted| wanted.map(row).collect());
    Ok(())
}

pub(super) fn pairs<'db>(mut shown: ShownAutomaton<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    if !shown.automaton.is_deterministic() {
        shown = shown.after(Operation::Determinize, sheet)?;
        sheet.say(Tone::Faint, "The automaton was determinized first.");
    }
    let automaton = shown.automaton;
    let states = shown.automaton.states.len();
    if states > MOST_COLUMNS {
        let message =
            format!("The table is shown for up to {MOST_COLUMNS} states, and there are {states}.");
        return Err(ReportError::GaveUp(message));
    }
    let table = with_budget(sheet.db, limits::ASIDE, |budget| automaton.pair_table(budget))
        .map_err(|GaveUp| gave_up("The table of pairs is too large."))?;
    let cell = |row, column| match table.separating_word(row, column) {
        Some(word) => Cell::from(spell_letters(automaton, &word))
            .explained(format!("Marked in round {}", word.len())),
        None => Cell::from("≡").toned(Tone::Accent).explained("These accept the same words"),
    };
    let rows = automaton.states.indices().skip(1).map(|row| {
        let earlier = automaton.states.indices().take(row.index()).map(|column| cell(row, column));
        [shown.state(row)].into_iter().chain(earlier).collect()
    });
    let names = automaton.states.iter().take(states.saturating_sub(1)).map(|it| it.as_str());
    if states > 1 {
        sheet.say(Tone::Plain, "Each cell has a shortest word that is accepted from just one of its two states, or ≡ if there is none.");
        sheet.table("", &Vec::from_iter([""].into_iter().chain(names)), rows.collect());
    }
    let mut classes: Vec<Vec<StateId>> = Vec::new();
    for state in automaton.states.indices() {
        match classes.iter_mut().find(|class| table.separating_word(class[0], state).is_none()) {
            Some(class) => class.push(state),
            None => classes.push(vec![state]),
        }
    }
    class_table(&shown, &classes, sheet);
    Ok(())
}

/// Each class of equivalent states, with a shortest word that leads into it.
fn class_table<'db>(
    shown: &ShownAutomaton<'db>,
    classes: &[Vec<StateId>],
    sheet: &mut Sheet<'_, 'db>,
) {
    let automaton = shown.automaton;
    let reachable = reachable_states(sheet.db, shown.def);
    let live = live_states(sheet.db, shown.def);
    let rows = classes.iter().map(|class| {
        let shortest = class.iter().filter_map(|&it| reachable.word(it)).min_by_key(Vec::len);
        let reached = match shortest {
            Some(word) => {
                let typed = automaton.spell(&word).join(" ");
                Cell::from(spell_letters(automaton, &word))
                    .setting("page", PLAYGROUND)
                    .setting("word", typed)
            }
            None => Cell::from("unreachable").toned(Tone::Faint),
        };
        let dead = if live.contains(class[0]) { "" } else { "dead" };
        vec![spell_set(automaton, class).into(), reached, Cell::from(dead).toned(Tone::Faint)]
    });
    sheet.table("Classes", &["States", "Reached by", ""], rows.collect());
}

pub(super) fn elimination<'db>(shown: &ShownAutomaton<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let automaton = shown.automaton;
    let working = with_budget(sheet.db, limits::ASIDE, |budget| automaton.elimination(budget))
        .map_err(|GaveUp| gave_up("The expressions grow too large."))?;
    let done = sheet.number("step", "States removed", 0)?.min(working.steps.len());
    sheet.say(Tone::Good, format!("The result is {}.", code(&text(&working.result))));
    let name = |state: Option<StateId>, new: &'static str| {
        state.map_or(new, |it| automaton.states[it].as_str())
    };
    let mut rows = Vec::new();
    for ((removed, edges), step) in working.steps.iter().zip(1..) {
        for (at, Edge { source, target, label }) in edges.iter().enumerate() {
            let head = if at == 0 {
                format!("{step}. {}", automaton.states[*removed])
            } else {
                String::new()
            };
            let tone = if step == done { Tone::Accent } else { Tone::Plain };
            let cells =
                [head, name(*source, "(start)").into(), name(*target, "(end)").into(), text(label)];
            rows.push(cells.map(|it| Cell::from(it).toned(tone).setting("step", step)).to_vec());
        }
    }
    let mut edges: IndexMap<_, _> =
        working.edges.iter().map(|it| ((it.source, it.target), (it, 0))).collect();
    for ((removed, new), step) in working.steps[..done].iter().zip(1..) {
        edges.retain(|&(source, target), _| source != Some(*removed) && target != Some(*removed));
        edges.extend(new.iter().map(|it| ((it.source, it.target), (it, step))));
    }
    let mut graph = Graph::default();
    let start = graph.node("(start)", Shape::State, true);
    let end = graph.node("(end)", Shape::FinalState, false);
    let mut nodes = IndexMap::new();
    for &(state, _) in &working.steps[done..] {
        let goes_next = nodes.is_empty();
        let tone = if goes_next { Tone::Doubt } else { Tone::Plain };
        nodes.insert(state, graph.node(shown.state(state).toned(tone), Shape::State, false));
    }
    for (Edge { source, target, label }, step) in edges.into_values() {
        let tone = if step == done && done > 0 { Tone::Accent } else { Tone::Plain };
        let source = source.map_or(start, |it| nodes[&it]);
        let target = target.map_or(end, |it| nodes[&it]);
        graph.edge(source, target, Cell::from(text(label)).toned(tone));
    }
    let title = match done {
        0 => "With a new start and a new final state".to_owned(),
        _ => format!("After removing {}", count(done, "state")),
    };
    sheet.graph(title, graph, None);
    sheet.table("Steps", &["Removed", "From", "To", "New label"], rows);
    Ok(())
}

pub(super) fn paths<'db>(shown: &ShownAutomaton<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let automaton = shown.automaton;
    let table = with_budget(sheet.db, limits::ASIDE, |budget| automaton.path_table(budget))
        .map_err(|GaveUp| gave_up("The expressions grow too large."))?;
    sheet.say(Tone::Good, format!("The result is {}.", code(&text(&table.result))));
    sheet.say(
        Tone::Plain,
        "R(i, j, k) has the words that lead from i to j with only the first k states in between.",
    );
    let rounds =
        automaton.states.iter().zip(1..).map(|(name, round)| format!("k = {round} ({name})"));
    let columns = ["i", "j", "k = 0"].map(String::from).into_iter().chain(rounds).collect();
    let states = automaton.states.len();
    let finals = automaton.final_set();
    let row = |number: usize| {
        let from = StateId::new(number / states);
        let to = StateId::new(number % states);
        let is_wanted = automaton.starts.contains(&from) && finals.contains(to.index());
        let cells = table.rounds.iter().enumerate().map(|(round, paths)| {
            let tone = match round.checked_sub(1) {
                _ if is_wanted && round == states => Tone::Accent,
                Some(before) if table.rounds[before][from][to] == paths[from][to] => Tone::Faint,
                _ => Tone::Plain,
            };
            Cell::from(text(&paths[from][to])).toned(tone)
        });
        [shown.state(from), shown.state(to)].into_iter().chain(cells).collect()
    };
    sheet.long_table("", columns, states * states, None, |wanted| wanted.map(row).collect());
    Ok(())
}
