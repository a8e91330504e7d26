//! Lets the user choose the level of one operator among those that it meets.

use std::collections::BTreeMap;

use grammar_analysis::{Associativity, NonterminalId, Symbol, TerminalId};
use model::edit::TextEdit;
use model::grammar::source_map::Declaration;

use super::operators::lacking;
use super::{Move, Situation};
use crate::grammar::refactoring::usual_precedence::usual_precedence;
use crate::grammar::repair::Method;
use crate::grammar::repair::grouping::Showcase;
use crate::grammar::rewrite::declarations;
use crate::grammar::view::GrammarView;

/// Those nearest to the usual one.
const MOST_NEW_LEVELS: usize = 12;
const MOST_SHARED_LEVELS: usize = 4;

/// A declared level, by one of its operators.
#[derive(Clone, Copy)]
struct Level<'a> {
    token: TerminalId,
    declaration: &'a Declaration,
}

/// The likeliest comes first.
pub(super) fn choices(situation: Situation) -> Vec<Move> {
    let view = situation.view;
    let [token] = lacking(situation.parser, situation.clashes())[..] else { return Vec::new() };
    let levels = rival_levels(situation);
    if levels.is_empty() {
        return Vec::new();
    }
    let usual = usual_precedence(view, token);
    let is_tighter = |it: &Level| usual_precedence(view, it.token).level > usual.level;
    let likeliest = levels.iter().position(is_tighter).unwrap_or(levels.len());
    let nearest = |count: usize, most: usize| {
        let mut all: Vec<_> = (0..count).collect();
        all.sort_by_key(|at| at.abs_diff(likeliest));
        all.into_iter().take(most)
    };
    let directive = if usual.associativity == Associativity::Right { "%right" } else { "%left" };
    let line = format!("{directive} {}", view.spell(token));
    let own = nearest(levels.len() + 1, MOST_NEW_LEVELS).filter_map(|at| {
        let looser = at.checked_sub(1).map(|below| levels[below]);
        own_level(view, token, &line, looser, levels.get(at).copied())
    });
    let shared =
        nearest(levels.len(), MOST_SHARED_LEVELS).map(|at| shared_level(view, token, levels[at]));
    let peer = levels.iter().find(|it| usual_precedence(view, it.token).level == usual.level);
    let mut moves: Vec<_> = peer
        .map(|&it| shared_level(view, token, it))
        .into_iter()
        .chain(own)
        .chain(shared)
        .collect();
    if let Some(first) = moves.first_mut() {
        first.method = Method::Operators;
    }
    moves
}

/// From the loosest to the tightest.
fn rival_levels(situation: Situation) -> Vec<Level> {
    let view = situation.view;
    let mut rivals = BTreeMap::new();
    for clash in situation.clashes() {
        for token in [Some(clash.token), view.grammar[clash.loser].precedence].into_iter().flatten()
        {
            let Some(precedence) = view.grammar.terminals[token].precedence else { continue };
            // An infix operator stands for its level best.
            let known = rivals.entry(precedence.level).or_insert(token);
            if operand_of(view, *known).is_none() {
                *known = token;
            }
        }
    }
    let level = |token: TerminalId| {
        let mention = view.source.in_own_file(view.source.symbol(token).precedence)?;
        let declaration =
            declarations::leading(view).find(|it| it.range.contains_range(mention))?;
        Some(Level { token, declaration })
    };
    rivals.into_values().filter_map(level).collect()
}

fn own_level<'a>(
    view: GrammarView,
    token: TerminalId,
    line: &str,
    looser: Option<Level>,
    tighter: Option<Level>,
) -> Option<Move<'a>> {
    let place = match [looser, tighter].map(|it| it.map(|it| view.quoted(it.token))) {
        [Some(looser), Some(tighter)] => format!("between {looser} and {tighter}"),
        [Some(looser), None] => format!("tighter than {looser}"),
        [None, tighter] => format!("looser than {}", tighter?),
    };
    let edit = match tighter {
        Some(tighter) => declarations::add_before(view, line, tighter.declaration.range.start()),
        None => declarations::add(view, line, |it| {
            looser.is_some_and(|looser| it.range == looser.declaration.range)
        }),
    };
    let chain = [looser.map(|it| it.token), Some(token), tighter.map(|it| it.token)];
    let title = format!("Give {} a level {place}", view.quoted(token));
    Some(Move {
        showcase: showcase(view, token, chain.into_iter().flatten()),
        ..Move::of_edits(title, Method::Level, vec![edit])
    })
}

fn shared_level<'a>(view: GrammarView, token: TerminalId, level: Level) -> Move<'a> {
    let title = format!("Put {} on the level of {}", view.quoted(token), view.quoted(level.token));
    let last = level.declaration.mentions.last().map_or(level.declaration.range, |it| it.range);
    let edit = TextEdit::insert(last.end(), format!(" {}", view.spell(token)));
    let showcase = showcase(view, token, [level.token, token, level.token].into_iter());
    Move { showcase, ..Move::of_edits(title, Method::Level, vec![edit]) }
}

/// The operands of `own` with those of `operators` between them that are infix too.
fn showcase(
    view: GrammarView,
    own: TerminalId,
    operators: impl Iterator<Item = TerminalId>,
) -> Option<Showcase> {
    let rule = operand_of(view, own)?;
    let infix = operators.filter(|&it| infix_operands(view, it).any(|operand| operand == rule));
    let rest = infix.flat_map(|token| [Symbol::from(token), rule.into()]);
    let form: Vec<_> = [rule.into()].into_iter().chain(rest).collect();
    (form.len() > 3).then_some(Showcase { rule, form, dot: None, common: Vec::new() })
}

fn operand_of(view: GrammarView, token: TerminalId) -> Option<NonterminalId> {
    infix_operands(view, token).next()
}

/// Each `E` for which there is an alternative `E token E`.
fn infix_operands(view: GrammarView, token: TerminalId) -> impl Iterator<Item = NonterminalId> {
    view.grammar.productions().iter().filter_map(move |production| match production.rhs[..] {
        [left, operator, right] if left == right && operator == token.into() => left.nonterminal(),
        _ => None,
    })
}
