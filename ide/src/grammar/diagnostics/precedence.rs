//! Precedence that resolves nothing, and alternatives that it never lets the parser use.

use grammar_analysis::ProductionId;
use grammar_analysis::lr::{Conflict, ConflictKind};
use index_vec::index_vec;
use model::diagnostic::code::Severity;
use model::diagnostic::{Code, Diagnostic};
use model::grammar::source_map::PartKind;
use rustc_hash::FxHashSet;

use super::expect;
use crate::db::LrParser;
use crate::grammar::view::GrammarView;

pub(super) fn check(view: GrammarView, parser: &LrParser, found: &mut Vec<Diagnostic>) {
    let mut token_decides = index_vec![false; view.grammar.terminals.len()];
    let mut production_decides = index_vec![false; view.grammar.productions().len()];
    for resolution in parser.table.resolutions() {
        production_decides[resolution.production] = true;
        token_decides[resolution.token] = true;
        if let Some(lender) = view.grammar[resolution.production].precedence {
            token_decides[lender] = true;
        }
    }
    for (token, source) in view.source.terminals.iter_enumerated() {
        if let Some(range) = view.source.in_own_file(source.precedence)
            && !token_decides[token]
            && source.first_use.is_some()
        {
            let message = format!("The precedence of {} resolves no conflict.", view.quoted(token));
            found.push(Diagnostic::new(Code::UselessPrecedence, range, message));
        }
    }
    for production in production_decides.indices().filter(|&it| !production_decides[it]) {
        // A token without precedence is sometimes lent on purpose, to leave a conflict standing.
        if let Some(part) = view.source.part(production, PartKind::Prec)
            && view.grammar.precedence(production).is_some()
        {
            found.push(Diagnostic::new(
                Code::UselessPrecedence,
                part.range,
                "This `%prec` resolves no conflict.",
            ));
        }
    }
    never_reduced(view, parser, found);
}

fn never_reduced(view: GrammarView, parser: &LrParser, found: &mut Vec<Diagnostic>) {
    let conflicts = parser.table.conflicts();
    let counts = parser.table.counts();
    let is_shown = |conflict: &&Conflict| {
        let kind =
            if conflict.shifts { ConflictKind::ShiftReduce } else { ConflictKind::ReduceReduce };
        expect::severity(view, counts, kind) != Severity::Hint
    };
    let in_conflict: FxHashSet<ProductionId> =
        conflicts.iter().flat_map(|it| &it.reductions).copied().collect();
    // A conflict's own message already says that its loser is never used, unless `%expect` has
    // made it a hint. A GLR parser tries every action, so it has no losers.
    let has_losers = view.source.host_code.as_ref().is_some_and(|it| !it.is_glr);
    let is_told: FxHashSet<ProductionId> = match has_losers && !parser.never_reduced.is_empty() {
        true => conflicts.iter().filter(is_shown).flat_map(|it| &it.reductions).copied().collect(),
        false => in_conflict.clone(),
    };
    for &production in parser.never_reduced.iter().filter(|it| !is_told.contains(it)) {
        let cause = match in_conflict.contains(&production) {
            true => "it loses each of its conflicts",
            false => "precedence always decides against it",
        };
        let message =
            format!("The parser never uses {}: {cause}.", view.quoted_production(production));
        found.push(Diagnostic::new(Code::NeverReduced, view.source.focus(production), message));
    }
}
