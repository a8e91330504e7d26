//! Carries out offers: changes a draft, rewrites the text, and checks the result.

use grammar_analysis::ParserClass;
use grammar_analysis::lr::Counts;
use grammar_analysis::transform::{Draft, Refusal};

use super::catalog::Refactoring;
use super::offer::{Offer, Reach};
use super::trial::{Trial, decisions};
use super::verdict::{depends_on_shape, parses_alike, pleases_bison, uses_every_alternative};
use crate::db::{self, with_budget};
use crate::diagnostics::lr;
use crate::edit::{self, TextEdit};
use crate::rewrite::Terms;
use crate::rewrite::ebnf::{Recursion, expand_all};
use crate::view::GrammarView;
use crate::{limits, rewrite};

#[derive(Default)]
pub(super) struct Done {
    pub edits: Vec<TextEdit>,
    /// The steps that were taken, and the places that were passed over.
    pub notes: Vec<String>,
    pub removed_actions: usize,
    /// How the number of conflicts changes.
    pub conflicts: Option<String>,
}

#[derive(Debug)]
pub(super) struct Failure {
    pub reason: String,
    /// It would work on a copy without actions and declarations.
    pub concerns_code: bool,
}

fn about_code(reason: String) -> Failure {
    Failure { reason, concerns_code: true }
}

/// `Ok(None)` if there is nothing to change.
pub(super) fn offer(
    view: GrammarView,
    refactoring: &Refactoring,
    offer: &Offer,
) -> Result<Option<Done>, Failure> {
    match offer.reach {
        Reach::Everywhere => as_many_as_possible(view, &(refactoring.offers)(view, None)),
        _ => all(view, &[offer]),
    }
}

/// Halves the offers until those that fail are alone. It fails only if all of them do.
pub(super) fn as_many_as_possible(
    view: GrammarView,
    offers: &[Offer],
) -> Result<Option<Done>, Failure> {
    let mut accepted = Vec::new();
    let mut skipped = Vec::new();
    let mut best = None;
    let mut pending = Vec::from_iter((!offers.is_empty()).then_some(offers));
    while let Some(batch) = pending.pop() {
        let together: Vec<_> = accepted.iter().copied().chain(batch).collect();
        match (all(view, &together), batch) {
            (Ok(done), _) => {
                accepted = together;
                best = done;
            }
            (Err(failure), [alone]) => skipped.push((&alone.title, failure)),
            (Err(_), _) => pending.extend([&batch[batch.len() / 2..], &batch[..batch.len() / 2]]),
        }
    }
    let Some(mut done) = best else {
        return skipped.into_iter().next().map_or(Ok(None), |(_, failure)| Err(failure));
    };
    done.notes.extend(
        skipped.iter().map(|(title, failure)| format!("Skipped: {title}. {}", failure.reason)),
    );
    Ok(Some(done))
}

fn draft<'a>(
    view: GrammarView<'a>,
    offers: &[&Offer],
) -> Result<(Draft<'a>, Vec<String>), Failure> {
    let mut draft = Draft::new(view.grammar);
    let mut notes = Vec::new();
    if view.ebnf().is_some() && offers.iter().any(|it| it.terms.is_plain) {
        expand_all(&mut draft, view.model(), Recursion::Right);
    }
    let result = with_budget(view.db, limits::TRANSFORMATION, |budget| {
        offers.iter().try_for_each(|offer| {
            (offer.change)(&mut draft, budget).map(|steps| notes.extend(steps))
        })?;
        draft.tidy()
    });
    let reason = match result {
        Ok(()) => return Ok((draft, notes)),
        Err(Refusal::EmptyLanguage) => {
            "The language is empty, so no rule would be left.".to_owned()
        }
        Err(Refusal::GaveUp) => {
            format!("Gave up: the result would be too large. {}", limits::ADVICE)
        }
        Err(Refusal::Recursive(rule)) => {
            format!("{} is recursive, so substituting for it would never end.", view.quoted(rule))
        }
        Err(Refusal::ConflictRemains { rule, token }) => format!(
            "No LL(1) grammar was found within the search budget. A conflict on {} remains in {}.",
            view.tokens(&[token]),
            view.quoted(rule),
        ),
    };
    Err(Failure { reason, concerns_code: false })
}

fn all(view: GrammarView, offers: &[&Offer]) -> Result<Option<Done>, Failure> {
    let (mut draft, mut notes) = draft(view, offers)?;
    if !draft.is_changed() {
        return Ok(None);
    }
    let terms = Terms {
        may_remove_code: offers.iter().all(|it| it.terms.may_remove_code),
        is_plain: offers.iter().any(|it| it.terms.is_plain),
        replaces_precedence: offers.iter().any(|it| it.terms.replaces_precedence),
    };
    let unwritable = |reason| Failure { reason, concerns_code: view.ebnf().is_none() };
    let rewrite::Rewrite { mut edits, removed_actions } =
        rewrite::rewrite(view, &mut draft, terms).map_err(unwritable)?;
    if edits.is_empty() {
        return Ok(None);
    }
    let trial = Trial::new(view, &edits).ok_or_else(|| {
        unwritable("The result cannot be written in this file without an error.".to_owned())
    })?;
    pleases_bison(view, &trial, &edits).map_err(about_code)?;
    let has_precedence = view.grammar.terminals.iter().any(|it| it.precedence.is_some());
    let is_titled = matches!(offers, [only] if only.reach == Reach::Rule);
    let may_shut_out = has_precedence && lr::is_wanted(view) && terms.replaces_precedence;
    let needs_table = view.is_yacc()
        || view.source.expected.is_given()
        || may_shut_out
        || is_titled && lr::is_wanted(view);
    let tables =
        needs_table.then(|| view.parser().map(|it| &*it.table).zip(trial.table())).flatten();
    let mut changes = Vec::new();
    if is_titled && view.classes().contains(&ParserClass::Ll(1)) {
        changes.push(("LL(1) ", db::ll_conflicts(view.db, view.def).len(), trial.ll_conflicts()));
    }
    if let Some((before, after)) = &tables {
        if view.is_yacc() && depends_on_shape(view) {
            let settles_new = !decisions(after).is_subset(&decisions(before));
            parses_alike(before, after, &draft, settles_new).map_err(about_code)?;
            notes.extend(settles_new.then(|| {
                "Precedence now settles conflicts in which the parser used to shift.".to_owned()
            }));
        }
        if view.is_yacc() || may_shut_out {
            uses_every_alternative(before, after, &draft)
                .map_err(|reason| Failure { reason, concerns_code: false })?;
        }
        edits.extend(expectations(view, before.counts(), after.counts()));
        changes.push((
            if view.is_yacc() { "" } else { "LR " },
            before.counts().total(),
            after.counts().total(),
        ));
    } else if view.is_yacc() && depends_on_shape(view) {
        return Err(about_code(
            "The automaton is too large to check that the parser stays the same.".to_owned(),
        ));
    }
    let changed = changes
        .iter()
        .filter(|it| it.1 != it.2)
        .map(|(class, before, after)| format!("{class}conflicts: {before} → {after}"));
    let summary = changed.collect::<Vec<_>>().join(", ");
    let same = if changes.iter().all(|it| it.2 == 0) {
        "still no conflicts"
    } else {
        "conflicts unchanged"
    };
    let conflicts =
        (!changes.is_empty()).then(|| if summary.is_empty() { same.to_owned() } else { summary });
    Ok(Some(Done { edits: edit::normalize(edits), notes, removed_actions, conflicts }))
}

/// Keeps `%expect` and `%expect-rr` right, where they were right and the conflicts get fewer.
pub(super) fn expectations(
    view: GrammarView,
    before: Counts,
    after: Counts,
) -> impl Iterator<Item = TextEdit> {
    let expected = view.source.expected;
    let kinds = [
        (expected.shift_reduce, before.shift_reduce, after.shift_reduce),
        (expected.reduce_reduce, before.reduce_reduce, after.reduce_reduce),
    ];
    kinds.into_iter().filter_map(|(written, before, after)| {
        written
            .filter(|it| it.0 == before && after < before)
            .map(|(_, range)| TextEdit::replace(range, after.to_string()))
    })
}

pub(super) fn as_native(
    view: GrammarView,
    refactoring: &Refactoring,
    offers: &[&Offer],
) -> Result<String, Failure> {
    let everywhere = offers
        .iter()
        .any(|it| it.reach == Reach::Everywhere)
        .then(|| (refactoring.offers)(view, None));
    let strip = Offer::new(String::new(), &[], |draft, _| {
        draft.erase(|it| view.source.is_mid_rule(it));
        Ok::<_, Refusal>(())
    });
    // A whole-grammar change must not see the mid-rule actions. A local one counts their positions.
    let is_local = offers.iter().all(|it| it.reach == Reach::Rule);
    let steps = Some(&strip)
        .filter(|_| !is_local)
        .into_iter()
        .chain(offers.iter().copied())
        .chain(everywhere.iter().flatten());
    Ok(rewrite::to_native(view, &draft(view, &steps.collect::<Vec<_>>())?.0))
}
