//! Puts off the end of a rule, by writing its alternatives where it is used.

use grammar_analysis::transform::Draft;
use grammar_analysis::{Budget, NonterminalId, ProductionId, Symbol};
use indexmap::{IndexMap, IndexSet};
use model::wording::list;

use super::{Caveats, Move, Situation};
use crate::grammar::refactoring::sites::site;
use crate::grammar::repair::Method;
use crate::grammar::rewrite::Terms;
use crate::grammar::view::GrammarView;

/// One move writes at most this many alternatives.
const MOST_COPIES: usize = 48;
/// Beyond these, the rules in conflict are inlined only all together.
const MOST_SINGLE_RULES: usize = 3;

const TERMS: Terms = Terms { delays_actions: true, ..Terms::STRICT };

/// The position in each alternative at which a rule is to be inlined.
type Sites = IndexMap<ProductionId, usize>;

pub(super) fn moves(situation: Situation) -> Vec<Move> {
    let view = situation.view;
    let mut reductions = situation.reductions();
    reductions.retain(|&it| view.source.alternatives[it].parent.is_none());
    let by_rule = sites_by_rule(situation, &reductions);
    let mut moves = Vec::new();
    if by_rule.len() > 1 {
        moves.extend(inline(view, by_rule.values().flatten().map(|(&it, &at)| (it, at)).collect()));
    }
    moves.extend(
        by_rule.into_values().take(MOST_SINGLE_RULES).filter_map(|sites| inline(view, sites)),
    );
    moves.extend(reductions.iter().take(MOST_SINGLE_RULES).filter_map(|&it| write_out(view, it)));
    let opening = inline(view, hidden_operators(view, &reductions));
    moves.splice(
        ..0,
        opening.map(|it| Move { is_preparation: true, method: Method::Operators, ..it }),
    );
    moves
}

/// The uses of each rule in conflict after which one of its tokens can come.
fn sites_by_rule(
    situation: Situation,
    reductions: &IndexSet<ProductionId>,
) -> IndexMap<NonterminalId, Sites> {
    let view = situation.view;
    let table = &situation.parser.table;
    let mut tokens = IndexMap::<_, Vec<_>>::new();
    for clash in situation.clashes() {
        for reduction in
            [Some(clash.loser), situation.winning_reduction(clash)].into_iter().flatten()
        {
            tokens.entry((clash.state, reduction)).or_default().push(clash.token);
        }
    }
    let facts = view.facts();
    let mut by_rule = IndexMap::<_, Sites>::new();
    for ((state, reduction), tokens) in tokens.into_iter().take(MOST_COPIES) {
        let rule = view.grammar[reduction].lhs;
        if !reductions.contains(&reduction) || is_recursive(view, rule) {
            continue;
        }
        for item in table.takers(state, reduction) {
            let user = table.items().production(item);
            let Some(production) = view.grammar.productions().get(user) else { continue };
            let position = table.items().dot(item);
            let rest = &production.rhs[position + 1..];
            let can_come = |&token| facts.position_beginning(rest, token).is_some();
            if facts.usefulness.all_nullable(rest) || tokens.iter().any(can_come) {
                by_rule.entry(rule).or_default().entry(user).or_insert(position);
            }
        }
    }
    by_rule
}

fn is_recursive(view: GrammarView, rule: NonterminalId) -> bool {
    view.grammar.alternatives(rule).iter().any(|&it| view.grammar[it].rhs.contains(&rule.into()))
}

/// In `e: e op e`, the operators stand in a rule of their own, where precedence cannot see them.
fn hidden_operators(view: GrammarView, reductions: &IndexSet<ProductionId>) -> Sites {
    let is_operator = |symbol: &Symbol| {
        let alternatives = symbol.nonterminal().map_or(&[][..], |it| view.grammar.alternatives(it));
        let is_token =
            |&it: &ProductionId| matches!(view.grammar[it].rhs[..], [Symbol::Terminal(_)]);
        !alternatives.is_empty() && alternatives.iter().all(is_token)
    };
    let unranked = reductions.iter().filter(|&&it| view.grammar.precedence(it).is_none());
    let sites = unranked.filter_map(|&it| {
        let (last, before) = view.grammar[it].rhs.split_last()?;
        Some((it, before.iter().rposition(is_operator).filter(|_| last.nonterminal().is_some())?))
    });
    sites.collect()
}

fn inline(view: GrammarView, mut sites: Sites) -> Option<Move> {
    let rule_at = |(&user, &position): (&ProductionId, &usize)| {
        view.grammar[user].rhs[position].nonterminal()
    };
    let rules: IndexSet<_> = sites.iter().filter_map(rule_at).collect();
    // An alternative cannot both be rewritten and be copied as it was.
    sites.retain(|&user, _| !rules.contains(&view.grammar[user].lhs));
    let rules: IndexSet<_> = sites.iter().filter_map(rule_at).collect();
    let copies: usize =
        sites.iter().filter_map(rule_at).map(|it| view.grammar.alternatives(it).len()).sum();
    if !(1..=MOST_COPIES).contains(&copies) {
        return None;
    }
    let names =
        |rules: IndexSet<NonterminalId>| list(rules.into_iter().map(|it| view.quoted(it)), 3);
    let bodies: Vec<_> =
        rules.iter().flat_map(|&it| view.grammar.alternatives(it)).copied().collect();
    let caveats = Caveats::of_delay(view, &bodies);
    let users = sites.keys().map(|&it| view.grammar[it].lhs).collect();
    let title = format!("Inline {} into {}", names(rules), names(users));
    let change = move |draft: &mut Draft, budget: &mut Budget| {
        for (user, position) in sites {
            if let Some(site) = site(draft, user, position) {
                draft.substitute(site, budget)?;
            }
        }
        Ok(())
    };
    Some(Move { must_gain: false, ..Move::of_draft(title, view, TERMS, caveats, change) })
}

/// For one alternative of a rule that is recursive, or too large to copy.
fn write_out(view: GrammarView, body: ProductionId) -> Option<Move> {
    let production = &view.grammar[body];
    let rule = production.lhs;
    let alternatives = view.grammar.alternatives(rule).len();
    let uses = view
        .grammar
        .productions()
        .iter()
        .flat_map(|it| &it.rhs)
        .filter(|&&it| it == rule.into())
        .count();
    let is_worthwhile = is_recursive(view, rule) || alternatives > 2;
    let is_possible =
        !production.rhs.contains(&rule.into()) && view.grammar.start_symbols().all(|it| it != rule);
    if !is_worthwhile || !is_possible || uses > MOST_COPIES / 2 {
        return None;
    }
    let title = format!(
        "Write out {} wherever {} is used",
        view.quoted_production(body),
        view.quoted(rule)
    );
    let caveats = Caveats::of_delay(view, &[body]);
    let change = move |draft: &mut Draft, budget: &mut Budget| Ok(draft.write_out(body, budget)?);
    Some(Move { must_gain: false, ..Move::of_draft(title, view, TERMS, caveats, change) })
}
