//! Hovers on a state, a stack symbol, a transition, and the name of an automaton.

use automata::pushdown::{Move, StackSymbolId};
use automata::{StateId, TransitionId};
use grammar_syntax::TextSize;
use model::kinds::pushdown::{STACK_SYMBOL, print};
use model::wording::{LONGEST_FORM, count, list, markdown_code, sentence};

use super::properties::determinism;
use super::{PushdownView, spell_stack, uses};
use crate::grammar::reports::words;
use crate::kinds::finite::hover::roles;
use crate::language::Language;
use crate::{Answer, Hover, NameKind, WordOrder};

const EXAMPLES: usize = 6;

pub(crate) fn hover(view: PushdownView, offset: TextSize) -> Option<Hover> {
    let anchor = view.outline.heading.anchor;
    let mention = view.outline.mention_at(offset);
    let (range, markdown) = match mention {
        Some(name) if name.kind == NameKind::State => (name.range, state(view, name.number.into())),
        Some(name) if name.kind == STACK_SYMBOL => {
            (name.range, stack_symbol(view, name.number.into()))
        }
        _ if anchor.contains_inclusive(offset) => (anchor, whole(view)),
        _ => {
            let id = view.source.transitions.position(|it| it.contains_inclusive(offset))?;
            (view.source.transitions[id], transition(view, id))
        }
    };
    Some(Hover { range, markdown })
}

fn whole(view: PushdownView) -> String {
    let automaton = view.automaton();
    let kind = match determinism(view.db, view.def) {
        Answer::Yes(_) => "Deterministic pushdown",
        Answer::No(_) => "Nondeterministic pushdown",
        Answer::Unknown(_) => "Pushdown",
    };
    let language = Language::new(view.def);
    let listed = words::words(view.db, &language, WordOrder::Shortest, EXAMPLES + 1, None);
    let (words, is_cut) =
        listed.map_or((Vec::new(), true), |list| (list.words, list.cut.is_some()));
    let spell = |word: &Vec<String>| {
        markdown_code(&sentence(word.iter().map(String::as_str), LONGEST_FORM))
    };
    let mut shown: Vec<_> = words.iter().take(EXAMPLES).map(spell).collect();
    shown.extend((is_cut || words.len() > EXAMPLES).then(|| "…".to_owned()));
    format!(
        "**{kind} automaton** with {}\n\n- Accepts by {}\n- Words: {}",
        count(automaton.states.len(), "state"),
        print::manner(automaton.acceptance),
        if shown.is_empty() { "none".to_owned() } else { shown.join(", ") },
    )
}

/// Those of the transitions that pass `test`.
fn transitions(view: PushdownView, test: impl Fn(&Move) -> bool) -> String {
    let chosen = view.automaton().moves.iter_enumerated().filter(|(_, step)| test(step));
    let listed = list(
        chosen.map(|(id, _)| markdown_code(&print::transition(view.automaton(), id))),
        EXAMPLES,
    );
    if listed.is_empty() { "nothing".to_owned() } else { listed }
}

fn usefulness(is_used: bool, is_useful: bool) -> &'static str {
    match (is_used, is_useful) {
        (_, true) => "\n- Part of some accepting run",
        (true, _) => "\n- Part of some run, but of none that accepts",
        _ => "\n- Part of no run",
    }
}

fn state(view: PushdownView, state: StateId) -> String {
    let automaton = view.automaton();
    let roles = roles(state, &automaton.starts, &automaton.finals);
    let uses = uses(view.db, view.def).as_ref();
    format!(
        "**State** {}{roles}\n\n- Entered by {}\n- Stays by {}\n- Left by {}{}",
        markdown_code(&automaton.states[state]),
        transitions(view, |it| it.target == state && it.source != state),
        transitions(view, |it| it.source == state && it.target == state),
        transitions(view, |it| it.source == state && it.target != state),
        uses.map_or("", |it| usefulness(
            it.in_any_run.states[state],
            it.in_accepting_runs.states[state]
        )),
    )
}

fn stack_symbol(view: PushdownView, symbol: StackSymbolId) -> String {
    format!(
        "**Stack symbol** {}{}\n\n- Pushed by {}\n- Popped by {}",
        markdown_code(&view.automaton().stack_symbols[symbol]),
        if view.automaton().bottom == Some(symbol) { ", bottom" } else { "" },
        transitions(view, |it| it.push.contains(&symbol)),
        transitions(view, |it| it.pop.contains(&symbol)),
    )
}

fn transition(view: PushdownView, id: TransitionId) -> String {
    let automaton = view.automaton();
    let step = &view.automaton().moves[id];
    let [source, target] =
        [step.source, step.target].map(|it| markdown_code(&automaton.states[it]));
    let letter =
        step.letter.map_or("nothing".to_owned(), |it| markdown_code(&automaton.letters[it]));
    let [pop, push] = [&step.pop, &step.push].map(|it| markdown_code(&spell_stack(automaton, it)));
    let effect = match (step.pop.is_empty(), step.push.is_empty()) {
        (true, true) => "leaves the stack alone".to_owned(),
        (true, false) => format!("pushes {push}"),
        (false, true) => format!("pops {pop}"),
        _ if step.pop == step.push => format!("needs {pop} on top of the stack"),
        _ => format!("replaces {pop} on top of the stack by {push}"),
    };
    let mut markdown =
        format!("**Transition** from {source} to {target}\n\n- Reads {letter} and {effect}");
    if automaton.moves.iter().any(|it| it.competes_with(step)) {
        markdown +=
            &format!("\n- Competes with {}", transitions(view, |it| it.competes_with(step)));
    }
    let uses = uses(view.db, view.def).as_ref();
    markdown + uses.map_or("", |it| usefulness(it.in_any_run.moves[id], it.is_useful(id)))
}
