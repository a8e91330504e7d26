//! Gives operators the precedence and the associativity that they usually have.

use std::collections::{BTreeMap, BTreeSet};

use grammar_analysis::blame::lacking_precedence;
use grammar_analysis::lr::{Cause, Clash};
use grammar_analysis::{Associativity, ProductionId, Symbol, TerminalId};
use grammar_syntax::{TextRange, TextSize};
use model::edit::TextEdit;
use model::grammar::source_map::{Declaration, Directive, PartKind};
use model::wording::list;

use super::{Move, Situation};
use crate::db::LrParser;
use crate::grammar::refactoring::usual_precedence::{SUMS, usual_precedence};
use crate::grammar::repair::Method;
use crate::grammar::rewrite::declarations::{self, spell_all};
use crate::grammar::view::GrammarView;

/// One move declares all the operators of the grammar that lack a precedence, since their order
/// among each other matters too.
pub(in crate::grammar::repair) fn usual(situation: Situation) -> Vec<Move> {
    let Situation { view, parser, .. } = situation;
    let own = lacking(parser, situation.clashes());
    if own.is_empty() {
        return associativities(situation);
    }
    let all = lacking(parser, parser.conflicts.iter().flat_map(|it| &it.finding.clashes));
    let named = list(all.iter().map(|&it| view.quoted(it)), 4);
    let edits = declare(view, &all, None);
    let [only] = all[..] else {
        let title = format!("Declare the usual precedences for {named}");
        return vec![Move::of_edits(title, Method::Operators, edits)];
    };
    let is_right = usual_precedence(view, only).associativity == Associativity::Right;
    let [first, other] = if is_right { ["right", "left"] } else { ["left", "right"] };
    vec![
        Move::of_edits(format!("Declare {named} {first}-associative"), Method::Operators, edits),
        Move::of_edits(
            format!("Declare {named} {other}-associative"),
            Method::Level,
            declare(view, &all, Some(other)),
        ),
    ]
}

/// The operators in `clashes` that have no precedence.
pub(super) fn lacking<'a>(
    parser: &LrParser,
    clashes: impl Iterator<Item = &'a Clash>,
) -> Vec<TerminalId> {
    let grammar = parser.table.items().grammar();
    let between_operators =
        clashes.filter(|clash| lacking_precedence(&parser.table, clash).is_some());
    let tokens =
        between_operators.flat_map(|clash| [grammar[clash.loser].precedence, Some(clash.token)]);
    let lacking: BTreeSet<_> =
        tokens.flatten().filter(|&it| grammar.terminals[it].precedence.is_none()).collect();
    lacking.into_iter().collect()
}

/// For a tie on a level that `%precedence` has declared.
fn associativities(Situation { view, groups, .. }: Situation) -> Vec<Move> {
    let is_tie = |clash: &&Clash| {
        let of_token = view.grammar.terminals[clash.token].precedence;
        of_token.is_some() && of_token == view.grammar.precedence(clash.loser)
    };
    let mut clashes =
        groups.iter().filter(|it| it.cause != Cause::DanglingTail).flat_map(|it| &it.clashes);
    let Some(&Clash { token, .. }) = clashes.find(is_tie) else { return Vec::new() };
    let is_own = |it: &&Declaration| {
        it.directive == Directive::Precedence(Associativity::Undeclared)
            && it.mentions.iter().any(|it| it.symbol == token.into())
    };
    let Some(declaration) = view.source.declarations.iter().find(is_own) else { return Vec::new() };
    let directive = TextRange::at(declaration.range.start(), TextSize::of("%precedence"));
    let choice = |(side, method)| {
        let title = format!("Make {} {side}-associative", view.quoted(token));
        Move::of_edits(title, method, vec![TextEdit::replace(directive, format!("%{side}"))])
    };
    [("left", Method::Operators), ("right", Method::Level)].map(choice).into()
}

/// Fits `tokens` among the declared operators by the usual order.
fn declare(view: GrammarView, tokens: &[TerminalId], directive: Option<&str>) -> Vec<TextEdit> {
    let mut levels = BTreeMap::<_, Vec<_>>::new();
    for &token in tokens {
        levels.entry(usual_precedence(view, token).level).or_default().push(token);
    }
    let edit = |(&level, tokens): (&u32, &Vec<TerminalId>)| {
        let is_right = usual_precedence(view, tokens[0]).associativity == Associativity::Right;
        let name = directive.unwrap_or(if is_right { "right" } else { "left" });
        let spelt = spell_all(view, tokens);
        let is_peer = |it: &&Declaration| level_of(view, it) == Some(level) && it.name == name;
        match declarations::leading(view).find(is_peer) {
            Some(peer) => TextEdit::insert(peer.range.end(), format!(" {spelt}")),
            None => place(view, level, &format!("%{name} {spelt}")),
        }
    };
    // Edits at one place keep their order, so the signs come between products and powers.
    let loose = levels.range(..=SUMS + 1).map(edit);
    let tight = levels.range(SUMS + 2..).map(edit);
    loose.chain(rank_signs(view, tokens)).chain(tight).collect()
}

/// A sign that is also an infix operator needs a `%prec`, or it binds as loosely as that does.
fn rank_signs(view: GrammarView, declared: &[TerminalId]) -> Vec<TextEdit> {
    const NAME: &str = "UNARY_SIGN";
    let is_sign = |&id: &ProductionId| match view.grammar[id].rhs[..] {
        [Symbol::Terminal(sign), operand]
            if operand == view.grammar[id].lhs.into() && declared.contains(&sign) =>
        {
            usual_precedence(view, sign).level == SUMS
                && view.source.part(id, PartKind::Prec).is_none()
        }
        _ => false,
    };
    let signs =
        view.grammar.productions().indices().filter(is_sign).filter(|_| !view.text.contains(NAME));
    let mut edits: Vec<_> = signs
        .map(|it| TextEdit::insert(view.source.focus(it).end(), format!(" %prec {NAME}")))
        .collect();
    if !edits.is_empty() {
        edits.push(place(view, SUMS + 1, &format!("%right {NAME}")));
    }
    edits
}

/// Puts `line` after the declarations of all operators up to `level`.
fn place(view: GrammarView, level: u32, line: &str) -> TextEdit {
    let last_looser = declarations::leading(view)
        .rfind(|it| level_of(view, it).is_some_and(|it| it <= level))
        .map(|it| it.range.end());
    match declarations::leading(view)
        .find(|it| it.gives_precedence() && last_looser.is_none_or(|end| it.range.start() >= end))
    {
        Some(tighter) => declarations::add_before(view, line, tighter.range.start()),
        None => declarations::add(view, line, Declaration::gives_precedence),
    }
}

fn level_of(view: GrammarView, declaration: &Declaration) -> Option<u32> {
    if !declaration.gives_precedence() {
        return None;
    }
    let first = declaration.mentions.first()?.symbol.terminal()?;
    Some(usual_precedence(view, first).level)
}
