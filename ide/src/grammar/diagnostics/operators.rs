//! Findings about the operators of EBNF, in the terms of the operator and not of its productions.

use grammar_analysis::{NonterminalId, ProductionId, ll1};
use grammar_syntax::TextRange;
use index_vec::IndexVec;
use model::diagnostic::{Code, Diagnostic};
use model::grammar::operators::OperatorKind;
use model::grammar::source_map::Directive;

use crate::grammar::view::GrammarView;

/// Whether `production` leaves an option out, or ends a repetition.
pub(super) fn is_exit(view: GrammarView, production: ProductionId) -> bool {
    let rule = view.grammar[production].lhs;
    view.grammar.alternatives(rule).last() == Some(&production)
        && view.model.operator(rule).is_some_and(|it| {
            matches!(
                it.kind,
                OperatorKind::Optional | OperatorKind::ZeroOrMore | OperatorKind::More
            )
        })
}

/// `rule` as the user wrote it. The helper rule that repeats the `a` of `a+` is quoted as `a+`.
fn quoted(view: GrammarView, mut rule: NonterminalId) -> String {
    if view.model.operator(rule).is_some_and(|it| it.kind == OperatorKind::More) {
        let range = view.source.operators[&rule].range;
        let mut around =
            view.source.alternatives_around(range).flat_map(|it| view.source.symbols(it));
        rule = around
            .find(|it| it.range == range)
            .and_then(|it| it.symbol?.nonterminal())
            .unwrap_or(rule);
    }
    view.quoted(rule)
}

/// For a conflict whose later side is an exit.
pub(super) fn exit_conflict(view: GrammarView, conflict: &ll1::Conflict) -> String {
    let name = quoted(view, view.grammar[conflict.later].lhs);
    let tokens = view.tokens(&conflict.first_follow);
    match conflict.both_nullable {
        true => {
            format!("LL(1) FIRST/FIRST conflict: {name} can be empty in two ways, before {tokens}.")
        }
        false => {
            format!("LL(1) FIRST/FOLLOW conflict: {tokens} can both begin {name} and follow it.")
        }
    }
}

/// For a cycle at `rule`, if that is a repetition.
pub(super) fn empty_round(view: GrammarView, rule: NonterminalId) -> Option<Diagnostic> {
    let range = view.source.operators.get(&rule)?.range;
    let message = format!(
        "{} repeats something that can be empty, so its words have endlessly many trees.",
        quoted(view, rule)
    );
    Some(Diagnostic::new(Code::Cycle, range, message))
}

/// The rules that an exception needs, though the model does not use them there.
pub(crate) fn excepted_rules(view: GrammarView) -> IndexVec<NonterminalId, bool> {
    rules_needed_by(view, |_| true)
}

/// The rules that those exceptions need whose range `counts`.
pub(crate) fn rules_needed_by(
    view: GrammarView,
    counts: impl Fn(TextRange) -> bool,
) -> IndexVec<NonterminalId, bool> {
    let exceptions =
        view.source.declarations_of(Directive::Exception).filter(|it| counts(it.range));
    let mut pending: Vec<_> =
        exceptions.flat_map(|it| &it.mentions).filter_map(|it| it.symbol.nonterminal()).collect();
    let mut is_needed = view.grammar.per_nonterminal(false);
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut is_needed[rule], true) {
            let alternatives = view.grammar.alternatives(rule).iter();
            pending.extend(alternatives.flat_map(|&it| view.grammar[it].nonterminals()));
        }
    }
    is_needed
}
