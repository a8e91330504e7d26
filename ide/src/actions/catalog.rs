//! Every refactoring: its name, where it applies and what it is called there.
//! `docs/refactorings.md` has a tested example of each.

use std::ops::Range;

use grammar_analysis::transform::{
    Alternative, CnfStep, Draft, Meaning, Move, MoveKind, Refusal, Site,
};
use grammar_analysis::{Budget, NonterminalId, ProductionId, Symbol};
use grammar_syntax::TextRange;
use rustc_hash::FxHashSet;

use super::operators;
use crate::Code::{self, *};
use crate::db;
use crate::lower::PartKind;
use crate::view::GrammarView;
use crate::wording::code;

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
    reshaping("ll1", ll1),
    reshaping("remove-epsilon", remove_epsilon),
    reshaping("remove-units", remove_units),
    reshaping("cnf", cnf),
    reshaping("cnf-step", cnf_step),
    reshaping("greibach", greibach),
];

/// Where the cursor or selection is.
pub(super) struct Target {
    pub rule: NonterminalId,
    alternative: Option<ProductionId>,
    /// The positions in that alternative that the selection touches.
    span: Range<usize>,
    is_selection: bool,
}

impl Target {
    pub fn at(view: GrammarView, range: TextRange) -> Option<Self> {
        let text = &view.text[range];
        let blanks = grammar_syntax::TextSize::of(&text[..text.len() - text.trim_start().len()]);
        let line = grammar_syntax::line_start(view.text, range.start().into());
        let in_line = || {
            view.source.rules.iter().find(|rule| {
                line <= usize::from(rule.range.end())
                    && usize::from(rule.range.start()) <= grammar_syntax::line_end(view.text, line)
            })
        };
        let start = range.start() + blanks;
        let rule = view.source.rule_at(start).or_else(in_line)?.lhs;
        let alternative = view.source.alternative_at(start);
        let touches = |part: TextRange| {
            part.intersect(range).is_some_and(|it| range.is_empty() || !it.is_empty())
        };
        let parts = alternative.iter().flat_map(|&it| view.source.symbols(it)).enumerate();
        let touched: Vec<_> =
            parts.filter(|(_, part)| touches(part.range)).map(|(at, _)| at).collect();
        let span =
            touched.first().zip(touched.last()).map_or(0..0, |(&first, &last)| first..last + 1);
        let end = range.start() + grammar_syntax::TextSize::of(text.trim_end());
        let is_selection = !range.is_empty()
            && alternative.is_some_and(|it| end <= view.source.alternatives[it].range.end());
        Some(Target { rule, alternative, span, is_selection })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// Its title tells how the conflicts change.
    Rule,
    Grammar,
    /// Too costly to try before it is chosen.
    Search,
    /// The refactoring's own offers for the whole grammar, but for those that fail.
    Everywhere,
}

type Change<'a> = Box<dyn Fn(&mut Draft, &mut Budget) -> Result<Vec<String>, Refusal> + 'a>;

pub(super) struct Offer<'a> {
    pub title: String,
    pub reach: Reach,
    pub cures: &'static [Code],
    /// Removing alternatives is its purpose, so their actions may go too.
    pub may_remove_code: bool,
    /// Returns the steps that it took, where those are not plain from the title.
    pub change: Change<'a>,
}

impl<'a> Offer<'a> {
    pub fn new<E: Into<Refusal>>(
        title: String,
        cures: &'static [Code],
        change: impl Fn(&mut Draft, &mut Budget) -> Result<(), E> + 'a,
    ) -> Self {
        let change: Change = Box::new(move |draft, budget| {
            change(draft, budget).map(|()| Vec::new()).map_err(E::into)
        });
        Offer { title, reach: Reach::Rule, cures, may_remove_code: false, change }
    }

    fn infallible(title: String, cures: &'static [Code], change: impl Fn(&mut Draft) + 'a) -> Self {
        Offer::new(title, cures, move |draft, _| {
            change(draft);
            Ok::<_, Refusal>(())
        })
    }

    fn whole(
        is_offered: bool,
        title: &str,
        change: impl Fn(&mut Draft, &mut Budget) -> Result<(), Refusal> + 'a,
    ) -> Vec<Self> {
        Vec::from_iter(
            is_offered.then(|| Offer {
                reach: Reach::Grammar,
                ..Offer::new(title.to_owned(), &[], change)
            }),
        )
    }

    fn removing_code(self) -> Self {
        Offer { may_remove_code: true, ..self }
    }
}

pub(super) fn rules(view: GrammarView, target: Option<&Target>) -> Vec<NonterminalId> {
    match target {
        Some(target) => vec![target.rule],
        None => view.grammar.nonterminals().filter(|&it| !view.source.is_mid_rule(it)).collect(),
    }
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

fn left_factor<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let fits = |&rule: &NonterminalId| {
        let mut seen = FxHashSet::default();
        bodies(view, rule).filter_map(|rhs| rhs.first()).any(|first| !seen.insert(first))
    };
    let offer = |rule| {
        Offer::new(
            format!("Left-factor {}", view.quoted(rule)),
            &[LlConflict],
            move |draft, budget| draft.left_factor(rule, budget),
        )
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

fn remove_left_recursion<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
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
fn substitute_corner<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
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
fn followers<'a>(view: GrammarView<'a>, target: Option<&Target>, absorbs: bool) -> Vec<Offer<'a>> {
    const MOST_CONFLICTS: usize = 200;
    if target.is_some() && view.is_yacc() {
        return Vec::new();
    }
    let (draft, facts, mut offers) = (Draft::new(view.grammar), view.facts(), Vec::<Offer>::new());
    let conflicts = db::ll_conflicts(view.db, view.def)
        .iter()
        .map(|it| &it.finding)
        .filter(|it| !it.first_follow.is_empty());
    for conflict in conflicts.take(MOST_CONFLICTS) {
        for found in
            draft.sites_of_followers(view.grammar, (facts.usefulness, facts.sets), conflict)
        {
            if target.is_some_and(|target| {
                ![found.rule, view.grammar[conflict.later].lhs].contains(&target.rule)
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

fn branch_left<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let fits = |&rule: &NonterminalId| {
        bodies(view, rule)
            .any(|rhs| matches!(*rhs, [first, .., last] if first == last && last == rule.into()))
    };
    let offer = |rule| {
        let title = format!("Make {} branch to the left only", view.quoted(rule));
        Offer::infallible(title, &[ShiftReduceConflict], move |draft| _ = draft.branch_left(rule))
    };
    rules(view, target).into_iter().filter(fits).map(offer).collect()
}

fn match_else<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let draft = Draft::new(view.grammar);
    let offer = |rule| {
        let title = format!("Rewrite {} with matched and unmatched forms", view.quoted(rule));
        Offer::new(title, &[ShiftReduceConflict], move |draft, budget| {
            draft.match_dangling_tail(rule, budget)
        })
    };
    rules(view, target)
        .into_iter()
        .filter(|&rule| draft.has_dangling_tail(rule))
        .map(offer)
        .collect()
}

/// On a rule's name it replaces every use, and on a use that one. Everywhere, it takes the
/// nonterminals that are used once.
fn inline<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let uses = view.grammar.uses();
    let fits = |&rule: &NonterminalId| {
        !uses[rule].is_empty()
            && !view.grammar.alternatives(rule).is_empty()
            && bodies(view, rule).all(|rhs| !rhs.contains(&rule.into()))
    };
    let all_uses = |rule| {
        Offer::new(format!("Inline {}", view.quoted(rule)), &[], move |draft, budget| {
            draft.inline(rule, budget)
        })
    };
    let Some(target) = target else {
        return rules(view, None)
            .into_iter()
            .filter(|&it| uses[it].len() == 1)
            .filter(fits)
            .map(all_uses)
            .collect();
    };
    let Some(production) = target.alternative else {
        return Some(target.rule).filter(fits).map(all_uses).into_iter().collect();
    };
    let used =
        view.grammar[production].rhs[target.span.clone()].last().and_then(|it| it.nonterminal());
    let used = used.filter(|it| {
        fits(it)
            && !view.source.is_mid_rule(*it)
            && (target.span.len() == 1 || !target.is_selection)
    });
    Vec::from_iter(used.map(|it| {
        substitution(
            format!("Inline {} here", view.quoted(it)),
            &[],
            production,
            target.span.end - 1,
        )
    }))
}

fn extract<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let Some(&Target { alternative: Some(production), ref span, is_selection: true, .. }) = target
    else {
        return Vec::new();
    };
    let (span, symbols) = (span.clone(), &view.grammar[production].rhs[span.clone()]);
    let title = format!("Extract {} into a rule", code(&view.form(symbols)));
    Vec::from_iter((!symbols.is_empty()).then(|| {
        Offer::infallible(title, &[], move |draft| draft.extract(production, span.clone()))
    }))
}

fn merge_rules<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let offer = |rule: NonterminalId| {
        let alternatives = view.grammar.alternatives(rule);
        let first = view.source.rule_of(*alternatives.first()?);
        let place =
            *first.alternatives.last().filter(|_| first.alternatives.len() < alternatives.len())?;
        let gather = move |it: &mut Alternative| {
            let (own, label) =
                (view.source.rule_of(it.place), |rule: &crate::lower::RuleSource| {
                    rule.label.map(|it| &view.text[it])
                });
            if label(own) != label(first) {
                it.meaning = Meaning::Renamed { of: it.place, needs_precedence: true };
            } else if own.is_compact != first.is_compact {
                it.meaning = Meaning::Lost;
            }
            it.place = it.place.min(place);
        };
        let title = format!("Merge the rules of {}", view.quoted(rule));
        Some(Offer::infallible(title, &[], move |draft| {
            draft.rules[rule].iter_mut().for_each(gather)
        }))
    };
    rules(view, target).into_iter().filter_map(offer).collect()
}

fn merge_identical<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let leaders = db::identical_rules(view.db, view.def);
    // Blanks may differ, except where they could be inside a literal.
    let text = |range: TextRange| match &view.text[range] {
        code if code.contains(['"', '\'', '`']) => vec![code],
        code => code.split_whitespace().collect(),
    };
    // Rules are the same only if their types, actions and annotations are too.
    let detail = move |rule: NonterminalId, it: &Alternative| {
        let parts = view.source.parts(it.place).iter().filter(|it| it.kind != PartKind::Empty);
        let written: Vec<_> = parts
            .map(|it| {
                if it.kind == PartKind::Symbol && it.core == it.range {
                    Vec::new()
                } else {
                    text(it.range)
                }
            })
            .collect();
        let symbol = view.source.symbol(rule);
        let has_code = view
            .source
            .declarations
            .iter()
            .filter(|it| ["destructor", "printer"].contains(&&*it.name));
        let code: Vec<_> =
            has_code.map(|it| it.mentions.iter().any(|it| it.symbol == rule.into())).collect();
        (
            written,
            symbol.tag.map(text),
            code,
            view.source.alternatives[it.place]
                .parent
                .map(|_| text(view.source.alternatives[it.place].range)),
        )
    };
    let has_twin = |rule: NonterminalId| {
        leaders.indices().any(|it| it != rule && leaders[it] == leaders[rule])
    };
    if target.is_some_and(|target| !has_twin(target.rule)) {
        return Vec::new();
    }
    let only = target.map(|target| target.rule);
    let title = only.map_or("Merge identical rules".to_owned(), |it| {
        format!("Merge {} with the rules that are identical", view.quoted(it))
    });
    let offer = Offer::new(title, &[ReduceReduceConflict], move |draft, budget| {
        let leaders = draft.identical(detail, budget)?;
        let is_merged = |it| {
            !view.source.is_mid_rule(it) && only.is_none_or(|only| leaders[only] == leaders[it])
        };
        // The name that is used most survives, which also keeps the edit small.
        let (uses, mut survivors) = (view.grammar.uses(), leaders.clone());
        for (rule, &leader) in leaders.iter_enumerated() {
            if uses[rule].len() > uses[survivors[leader]].len() {
                survivors[leader] = rule;
            }
        }
        draft.merge(|it| if is_merged(it) { survivors[leaders[it]] } else { it });
        Ok::<_, Refusal>(())
    });
    vec![offer.removing_code()]
}

fn left_recursive_list<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let mut draft = Draft::new(view.grammar);
    let offer = |rule| {
        Offer::infallible(
            format!("Make the list {} left-recursive", view.quoted(rule)),
            &[],
            move |draft| _ = draft.make_left_recursive(rule),
        )
    };
    rules(view, target)
        .into_iter()
        .filter(|&rule| draft.make_left_recursive(rule))
        .map(offer)
        .collect()
}

fn remove_duplicates<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let fits = |&rule: &NonterminalId| {
        db::duplicates(view.db, view.def).iter().any(|it| view.grammar[it.0].lhs == rule)
    };
    let offer = |rule| {
        let title = format!("Remove the repeated alternatives of {}", view.quoted(rule));
        Offer::infallible(title, &[DuplicateAlternative], move |draft| {
            draft.remove_duplicates(rule)
        })
        .removing_code()
    };
    rules(view, target).into_iter().filter(fits).map(offer).collect()
}

fn remove_useless<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    const CURES: &[Code] = &[UnreachableSymbol, UnproductiveSymbol];
    let useless: Vec<_> =
        rules(view, None).into_iter().filter(|&it| !view.usefulness().is_useful(it)).collect();
    let own = target.map(|target| target.rule).filter(|it| useless.contains(it));
    let one = own.map(|rule| {
        Offer::new(format!("Remove {}", view.quoted(rule)), CURES, move |draft, _| {
            draft.remove(vec![rule])
        })
    });
    let has_others = useless.len() > usize::from(own.is_some());
    let all = has_others.then(|| {
        Offer::new("Remove all useless symbols".to_owned(), CURES, |draft, _| {
            draft.remove_useless()
        })
    });
    one.into_iter().chain(all).map(Offer::removing_code).collect()
}

fn ll1<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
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
        may_remove_code: false,
        change,
    }]
}

fn remove_epsilon<'a>(view: GrammarView<'a>, _: Option<&Target>) -> Vec<Offer<'a>> {
    let fits = view
        .grammar
        .productions()
        .iter()
        .flat_map(|it| &it.rhs)
        .any(|&it| view.usefulness().is_nullable(it))
        || view.grammar.productions().iter().any(|it| {
            it.rhs.is_empty() && view.grammar.start_symbols().all(|start| start != it.lhs)
        });
    Offer::whole(fits, "Remove ε-rules", |draft, budget| draft.remove_epsilon(budget))
}

fn remove_units<'a>(view: GrammarView<'a>, _: Option<&Target>) -> Vec<Offer<'a>> {
    let fits =
        view.grammar.productions().iter().any(|it| matches!(it.rhs[..], [Symbol::Nonterminal(_)]));
    Offer::whole(fits, "Remove unit rules", |draft, budget| draft.remove_units(budget))
}

fn cnf<'a>(view: GrammarView<'a>, _: Option<&Target>) -> Vec<Offer<'a>> {
    let fits = db::next_cnf_step(view.db, view.def).is_some();
    Offer::whole(fits, "Convert to Chomsky normal form (CNF)", |draft, budget| {
        draft.convert_to_cnf(budget)
    })
}

fn cnf_step<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let Some(step) =
        db::next_cnf_step(view.db, view.def).filter(|_| target.is_none() || !view.is_yacc())
    else {
        return Vec::new();
    };
    let what = match step {
        CnfStep::RemoveUseless => "remove useless symbols",
        CnfStep::IsolateTerminals => "give terminals rules of their own",
        CnfStep::SplitLongRules => "split long alternatives",
        CnfStep::RemoveEpsilon => "remove ε-rules",
        CnfStep::RemoveUnits => "remove unit rules",
    };
    Offer::whole(true, &format!("Next step to normal form: {what}"), move |draft, budget| {
        draft.take_cnf_step(step, budget)
    })
}

fn greibach<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let is_done = view.grammar.productions().iter().all(|it| match it.rhs.split_first() {
        Some((first, rest)) => {
            first.terminal().is_some()
                && rest
                    .iter()
                    .all(|&it| it.nonterminal().is_some() && !view.usefulness().is_nullable(it))
        }
        None => true,
    });
    Offer::whole(
        target.is_none() || !is_done,
        "Convert to Greibach normal form",
        |draft, budget| draft.convert_to_greibach(budget),
    )
}
