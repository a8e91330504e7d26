//! Settles all the shift/reduce conflicts one way, by ranking their alternatives and tokens.
//!
//! Only what has no precedence yet is given one, so no earlier decision changes.

use std::collections::BTreeSet;

use grammar_analysis::blame::lacking_precedence;
use grammar_analysis::{END, ProductionId, TerminalId};
use model::edit::TextEdit;
use model::grammar::source_map::{Declaration, Directive, PartKind};
use model::print::fresh_names;

use super::{Move, Situation};
use crate::grammar::repair::Method;
use crate::grammar::rewrite::declarations::{self, spell_all};
use crate::grammar::view::GrammarView;

const TOKENS_PER_LINE: usize = 8;

/// Operators are left to the moves that know their usual order.
pub(super) fn both_ways(situation: Situation) -> Vec<Move> {
    let clashes: Vec<_> =
        situation.clashes().filter(|it| situation.winning_reduction(it).is_none()).collect();
    if clashes.iter().all(|clash| lacking_precedence(&situation.parser.table, clash).is_some()) {
        return Vec::new();
    }
    let tokens: BTreeSet<_> = clashes.iter().map(|clash| clash.token).collect();
    let reductions: BTreeSet<_> = clashes.iter().map(|clash| clash.loser).collect();
    let tokens = Vec::from_iter(tokens);
    let reductions = Vec::from_iter(reductions);
    [Method::Shift, Method::Reduce]
        .into_iter()
        .filter_map(|it| prefer(situation.view, &reductions, &tokens, it))
        .collect()
}

fn prefer<'a>(
    view: GrammarView,
    reductions: &[ProductionId],
    tokens: &[TerminalId],
    method: Method,
) -> Option<Move<'a>> {
    let shifts = method == Method::Shift;
    let has_precedence = |&it: &ProductionId| view.grammar.precedence(it).is_some();
    let (ranked, unranked): (Vec<_>, Vec<_>) = reductions.iter().partition(|it| has_precedence(it));
    let takes_prec = |&it: &ProductionId| {
        view.source.alternatives[it].parent.is_none()
            && view.source.part(it, PartKind::Prec).is_none()
    };
    if tokens.contains(&END) || !unranked.iter().all(takes_prec) {
        return None;
    }
    // Yacc has no `%precedence`, so it is used only where the file already needs Bison.
    let is_modern = view.source.host_code.as_ref().is_none_or(|code| code.goes_beyond_posix);
    let directive = if is_modern { "%precedence" } else { "%nonassoc" };
    let mut lowest = Vec::new();
    let mut highest = Vec::new();
    let mut edits = Vec::new();
    let lacking: Vec<_> = tokens
        .iter()
        .copied()
        .filter(|&it| view.grammar.terminals[it].precedence.is_none())
        .collect();
    if !lacking.is_empty() {
        let lines: Vec<_> = lacking.chunks(TOKENS_PER_LINE).map(|it| spell_all(view, it)).collect();
        let separator = if view.has_generator() { "\n    " } else { " " };
        let side = if shifts && !ranked.is_empty() { &mut highest } else { &mut lowest };
        side.push(format!("{directive} {}", lines.join(separator)));
    }
    if !unranked.is_empty() {
        let name = fresh_name(view, if shifts { "LOWER_THAN" } else { "HIGHER_THAN" }, tokens[0])?;
        edits.extend(unranked.iter().map(|&it| add_prec(view, it, &name)));
        let side = if shifts { &mut lowest } else { &mut highest };
        side.insert(0, format!("{directive} {name}"));
    }
    let first_level = declarations::leading(view).find(|it| it.gives_precedence());
    match first_level.map(|it| it.range.start()) {
        Some(start) => {
            let below = (!lowest.is_empty())
                .then(|| declarations::add_before(view, &lowest.join("\n"), start));
            let above = (!highest.is_empty()).then(|| {
                declarations::add(view, &highest.join("\n"), Declaration::gives_precedence)
            });
            edits.extend(below.into_iter().chain(above));
        }
        None => {
            let lines = [lowest, highest].concat().join("\n");
            edits.push(declarations::add(view, &lines, |it| it.directive == Directive::Token));
        }
    }
    let means = if unranked.is_empty() { "Add a precedence" } else { "Add `%prec`" };
    let action = if shifts { "shifting" } else { "reducing before" };
    let title = format!("{means} so that {action} {} is declared", view.tokens(tokens));
    Some(Move::of_edits(title, method, edits))
}

fn fresh_name(view: GrammarView, prefix: &str, token: TerminalId) -> Option<String> {
    let stem = format!("{prefix}_{}", fresh_names::token_word(view.grammar, token).to_uppercase());
    let mut names = (1..).map(|it| if it == 1 { stem.clone() } else { format!("{stem}_{it}") });
    names.find(|it| !view.text.contains(it))
}

fn add_prec(view: GrammarView, production: ProductionId, name: &str) -> TextEdit {
    let last = view.source.parts(production).iter().rfind(|it| it.kind != PartKind::Action);
    let at = last.map_or(view.source.alternatives[production].opener.end(), |it| it.range.end());
    TextEdit::insert(at, format!(" %prec {name}"))
}
