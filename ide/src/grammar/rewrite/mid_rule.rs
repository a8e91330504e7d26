//! Moves a mid-rule action to the right, or gives equal ones a rule in common.

use grammar_analysis::ProductionId;
use grammar_syntax::{TextSize, line_end};
use model::actions::references::{Slot, Use};
use model::edit::{self, TextEdit};
use model::grammar::source_map::{Part, PartKind};
use model::wording::code;

use super::Reason;
use super::layout::Layouts;
use super::references::{self, Retarget};
use super::semantics::Semantics;
use crate::grammar::view::GrammarView;

/// A mid-rule action in its alternative.
#[derive(Clone, Copy)]
pub(crate) struct MidRule<'a> {
    pub parent: ProductionId,
    /// On the right side, from 0.
    pub position: usize,
    pub part: &'a Part,
}

impl<'a> MidRule<'a> {
    /// `None` unless `production` is the empty rule of an action.
    pub fn of(view: GrammarView<'a>, production: ProductionId) -> Option<Self> {
        let parent = view.source.alternatives.get(production)?.parent?;
        let own = Some(view.grammar[production].lhs.into());
        let (position, part) =
            view.source.symbols(parent).enumerate().find(|(_, it)| it.symbol == own)?;
        Some(MidRule { parent, position, part })
    }

    /// The symbols up to the next action.
    pub fn passable(self, view: GrammarView<'a>) -> Vec<&'a Part> {
        let later = view.source.symbols(self.parent).skip(self.position + 1);
        later.take_while(|it| it.kind == PartKind::Symbol).collect()
    }

    pub fn is_blank(self, view: GrammarView) -> bool {
        view.text[self.part.core]
            .trim_matches(|it: char| "{}".contains(it) || it.is_whitespace())
            .is_empty()
    }

    /// Whether its code or a later action has a use for its value.
    fn has_value(self, view: GrammarView) -> bool {
        let own = references::uses(view, self.parent, self.part);
        let is_read = |it: Use| it.slot == Slot::At(self.position as i64 + 1);
        own.iter().any(|it| it.slot == Slot::Own)
            || references::all_uses(view, self.parent).any(is_read)
    }
}

/// Moves `action` past `distance` symbols. At the end it joins the last action.
pub(crate) fn move_right(
    view: GrammarView,
    action: MidRule,
    distance: usize,
) -> Result<Vec<TextEdit>, Reason> {
    let MidRule { parent, position, part } = action;
    let rhs = &view.grammar[parent].rhs;
    let semantics = Semantics::new(view);
    semantics.has_no_annotation(parent)?;
    semantics.keep_stack_under(&rhs[position + 1..])?;
    semantics.hazards.iter().try_for_each(|it| it.delayed(parent, part))?;
    let is_at_end = position + distance + 1 == rhs.len();
    let changes_first = position == 0 && semantics.relies_on_first(parent);
    if changes_first || is_at_end && action.has_value(view) {
        return Err("The value of the action would be lost.".to_owned());
    }
    let own = position as i64 + 1;
    let target = own + distance as i64;
    let renumber = |used: &Use| {
        Ok(match used.slot {
            _ if used.is_named() => Retarget::Keep,
            Slot::At(at) if at == own => Retarget::To(Slot::At(target), None),
            Slot::At(at) if at > own && at <= target => Retarget::To(Slot::At(at - 1), None),
            _ => Retarget::Keep,
        })
    };
    let mut edits = vec![TextEdit::remove(view.text, part.range)];
    let written = &view.text[if is_at_end { part.core } else { part.range }];
    let mut unplaced = Some(written).filter(|_| !(is_at_end && action.is_blank(view)));
    let later = view
        .source
        .parts(parent)
        .iter()
        .filter(|it| it.is_code() && it.range.start() > part.range.start());
    for later in later {
        let mut text = references::moved(view, parent, later, renumber)?;
        if let Some(statement) = unplaced.take_if(|_| is_at_end) {
            text = references::beginning_with(&text, statement)
                .filter(|_| statement.starts_with('{'))
                .ok_or("A predicate cannot join an action.")?;
        }
        edits.extend(edit::difference(view.text, later.core, &text));
    }
    if let Some(written) = unplaced {
        if is_at_end && references::uses_variants(view) && semantics.relies_on_first(parent) {
            return Err("With variants, a last action would replace the copy of `$1`.".to_owned());
        }
        let passed = action.passable(view)[distance - 1];
        edits.push(TextEdit::insert(passed.range.end(), format!(" {written}")));
    }
    Ok(edit::normalize(edits))
}

/// Replaces `actions`, which have the same code, by a new rule with that code. Returns its name too.
pub(crate) fn share(
    view: GrammarView,
    actions: &[MidRule],
) -> Result<(String, Vec<TextEdit>), Reason> {
    let first = actions[0];
    let written = &view.text[first.part.range];
    let stands_alone = |it: &MidRule| {
        it.part.range == it.part.core
            && !it.has_value(view)
            && references::uses(view, it.parent, it.part).is_empty()
    };
    if !actions.iter().all(stands_alone) || !written.starts_with('{') {
        return Err(format!("{} refers to values of its alternative.", code(written)));
    }
    let rule = view.source.rule_of(first.parent);
    let stem = format!("{}_action", &view.text[rule.name]);
    let names = (1..).map(|it| if it == 1 { stem.clone() } else { format!("{stem}_{it}") });
    let name = names.into_iter().find(|it| !view.text.contains(it)).unwrap_or(stem);
    let layouts = Layouts::new(view);
    let body = format!("{} {written}", layouts.empty);
    let blank_line = layouts.newline.repeat(2);
    let definition = format!("{blank_line}{name}{} {} ;", view.profile().arrow, body.trim_start());
    let uses = actions.iter().map(|it| TextEdit::replace(it.part.range, &name));
    // A comment after the rule stays on its line.
    let end = usize::from(rule.range.end());
    let rest = &view.text[end..line_end(view.text, end)];
    let is_comment = rest.trim_start().starts_with("//")
        || rest.trim_start().starts_with("/*")
            && rest.trim_end().find("*/") == rest.trim_end().len().checked_sub(2);
    let at = rule.range.end() + TextSize::of(if is_comment { rest } else { "" });
    let edits = uses.chain([TextEdit::insert(at, definition)]).collect();
    Ok((name, edit::normalize(edits)))
}
