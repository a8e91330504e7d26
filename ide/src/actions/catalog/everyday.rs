//! Edits to single rules, for tidiness or against ambiguity.

use grammar_analysis::NonterminalId;
use grammar_analysis::transform::{Alternative, Draft, Meaning, Refusal};
use grammar_syntax::TextRange;

use super::{bodies, is_named, rules, site, substitution, with_operators};
use crate::Code::*;
use crate::actions::offer::{Offer, Target};
use crate::db;
use crate::lower::ebnf::OperatorKind;
use crate::lower::{Origin, PartKind};
use crate::view::GrammarView;
use crate::wording::code;

pub(super) fn branch_left<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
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

pub(super) fn match_else<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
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
pub(super) fn inline<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let uses = view.grammar.uses();
    let fits = |&rule: &NonterminalId| {
        !uses[rule].is_empty()
            && !view.grammar.alternatives(rule).is_empty()
            && with_operators(view, rule)
                .into_iter()
                .all(|it| bodies(view, it).all(|rhs| !rhs.contains(&rule.into())))
    };
    let all_uses = |rule| {
        Offer::new(format!("Inline {}", view.quoted(rule)), &[], move |draft, budget| {
            match view.writes_groups() {
                true => draft.inline_as_group(rule, None, budget),
                false => draft.inline(rule, budget),
            }
        })
    };
    let Some(target) = target else {
        return rules(view, None)
            .into_iter()
            .filter(|&it| uses[it].len() == 1 && !is_prose(view, it))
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
        fits(it) && is_named(view, *it) && (target.span.len() == 1 || !target.is_selection)
    });
    Vec::from_iter(used.map(|rule| {
        let title = format!("Inline {} here", view.quoted(rule));
        let position = target.span.end - 1;
        match view.writes_groups() {
            true => Offer::new(title, &[], move |draft, budget| {
                draft.inline_as_group(rule, site(draft, production, position), budget)
            }),
            false => substitution(title, &[], production, position),
        }
    }))
}

/// Such a rule of EBNF gives its prose a name.
fn is_prose(view: GrammarView, rule: NonterminalId) -> bool {
    let mut tokens = bodies(view, rule).flatten().filter_map(|it| it.terminal());
    view.ebnf().is_some() && tokens.any(|it| view.source.symbol(it).origin == Origin::Invented)
}

pub(super) fn extract<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let Some(&Target { alternative: Some(production), ref span, is_selection: true, .. }) = target
    else {
        return Vec::new();
    };
    let span = span.clone();
    let symbols = &view.grammar[production].rhs[span.clone()];
    let title = format!("Extract {} into a rule", code(&view.form(symbols)));
    Vec::from_iter((!symbols.is_empty()).then(|| {
        Offer::infallible(title, &[], move |draft| draft.extract(production, span.clone()))
    }))
}

pub(super) fn merge_rules<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let offer = |rule: NonterminalId| {
        let alternatives = view.grammar.alternatives(rule);
        let first = view.source.rule_of(*alternatives.first()?);
        let place =
            *first.alternatives.last().filter(|_| first.alternatives.len() < alternatives.len())?;
        let gather = move |it: &mut Alternative| {
            let own = view.source.rule_of(it.place);
            let label = |rule: &crate::lower::RuleSource| rule.label.map(|it| &view.text[it]);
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

pub(super) fn merge_identical<'a>(
    view: GrammarView<'a>,
    target: Option<&Target>,
) -> Vec<Offer<'a>> {
    let leaders = db::identical_rules(view.db, view.def);
    // Blanks may differ, except where they could be inside a literal.
    let text = |range: TextRange| match &view.text[range] {
        code if code.contains(['"', '\'', '`']) => vec![code],
        code => code.split_whitespace().collect(),
    };
    // Rules are the same only if their types, actions and annotations are too.
    let detail = move |rule: NonterminalId, it: &Alternative| {
        let parts = view
            .source
            .parts(it.place)
            .iter()
            .filter(|it| !matches!(it.kind, PartKind::Empty | PartKind::Implied));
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
        let operator = view.model().operator(rule).map(|it| match it.kind {
            OperatorKind::Exception => text(view.source.operators[&rule].range),
            _ => Vec::new(),
        });
        (
            operator,
            written,
            symbol.tag.map(text),
            code,
            view.source.alternatives[it.place]
                .parent
                .map(|_| text(view.source.alternatives[it.place].range)),
        )
    };
    let has_twin = |rule: NonterminalId| {
        leaders.indices().any(|it| it != rule && leaders[it] == leaders[rule] && is_named(view, it))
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
        let is_merged =
            |it| is_named(view, it) && only.is_none_or(|only| leaders[only] == leaders[it]);
        // The name that is used most survives, which also keeps the edit small.
        let uses = view.grammar.uses();
        let mut survivors = leaders.clone();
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

pub(super) fn left_recursive_list<'a>(
    view: GrammarView<'a>,
    target: Option<&Target>,
) -> Vec<Offer<'a>> {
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

pub(super) fn remove_duplicates<'a>(
    view: GrammarView<'a>,
    target: Option<&Target>,
) -> Vec<Offer<'a>> {
    let fits = |&rule: &NonterminalId| {
        db::duplicates(view.db, view.def)
            .iter()
            .any(|it| view.model().owner(view.grammar[it.0].lhs) == rule)
    };
    let offer = |rule| {
        let title = format!("Remove the repeated alternatives of {}", view.quoted(rule));
        Offer::infallible(title, &[DuplicateAlternative], move |draft| {
            with_operators(view, rule).into_iter().for_each(|it| draft.remove_duplicates(it))
        })
        .removing_code()
    };
    rules(view, target).into_iter().filter(fits).map(offer).collect()
}
