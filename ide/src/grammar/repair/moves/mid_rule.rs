//! Lets the parser reach a mid-rule action later, or run one without choosing an alternative.

use grammar_analysis::ProductionId;

use model::wording::code;

use super::{Caveats, Made, Move, Situation};
use crate::grammar::repair::Method;
use crate::grammar::rewrite::mid_rule::{MidRule, move_right, share};
use crate::grammar::view::GrammarView;

const MOST_MOVED_ACTIONS: usize = 2;
/// Besides these, only the last possible place is tried.
const NEAREST_PLACES: usize = 4;

pub(super) fn moves(situation: Situation) -> Vec<Move> {
    let view = situation.view;
    let actions =
        situation.reductions().into_iter().filter_map(|it| Some((it, MidRule::of(view, it)?)));
    let actions: Vec<_> = actions.collect();
    let mut moves =
        Vec::from_iter(sharing(view, actions.iter().map(|&(_, action)| action).collect()));
    for &(production, action) in actions.iter().take(MOST_MOVED_ACTIONS) {
        let furthest = action.passable(view).len();
        let distances = (1..=furthest).filter(|&it| it <= NEAREST_PLACES || it == furthest);
        moves.extend(distances.map(|distance| moving(view, production, action, distance)));
    }
    moves
}

fn moving<'a>(
    view: GrammarView<'a>,
    production: ProductionId,
    action: MidRule<'a>,
    distance: usize,
) -> Move<'a> {
    let rhs = &view.grammar[action.parent].rhs;
    let passed = &rhs[action.position + 1..=action.position + distance];
    let is_at_end = action.position + distance + 1 == rhs.len();
    let title = match is_at_end {
        true => format!(
            "Move the action in {} to the end",
            view.quoted(view.grammar[action.parent].lhs)
        ),
        false => format!("Move the action behind {}", code(&view.form(passed))),
    };
    let make = move || {
        let caveats =
            Caveats { clauses: vec!["the action then runs later".to_owned()], delays_code: true };
        Ok(Made { edits: move_right(view, action, distance)?, caveats })
    };
    Move { family: Some(production), ..Move::new(title, Method::Rewrite, make) }
}

/// For the actions that have the same code as the first.
fn sharing<'a>(view: GrammarView<'a>, mut actions: Vec<MidRule<'a>>) -> Option<Move<'a>> {
    let words = |action: &MidRule| match &view.text[action.part.range] {
        // Its blanks could be inside a literal.
        code if code.contains(['"', '\'', '`']) => vec![code],
        code => code.split_whitespace().collect(),
    };
    let first = words(actions.first()?);
    actions.retain(|action| words(action) == first);
    let (name, edits) = (actions.len() > 1).then(|| share(view, &actions).ok())??;
    Some(Move::of_edits(
        format!("Share the equal actions in a rule `{name}`"),
        Method::Rewrite,
        edits,
    ))
}
