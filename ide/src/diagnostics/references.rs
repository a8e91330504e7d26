//! `$n`, `@n` and `$name` that point at nothing, or at a value without a type.

use grammar_analysis::ProductionId;
use grammar_syntax::span;
use grammar_syntax::yacc::{HostLanguage, Reference, Target};

use super::{Code, Diagnostic};
use crate::lower::{Part, PartKind};
use crate::rewrite::actions::{Slot, meanings};
use crate::view::GrammarView;
use crate::wording::{code, count};

pub(super) fn check(view: GrammarView, found: &mut Vec<Diagnostic>) {
    let Some(yacc) = &view.source.yacc else { return };
    let is_typed =
        yacc.tags_are_types || view.source.declarations.iter().any(|it| it.name == "union");
    for production in view.source.alternatives.indices() {
        let mut before = 0;
        for part in view.source.parts(production) {
            let text = if part.is_code() { &view.text[part.core] } else { "" };
            for reference in yacc.language.references(text) {
                let Some(fault) = fault(view, production, part, before, &reference, is_typed)
                else {
                    continue;
                };
                let message = format!("{} {fault}.", code(&text[reference.range.clone()]));
                found.push(Diagnostic::new(
                    Code::InvalidReference,
                    span(reference.range.start, reference.range.end) + part.core.start(),
                    message,
                ));
            }
            before += usize::from(part.is_counted());
        }
    }
}

/// `before` is the number of symbols before `action`.
fn fault(
    view: GrammarView,
    production: ProductionId,
    action: &Part,
    before: usize,
    reference: &Reference,
    is_typed: bool,
) -> Option<String> {
    let slot = match (&reference.target, &meanings(view, production, action, &reference.target)[..])
    {
        (_, &[(slot, _)]) => slot,
        // Java's annotations and Rust's macros have these signs too.
        (Target::Name(_), [])
            if reference.is_location
                || view.source.yacc.as_ref()?.language == HostLanguage::Rust =>
        {
            return None;
        }
        (_, []) => return Some("names no symbol of this alternative".to_owned()),
        _ => {
            return Some(
                "could mean several symbols. Use a number, or label one as in `name[left]`"
                    .to_owned(),
            );
        }
    };
    let symbol = match slot {
        Slot::At(at) if at > before as i64 => {
            return Some(format!(
                "is out of range: the action comes after {}",
                count(before, "symbol")
            ));
        }
        Slot::At(at @ 1..) => view.grammar[production].rhs[at as usize - 1],
        Slot::Own if action.kind == PartKind::Action => view.grammar[production].lhs.into(),
        _ => return None,
    };
    let source = view.source.symbol(symbol);
    let lacks_type = is_typed
        && !reference.is_location
        && reference.tag.is_none()
        && source.tag.is_none()
        && source.origin == crate::lower::Origin::Written;
    lacks_type.then(|| format!("has no type, because none is declared for {}", view.quoted(symbol)))
}
