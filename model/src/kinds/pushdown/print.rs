//! Automata as `pda` blocks.

use std::borrow::Cow;

use automata::pushdown::{Acceptance, PushdownAutomaton, StackSymbolId};
use automata::{StateId, TransitionId};
use grammar_syntax::native::automaton_name;
use rustc_hash::FxHashSet;

use crate::print::names::single_quoted;

/// The word after `accept by`.
fn keyword(acceptance: Acceptance) -> &'static str {
    match acceptance {
        Acceptance::FinalState => "final",
        Acceptance::EmptyStack => "empty",
        Acceptance::Both => "both",
    }
}

/// As prose, after `accepts by`.
pub fn manner(acceptance: Acceptance) -> &'static str {
    match acceptance {
        Acceptance::FinalState => "final state",
        Acceptance::EmptyStack => "empty stack",
        Acceptance::Both => "final state and empty stack",
    }
}

/// A transition refuses a bare bar, and a state that begins like a tuple.
fn quoted_if(is_refused: bool, name: &str) -> Cow<'_, str> {
    match automaton_name(name) {
        Cow::Borrowed(_) if is_refused => single_quoted(name).into(),
        written => written,
    }
}

fn state(automaton: &PushdownAutomaton, state: StateId) -> Cow<'_, str> {
    let name = &automaton.states[state];
    quoted_if(name == "|" || name.contains('('), name)
}

fn stack(automaton: &PushdownAutomaton, symbols: &[StackSymbolId]) -> String {
    let names = symbols.iter().map(|&it| &automaton.stack_symbols[it]);
    names.map(|name| format!(" {}", quoted_if(name == "|", name))).collect()
}

pub fn transition(automaton: &PushdownAutomaton, id: TransitionId) -> String {
    let step = &automaton.moves[id];
    let letter = step.letter.map_or("ε".into(), |it| automaton_name(&automaton.letters[it]));
    let pop = if step.pop.is_empty() { " ε".to_owned() } else { stack(automaton, &step.pop) };
    let [source, target] = [step.source, step.target].map(|it| state(automaton, it));
    format!("{source} {letter}{pop} -> {target}{}", stack(automaton, &step.push))
}

pub fn block(automaton: &PushdownAutomaton, name: &str) -> String {
    // A block needs a start state, and a conversion brings one.
    if automaton.starts.is_empty() {
        let is_final = automaton.acceptance == Acceptance::FinalState;
        let other = if is_final { Acceptance::EmptyStack } else { Acceptance::FinalState };
        return block(&automaton.accepting_by(other), name);
    }
    let states = |list: &[StateId]| -> String {
        list.iter().map(|&it| format!(" {}", state(automaton, it))).collect()
    };
    let used: FxHashSet<_> = automaton.moves.iter().filter_map(|it| it.letter).collect();
    let alphabet = automaton.letters.iter().filter(|_| used.len() < automaton.letters.len());
    let declarations = [
        ("alphabet", alphabet.map(|it| format!(" {}", automaton_name(it))).collect()),
        ("start", states(&automaton.starts)),
        ("final", states(&automaton.finals)),
        ("bottom", stack(automaton, automaton.bottom.as_slice())),
        ("accept by ", keyword(automaton.acceptance).to_owned()),
    ];
    let declarations = declarations.into_iter().filter(|(_, rest)| !rest.is_empty());
    let lines = declarations.map(|(keyword, rest)| keyword.to_owned() + &rest);
    let lines: Vec<_> =
        lines.chain(automaton.moves.indices().map(|it| transition(automaton, it))).collect();
    format!("pda {name} {{\n  {}\n}}\n", lines.join("\n  "))
}
