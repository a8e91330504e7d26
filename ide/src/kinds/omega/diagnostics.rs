//! Findings about the states of an ω-automaton.

use automata::StateId;
use automata::omega::Usefulness;
use grammar_analysis::GaveUp;
use grammar_syntax::TextRange;
use index_vec::IndexVec;
use model::kinds::omega::limits::{SEARCH, STATES_REPORTED};
use model::kinds::omega::{Condition, spelling};
use model::limits;
use model::wording::code;
use rustc_hash::FxHashSet;
use salsa::Database;

use super::{OmegaDef, OmegaView, properties};
use crate::db::with_budget;
use crate::language::Property;
use crate::{Answer, Code, Diagnostic, NameKind, Severity};

type Uses = IndexVec<StateId, Usefulness>;

#[salsa::tracked]
pub(super) fn usefulness<'db>(db: &'db dyn Database, def: OmegaDef<'db>) -> Result<Uses, GaveUp> {
    with_budget(db, SEARCH, |budget| def.model(db).usefulness(budget))
}

pub(crate) fn check(view: OmegaView, found: &mut Vec<Diagnostic>) {
    let automaton = view.def.model(view.db);
    let anchor = view.outline.heading.anchor;
    // A definition that could not be read has an empty model, and its error is reported already.
    if automaton.states.is_empty()
        && (view.source.condition == Condition::Marks || !view.outline.mentions.is_empty())
    {
        return;
    }
    if automaton.starts.is_empty() {
        let (remedy, severity) = match view.source.condition == Condition::Marks {
            true => ("So it accepts no word.", Severity::Warning),
            false => ("Add a line such as `start q0`.", Severity::Error),
        };
        let message = format!("This automaton has no start state. {remedy}");
        return found
            .push(Diagnostic::new(Code::MissingStart, anchor, message).with_severity(severity));
    }
    let Ok(uses) = usefulness(view.db, view.def) else {
        let message = format!("The search for dead states ran out of budget. {}", limits::ADVICE);
        return found.push(Diagnostic::new(Code::LimitExceeded, anchor, message));
    };
    let cycles = if view.source.condition == Condition::MullerSets {
        sets_without_cycle(view, uses)
    } else {
        acyclic_finals(view, uses)
    };
    for findings in [unreachable_states(view, uses), dead_states(view, uses), cycles] {
        found.extend(capped(findings, anchor));
    }
    found.extend(false_claim(view));
}

/// The first few of `findings`, which share a code, and then a note at `anchor` on the rest.
fn capped(mut findings: Vec<Diagnostic>, anchor: TextRange) -> Vec<Diagnostic> {
    if let Some(first_hidden) = findings.get(STATES_REPORTED) {
        let more = findings.len() - STATES_REPORTED;
        let message = format!(
            "Only the first {STATES_REPORTED} findings of the kind `{}` are shown. There are {more} more.",
            first_hidden.code.name()
        );
        findings.truncate(STATES_REPORTED);
        findings.push(Diagnostic::new(Code::LimitExceeded, anchor, message));
    }
    findings
}

/// A diagnostic where each state that `is_reported` is defined. `message` gets its quoted name.
fn at_homes(
    view: OmegaView,
    uses: &Uses,
    is_reported: impl Fn(&Usefulness) -> bool,
    kind: Code,
    message: impl Fn(String) -> String,
) -> Vec<Diagnostic> {
    let states =
        view.def.model(view.db).states.iter().zip(uses).zip(view.outline.homes(NameKind::State));
    let reported = states.filter(|((_, usefulness), _)| is_reported(usefulness));
    reported
        .filter_map(|((state, _), home)| {
            Some(Diagnostic::new(kind, home?, message(code(&state.name))))
        })
        .collect()
}

fn unreachable_states(view: OmegaView, uses: &Uses) -> Vec<Diagnostic> {
    let message = |name| format!("No word leads to the state {name}.");
    at_homes(view, uses, |it| !it.is_reachable, Code::UnreachableState, message)
}

fn dead_states(view: OmegaView, uses: &Uses) -> Vec<Diagnostic> {
    if view.source.condition != Condition::Marks && view.source.sets.iter().all(Vec::is_empty) {
        let missing = if view.source.condition == Condition::MullerSets {
            "accepting set"
        } else {
            "final state"
        };
        let message = format!(
            "This automaton has no {missing}, so every state is dead and it accepts no word."
        );
        return vec![Diagnostic::new(Code::DeadState, view.outline.heading.anchor, message)];
    }
    let message = |name| format!("The state {name} is dead: no infinite word is accepted from it.");
    let mut dead =
        at_homes(view, uses, |it| it.is_reachable && !it.is_live, Code::DeadState, message);
    // A complete automaton may need its one trap.
    if let [trap] = &mut dead[..]
        && uses.iter().any(|it| it.is_live)
        && with_budget(view.db, SEARCH, |budget| view.def.model(view.db).gap(budget)) == Ok(None)
    {
        trap.severity = Severity::Hint;
    }
    dead
}

fn acyclic_finals(view: OmegaView, uses: &Uses) -> Vec<Diagnostic> {
    let automaton = view.def.model(view.db);
    // Programs write a transition system by making all its states final.
    let is_deliberate = view.source.condition != Condition::Marks
        || automaton.states.iter().any(|it| it.marks.is_empty());
    let severity = if is_deliberate { Severity::Warning } else { Severity::Hint };
    let mut seen = FxHashSet::default();
    let finals =
        view.source.sets.iter().flatten().filter(|_| automaton.acceptance.is_generalized_buchi());
    let finals = finals.filter(|(state, _)| is_deliberate || uses[*state].is_live);
    let acyclic = finals.filter(|(state, _)| !uses[*state].is_on_cycle && seen.insert(*state));
    let report = |&(state, range): &(StateId, _)| {
        let name = code(&automaton.states[state].name);
        let message = format!(
            "The final state {name} lies on no cycle, so no run visits it infinitely often."
        );
        Diagnostic::new(Code::AcyclicFinalState, range, message).with_severity(severity)
    };
    acyclic.map(report).collect()
}

fn sets_without_cycle(view: OmegaView, uses: &Uses) -> Vec<Diagnostic> {
    let automaton = view.def.model(view.db);
    with_budget(view.db, SEARCH, |budget| {
        let reports = view.source.sets.iter().filter_map(|set| {
            let states: Vec<_> = set.iter().map(|&(state, _)| state).collect();
            let (range, cause) = match set.iter().find(|(state, _)| !uses[*state].is_on_cycle) {
                Some(&(state, range)) => {
                    let name = code(&automaton.states[state].name);
                    (range, format!("The state {name} lies on no cycle"))
                }
                None if automaton.is_loop(&states, budget) == Ok(false) => {
                    let (_, first) = set.first()?;
                    let (_, last) = set.last()?;
                    (first.cover(*last), "No cycle visits just these states".to_owned())
                }
                None => return None,
            };
            let set = code(&spelling::states(automaton, states));
            let message = format!("{cause}, so no run accepts by {set}.");
            Some(Diagnostic::new(Code::AcyclicFinalState, range, message))
        });
        reports.collect()
    })
}

fn false_claim(view: OmegaView) -> Option<Diagnostic> {
    let claim = view.source.claims_determinism?;
    let Answer::No(why) = properties::decide(view.db, view.def, Property::Deterministic) else {
        return None;
    };
    let message = format!("This automaton is not deterministic. {why}");
    Some(
        Diagnostic::new(Code::NondeterministicTransition, claim, message)
            .with_severity(Severity::Warning),
    )
}
