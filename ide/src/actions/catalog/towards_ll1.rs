//! Refactorings that bring a grammar nearer to LL(1).

use grammar_analysis::transform::{Draft, Move, MoveKind};
use grammar_analysis::{NonterminalId, ProductionId, Symbol};
use rustc_hash::FxHashSet;

use super::ebnf::share_prefixes;
use super::{bodies, rules, site, substitution, with_operators};
use crate::Code::*;
use crate::actions::offer::{Change, Offer, Reach, Target};
use crate::db;
use crate::view::GrammarView;
use crate::wording::code;

pub(super) fn left_factor<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let fits = |&rule: &NonterminalId| {
        with_operators(view, rule).into_iter().any(|rule| {
            let mut seen = FxHashSet::default();
            bodies(view, rule)
                .filter_map(|rhs| rhs.first())
                .any(|&it| !seen.insert(view.model().look(it)))
        })
    };
    let offer = |rule| {
        let title = format!("Left-factor {}", view.quoted(rule));
        Offer::new(title, &[LlConflict], move |draft, budget| {
            with_operators(view, rule).into_iter().try_for_each(|rule| {
                share_prefixes(view, draft, rule);
                draft.left_factor(rule, budget)
            })
        })
    };
    let mut offers: Vec<_> = rules(view, target).into_iter().filter(fits).map(offer).collect();
    if target.is_some()
        && !offers.is_empty()
        && rules(view, None).into_iter().filter(fits).nth(1).is_some()
    {
        offers.push(Offer {
            reach: Reach::Everywhere,
            ..Offer::infallible("Left-factor every rule".to_owned(), &[], |_| ())
        });
    }
    offers
}

pub(super) fn remove_left_recursion<'a>(
    view: GrammarView<'a>,
    target: Option<&Target>,
) -> Vec<Offer<'a>> {
    let loops = db::left_recursions(view.db, view.def);
    let everywhere = |is_offered| {
        Offer::whole(is_offered, "Remove all left recursion", |draft, budget| {
            draft.remove_left_recursion(None, budget)
        })
    };
    let Some(&Target { rule, .. }) = target else { return everywhere(true) };
    if !loops.iter().flatten().any(|step| view.grammar[step.production].lhs == rule) {
        return Vec::new();
    }
    let title = format!("Remove left recursion from {}", view.quoted(rule));
    let own = Offer::new(title, &[LeftRecursion, Cycle], move |draft, budget| {
        draft.remove_left_recursion(Some(rule), budget)
    });
    [own].into_iter().chain(everywhere(loops.len() > 1)).collect()
}

/// Everywhere means on each alternative with a FIRST/FIRST conflict.
pub(super) fn substitute_corner<'a>(
    view: GrammarView<'a>,
    target: Option<&Target>,
) -> Vec<Offer<'a>> {
    let productions = match target {
        Some(target) => Vec::from_iter(target.alternative.filter(|_| !view.is_yacc())),
        None => {
            let conflicts = db::ll_conflicts(view.db, view.def)
                .iter()
                .map(|it| &it.finding)
                .filter(|it| !it.first_first.is_empty());
            conflicts
                .flat_map(|it| [it.earlier, it.later])
                .collect::<std::collections::BTreeSet<_>>()
                .into_iter()
                .collect()
        }
    };
    let offer = |production: ProductionId| {
        let it = &view.grammar[production];
        let corner = it
            .rhs
            .first()?
            .nonterminal()
            .filter(|&corner| corner != it.lhs && !view.source.is_mid_rule(corner))?;
        let title = format!(
            "Substitute for {} at the start of {}",
            view.quoted(corner),
            code(&view.production(production))
        );
        Some(substitution(title, &[LlConflict], production, 0))
    };
    productions.into_iter().filter_map(offer).collect()
}

/// Absorption and right-context extraction, where they work on a FIRST/FOLLOW conflict. They are
/// offered both at the conflict and at the alternative that they change.
pub(super) fn followers<'a>(
    view: GrammarView<'a>,
    target: Option<&Target>,
    absorbs: bool,
) -> Vec<Offer<'a>> {
    const MOST_CONFLICTS: usize = 200;
    if target.is_some() && view.is_yacc() {
        return Vec::new();
    }
    let draft = Draft::new(view.grammar);
    let facts = view.facts();
    let mut offers = Vec::<Offer>::new();
    let conflicts = db::ll_conflicts(view.db, view.def)
        .iter()
        .map(|it| &it.finding)
        .filter(|it| !it.first_follow.is_empty());
    for conflict in conflicts.take(MOST_CONFLICTS) {
        for found in
            draft.sites_of_followers(view.grammar, (facts.usefulness, facts.sets), conflict)
        {
            if target.is_some_and(|target| {
                let rules = [found.rule, view.grammar[conflict.later].lhs];
                !rules.map(|it| view.model().owner(it)).contains(&target.rule)
            }) {
                continue;
            }
            let production = view.grammar.alternatives(found.rule)[found.alternative];
            let offer = match *draft.symbols_at(found) {
                [Symbol::Nonterminal(rule), Symbol::Terminal(token), ..] if absorbs => {
                    let title = format!("Absorb {} into {}", view.quoted(token), view.quoted(rule));
                    Offer::new(title, &[LlConflict], move |draft, budget| {
                        draft.absorb(rule, token, budget)
                    })
                }
                [rule, Symbol::Nonterminal(_), ..] if !absorbs => {
                    let title = format!(
                        "Bring out the tokens after {} in {}",
                        view.quoted(rule),
                        code(&view.production(production))
                    );
                    Offer::new(title, &[LlConflict], move |draft, budget| {
                        site(draft, production, found.position)
                            .map_or(Ok(()), |it| draft.extract_right_context(it, budget))
                    })
                }
                _ => continue,
            };
            offers.extend(offers.iter().all(|it| it.title != offer.title).then_some(offer));
        }
    }
    offers.truncate(if target.is_some() { 3 } else { usize::MAX });
    offers
}

pub(super) fn ll1<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    if target.is_some() && (view.is_yacc() || db::ll_conflicts(view.db, view.def).is_empty()) {
        return Vec::new();
    }
    let describe = move |Move { kind, rule }| match kind {
        MoveKind::RemoveLeftRecursion => {
            format!("Removed left recursion from {}.", view.quoted(rule))
        }
        MoveKind::LeftFactor => format!("Left-factored {}.", view.quoted(rule)),
        MoveKind::SubstituteCorner => format!("Substituted a corner in {}.", view.quoted(rule)),
        MoveKind::Absorb(token) => {
            format!("Absorbed {} into {}.", view.quoted(token), view.quoted(rule))
        }
        MoveKind::ExtractRightContext => {
            format!("Extracted a right context in {}.", view.quoted(rule))
        }
    };
    let change: Change = Box::new(move |draft, budget| {
        Ok(draft
            .make_ll1(&mut budget.another(crate::limits::LL1_SEARCH))?
            .into_iter()
            .map(describe)
            .collect())
    });
    vec![Offer {
        title: "Search for an LL(1) grammar".to_owned(),
        reach: Reach::Search,
        cures: &[LlConflict],
        terms: Default::default(),
        change,
    }]
}
