//! Writes the `$n` and `@n` of an action anew, and the small actions that hand a value on.

use grammar_analysis::ProductionId;
use model::actions::references::{Slot, Use};
use model::edit::newline;
use model::grammar::source_map::{Part, PartKind};

use super::Reason;
use crate::grammar::view::GrammarView;

/// Where a reference points after a change.
pub(crate) enum Retarget<'a> {
    Keep,
    /// With the tag that it needs there, unless it has one.
    To(Slot, Option<&'a str>),
    /// Host code takes its place.
    Text(String),
}

/// A value on the stack, with the tag that reading it needs.
#[derive(Clone, Copy)]
pub(crate) struct StackValue<'a> {
    pub position: i64,
    pub tag: Option<&'a str>,
}

impl StackValue<'_> {
    pub fn at(position: i64) -> Self {
        StackValue { position, tag: None }
    }

    pub fn written(self) -> String {
        reference(Slot::At(self.position), self.tag, false)
    }
}

/// The references of `action`. A name that means nothing is host code.
pub(crate) fn uses<'a>(
    view: GrammarView<'a>,
    production: ProductionId,
    action: &Part,
) -> Vec<Use<'a>> {
    view.actions().map_or_else(Vec::new, |actions| actions.uses(production, action))
}

pub(super) fn all_uses<'a>(
    view: GrammarView<'a>,
    production: ProductionId,
) -> impl Iterator<Item = Use<'a>> {
    view.actions().into_iter().flat_map(move |actions| actions.all_uses(production))
}

pub(super) fn reference(slot: Slot, tag: Option<&str>, is_location: bool) -> String {
    let target = if let Slot::At(at) = slot { at.to_string() } else { "$".to_owned() };
    if is_location { format!("@{target}") } else { format!("${}{target}", tag.unwrap_or_default()) }
}

/// The code of `action` with its references moved.
pub(super) fn moved<'a>(
    view: GrammarView<'a>,
    production: ProductionId,
    action: &Part,
    mut place: impl FnMut(&Use) -> Result<Retarget<'a>, Reason>,
) -> Result<String, Reason> {
    let code = &view.text[action.core];
    let mut result = String::new();
    let mut done = 0;
    for used in uses(view, production, action) {
        let old = &used.reference;
        let new = match place(&used)? {
            Retarget::Keep => continue,
            Retarget::To(slot, tag) => reference(slot, old.tag.or(tag), old.is_location),
            Retarget::Text(text) => text,
        };
        result += &code[done..old.range.start];
        result += &new;
        done = old.range.end;
    }
    Ok(result + &code[done..])
}

pub(super) fn uses_variants(view: GrammarView) -> bool {
    view.source.host_code.as_ref().is_some_and(|it| it.uses_variants)
}

/// The last action, unless it is only braces.
pub(super) fn final_code<'a>(view: GrammarView<'a>, production: ProductionId) -> Option<&'a Part> {
    let is_code = |part: &&Part| {
        !view.text[part.core]
            .trim_matches(|it: char| it == '{' || it == '}' || it.is_whitespace())
            .is_empty()
    };
    view.source.part(production, PartKind::Action).filter(is_code)
}

/// Whether the last action speaks of `$$`.
pub(super) fn mentions_own_value(view: GrammarView, production: ProductionId) -> bool {
    let action = view.source.part(production, PartKind::Action);
    action.is_some_and(|it| uses(view, production, it).iter().any(Use::is_own_value))
}

/// Whether `$$` may end up as, or be read while it is, the `$1` that Yacc copies before it runs
/// an action. With variants there is no such copy.
pub(super) fn hands_on_first(view: GrammarView, production: ProductionId) -> bool {
    if view.grammar[production].rhs.is_empty() {
        return false;
    }
    match view.actions().zip(view.source.part(production, PartKind::Action)) {
        Some((actions, action)) => {
            !uses_variants(view) && !actions.code(production, action).always_sets_value()
        }
        None => true,
    }
}

/// The statement that gives `$$`, read with `own_tag`, the value `source`.
pub(super) fn assignment(view: GrammarView, own_tag: Option<&str>, source: StackValue) -> String {
    let own = reference(Slot::Own, own_tag, false);
    match uses_variants(view) {
        true => format!("{own} = std::move({});", source.written()),
        false => format!("{own} = {};", source.written()),
    }
}

/// An action that hands on `source`.
pub(super) fn forward(view: GrammarView, source: StackValue) -> String {
    format!("{{ {} }}", assignment(view, None, source))
}

/// `action` with `statement` as its first. `None` for a predicate, or an action without braces.
pub(super) fn beginning_with(action: &str, statement: &str) -> Option<String> {
    let body = action.strip_prefix('{')?;
    let code = body.trim_start();
    let blanks = &body[..body.len() - code.len()];
    Some(match blanks.rfind(['\n', '\r']) {
        _ if code.starts_with('}') => format!("{{ {statement} {code}"),
        Some(line_break) if !code.starts_with('#') => {
            let indent = &blanks[line_break + 1..];
            format!("{{{blanks}{statement}{}{indent}{code}", newline(blanks))
        }
        _ if blanks.is_empty() => format!("{{{statement} {code}"),
        _ => format!("{{ {statement}{body}"),
    })
}

/// The `n` of an action that is just `{ $$ = $n; }`, between values of one type.
pub(super) fn forwarded(view: GrammarView, production: ProductionId) -> Option<usize> {
    let code: String = view.text[final_code(view, production)?.core].split_whitespace().collect();
    let number = code.strip_prefix("{$$=$")?.strip_suffix('}')?.trim_end_matches(';');
    let position: usize = number.parse().ok()?;
    let production = &view.grammar[production];
    let source = *production.rhs.get(position.checked_sub(1)?)?;
    (view.tag(source) == view.tag(production.lhs)).then_some(position)
}
