//! Fixes for LR conflicts. Each is tried first: it must remove its conflict and add none.

use std::collections::BTreeMap;

use grammar_analysis::lr::{Cause, ConflictGroup, ConflictKind, Outcome, Table};
use grammar_analysis::{Associativity, END, ProductionId, Symbol, TerminalId};
use grammar_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::Fix;
use crate::actions::operators::{SUMS, usual_precedence};
use crate::actions::perform::expectations;
use crate::actions::trial::{Trial, decisions};
use crate::db::Parser;
use crate::edit::TextEdit;
use crate::lower::{Declaration, PartKind};
use crate::rewrite::{declarations, names};
use crate::view::GrammarView;
use crate::wording::{count, list};

pub(super) fn fixes(view: GrammarView, conflict: usize) -> Vec<Fix> {
    // These fixes write declarations, which EBNF does not have.
    let Some(parser) = view.parser().filter(|_| view.ebnf().is_none()) else { return Vec::new() };
    let group = &parser.conflicts[conflict].finding;
    let candidates = match group.cause {
        _ if group.kind == ConflictKind::ReduceReduce => Vec::new(),
        Cause::NoPrecedence => declare_operators(view, parser, group),
        Cause::NoAssociativity => declare_associativity(view, group),
        _ => Vec::from_iter(prefer_shift(view, group)),
    };
    let keeps_parser = !matches!(group.cause, Cause::NoPrecedence | Cause::NoAssociativity);
    let verified =
        candidates.into_iter().filter_map(|fix| verify(view, parser, group, fix, keeps_parser));
    verified.chain(set_expect(view)).collect()
}

/// Each pair of competing actions, in terms that outlast a change of precedence.
fn rivalries(table: &Table) -> FxHashSet<(&str, ProductionId, Option<ProductionId>)> {
    let pairs = table.conflicts().iter().flat_map(|conflict| {
        let token = table.items().grammar().name(conflict.token);
        let rivals = conflict
            .shifts
            .then_some(None)
            .into_iter()
            .chain(conflict.reductions.iter().copied().map(Some));
        rivals.flat_map(move |rival| conflict.reductions.iter().map(move |&it| (token, it, rival)))
    });
    pairs.collect()
}

fn verify(
    view: GrammarView,
    parser: &Parser,
    group: &ConflictGroup,
    fix: Fix,
    keeps_parser: bool,
) -> Option<Fix> {
    let after = Trial::new(view, &fix.edits)?.table()?;
    let left = rivalries(&after);
    let is_sound = group
        .clashes
        .iter()
        .all(|it| !left.contains(&(view.grammar.name(it.token), it.loser, None)))
        && left.is_subset(&rivalries(&parser.table))
        && after
            .never_reduced()
            .iter()
            .all(|&it| parser.never_reduced.contains(&it) && it != group.at_fault)
        && (!keeps_parser
            || decisions(&after)
                .difference(&decisions(&parser.table))
                .all(|it| it.2 == Outcome::Shift));
    is_sound.then(|| {
        Fix::new(
            fix.name,
            fix.title,
            fix.edits.into_iter().chain(expectations(view, parser.table.counts(), after.counts())),
        )
    })
}

fn spell_all(view: GrammarView, tokens: &[TerminalId]) -> String {
    tokens.iter().map(|&it| view.spell(it)).collect::<Vec<_>>().join(" ")
}

fn lacking_precedence(view: GrammarView, group: &ConflictGroup) -> Vec<TerminalId> {
    let tokens = group
        .clashes
        .iter()
        .flat_map(|clash| [view.grammar[clash.loser].precedence, Some(clash.token)])
        .flatten();
    let lacking: std::collections::BTreeSet<_> =
        tokens.filter(|&it| view.grammar.terminals[it].precedence.is_none()).collect();
    lacking.into_iter().collect()
}

fn declare_operators(view: GrammarView, parser: &Parser, group: &ConflictGroup) -> Vec<Fix> {
    let same_cause =
        parser.conflicts.iter().map(|it| &it.finding).filter(|it| it.cause == Cause::NoPrecedence);
    let mut all: Vec<_> = same_cause.flat_map(|it| lacking_precedence(view, it)).collect();
    all.sort();
    all.dedup();
    let usual = declare(view, &all, None);
    let named = list(all.iter().map(|&it| view.quoted(it)), 4);
    let [only] = all[..] else {
        return vec![Fix::new(
            "declare-precedence",
            format!("Declare the usual precedences for {named}"),
            usual,
        )];
    };
    let (first, other) = match usual_precedence(view, only).associativity {
        Associativity::Right => ("right", "left"),
        _ => ("left", "right"),
    };
    vec![
        Fix::new("declare-precedence", format!("Declare {named} {first}-associative"), usual),
        Fix::new(
            "",
            format!("Declare {named} {other}-associative"),
            declare(view, &lacking_precedence(view, group), Some(other)),
        ),
    ]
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
    edits.extend((!edits.is_empty()).then(|| place(view, SUMS + 1, &format!("%right {NAME}"))));
    edits
}

fn level_of(view: GrammarView, declaration: &Declaration) -> Option<u32> {
    Some(usual_precedence(view, declaration.mentions.first()?.symbol.terminal()?).level)
        .filter(|_| declaration.gives_precedence())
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

/// Fits `tokens` among the declared operators by the usual order.
fn declare(view: GrammarView, tokens: &[TerminalId], directive: Option<&str>) -> Vec<TextEdit> {
    let mut levels = BTreeMap::<_, Vec<_>>::new();
    tokens
        .iter()
        .for_each(|&it| levels.entry(usual_precedence(view, it).level).or_default().push(it));
    let edit = |(&level, tokens): (&u32, &Vec<TerminalId>)| {
        let is_right = usual_precedence(view, tokens[0]).associativity == Associativity::Right;
        let name = directive.unwrap_or(if is_right { "right" } else { "left" });
        let spelt = spell_all(view, tokens);
        match declarations::leading(view)
            .find(|it| level_of(view, it) == Some(level) && it.name == name)
        {
            Some(peer) => TextEdit::insert(peer.range.end(), format!(" {spelt}")),
            None => place(view, level, &format!("%{name} {spelt}")),
        }
    };
    // Edits at one place keep their order, so the signs come between products and powers.
    let loose = levels.range(..=SUMS + 1).map(edit);
    let tight = levels.range(SUMS + 2..).map(edit);
    loose.chain(rank_signs(view, tokens)).chain(tight).collect()
}

fn declare_associativity(view: GrammarView, group: &ConflictGroup) -> Vec<Fix> {
    let token = group.clashes[0].token;
    let is_own = |it: &&Declaration| {
        it.name == "precedence" && it.mentions.iter().any(|it| it.symbol == token.into())
    };
    let Some(declaration) = view.source.declarations.iter().find(is_own) else { return Vec::new() };
    let directive = TextRange::at(declaration.range.start(), TextSize::of("%precedence"));
    let fix = |(name, side)| {
        Fix::new(
            name,
            format!("Make {} {side}-associative", view.quoted(token)),
            [TextEdit::replace(directive, format!("%{side}"))],
        )
    };
    [("declare-precedence", "left"), ("", "right")].map(fix).into()
}

/// Says in the file what the parser does anyway, by ranking the alternative below its tokens.
fn prefer_shift(view: GrammarView, group: &ConflictGroup) -> Option<Fix> {
    let production = group.at_fault;
    let tokens = group.tokens();
    if tokens.contains(&END)
        || view.source.alternatives[production].parent.is_some()
        || view.source.part(production, PartKind::Prec).is_some()
    {
        return None;
    }
    let base = format!("LOWER_THAN_{}", names::token_word(view.grammar, tokens[0]).to_uppercase());
    let name = (1..)
        .map(|it| if it == 1 { base.clone() } else { format!("{base}_{it}") })
        .find(|it| !view.text.contains(it))?;
    // Yacc has no `%precedence`, so it is used only where the file already needs Bison.
    let is_modern = !view.is_yacc()
        || view
            .source
            .declarations
            .iter()
            .any(|it| ["precedence", "define", "code", "require"].contains(&&*it.name));
    let directive = if is_modern { "%precedence" } else { "%nonassoc" };
    let lacking: Vec<_> = tokens
        .iter()
        .copied()
        .filter(|&it| view.grammar.terminals[it].precedence.is_none())
        .collect();
    let mut lines = format!("{directive} {name}");
    lines.extend(
        (!lacking.is_empty()).then(|| format!("\n{directive} {}", spell_all(view, &lacking))),
    );
    let declaration = match declarations::leading(view).find(|it| it.gives_precedence()) {
        Some(lowest) => declarations::add_before(view, &lines, lowest.range.start()),
        None => declarations::add(view, &lines, |it| it.name == "token"),
    };
    let last = view.source.parts(production).iter().rfind(|it| it.kind != PartKind::Action);
    let at = last.map_or(view.source.alternatives[production].opener.end(), |it| it.range.end());
    let title = format!("Add `%prec` so that shifting {} is declared", view.tokens(&tokens));
    Some(Fix::new("", title, [declaration, TextEdit::insert(at, format!(" %prec {name}"))]))
}

/// `None` if the numbers are right already, or if Bison would not accept them.
pub(super) fn set_expect(view: GrammarView) -> Option<Fix> {
    let counts = view.parser()?.table.counts();
    let expected = view.source.expected;
    if counts.reduce_reduce > 0 && view.source.yacc.as_ref().is_some_and(|it| !it.is_glr) {
        return None;
    }
    let kinds = [
        ("%expect", expected.shift_reduce, counts.shift_reduce),
        ("%expect-rr", expected.reduce_reduce, counts.reduce_reduce),
    ];
    let edits = kinds.into_iter().filter_map(|(directive, written, actual)| match written {
        Some((number, range)) => {
            (number != actual).then(|| TextEdit::replace(range, actual.to_string()))
        }
        None => (actual > 0).then(|| {
            declarations::add(view, &format!("{directive} {actual}"), |it| {
                it.name.starts_with("expect")
            })
        }),
    });
    Some(Fix::new(
        "set-expect",
        format!("Set `%expect` to accept {}", count(counts.total(), "conflict")),
        edits,
    ))
    .filter(|fix| !fix.edits.is_empty())
}
