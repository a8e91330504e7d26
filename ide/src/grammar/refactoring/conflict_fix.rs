//! What the fixes for LR conflicts share. Each is tried first: it must remove its conflict and add none.

use grammar_analysis::lr::{ConflictGroup, Outcome, Table};
use grammar_analysis::{ProductionId, TerminalId};
use model::diagnostic::{Culprit, Diagnostic, Fix};
use rustc_hash::FxHashSet;
use salsa::Database;

use super::perform::expectations;
use super::trial::{Trial, decisions};
use crate::db::{Parser, SourceFile};
use crate::grammar::view::{self, GrammarView};

/// A conflict that declarations could settle.
pub(crate) struct Fixable<'db> {
    pub view: GrammarView<'db>,
    pub parser: &'db Parser,
    pub group: &'db ConflictGroup,
}

impl<'db> Fixable<'db> {
    /// `None` also in a dialect that has no such declarations.
    pub fn of(db: &'db dyn Database, file: SourceFile, diagnostic: &Diagnostic) -> Option<Self> {
        let Culprit::Conflict { grammar, conflict } = diagnostic.culprit? else { return None };
        let view = view::grammar(db, file, grammar);
        let parser = view.parser().filter(|_| view.profile().has_precedence)?;
        Some(Fixable { view, parser, group: &parser.conflicts[conflict].finding })
    }
}

/// Each pair of competing actions, in terms that outlast a change of precedence.
fn rivalries(table: &Table) -> FxHashSet<(&str, ProductionId, Option<ProductionId>)> {
    let pairs = table.conflicts().iter().flat_map(|conflict| {
        let token = table.items().grammar().name(conflict.token);
        let rivals = conflict
            .shifts
            .then_some(None)
            .into_iter()
            .chain(conflict.reductions.iter().copied().map(Some));
        rivals.flat_map(move |rival| conflict.reductions.iter().map(move |&it| (token, it, rival)))
    });
    pairs.collect()
}

pub(crate) fn verify(
    view: GrammarView,
    parser: &Parser,
    group: &ConflictGroup,
    fix: Fix,
    keeps_parser: bool,
) -> Option<Fix> {
    let after = Trial::new(view, &fix.edits)?.table()?;
    let left = rivalries(&after);
    let is_sound = group
        .clashes
        .iter()
        .all(|it| !left.contains(&(view.grammar.name(it.token), it.loser, None)))
        && left.is_subset(&rivalries(&parser.table))
        && after
            .never_reduced()
            .iter()
            .all(|&it| parser.never_reduced.contains(&it) && it != group.at_fault)
        && (!keeps_parser
            || decisions(&after)
                .difference(&decisions(&parser.table))
                .all(|it| it.2 == Outcome::Shift));
    is_sound.then(|| {
        Fix::new(
            fix.title,
            fix.edits.into_iter().chain(expectations(view, parser.table.counts(), after.counts())),
        )
    })
}

pub(crate) fn spell_all(view: GrammarView, tokens: &[TerminalId]) -> String {
    tokens.iter().map(|&it| view.spell(it)).collect::<Vec<_>>().join(" ")
}
