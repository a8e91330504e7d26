//! What the fixes for LR conflicts share. Each is tried first: it must remove its conflict and add none.

use grammar_analysis::lr::{ConflictGroup, Outcome, Table};
use grammar_analysis::{ProductionId, TerminalId};
use model::diagnostic::{Culprit, Diagnostic, Fix};
use rustc_hash::FxHashSet;
use salsa::Database;

use super::perform::expectations;
use super::trial::{Trial, decisions};
use crate::db::{LrParser, SourceFile};
use crate::grammar::view::{self, GrammarView};

/// A conflict that declarations could settle.
pub(crate) struct Fixable<'db> {
    pub view: GrammarView<'db>,
    pub parser: &'db LrParser,
    pub group: &'db ConflictGroup,
}

impl<'db> Fixable<'db> {
    /// `None` if `diagnostic` is about no conflict, or if the dialect has no such declarations.
    pub fn of(db: &'db dyn Database, file: SourceFile, diagnostic: &Diagnostic) -> Option<Self> {
        let Culprit::Conflict { grammar, conflict } = diagnostic.culprit? else { return None };
        let view = view::grammar(db, file, grammar);
        let parser = view.parser().filter(|_| view.profile().has_precedence)?;
        Some(Fixable { view, parser, group: &parser.conflicts[conflict].finding })
    }
}

/// Two competing actions, in terms that outlast a change of precedence.
#[derive(PartialEq, Eq, Hash)]
struct Rivalry<'a> {
    token: &'a str,
    reduction: ProductionId,
    /// `None` for a shift.
    rival: Option<ProductionId>,
}

fn rivalries(table: &Table) -> FxHashSet<Rivalry<'_>> {
    let mut rivalries = FxHashSet::default();
    for conflict in table.conflicts() {
        let token = table.items().grammar().name(conflict.token);
        let shift = conflict.shifts.then_some(None);
        let reductions = conflict.reductions.iter().copied();
        for rival in shift.into_iter().chain(reductions.clone().map(Some)) {
            rivalries.extend(reductions.clone().map(|reduction| Rivalry {
                token,
                reduction,
                rival,
            }));
        }
    }
    rivalries
}

/// `fix` with the edits that keep `%expect` right, if it removes the conflicts of `group` and adds
/// none. With `keeps_parser`, it must also settle them as the parser did by default: by shifting.
pub(crate) fn verify(
    view: GrammarView,
    parser: &LrParser,
    group: &ConflictGroup,
    fix: Fix,
    keeps_parser: bool,
) -> Option<Fix> {
    let before = &parser.table;
    let after = Trial::new(view, &fix.edits)?.table()?;
    let remaining = rivalries(&after);
    let is_settled = group.clashes.iter().all(|clash| {
        let token = view.grammar.name(clash.token);
        !remaining.contains(&Rivalry { token, reduction: clash.loser, rival: None })
    });
    let adds_no_conflict = || remaining.is_subset(&rivalries(before));
    let loses_no_alternative = || {
        let never_reduced = after.never_reduced();
        never_reduced.iter().all(|&it| parser.never_reduced.contains(&it) && it != group.at_fault)
    };
    let only_shifts =
        || decisions(&after).difference(&decisions(before)).all(|it| it.outcome == Outcome::Shift);
    let is_sound = is_settled
        && adds_no_conflict()
        && loses_no_alternative()
        && (!keeps_parser || only_shifts());
    is_sound.then(|| {
        let expectations = expectations(view, before.counts(), after.counts());
        Fix::new(fix.title, fix.edits.into_iter().chain(expectations))
    })
}

pub(crate) fn spell_all(view: GrammarView, tokens: &[TerminalId]) -> String {
    tokens.iter().map(|&it| view.spell(it)).collect::<Vec<_>>().join(" ")
}
