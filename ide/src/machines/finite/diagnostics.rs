//! Findings about `dfa` and `nfa` blocks.

use automata::Choice;
use index_vec::index_vec;

use super::AutomatonView;
use super::lower::Mentioned;
use crate::diagnostics::{Code, Diagnostic, Severity, Subject};
use crate::wording::code;

pub(super) fn check(view: AutomatonView, found: &mut Vec<Diagnostic>) {
    if view.source.is_deterministic {
        determinism(view, found);
    }
    if view.automaton().starts.is_empty() {
        let message = "This automaton has no start state. Add a line such as `start q0`.";
        return found.push(Diagnostic::new(
            Code::MissingStart,
            view.outline.heading.anchor,
            message,
        ));
    }
    if view.automaton().finals.is_empty() {
        let message =
            "This automaton has no final state, so every state is dead and it accepts no word.";
        found.push(Diagnostic::new(Code::DeadState, view.outline.heading.anchor, message));
    }
    // A state's first outgoing transition is the nearest thing that it has to a definition.
    let mut homes = index_vec![None::<Mentioned>; view.automaton().states.len()];
    for &mention in &view.source.mentions {
        if homes[mention.state].is_none_or(|home| mention.is_source && !home.is_source) {
            homes[mention.state] = Some(mention);
        }
    }
    let (reachable, live) =
        (super::reachable_states(view.db, view.def), super::live_states(view.db, view.def));
    for Mentioned { state, range, .. } in homes.into_iter().flatten() {
        let name = code(&view.automaton().states[state]);
        let diagnostic = if !reachable.contains(state) {
            Diagnostic::new(
                Code::UnreachableState,
                range,
                format!("No word leads to the state {name}."),
            )
        } else if !live.contains(state) && !view.automaton().finals.is_empty() {
            Diagnostic::new(
                Code::DeadState,
                range,
                format!("The state {name} is dead: no final state can be reached from it."),
            )
        } else {
            continue;
        };
        found.push(diagnostic.about(0, Subject::State(state)));
    }
    // A complete DFA needs its one trap.
    let mut dead = found.iter_mut().filter(|it| it.code == Code::DeadState && it.subject.is_some());
    if let (Some(trap), None) = (dead.next(), dead.next())
        && view.source.is_deterministic
        && view.automaton().is_complete()
    {
        trap.severity = Severity::Hint;
    }
}

fn determinism(view: AutomatonView, found: &mut Vec<Diagnostic>) {
    let (automaton, ranges) = (view.automaton(), &view.source.transitions);
    let report =
        |range, message: &str| Diagnostic::new(Code::NondeterministicTransition, range, message);
    for &range in view.source.starts.iter().skip(1) {
        found.push(
            report(range, "A `dfa` has only one start state.")
                .with_related(view.source.starts[0], "This is the first."),
        );
    }
    found.extend(automaton.choices().into_iter().map(|choice| match choice {
        Choice::Silent(transition) => report(ranges[transition], "A `dfa` cannot have an ε-move."),
        Choice::Competing { earlier, later } => {
            let (first, second) = (automaton.transitions[earlier], automaton.transitions[later]);
            let [source, one, other] = [first.source, first.target, second.target].map(|it| code(&automaton.states[it]));
            let letter = code(&view.word(first.letter.as_slice()));
            let message = format!("On {letter}, the state {source} goes to both {one} and {other}. A `dfa` allows one.");
            report(ranges[later], &message).with_related(ranges[earlier], "This is the other transition.")
        }
    }));
}
