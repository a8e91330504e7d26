//! Between the operators of EBNF and plain rules.

use grammar_analysis::transform::Draft;
use grammar_analysis::{NonterminalId, ParserClass};
use rustc_hash::FxHashMap;

use super::{rules, with_operators};
use crate::Code::*;
use crate::actions::offer::{Offer, Target};
use crate::lower::ebnf::{LARGEST_SMALL_CLASS, OperatorKind};
use crate::rewrite::ebnf::{Recursion, expand};
use crate::view::GrammarView;

/// Everywhere, it leaves classes of characters alone.
pub(super) fn expand_operator<'a>(
    view: GrammarView<'a>,
    target: Option<&Target>,
) -> Vec<Offer<'a>> {
    let Some(ebnf) = view.ebnf() else { return Vec::new() };
    let is_small = |class| {
        let tokens = super::bodies(view, class).filter_map(|it| it[0].terminal());
        tokens.filter_map(|it| ebnf.characters_of(it)).map(|it| it.len()).sum::<u32>()
            <= LARGEST_SMALL_CLASS
    };
    let fits = |&it: &NonterminalId| match ebnf.operator(it).map(|it| it.kind) {
        Some(OperatorKind::Class) => target.is_some() && is_small(it),
        kind => kind.is_some_and(|it| it != OperatorKind::Exception),
    };
    let is_top_down = view.classes().iter().any(|it| matches!(it, ParserClass::Ll(_)));
    let recursion = if is_top_down { Recursion::Right } else { Recursion::Left };
    let offer = |title, operators: Vec<_>| {
        Offer::infallible(title, &[], move |draft| {
            expand(draft, view.model(), &operators, recursion)
        })
    };
    let within = |rule| with_operators(view, rule).into_iter().filter(fits);
    let (title, operators) = match target {
        Some(&Target { operator: Some(it), .. }) => (
            format!("Expand {} into a rule", view.quoted(it)),
            Vec::from_iter(Some(it).filter(fits)),
        ),
        Some(&Target { rule, .. }) => (
            format!("Expand the operators of {} into rules", view.quoted(rule)),
            within(rule).filter(|&it| !view.model().is_class(it)).collect(),
        ),
        None => (String::new(), rules(view, None).into_iter().flat_map(within).collect()),
    };
    Vec::from_iter((!operators.is_empty()).then(|| offer(title, operators)))
}

pub(super) fn fold_list<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    if view.ebnf().is_none() {
        return Vec::new();
    }
    let draft = Draft::new(view.grammar);
    let offer = |rule| {
        let title = format!("Fold the list {} into a repetition", view.quoted(rule));
        Offer::infallible(title, &[LeftRecursion, LlConflict], move |draft| {
            share_prefixes(view, draft, rule);
            draft.fold_list(rule)
        })
    };
    rules(view, target).into_iter().filter(|&it| draft.is_list(it)).map(offer).collect()
}

/// Where alternatives begin alike, they come to begin with the same symbols.
pub(super) fn share_prefixes(view: GrammarView, draft: &mut Draft, rule: NonterminalId) {
    let mut trie = FxHashMap::default();
    for alternative in draft.rules[rule].iter_mut().filter(|_| view.ebnf().is_some()) {
        let mut node = 0;
        let shared = alternative.rhs.iter().map(|&symbol| {
            let fresh = trie.len() + 1;
            let first;
            (node, first) =
                *trie.entry((node, view.model().look(symbol))).or_insert((fresh, symbol));
            first
        });
        *alternative = alternative.rewritten(shared.collect());
    }
}
