//! Writes systems in the native notation.

use std::fmt::Write;

use automata::StateId;
use automata::process::{Composition, Equations, Lts, Summand, Variable, VariableId};
use grammar_syntax::native::automaton_name;
use rustc_hash::FxHashSet;

use crate::print::names::single_quoted;

/// An auxiliary variable is named by its text, or past this length by [`ELIDED`] and a number.
const LONGEST_FACTOR: usize = 60;
const ELIDED: char = '…';

pub fn lts(lts: &Lts, start: Option<StateId>, name: &str) -> String {
    let mut text = format!("lts {name} {{\n");
    let state = |it: StateId| automaton_name(&lts.states[it]);
    if let Some(start) =
        start.filter(|&it| lts.steps().first().is_none_or(|step| step.source != it))
    {
        _ = writeln!(text, "  start {}", state(start));
    }
    let mut is_mentioned = vec![false; lts.states.len()];
    let mentioned = lts.steps().iter().flat_map(|it| [it.source, it.target]).chain(start);
    for state in mentioned {
        is_mentioned[state.index()] = true;
    }
    let isolated: Vec<_> =
        lts.states.indices().filter(|it| !is_mentioned[it.index()]).map(state).collect();
    if !isolated.is_empty() {
        _ = writeln!(text, "  states {}", isolated.join(" "));
    }
    for step in lts.steps() {
        let action = automaton_name(&lts.actions[step.action]);
        _ = writeln!(text, "  {} {action} -> {}", state(step.source), state(step.target));
    }
    text + "}\n"
}

pub fn equations(equations: &Equations, start: &[VariableId], name: &str) -> String {
    let keyword = if equations.composition == Composition::Sequential { "bpa" } else { "bpp" };
    let mut text = format!("{keyword} {name} {{\n");
    let is_written =
        |variable: &&Variable| !variable.is_auxiliary || variable.name.starts_with(ELIDED);
    let names: FxHashSet<_> =
        equations.variables.iter().filter(is_written).map(|it| &*it.name).collect();
    if start != [VariableId::new(0)] && !names.is_empty() {
        _ = writeln!(text, "  start {}", product(equations, start));
    }
    for variable in equations.variables.iter().filter(is_written) {
        let sum = sum(equations, &variable.summands, &|it| names.contains(it));
        _ = writeln!(text, "  {} = {sum}", variable.name);
    }
    text + "}\n"
}

/// Whether `name` is one word in an equation.
pub fn is_plain(name: &str) -> bool {
    name.starts_with(char::is_alphanumeric)
        && name.chars().all(|it| it.is_alphanumeric() || "_'′!?".contains(it))
        && automaton_name(name) == name
}

fn product(equations: &Equations, product: &[VariableId]) -> String {
    let names: Vec<_> = product.iter().map(|&it| &*equations.variables[it].name).collect();
    match equations.composition {
        _ if names.is_empty() => "ε".to_owned(),
        Composition::Sequential => names.join(" "),
        Composition::Parallel => names.join(" | "),
    }
}

pub fn sum(
    equations: &Equations,
    summands: &[Summand],
    is_variable: &dyn Fn(&str) -> bool,
) -> String {
    let spell = |summand: &Summand| {
        let rest = product(equations, &summand.product);
        let Some(action) = summand.action.map(|it| &*equations.actions[it]) else { return rest };
        let is_bare =
            is_plain(action) && !action.starts_with(char::is_uppercase) && !is_variable(action);
        let action = if is_bare { action.to_owned() } else { single_quoted(action) };
        match (summand.product.len(), equations.composition) {
            (0, _) => action,
            (2.., Composition::Parallel) => format!("{action} ({rest})"),
            _ => format!("{action} {rest}"),
        }
    };
    let summands: Vec<_> = summands.iter().map(spell).collect();
    if summands.is_empty() { "∅".to_owned() } else { summands.join(" + ") }
}

/// For the next variable of `equations`.
pub(super) fn auxiliary_name(
    equations: &Equations,
    summands: &[Summand],
    is_variable: &dyn Fn(&str) -> bool,
) -> String {
    let text = sum(equations, summands, is_variable);
    match summands {
        _ if text.len() > LONGEST_FACTOR => {
            let mut name = format!("{ELIDED}{}", equations.variables.len());
            while is_variable(&name) {
                name.push('\'');
            }
            name
        }
        [] => text,
        [only] if only.product.is_empty() => text,
        _ => format!("({text})"),
    }
}
