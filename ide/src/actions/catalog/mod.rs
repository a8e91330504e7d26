//! Every refactoring: its name, where it applies and what it is called there.
//! `docs/refactorings.md` has a tested example of each.

mod ebnf;
mod everyday;
mod normal_forms;
mod towards_ll1;

use grammar_analysis::transform::{Draft, Meaning, Site};
use grammar_analysis::{NonterminalId, ProductionId, Symbol};

use self::everyday::*;
use self::normal_forms::*;
use self::towards_ll1::*;
use super::offer::{Offer, Target};
use super::operators;
use crate::Code;
use crate::view::GrammarView;

pub(super) struct Refactoring {
    pub name: &'static str,
    /// Whether it can carry a Yacc file's actions along at all.
    pub keeps_actions: bool,
    /// What it can do at a target, or with `None`, all the places where it fits.
    pub offers: for<'a> fn(GrammarView<'a>, Option<&Target>) -> Vec<Offer<'a>>,
}

const fn keeping(
    name: &'static str,
    offers: for<'a> fn(GrammarView<'a>, Option<&Target>) -> Vec<Offer<'a>>,
) -> Refactoring {
    Refactoring { name, keeps_actions: true, offers }
}

const fn reshaping(
    name: &'static str,
    offers: for<'a> fn(GrammarView<'a>, Option<&Target>) -> Vec<Offer<'a>>,
) -> Refactoring {
    Refactoring { name, keeps_actions: false, offers }
}

pub(super) const REFACTORINGS: &[Refactoring] = &[
    keeping("left-factor", left_factor),
    reshaping("remove-left-recursion", remove_left_recursion),
    keeping("substitute-corner", substitute_corner),
    reshaping("absorb-terminal", |view, target| followers(view, target, true)),
    keeping("extract-right-context", |view, target| followers(view, target, false)),
    keeping("precedence-levels", operators::levels),
    reshaping("branch-left", branch_left),
    keeping("match-else", match_else),
    keeping("inline", inline),
    keeping("extract", extract),
    keeping("merge-rules", merge_rules),
    keeping("merge-identical", merge_identical),
    reshaping("left-recursive-list", left_recursive_list),
    keeping("remove-duplicates", remove_duplicates),
    keeping("remove-useless", remove_useless),
    reshaping("expand-operator", ebnf::expand_operator),
    reshaping("fold-list", ebnf::fold_list),
    reshaping("ll1", ll1),
    reshaping("remove-epsilon", remove_epsilon),
    reshaping("remove-units", remove_units),
    reshaping("cnf", cnf),
    reshaping("cnf-step", cnf_step),
    reshaping("greibach", greibach),
];

pub(super) fn rules(view: GrammarView, target: Option<&Target>) -> Vec<NonterminalId> {
    match target {
        Some(target) => vec![target.rule],
        None => view.grammar.nonterminals().filter(|&it| is_named(view, it)).collect(),
    }
}

fn is_named(view: GrammarView, rule: NonterminalId) -> bool {
    !view.source.is_mid_rule(rule) && !view.model().is_invented(rule)
}

/// `rule`, and the operators of EBNF within it.
fn with_operators(view: GrammarView, rule: NonterminalId) -> Vec<NonterminalId> {
    let operators = view.ebnf().map(|_| view.model().operators_in(rule));
    [rule].into_iter().chain(operators.into_iter().flatten()).collect()
}

fn bodies<'a>(view: GrammarView<'a>, rule: NonterminalId) -> impl Iterator<Item = &'a [Symbol]> {
    view.grammar.alternatives(rule).iter().map(move |&it| &view.grammar[it].rhs[..])
}

/// A position of an original production, if earlier changes have left that as it was.
fn site(draft: &Draft, production: ProductionId, position: usize) -> Option<Site> {
    let rule = draft.original[production].lhs;
    let alternative =
        draft.rules[rule].iter().position(|it| it.meaning == Meaning::Same(production))?;
    Some(Site { rule, alternative, position })
}

fn substitution<'a>(
    title: String,
    cures: &'static [Code],
    production: ProductionId,
    position: usize,
) -> Offer<'a> {
    Offer::new(title, cures, move |draft, budget| {
        site(draft, production, position)
            .map_or(Ok(()), |it| draft.substitute(it, budget).map(drop))
    })
}
