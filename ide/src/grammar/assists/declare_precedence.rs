//! Gives the operators in a conflict the precedence and the associativity that they usually have.
//!
//! ```text
//! E -> $0E + E | E * E | id
//! ```
//!
//! becomes
//!
//! ```text
//! %left +
//! %left *
//! E -> E + E | E * E | id
//! ```

use std::collections::{BTreeMap, BTreeSet};

use grammar_analysis::lr::{Cause, ConflictGroup, ConflictKind};
use grammar_analysis::{Associativity, ProductionId, Symbol, TerminalId};
use grammar_syntax::{TextRange, TextSize};
use model::diagnostic::{Diagnostic, Fix};
use model::edit::TextEdit;
use model::grammar::source_map::{Declaration, Directive, PartKind};
use model::wording::list;
use salsa::Database;

use crate::assist::QuickFix;
use crate::db::{LrParser, SourceFile};
use crate::grammar::refactoring::conflict_fix::{Fixable, spell_all, verify};
use crate::grammar::refactoring::usual_precedence::{SUMS, usual_precedence};
use crate::grammar::rewrite::declarations;
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: QuickFix =
    QuickFix { name: "declare-precedence", is_command: true, fixes };

/// The less usual associativity of a lone operator.
pub(super) const OTHER_WAY: QuickFix = QuickFix {
    is_command: false,
    fixes: |db, file, diagnostic| verified(db, file, diagnostic, 1),
    ..ASSIST
};

fn fixes(db: &dyn Database, file: SourceFile, diagnostic: &Diagnostic) -> Vec<Fix> {
    verified(db, file, diagnostic, 0)
}

/// The candidate at `rank`, of which the usual one is the first.
fn verified(db: &dyn Database, file: SourceFile, diagnostic: &Diagnostic, rank: usize) -> Vec<Fix> {
    let Some(Fixable { view, parser, group }) = Fixable::of(db, file, diagnostic) else {
        return Vec::new();
    };
    let candidates = match group.cause {
        _ if group.kind == ConflictKind::ReduceReduce => Vec::new(),
        Cause::NoPrecedence => declare_operators(view, parser, group),
        Cause::NoAssociativity => declare_associativity(view, group),
        _ => Vec::new(),
    };
    let fix = candidates.into_iter().nth(rank);
    Vec::from_iter(fix.and_then(|fix| verify(view, parser, group, fix, false)))
}

fn declare_operators(view: GrammarView, parser: &LrParser, group: &ConflictGroup) -> Vec<Fix> {
    let same_cause =
        parser.conflicts.iter().map(|it| &it.finding).filter(|it| it.cause == Cause::NoPrecedence);
    let mut all: Vec<_> = same_cause.flat_map(|it| lacking_precedence(view, it)).collect();
    all.sort();
    all.dedup();
    let usual = declare(view, &all, None);
    let named = list(all.iter().map(|&it| view.quoted(it)), 4);
    let [only] = all[..] else {
        return vec![Fix::new(format!("Declare the usual precedences for {named}"), usual)];
    };
    let is_right = usual_precedence(view, only).associativity == Associativity::Right;
    let [first, other] = if is_right { ["right", "left"] } else { ["left", "right"] };
    vec![
        Fix::new(format!("Declare {named} {first}-associative"), usual),
        Fix::new(
            format!("Declare {named} {other}-associative"),
            declare(view, &lacking_precedence(view, group), Some(other)),
        ),
    ]
}

fn declare_associativity(view: GrammarView, group: &ConflictGroup) -> Vec<Fix> {
    let token = group.clashes[0].token;
    let is_own = |it: &&Declaration| {
        it.directive == Directive::Precedence(Associativity::Undeclared)
            && it.mentions.iter().any(|it| it.symbol == token.into())
    };
    let Some(declaration) = view.source.declarations.iter().find(is_own) else { return Vec::new() };
    let directive = TextRange::at(declaration.range.start(), TextSize::of("%precedence"));
    let fix = |side| {
        Fix::new(
            format!("Make {} {side}-associative", view.quoted(token)),
            [TextEdit::replace(directive, format!("%{side}"))],
        )
    };
    ["left", "right"].map(fix).into()
}

fn lacking_precedence(view: GrammarView, group: &ConflictGroup) -> Vec<TerminalId> {
    let tokens = group
        .clashes
        .iter()
        .flat_map(|clash| [view.grammar[clash.loser].precedence, Some(clash.token)])
        .flatten();
    let lacking: BTreeSet<_> =
        tokens.filter(|&it| view.grammar.terminals[it].precedence.is_none()).collect();
    lacking.into_iter().collect()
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

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::ASSIST;
    use crate::TransformScope;
    use crate::testing::{Fixture, check_action, check_not_offered_by};

    #[test]
    fn a_conflict_without_operators_gets_none() {
        check_not_offered_by(&ASSIST, "%%\ns: $0'i' s | 'i' s 'e' s | 'x' ;");
    }

    #[test]
    fn operators_join_the_declared_ones_in_the_usual_order() {
        check_action(
            "Declare",
            "%left '+'\n%right '^'\n%%\ne: e '+' e | $0e '*' e | e '-' e | e '^' e | e '<' e | 'n' ;",
            expect![[r#"
            Declare the usual precedences for `'*'`, `'-'` and `'<'`
            %left '<'
            %left '+' '-'
            %left '*'
            %right '^'
            %%
            e: e '+' e | e '*' e | e '-' e | e '^' e | e '<' e | 'n' ;
        "#]],
        );
    }

    #[test]
    fn a_lone_operator_gets_both_associativities() {
        check_action(
            "Declare `+` right",
            "grammar G {\n  E -> $0E + E | n\n}",
            expect![[r#"
            Declare `+` right-associative
            grammar G {
              %right +
              E -> E + E | n
            }
        "#]],
        );
        check_action(
            "Make `+` left",
            "%precedence +\nE -> $0E + E | n",
            expect![[r#"
            Make `+` left-associative
            %left +
            E -> E + E | n
        "#]],
        );
    }

    #[test]
    fn the_command_line_declares_only_the_usual_associativity() {
        let fixture = Fixture::new("E -> E + E | n");
        let scope = TransformScope::default();
        let result = fixture.analysis().transform(fixture.file, "declare-precedence", &scope);
        assert_eq!(result.unwrap().unwrap().text, "%left +\nE -> E + E | n");
    }

    #[test]
    fn a_sign_binds_tighter_than_a_product() {
        check_action(
            "Declare",
            "%%\ne: $0e '-' e | '-' e | e '*' e | e '^' e | 'n' ;",
            expect![[r#"
            Declare the usual precedences for `'-'`, `'*'` and `'^'`
            %left '-'
            %left '*'
            %right UNARY_SIGN
            %right '^'
            %%
            e: e '-' e | '-' e %prec UNARY_SIGN | e '*' e | e '^' e | 'n' ;
        "#]],
        );
    }
}
