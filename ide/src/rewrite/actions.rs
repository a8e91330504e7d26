//! What the `$n` and `@n` of an action point at, and how to write them anew.

use grammar_analysis::{ProductionId, Symbol};
use grammar_syntax::TextRange;
use grammar_syntax::yacc::{Reference, Target};

use super::Reason;
use crate::lower::{Part, PartKind};
use crate::view::GrammarView;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    /// The value that the action itself makes.
    Own,
    /// Counted from 1. Zero and below reach under the alternative, into the stack.
    At(i64),
}

pub(crate) struct Use<'a> {
    pub reference: Reference<'a>,
    pub slot: Slot,
    pub is_labelled: bool,
}

/// Where a reference points after a change.
pub(super) enum Move<'a> {
    Keep,
    /// With the tag that it now needs, unless it has one.
    To(Slot, Option<&'a str>),
}

impl Use<'_> {
    pub fn is_named(&self) -> bool {
        matches!(self.reference.target, Target::Name(_))
    }
}

fn label<'a>(view: GrammarView<'a>, part: &Part) -> Option<&'a str> {
    let after = view.text[TextRange::new(part.core.end(), part.range.end())].strip_suffix(']')?;
    Some(after.rsplit('[').next()?.trim())
}

/// The references of `action`, a part of `production`. A name that means nothing is host code.
pub(crate) fn uses<'a>(
    view: GrammarView<'a>,
    production: ProductionId,
    action: &Part,
) -> Vec<Use<'a>> {
    let Some(yacc) = &view.source.yacc else { return Vec::new() };
    let rule = view.source.rule_of(production);
    let named = |name: &str| {
        let lhs_label = rule.label.map(|it| view.text[it].trim_matches(['[', ']']).trim());
        let lhs = (lhs_label.unwrap_or(&view.text[rule.name]) == name)
            .then_some((Slot::Own, lhs_label.is_some()));
        let mut symbols = view.source.symbols(production).zip(1..);
        let symbol =
            symbols.find(|(part, _)| label(view, part).unwrap_or(&view.text[part.core]) == name);
        let slot = |(part, at): (&Part, i64)| {
            (
                if part.core == action.core { Slot::Own } else { Slot::At(at) },
                label(view, part).is_some(),
            )
        };
        symbol.map(slot).or(lhs)
    };
    let resolved =
        yacc.language.references(&view.text[action.core]).into_iter().filter_map(|reference| {
            let (slot, is_labelled) = match reference.target {
                Target::Result => (Slot::Own, false),
                Target::Position(at) => (Slot::At(at), false),
                Target::Name(name) => named(name)?,
            };
            Some(Use { reference, slot, is_labelled })
        });
    resolved.collect()
}

pub(super) fn all_uses<'a>(
    view: GrammarView<'a>,
    production: ProductionId,
) -> impl Iterator<Item = Use<'a>> {
    view.source
        .parts(production)
        .iter()
        .filter(|part| part.is_code())
        .flat_map(move |part| uses(view, production, part))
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
    mut place: impl FnMut(&Use) -> Result<Move<'a>, Reason>,
) -> Result<String, Reason> {
    let (code, mut result, mut done) = (&view.text[action.core], String::new(), 0);
    for it in uses(view, production, action) {
        if let Move::To(slot, tag) = place(&it)? {
            result += &code[done..it.reference.range.start];
            result += &reference(slot, it.reference.tag.or(tag), it.reference.is_location);
            done = it.reference.range.end;
        }
    }
    Ok(result + &code[done..])
}

pub(super) fn tag<'a>(view: GrammarView<'a>, symbol: impl Into<Symbol>) -> Option<&'a str> {
    view.source.symbol(symbol).tag.map(|tag| &view.text[tag])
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

/// Whether `$$` is, or starts out as, the `$1` that Yacc copies before it runs an action.
pub(super) fn hands_on_first(view: GrammarView, production: ProductionId) -> bool {
    let it = &view.grammar[production];
    let Some(&first) = it.rhs.first() else { return false };
    let Some(action) = view.source.part(production, PartKind::Action) else { return true };
    let own = uses(view, production, action)
        .into_iter()
        .find(|it| it.slot == Slot::Own && !it.reference.is_location);
    let is_assigned = own.is_some_and(|own| {
        let after = view.text[action.core][own.reference.range.end..].trim_start();
        after.starts_with('=') && !after.starts_with("==")
    });
    let has_variants = view.source.yacc.as_ref().is_some_and(|it| it.uses_variants);
    !is_assigned && !has_variants && tag(view, first) == tag(view, it.lhs)
}

/// An action that hands on the value at `position`.
pub(super) fn forward(view: GrammarView, position: usize, tag: Option<&str>) -> String {
    let value = reference(Slot::At(position as i64), tag, false);
    match view.source.yacc.as_ref().is_some_and(|it| it.uses_variants) {
        true => format!("{{ $$ = std::move({value}); }}"),
        false => format!("{{ $$ = {value}; }}"),
    }
}

/// The `n` of an action that is just `{ $$ = $n; }`, between values of one type.
pub(super) fn forwarded(view: GrammarView, production: ProductionId) -> Option<usize> {
    let code: String = view.text[final_code(view, production)?.core].split_whitespace().collect();
    let position = code
        .strip_prefix("{$$=$")?
        .strip_suffix('}')?
        .trim_end_matches(';')
        .parse::<usize>()
        .ok()?;
    let it = &view.grammar[production];
    (tag(view, *it.rhs.get(position.checked_sub(1)?)?) == tag(view, it.lhs)).then_some(position)
}
