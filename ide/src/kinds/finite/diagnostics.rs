//! Findings about `dfa` and `nfa` blocks.

use automata::{Choice, StateId};
use model::diagnostic::code::Severity;
use model::diagnostic::{Code, Culprit, Diagnostic};
use model::limits::ADVICE;
use model::wording::code;

use super::properties::{describe, lacks, slack};
use super::{AutomatonView, limits};

pub(crate) fn check(view: AutomatonView, found: &mut Vec<Diagnostic>) {
    let is_drawn = view.source.drawing.is_some();
    if view.source.is_deterministic {
        determinism(view, found);
    }
    if view.automaton().starts.is_empty() {
        let message = "This automaton has no start state. Add a line such as `start q0`.";
        let diagnostic = Diagnostic::new(Code::MissingStart, view.outline.heading.anchor, message);
        // JFLAP's reader has said so in its own terms.
        return found.extend((!is_drawn).then_some(diagnostic));
    }
    if view.automaton().finals.is_empty() {
        let message =
            "This automaton has no final state, so every state is dead and it accepts no word.";
        found.push(Diagnostic::new(Code::DeadState, view.outline.heading.anchor, message));
    }
    let reachable = super::reachable_states(view.db, view.def);
    let live = super::live_states(view.db, view.def);
    let homes = view.homes();
    let mut useful = Vec::new();
    for (state, range) in homes.iter_enumerated().filter_map(|it| Some((it.0, (*it.1)?))) {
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
            useful.push(state);
            continue;
        };
        found.push(diagnostic.about(Culprit::State(state)));
    }
    // A complete DFA needs its one trap.
    let mut dead = found.iter_mut().filter(|it| it.code == Code::DeadState && it.culprit.is_some());
    if let (Some(trap), None) = (dead.next(), dead.next())
        && (view.source.is_deterministic || is_drawn && view.automaton().is_deterministic())
        && view.automaton().is_complete()
    {
        trap.severity = Severity::Hint;
    }
    if !view.automaton().is_deterministic() || view.automaton().finals.is_empty() {
        return;
    }
    let Ok(slack) = slack(view.db, view.def) else {
        let message = format!(
            "This automaton is too large to look for equivalent states and missing transitions. {ADVICE}"
        );
        let diagnostic = Diagnostic::new(Code::LimitExceeded, view.outline.heading.anchor, message);
        return found.push(diagnostic.with_severity(Severity::Hint));
    };
    let name = |state: StateId| code(&view.automaton().states[state]);
    let twins = slack.equivalent.iter().flat_map(|group| {
        let mut written = group.iter().filter_map(|&it| Some((it, homes[it]?)));
        written.next().into_iter().cycle().zip(written)
    });
    found.extend(twins.take(limits::HINTS_SHOWN).map(|((first, other), (twin, range))| {
        let message = format!(
            "The states {} and {} accept the same words, so they can be merged.",
            name(first),
            name(twin)
        );
        Diagnostic::new(Code::EquivalentStates, range, message)
            .with_related(other, "This is the other state.")
    }));
    let gaps = slack
        .missing
        .iter()
        .filter(|it| view.source.is_deterministic && useful.binary_search(&it.0).is_ok());
    found.extend(gaps.take(limits::HINTS_SHOWN).filter_map(|(state, letters)| {
        let message = format!(
            "{} A word that needs one is rejected.",
            lacks(view.automaton(), *state, letters)
        );
        Some(Diagnostic::new(Code::MissingTransition, homes[*state]?, message))
    }));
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
