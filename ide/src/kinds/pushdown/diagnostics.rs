//! Findings about pushdown automata: transitions that compete, and what no accepting run uses.

use automata::pushdown::{Acceptance, Competition, PushdownAutomaton, StackSymbolId};
use automata::{StateId, TransitionId};
use model::kinds::pushdown::print;
use model::limits::ADVICE;
use model::wording::code;
use rustc_hash::FxHashSet;

use super::limits::FINDINGS_SHOWN;
use super::{PushdownView, Uses, competitions, spell_stack, uses};
use crate::{Code, Diagnostic, Severity};

/// When both moves apply, as the beginning of a sentence.
pub(super) fn situation(automaton: &PushdownAutomaton, pair: Competition) -> String {
    let [earlier, later] = [pair.earlier, pair.later].map(|it| &automaton.moves[it]);
    let top = std::cmp::max_by_key(&earlier.pop, &later.pop, |it| it.len());
    let next =
        earlier.letter.or(later.letter).map(|it| format!("{} next", code(&automaton.letters[it])));
    let top = (!top.is_empty()).then(|| format!("{} on top", code(&spell_stack(automaton, top))));
    let conditions = Vec::from_iter(next.into_iter().chain(top)).join(" and ");
    let joint = if conditions.is_empty() { "" } else { " with " };
    format!("In {}{joint}{conditions}", code(&automaton.states[later.source]))
}

fn too_large(view: PushdownView, what: &str) -> Diagnostic {
    let message = format!("This automaton is too large to look for {what}. {ADVICE}");
    Diagnostic::new(Code::LimitExceeded, view.outline.heading.anchor, message)
}

pub(super) fn competing(view: PushdownView, found: &mut Vec<Diagnostic>) {
    let Ok(pairs) = competitions(view.db, view.def) else {
        return found.push(too_large(view, "competing transitions").with_severity(Severity::Hint));
    };
    let automaton = view.automaton();
    let ranges = &view.source.transitions;
    found.extend(pairs.iter().take(FINDINGS_SHOWN).map(|&pair| {
        let rival = match view.source.drawing {
            Some(_) => "another transition".to_owned(),
            None => code(&print::transition(automaton, pair.earlier)),
        };
        let message = format!("{}, {rival} applies too.", situation(automaton, pair));
        Diagnostic::new(Code::CompetingTransitions, ranges[pair.later], message)
            .with_related(ranges[pair.earlier], "This is the other transition.")
    }));
}

pub(super) fn useless(view: PushdownView, found: &mut Vec<Diagnostic>) {
    let automaton = view.automaton();
    // Both mistakes are reported elsewhere, and would make everything look useless.
    if automaton.starts.is_empty() || view.source.looks_compact {
        return;
    }
    let Ok(uses) = uses(view.db, view.def) else {
        return found.push(too_large(view, "useless states and transitions"));
    };
    if uses.accepts_nothing() {
        let message = format!("This automaton accepts no word: {}.", why_empty(automaton, uses));
        found.push(Diagnostic::new(Code::DeadState, view.outline.heading.anchor, message));
    }
    useless_states(view, uses, found);
    useless_transitions(view, uses, found);
}

fn useless_states(view: PushdownView, uses: &Uses, found: &mut Vec<Diagnostic>) {
    let Uses { in_any_run: any, in_accepting_runs: accepting } = uses;
    let automaton = view.automaton();
    let homes = view.homes();
    let accepts_nothing = uses.accepts_nothing();
    let states = automaton.states.iter_enumerated().filter_map(|(state, name)| {
        let (kind, message) = if !any.states[state] {
            (Code::UnreachableState, format!("No run gets to the state {}.", code(name)))
        } else if !accepting.states[state] && !accepts_nothing {
            (
                Code::DeadState,
                format!("The state {} is dead: no run through it accepts.", code(name)),
            )
        } else {
            return None;
        };
        Some(Diagnostic::new(kind, homes[state.index()]?, message))
    });
    found.extend(states.take(FINDINGS_SHOWN));
}

/// A transition is left out where one of its states is reported for the same cause.
fn useless_transitions(view: PushdownView, uses: &Uses, found: &mut Vec<Diagnostic>) {
    let Uses { in_any_run: any, in_accepting_runs: accepting } = uses;
    let automaton = view.automaton();
    let homes = view.homes();
    let accepts_nothing = uses.accepts_nothing();
    let pushed: FxHashSet<_> =
        automaton.moves.iter().flat_map(|it| &it.push).chain(&automaton.bottom).collect();
    let is_reported = |state: StateId| !accepting.states[state] && homes[state.index()].is_some();
    let mut ranges = FxHashSet::default();
    let transitions = automaton.moves.iter_enumerated().filter_map(|(id, step)| {
        let message = if !any.moves[id] && any.states[step.source] {
            format!("This transition is never taken: {}", why_never(view, id, &pushed))
        } else if any.moves[id]
            && !uses.is_useful(id)
            && !accepts_nothing
            && !is_reported(step.target)
        {
            "No run that takes this transition accepts.".to_owned()
        } else {
            return None;
        };
        let range = view.source.transitions[id];
        ranges.insert(range).then(|| Diagnostic::new(Code::UselessTransition, range, message))
    });
    found.extend(transitions.take(FINDINGS_SHOWN));
}

pub(super) fn why_empty(automaton: &PushdownAutomaton, uses: &Uses) -> &'static str {
    match automaton.acceptance {
        Acceptance::EmptyStack => "no run empties the stack",
        _ if automaton.finals.is_empty() => "it has no final state",
        _ if automaton.finals.iter().any(|&it| uses.in_any_run.states[it]) => {
            "no run is in a final state with an empty stack"
        }
        _ => "no run gets to a final state",
    }
}

fn why_never(view: PushdownView, id: TransitionId, pushed: &FxHashSet<&StackSymbolId>) -> String {
    let automaton = view.automaton();
    let step = &view.automaton().moves[id];
    let stranger =
        step.pop.iter().find(|it| !pushed.contains(it)).map(|&it| &automaton.stack_symbols[it]);
    let top = code(&spell_stack(automaton, &step.pop));
    let state = code(&automaton.states[step.source]);
    let cause = stranger.map_or(format!("no run is in {state} with {top} on top"), |it| {
        format!("nothing pushes {}", code(it))
    });
    let advice = if view.source.drawing.is_some() {
        ""
    } else if stranger.is_some_and(|it| it.len() > 1 && it.contains('/')) {
        " What is pushed follows the second state, as in `p a Z -> q A Z`."
    } else if stranger.is_some_and(|it| automaton.letters.contains(it)) {
        " A transition has one input, and pops what follows it."
    } else if automaton.bottom.is_none() && automaton.starts.contains(&step.source) {
        " Without a `bottom` line, the stack starts empty."
    } else {
        ""
    };
    format!("{cause}.{advice}")
}
