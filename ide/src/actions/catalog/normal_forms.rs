//! Normal forms, and the steps towards them.

use grammar_analysis::Symbol;
use grammar_analysis::transform::CnfStep;

use super::rules;
use crate::Code::{self, *};
use crate::actions::offer::{Offer, Target};
use crate::db;
use crate::diagnostics::operators::excepted_rules;
use crate::view::GrammarView;

pub(super) fn remove_useless<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    const CURES: &[Code] = &[UnreachableSymbol, UnproductiveSymbol];
    let is_excepted = excepted_rules(view);
    let mut useless = rules(view, None);
    useless.retain(|&it| !view.usefulness().is_useful(it) && !is_excepted[it]);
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

pub(super) fn remove_epsilon<'a>(view: GrammarView<'a>, _: Option<&Target>) -> Vec<Offer<'a>> {
    let fits = view
        .grammar
        .productions()
        .iter()
        .flat_map(|it| &it.rhs)
        .any(|&it| view.usefulness().is_nullable(it))
        || view.grammar.productions().iter().any(|it| {
            it.rhs.is_empty() && view.grammar.start_symbols().all(|start| start != it.lhs)
        });
    Offer::normal_form(fits, "Remove ε-rules", |draft, budget| draft.remove_epsilon(budget))
}

pub(super) fn remove_units<'a>(view: GrammarView<'a>, _: Option<&Target>) -> Vec<Offer<'a>> {
    let fits =
        view.grammar.productions().iter().any(|it| matches!(it.rhs[..], [Symbol::Nonterminal(_)]));
    Offer::normal_form(fits, "Remove unit rules", |draft, budget| draft.remove_units(budget))
}

pub(super) fn cnf<'a>(view: GrammarView<'a>, _: Option<&Target>) -> Vec<Offer<'a>> {
    let fits = db::next_cnf_step(view.db, view.def).is_some();
    Offer::normal_form(fits, "Convert to Chomsky normal form (CNF)", |draft, budget| {
        draft.convert_to_cnf(budget)
    })
}

pub(super) fn cnf_step<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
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
    Offer::normal_form(true, &format!("Next step to normal form: {what}"), move |draft, budget| {
        draft.take_cnf_step(step, budget)
    })
}

pub(super) fn greibach<'a>(view: GrammarView<'a>, target: Option<&Target>) -> Vec<Offer<'a>> {
    let is_done = view.grammar.productions().iter().all(|it| match it.rhs.split_first() {
        Some((first, rest)) => {
            first.terminal().is_some()
                && rest
                    .iter()
                    .all(|&it| it.nonterminal().is_some() && !view.usefulness().is_nullable(it))
        }
        None => true,
    });
    Offer::normal_form(
        target.is_none() || !is_done,
        "Convert to Greibach normal form",
        |draft, budget| draft.convert_to_greibach(budget),
    )
}
