//! Findings about `dfa` and `nfa` blocks.

use automata::{Choice, StateId};
use grammar_syntax::TextRange;
use index_vec::IndexVec;
use model::diagnostic::{Code, Culprit, Diagnostic, Severity};
use model::limits::ADVICE;
use model::wording::code;

use super::properties::{Slack, describe, lacks, slack};
use super::{AutomatonView, limits, live_states, reachable_states};

type Homes = IndexVec<StateId, Option<TextRange>>;

pub(crate) fn check(view: AutomatonView, found: &mut Vec<Diagnostic>) {
    let automaton = view.automaton();
    let anchor = view.outline.heading.anchor;
    if view.source.is_deterministic {
        determinism(view, found);
    }
    if automaton.starts.is_empty() {
        // For a drawing, JFLAP's reader has said so in its own terms.
        if view.source.drawing.is_none() {
            let message = "This automaton has no start state. Add a line such as `start q0`.";
            found.push(Diagnostic::new(Code::MissingStart, anchor, message));
        }
        return;
    }
    if automaton.finals.is_empty() {
        let message =
            "This automaton has no final state, so every state is dead and it accepts no word.";
        found.push(Diagnostic::new(Code::DeadState, anchor, message));
    }
    let homes = view.homes();
    found.extend(useless_states(view, &homes));
    if !automaton.is_deterministic() || automaton.finals.is_empty() {
        return;
    }
    let Ok(slack) = slack(view.db, view.def) else {
        let message = format!(
            "This automaton is too large to look for equivalent states and missing transitions. {ADVICE}"
        );
        let diagnostic = Diagnostic::new(Code::LimitExceeded, anchor, message);
        return found.push(diagnostic.with_severity(Severity::Hint));
    };
    equivalent_states(view, slack, &homes, found);
    if view.source.is_deterministic {
        missing_transitions(view, slack, &homes, found);
    }
}

fn useless_states(view: AutomatonView, homes: &Homes) -> Vec<Diagnostic> {
    let automaton = view.automaton();
    let reachable = reachable_states(view.db, view.def);
    let live = live_states(view.db, view.def);
    let mut found = Vec::new();
    for (state, &home) in homes.iter_enumerated() {
        let Some(range) = home else { continue };
        let name = || code(&automaton.states[state]);
        let diagnostic = if !reachable.contains(state) {
            let message = format!("No word leads to the state {}.", name());
            Diagnostic::new(Code::UnreachableState, range, message)
        } else if !live.contains(state) && !automaton.finals.is_empty() {
            let message =
                format!("The state {} is dead: no final state can be reached from it.", name());
            Diagnostic::new(Code::DeadState, range, message)
        } else {
            continue;
        };
        found.push(diagnostic.about(Culprit::State(state)));
    }
    // A complete DFA needs its one trap.
    let is_drawn = view.source.drawing.is_some();
    let mut dead = found.iter_mut().filter(|diagnostic| diagnostic.code == Code::DeadState);
    if let Some(trap) = dead.next()
        && dead.next().is_none()
        && (view.source.is_deterministic || is_drawn && automaton.is_deterministic())
        && automaton.is_complete()
    {
        trap.severity = Severity::Hint;
    }
    found
}

/// Pairs each state of a group with the first one that is written.
fn equivalent_states(
    view: AutomatonView,
    slack: &Slack,
    homes: &Homes,
    found: &mut Vec<Diagnostic>,
) {
    let name = |state: StateId| code(&view.automaton().states[state]);
    let twins = slack.equivalent.iter().flat_map(|group| {
        let mut written = group.iter().filter_map(|&state| Some((state, homes[state]?)));
        written.next().into_iter().cycle().zip(written)
    });
    for ((first, first_range), (twin, range)) in twins.take(limits::HINTS_SHOWN) {
        let message = format!(
            "The states {} and {} accept the same words, so they can be merged.",
            name(first),
            name(twin)
        );
        let diagnostic = Diagnostic::new(Code::EquivalentStates, range, message);
        found.push(diagnostic.with_related(first_range, "This is the other state."));
    }
}

/// A useless state has a diagnostic already, and gets no second one.
fn missing_transitions(
    view: AutomatonView,
    slack: &Slack,
    homes: &Homes,
    found: &mut Vec<Diagnostic>,
) {
    let reachable = reachable_states(view.db, view.def);
    let live = live_states(view.db, view.def);
    let useful = slack
        .missing
        .iter()
        .filter(|&&(state, _)| reachable.contains(state) && live.contains(state));
    let diagnostics = useful.filter_map(|(state, letters)| {
        let range = homes[*state]?;
        let lacking = lacks(view.automaton(), *state, letters);
        let message = format!("{lacking} A word that needs one is rejected.");
        Some(Diagnostic::new(Code::MissingTransition, range, message))
    });
    found.extend(diagnostics.take(limits::HINTS_SHOWN));
}

fn determinism(view: AutomatonView, found: &mut Vec<Diagnostic>) {
    let automaton = view.automaton();
    let ranges = &view.source.transitions;
    let report =
        |range, message: &str| Diagnostic::new(Code::NondeterministicTransition, range, message);
    for &range in view.source.starts.iter().skip(1) {
        found.push(
            report(range, "A `dfa` has only one start state.")
                .with_related(view.source.starts[0], "This is the first."),
        );
    }
    found.extend(automaton.choices().into_iter().map(|choice| {
        match choice {
            Choice::Silent(transition) => {
                report(ranges[transition], "A `dfa` cannot have an ε-move.")
            }
            Choice::Competing { earlier, later } => report(
                ranges[later],
                &format!("{} A `dfa` allows one.", describe(automaton, choice)),
            )
            .with_related(ranges[earlier], "This is the other transition."),
        }
    }));
}
