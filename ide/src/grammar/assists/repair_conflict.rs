//! Offers the repairs that a search has found for an LR conflict, each with what it does to the parser.
//!
//! ```text
//! %token NAME OPTIONAL
//! %%
//! field: need type NAME ;
//! need: $0%empty | OPTIONAL ;
//! type: NAME | OPTIONAL ;
//! ```
//!
//! becomes
//!
//! ```text
//! %token NAME OPTIONAL
//! %%
//! field: NAME NAME | OPTIONAL NAME | OPTIONAL type NAME ;
//! type: NAME | OPTIONAL ;
//! ```

use std::sync::{Arc, Mutex, PoisonError};

use grammar_analysis::lr::Clash;
use indexmap::IndexSet;
use model::diagnostic::{Culprit, Diagnostic};
use rustc_hash::FxHashMap;
use salsa::Database;

use super::{branch_left, left_factor, match_else, merge_identical, precedence_levels};
use crate::assist::{Assist, Context, Cost, Offer, Performed, Purpose, Submenu};
use crate::db::{self, Limits, SourceFile};
use crate::grammar::causes::{self, Cause};
use crate::grammar::repair::{self, Repair, Repairs};
use crate::grammar::view::{self, GrammarView};

/// `sentential fix` and the workbench list the rest.
const MOST_OFFERED: usize = 10;
/// For one place, whatever the number of its causes.
const MOST_IN_REACH: usize = 3;

pub(crate) struct RepairConflict;

pub(crate) const ASSIST: RepairConflict = RepairConflict;

impl Assist for RepairConflict {
    fn name(&self) -> &'static str {
        "repair-conflict"
    }

    /// It has a command of its own.
    fn is_command(&self) -> bool {
        false
    }

    fn is_fix(&self) -> bool {
        true
    }

    fn offers<'a>(&'a self, context: &'a Context) -> Vec<Offer<'a>> {
        let mut offers = Vec::new();
        for (place, diagnostic) in context.diagnostics.iter().enumerate() {
            let Some((view, cause)) = cause_of(context.db, context.file, diagnostic) else {
                continue;
            };
            let repairs = of_cause(view, &cause);
            let listed = repairs.found.iter().take(MOST_OFFERED).enumerate();
            offers.extend(listed.map(|(rank, repair)| Offer {
                is_preferred: rank == 0 && !repair.loses_input(),
                ..offer(repair, place)
            }));
        }
        keep_best_in_reach(&mut offers);
        offers
    }
}

/// The causes take turns, so that each has its best repair there.
fn keep_best_in_reach(offers: &mut [Offer]) {
    let same_cause = |one: &Offer, other: &Offer| match (&one.purpose, &other.purpose) {
        (Purpose::Fix(one), Purpose::Fix(other)) => one == other,
        _ => false,
    };
    let mut ranked: Vec<_> =
        offers.chunk_by_mut(same_cause).flat_map(|own| own.iter_mut().enumerate()).collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    let mut titles = IndexSet::new();
    for (_, offer) in ranked {
        let (order, _) = titles.insert_full(offer.title.clone());
        offer.submenu = (order >= MOST_IN_REACH).then_some(Submenu::More);
    }
}

/// `place` is that of its diagnostic.
pub(super) fn offer<'a>(repair: &Repair, place: usize) -> Offer<'a> {
    let title = repair.title.clone();
    let repair = repair.clone();
    let perform = move || Performed::Edits {
        edits: repair.edits.clone(),
        remarks: repair.remarks(),
        adds_conflicts: false,
    };
    Offer::new(title.clone(), title, Purpose::Fix(place), Cost::Low, perform)
}

/// `None` if `diagnostic` is about no conflict of the grammar's LR parser.
pub(crate) fn cause_of<'db>(
    db: &'db dyn Database,
    file: SourceFile,
    diagnostic: &Diagnostic,
) -> Option<(GrammarView<'db>, Cause<'db>)> {
    let (Culprit::Cause { grammar, .. } | Culprit::Conflict { grammar, .. }) = diagnostic.culprit?
    else {
        return None;
    };
    let view = view::grammar(db, file, grammar);
    let is_meant = |cause: &Cause| match diagnostic.culprit {
        Some(Culprit::Conflict { conflict, .. }) => {
            cause.root.shares.iter().any(|it| it.whole == conflict)
        }
        Some(Culprit::Cause { clash, .. }) => cause.clashes().any(|&it| it == clash),
        _ => false,
    };
    Some((view, causes::all(view).into_iter().find(is_meant)?))
}

/// The search runs once for each version of the text. A grammar that may be misread gets none.
pub(crate) fn of_cause<'a>(view: GrammarView<'a>, cause: &Cause<'a>) -> Arc<Repairs> {
    let is_misread =
        db::document(view.db, view.file).reading_error_in(&view.source.heading).is_some();
    if is_misread || view.file.dialect(view.db).is_read_only {
        return Arc::default();
    }
    let known =
        || searches(view.db, view.file).repairs.lock().unwrap_or_else(PoisonError::into_inner);
    let key = Target { grammar: view.index, clashes: cause.clashes().copied().collect() };
    if let Some(repairs) = known().get(&key) {
        return Arc::clone(repairs);
    }
    let refactorings = [
        &match_else::ASSIST,
        &precedence_levels::ASSIST,
        &branch_left::ASSIST,
        &merge_identical::ASSIST,
        &left_factor::ASSIST,
    ];
    let repairs = Arc::new(repair::search(view, cause, &refactorings, accepting_all(view)));
    known().insert(key, Arc::clone(&repairs));
    repairs
}

/// It is the same for all the causes of a grammar.
pub(super) fn accepting_all(view: GrammarView) -> Option<Repair> {
    let known =
        || searches(view.db, view.file).acceptances.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(repair) = known().get(&view.index) {
        return repair.clone();
    }
    let repair = repair::accept_all(view);
    known().insert(view.index, repair.clone());
    repair
}

#[derive(Default)]
struct Searches {
    repairs: Mutex<FxHashMap<Target, Arc<Repairs>>>,
    /// By the place of a grammar.
    acceptances: Mutex<FxHashMap<usize, Option<Repair>>>,
}

#[derive(PartialEq, Eq, Hash)]
struct Target {
    grammar: usize,
    clashes: Vec<Clash>,
}

/// It reads all that a search depends on, so that a change to any of that empties it.
#[salsa::tracked(no_eq)]
fn searches(db: &dyn Database, file: SourceFile) -> Searches {
    let baseline = file.baseline(db).as_ref().map(|it| SourceFile::of(it.file).text(db));
    _ = (file.text(db), file.dialect(db), file.settings(db), baseline, Limits::get(db).scale(db));
    Searches::default()
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_conflict_that_no_move_removes_gets_nothing() {
        check_not_offered_by(
            &ASSIST,
            "%%\ns: a 'x' | b 'x' 'y' ;\na: '(' a ')' | 'c' { yyclearin; f(); } ;\nb: '(' b ')' | $0'c' { yyclearin; } ;",
        );
    }
}
