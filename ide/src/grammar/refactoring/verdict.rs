//! Judges the analysed result of a refactoring: its parser must be the same, and it must bring no
//! new warning.

use grammar_analysis::ProductionId;
use grammar_analysis::lr::{Conflict, Table};
use grammar_analysis::transform::{Alternative, Draft, Meaning};
use model::edit::TextEdit;
use model::grammar::source_map::Part;
use model::wording::code;

use super::trial::Trial;
use crate::Diagnostic;
use crate::grammar::diagnostics;
use crate::grammar::rewrite::Reason;
use crate::grammar::view::GrammarView;

/// Whether the file has actions, `%expect` or precedence that decides something. Then a new
/// conflict could change what its parser does.
pub(super) fn depends_on_shape(view: GrammarView) -> bool {
    view.source.expected.is_given()
        || view.source.all_parts().iter().any(Part::is_code)
        || view.parser().is_none_or(|it| !it.table.resolutions().is_empty())
}

/// Fails if the conflicts of `after` could be settled otherwise than those of `before`.
pub(super) fn parses_alike(
    before: &Table,
    after: &Table,
    draft: &Draft,
    settles_new: bool,
) -> Result<(), Reason> {
    let old = before.counts();
    let new = after.counts();
    let inlines =
        || draft.rules.iter().flatten().any(|it| matches!(it.meaning, Meaning::Inlined { .. }));
    // Inlining an operator is how precedence gets to settle its conflicts.
    let settles_old = inlines() && new.total() < old.total();
    let stays = |&of: &ProductionId| {
        let is_own = |it: &Alternative| {
            it.place == of
                && matches!(it.meaning, Meaning::Same(own) | Meaning::Renamed { of: own, .. } if own == of)
        };
        draft.rules[draft.original[of].lhs].iter().any(is_own)
    };
    let is_reordered = |it: &Conflict| it.reductions.len() > 1 && !it.reductions.iter().all(stays);
    if new.shift_reduce > old.shift_reduce || new.reduce_reduce > old.reduce_reduce {
        let change = format!(
            "{} shift/reduce and {} reduce/reduce conflicts, up from {} and {}",
            new.shift_reduce, new.reduce_reduce, old.shift_reduce, old.reduce_reduce
        );
        Err(format!("The result would have {change}, so the parser could change."))
    } else if before.conflicts().iter().any(is_reordered) {
        Err("The order of these alternatives decides a reduce/reduce conflict.".to_owned())
    } else if settles_new && !settles_old {
        Err("Precedence would settle a new conflict, so the parser could change.".to_owned())
    } else {
        Ok(())
    }
}

/// Fails if precedence shuts out more alternatives than before, unless they may be copies.
pub(super) fn uses_every_alternative(
    before: &Table,
    after: &Table,
    draft: &Draft,
) -> Result<(), Reason> {
    let shut_out = |table: &Table| {
        let mut unused = table.never_reduced();
        unused.retain(|it| {
            table.conflicts().iter().all(|conflict| !conflict.reductions.contains(it))
        });
        unused
    };
    let new = shut_out(after);
    if new.is_empty() {
        return Ok(());
    }
    let old = shut_out(before);
    if new.len() <= old.len() || old.iter().any(|&it| !draft.keeps(draft.original[it].lhs)) {
        return Ok(());
    }
    let grammar = after.items().original();
    let rule = code(grammar.name(grammar[new[0]].lhs));
    Err(format!("Precedence would never let the parser use one alternative of the new {rule}."))
}

/// Fails if the generator would have a new complaint. More of a kind are allowed where an edited
/// rule already had one, since the edit may have copied its cause.
pub(crate) fn pleases_generator(
    view: GrammarView,
    trial: &Trial,
    edits: &[TextEdit],
) -> Result<(), Reason> {
    let after = trial.generator_findings();
    let Some(generator) = view.profile().generator.as_ref().filter(|_| !after.is_empty()) else {
        return Ok(());
    };
    let before = diagnostics::of_generator(view);
    let is_edited = |finding: &Diagnostic| {
        let rule = view.source.rule_at(finding.range.start());
        rule.is_some_and(|rule| edits.iter().any(|it| it.range.intersect(rule.range).is_some()))
    };
    let mut kinds: Vec<_> = after.iter().map(|it| (it.code, it.severity)).collect();
    kinds.sort();
    kinds.dedup();
    for kind in kinds {
        let is_of_kind = |it: &&Diagnostic| (it.code, it.severity) == kind;
        let old: Vec<_> = before.iter().filter(is_of_kind).collect();
        let new: Vec<_> = after.iter().filter(is_of_kind).collect();
        if new.len() > old.len() && !old.iter().any(|it| is_edited(it)) {
            let is_fresh = |it: &&&Diagnostic| old.iter().all(|known| known.message != it.message);
            let first = new.iter().find(is_fresh).unwrap_or(&new[0]);
            return Err(format!(
                "{} would object to the result. {}",
                generator.name, first.message
            ));
        }
    }
    Ok(())
}
