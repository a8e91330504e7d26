//! What is wrong with the names and the guards of equations, as far as their text tells.

use automata::process::{Equations, VariableId};
use grammar_syntax::native::split_compactly;
use grammar_syntax::{SyntaxKind, TextRange, Token};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::limits;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::edit::TextEdit;
use crate::outline::{NameKind, Outline};
use crate::print::names::single_quoted;
use crate::wording::code;

/// A place at which `variable` can move in the equation of `owner` before any action has happened.
pub struct Exposure {
    pub owner: VariableId,
    pub variable: VariableId,
    pub range: TextRange,
    /// In `a X | B`, the `X | B` that the action may be meant to guard.
    pub meant_as_group: Option<TextRange>,
}

/// Errors go first, so that the cap never hides them all.
pub fn report(mut own: Vec<Diagnostic>, found: &mut Vec<Diagnostic>) {
    own.sort_by_key(|it| it.severity != Severity::Error);
    let hidden = own.split_off(own.len().min(limits::DIAGNOSTICS_SHOWN));
    found.append(&mut own);
    found.extend(hidden.first().map(|next| {
        let message = format!(
            "Of the {} findings, {} more are not shown.",
            code(next.code.name()),
            hidden.len()
        );
        Diagnostic::new(Code::LimitExceeded, next.range, message).with_severity(Severity::Info)
    }));
}

/// Words such as `aXB`, and variables without an equation, which come after the `defined` ones.
pub(super) fn names(
    lines: &[Vec<Token>],
    equations: &Equations,
    defined: usize,
    outline: &Outline,
    found: &mut Vec<Diagnostic>,
) {
    let known: FxHashSet<_> =
        equations.variables.iter().take(defined).map(|it| &*it.name).collect();
    let words =
        lines.iter().flatten().filter(|it| it.kind == SyntaxKind::Word && !known.contains(it.text));
    let spaced: Vec<_> = words.filter_map(|it| Some((it, apart(it.text, &known)?))).collect();
    if let Some((word, apart)) = spaced.first() {
        let message = format!(
            "{} is read as one name. Blanks separate names, as in {}.",
            code(word.text),
            code(apart)
        );
        let edits = spaced.iter().map(|(word, apart)| TextEdit::replace(word.range, apart));
        let diagnostic = Diagnostic::new(Code::LooksCompact, word.range, message);
        return found.push(
            diagnostic
                .with_severity(Severity::Error)
                .with_fix("Put blanks between the names", edits),
        );
    }
    let mut places = vec![Vec::new(); equations.variables.len()];
    for mention in &outline.mentions {
        if mention.kind == NameKind::Rule && mention.number >= defined {
            places[mention.number].push(mention.range);
        }
    }
    let undefined = equations.variables.iter().zip(places).filter_map(|(variable, places)| {
        let message = format!("{} has no equation, so it cannot move.", code(&variable.name));
        let quoted = places.iter().map(|&it| TextEdit::replace(it, single_quoted(&variable.name)));
        let diagnostic = Diagnostic::new(Code::UndefinedSymbol, *places.first()?, message);
        Some(diagnostic.with_severity(Severity::Warning).with_fix("Quote it, as an action", quoted))
    });
    report(undefined.collect(), found);
}

/// `a X B` for `aXB`, but nothing for `sendX`.
fn apart(word: &str, variables: &FxHashSet<&str>) -> Option<String> {
    let pieces = split_compactly(word);
    let is_action = |it: &&str| it.starts_with(|it: char| it.is_lowercase() || it.is_ascii_digit());
    let is_variable = |it: &&str| variables.contains(it) && !is_action(it);
    let fits = pieces.iter().any(is_variable)
        && pieces.iter().all(|it| is_variable(it) || is_action(it))
        && !pieces.windows(2).any(|pair| pair.iter().all(is_action))
        && !word.contains(|it: char| it.is_ascii_digit()) | pieces.first().is_some_and(is_action);
    fits.then(|| pieces.join(" "))
}

pub(super) fn unguarded(
    equations: &Equations,
    exposures: &[Exposure],
    found: &mut Vec<Diagnostic>,
) {
    let cycles = equations.unguarded_cycles();
    let mut cycle_of: IndexVec<VariableId, _> = index_vec![None; equations.variables.len()];
    for (number, cycle) in cycles.iter().enumerate() {
        for &member in &cycle.members {
            cycle_of[member] = Some(number);
        }
    }
    let diagnostics = exposures.iter().map(|&Exposure { owner, variable, range, meant_as_group }| {
        let [owner_name, name] = [owner, variable].map(|it| code(&equations.variables[it].name));
        let cycle = cycle_of[owner].filter(|_| cycle_of[owner] == cycle_of[variable]);
        let (severity, consequence) = match cycle.map(|it| cycles[it].grows) {
            Some(true) => (Severity::Error, format!("{owner_name} grows without an action, and so could have infinitely many moves")),
            Some(false) => (Severity::Warning, format!("{owner_name} comes back to itself without an action, which adds no move")),
            None if meant_as_group.is_some() => (Severity::Warning, "an action binds tighter than `|`".to_owned()),
            None => (Severity::Info, format!("its moves are moves of {owner_name} too")),
        };
        let message = format!("{name} is unguarded here: {consequence}.");
        let diagnostic = Diagnostic::new(Code::UnguardedVariable, range, message).with_severity(severity);
        match meant_as_group {
            Some(group) => diagnostic.with_fix(
                "Put all that follows the action in parentheses",
                [TextEdit::insert(group.start(), "("), TextEdit::insert(group.end(), ")")],
            ),
            None => diagnostic,
        }
    });
    report(diagnostics.collect(), found);
}
