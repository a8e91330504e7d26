//! Carries out proposals: changes a draft, rewrites the text, and checks the result.

use grammar_analysis::ParserClass;
use grammar_analysis::lr::{Counts, Table};
use grammar_analysis::transform::{Draft, Refusal};
use model::edit::{self, TextEdit};
use model::limits;
use model::print::expand::{Recursion, expand_all};

use super::Refactoring;
use super::proposal::{Proposal, Reach};
use super::trial::{Trial, decisions};
use super::verdict::{depends_on_shape, parses_alike, pleases_generator, uses_every_alternative};
use crate::assist::Declined;
use crate::db::{self, with_budget};
use crate::grammar::rewrite::{self, Rewritten, Terms, export};
use crate::grammar::view::GrammarView;

#[derive(Default)]
pub(crate) struct Done {
    pub edits: Vec<TextEdit>,
    /// The steps that were taken, and the places that were passed over.
    pub notes: Vec<String>,
    pub removed_actions: usize,
    /// How the number of conflicts changes.
    pub conflicts: Option<String>,
    /// In any class that the grammar aims for.
    pub adds_conflicts: bool,
}

/// A refusal because of the file's actions or precedences, which a copy without them would avoid.
pub(super) fn about_code(reason: String) -> Declined {
    Declined { reason, concerns_code: true }
}

/// `Ok(None)` if there is nothing to change.
pub(crate) fn proposal(
    view: GrammarView,
    refactoring: &Refactoring,
    proposal: &Proposal,
) -> Result<Option<Done>, Declined> {
    match proposal.reach {
        Reach::Everywhere => as_many_as_possible(view, &(refactoring.proposals)(view, None)),
        _ => all(view, &[proposal]),
    }
}

/// Halves the proposals until those that fail are alone. It fails only if all of them do.
pub(super) fn as_many_as_possible(
    view: GrammarView,
    proposals: &[Proposal],
) -> Result<Option<Done>, Declined> {
    let mut accepted = Vec::new();
    let mut skipped = Vec::new();
    let mut best = None;
    let mut pending = Vec::from_iter((!proposals.is_empty()).then_some(proposals));
    while let Some(batch) = pending.pop() {
        let together: Vec<_> = accepted.iter().copied().chain(batch).collect();
        match (all(view, &together), batch) {
            (Ok(done), _) => {
                accepted = together;
                best = done;
            }
            (Err(declined), [alone]) => skipped.push((&alone.title, declined)),
            (Err(_), _) => pending.extend([&batch[batch.len() / 2..], &batch[..batch.len() / 2]]),
        }
    }
    let Some(mut done) = best else {
        return skipped.into_iter().next().map_or(Ok(None), |(_, declined)| Err(declined));
    };
    done.notes.extend(
        skipped.iter().map(|(title, declined)| format!("Skipped: {title}. {}", declined.reason)),
    );
    Ok(Some(done))
}

/// The draft after all of `proposals`, and the steps that they report.
fn draft<'a>(
    view: GrammarView<'a>,
    proposals: &[&Proposal],
) -> Result<(Draft<'a>, Vec<String>), Declined> {
    let mut draft = Draft::new(view.grammar);
    let mut notes = Vec::new();
    if view.operators().is_some() && proposals.iter().any(|it| it.terms.is_plain) {
        expand_all(&mut draft, view.model, Recursion::Right);
    }
    let result = with_budget(view.db, limits::TRANSFORMATION, |budget| {
        proposals.iter().try_for_each(|proposal| {
            (proposal.change)(&mut draft, budget).map(|steps| notes.extend(steps))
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
    Err(Declined { reason, concerns_code: false })
}

fn all(view: GrammarView, proposals: &[&Proposal]) -> Result<Option<Done>, Declined> {
    let (mut draft, mut notes) = draft(view, proposals)?;
    if !draft.is_changed() {
        return Ok(None);
    }
    let terms = Terms {
        may_remove_code: proposals.iter().all(|it| it.terms.may_remove_code),
        is_plain: proposals.iter().any(|it| it.terms.is_plain),
        replaces_precedence: proposals.iter().any(|it| it.terms.replaces_precedence),
        ..Terms::STRICT
    };
    let unwritable = |reason| Declined { reason, concerns_code: view.operators().is_none() };
    let Rewritten { mut edits, removed_actions } =
        rewrite::rewrite(view, &mut draft, terms).map_err(unwritable)?;
    if edits.is_empty() {
        return Ok(None);
    }
    let trial = Trial::new(view, &edits).ok_or_else(|| {
        unwritable("The result cannot be written in this file without an error.".to_owned())
    })?;
    pleases_generator(view, &trial, &edits).map_err(about_code)?;
    let has_precedence = view.grammar.terminals.iter().any(|it| it.precedence.is_some());
    let shows_conflicts = matches!(proposals, [only] if only.reach == Reach::Rule);
    let may_shut_out = has_precedence && view.aims_for_lr() && terms.replaces_precedence;
    let needs_table = view.has_generator()
        || view.source.expected.is_given()
        || may_shut_out
        || shows_conflicts && view.aims_for_lr();
    let tables =
        needs_table.then(|| view.parser().map(|it| &*it.table).zip(trial.table())).flatten();
    let mut changes = Vec::new();
    if shows_conflicts && view.classes().contains(&ParserClass::Ll(1)) {
        let before = db::ll_conflicts(view.db, view.def).len();
        changes.push(ConflictChange { prefix: "LL(1) ", before, after: trial.ll_conflicts() });
    }
    if let Some((before, after)) = &tables {
        notes.extend(compare_parsers(view, &draft, before, after, may_shut_out)?);
        edits.extend(expectations(view, before.counts(), after.counts()));
        changes.push(ConflictChange {
            prefix: if view.has_generator() { "" } else { "LR " },
            before: before.counts().total(),
            after: after.counts().total(),
        });
    } else if view.has_generator() && depends_on_shape(view) {
        return Err(about_code(
            "The automaton is too large to check that the parser stays the same.".to_owned(),
        ));
    }
    let conflicts = summarize(&changes);
    let adds_conflicts = changes.iter().any(|change| change.after > change.before);
    let edits = edit::normalize(edits);
    Ok(Some(Done { edits, notes, removed_actions, conflicts, adds_conflicts }))
}

/// Fails if the new parser could behave differently. Returns a note if it does so by design.
fn compare_parsers(
    view: GrammarView,
    draft: &Draft,
    before: &Table,
    after: &Table,
    may_shut_out: bool,
) -> Result<Option<String>, Declined> {
    let mut note = None;
    if view.has_generator() && depends_on_shape(view) {
        let settles_new = !decisions(after).is_subset(&decisions(before));
        parses_alike(before, after, draft, settles_new).map_err(about_code)?;
        note = settles_new.then(|| {
            "Precedence now settles conflicts in which the parser used to shift.".to_owned()
        });
    }
    if view.has_generator() || may_shut_out {
        uses_every_alternative(before, after, draft)
            .map_err(|reason| Declined { reason, concerns_code: false })?;
    }
    Ok(note)
}

/// The number of conflicts in one class of parser.
struct ConflictChange {
    /// The name of the class and a blank, unless the generator's class goes without saying.
    prefix: &'static str,
    before: usize,
    after: usize,
}

fn summarize(changes: &[ConflictChange]) -> Option<String> {
    if changes.is_empty() {
        return None;
    }
    let changed: Vec<_> = changes
        .iter()
        .filter(|change| change.before != change.after)
        .map(|ConflictChange { prefix, before, after }| {
            format!("{prefix}conflicts: {before} → {after}")
        })
        .collect();
    Some(if !changed.is_empty() {
        changed.join(", ")
    } else if changes.iter().all(|change| change.after == 0) {
        "still no conflicts".to_owned()
    } else {
        "conflicts unchanged".to_owned()
    })
}

/// Keeps `%expect` and `%expect-rr` right, where they were right and the conflicts get fewer.
fn expectations(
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
            .filter(|it| it.count == before && after < before)
            .map(|it| TextEdit::replace(it.range, after.to_string()))
    })
}

/// The result as a new file in the native notation, without actions.
pub(super) fn as_native(
    view: GrammarView,
    refactoring: &Refactoring,
    proposals: &[&Proposal],
) -> Result<String, Declined> {
    let everywhere = proposals
        .iter()
        .any(|it| it.reach == Reach::Everywhere)
        .then(|| (refactoring.proposals)(view, None));
    let strip = Proposal::new(String::new(), &[], |draft, _| {
        draft.erase(|it| view.source.is_mid_rule(it));
        Ok::<_, Refusal>(())
    });
    // A whole-grammar change must not see the mid-rule actions. A local one must, because the
    // positions that it names count them.
    let is_local = proposals.iter().all(|it| it.reach == Reach::Rule);
    let mut steps = if is_local { Vec::new() } else { vec![&strip] };
    steps.extend(proposals);
    steps.extend(everywhere.iter().flatten());
    let (draft, _) = draft(view, &steps)?;
    Ok(export::to_native(view, &draft))
}
