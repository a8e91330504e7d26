//! Values that an alternative mistypes, leaves unset, or drops without freeing them.

use grammar_analysis::ProductionId;
use grammar_syntax::TextRange;

use crate::actions::SemanticActions;
use crate::actions::references::Slot;
use crate::actions::symbol_code::SymbolCode;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::grammar::source_map::{Directive, Origin, PartKind};
use crate::wording::code;

pub(super) fn check(actions: SemanticActions, found: &mut Vec<Diagnostic>) {
    let destructors = SymbolCode::new(actions, Directive::Destructor);
    for production in actions.alternatives() {
        if actions.source.part(production, PartKind::Action).is_none() {
            found.extend(default_action(actions, production));
        }
        if !destructors.is_empty() {
            owned_values(actions, &destructors, production, found);
        }
        if actions.host_code.moves_values {
            moved_twice(actions, production, found);
        }
    }
}

fn default_action(actions: SemanticActions, id: ProductionId) -> Option<Diagnostic> {
    let production = &actions.grammar[id];
    let tag = actions.tag(production.lhs)?;
    let typed = || format!("{} has the type {}", actions.quoted(production.lhs), code(tag));
    let Some(&first) = production.rhs.first() else {
        let message = format!("{}, but this empty alternative gives it no value.", typed());
        return Some(Diagnostic::new(Code::UnsetValue, actions.source.focus(id), message));
    };
    if actions.tag(first) == Some(tag) || actions.source.symbol(first).origin == Origin::Undefined {
        return None;
    }
    let message = format!(
        "{}, but without an action it gets the value of {}, which has {}.",
        typed(),
        actions.quoted(first),
        actions.tag(first).map_or("no type".to_owned(), |it| format!("the type {}", code(it)))
    );
    Some(Diagnostic::new(Code::TypeClash, actions.source.focus(id), message))
}

/// A reduction frees nothing, so an action must set and take over each value with a destructor.
fn owned_values(
    actions: SemanticActions,
    destructors: &SymbolCode,
    id: ProductionId,
    found: &mut Vec<Diagnostic>,
) {
    let production = &actions.grammar[id];
    for action in actions.parts_with_code(id) {
        let symbol = action.symbol.unwrap_or(production.lhs.into());
        if let Some(destructor) = destructors.of(symbol)
            && !actions.uses(id, action).iter().any(|it| it.is_own_value())
        {
            let message = format!(
                "The action does not set `$$`, yet the `%destructor` of {} may free it.",
                actions.quoted(symbol)
            );
            let range =
                if action.symbol.is_some() { action.core } else { actions.source.focus(id) };
            found.push(with_destructor(Code::UnsetValue, range, message, destructor));
        }
    }
    let read: Vec<_> =
        actions.all_uses(id).filter(|it| !it.reference.is_location).map(|it| it.slot).collect();
    let has_action = actions.source.part(id, PartKind::Action).is_some();
    for (part, position) in actions.source.symbols(id).zip(1..) {
        let is_handed_on = position == 1 && !has_action;
        if let Some(destructor) = part.symbol.and_then(|it| destructors.of(it))
            && !is_handed_on
            && !read.contains(&Slot::At(position))
        {
            let message = format!(
                "No action uses `${position}`, so it may leak: a reduction runs no `%destructor`."
            );
            found.push(with_destructor(Code::UnusedValue, part.core, message, destructor));
        }
    }
}

fn with_destructor(code: Code, range: TextRange, message: String, at: TextRange) -> Diagnostic {
    Diagnostic::new(code, range, message).with_related(at, "This is the destructor.")
}

fn moved_twice(actions: SemanticActions, production: ProductionId, found: &mut Vec<Diagnostic>) {
    let mut moved = Vec::new();
    for action in actions.parts_with_code(production) {
        let uses = actions.uses(production, action);
        for value in uses.iter().filter(|it| !it.reference.is_location) {
            if matches!(value.slot, Slot::At(1..)) && moved.contains(&value.slot) {
                let range = value.reference.range_in(action.core);
                let message = format!(
                    "{} was moved when it was first used, because of `api.value.automove`.",
                    code(&actions.text[range])
                );
                let diagnostic = Diagnostic::new(Code::InvalidReference, range, message);
                found.push(diagnostic.with_severity(Severity::Warning));
            }
            moved.push(value.slot);
        }
    }
}
