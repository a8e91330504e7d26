//! Where a cause of conflicts stands in the text, and how a message names it.

use grammar_analysis::blame::Blame;
use grammar_analysis::lr::{ConflictKind, Counts};
use grammar_analysis::revision::Change;
use grammar_analysis::{Symbol, TerminalId};
use grammar_syntax::TextRange;
use model::deletion::site_of_deletion;
use model::diagnostic::Related;
use model::grammar::source_map::{Directive, PartKind};
use model::wording::count;

use crate::db::LrParser;
use crate::grammar::causes::{self, Cause};
use crate::grammar::view::GrammarView;

/// Here and below, `view` is the grammar that the parser is built on.
pub(crate) fn range(view: GrammarView, cause: &Cause) -> TextRange {
    let of_first_group = || view.focus_of_reduction(cause.root.shares[0].group.at_fault);
    match &cause.root.blame {
        Blame::Change(change) | Blame::Suspect { change, .. } => {
            range_of_change(view, change).unwrap_or_else(of_first_group)
        }
        Blame::Operator { alternative, .. } | Blame::Alternative(alternative) => {
            view.focus_of_reduction(*alternative)
        }
        Blame::Itself => of_first_group(),
    }
}

fn range_of_change(view: GrammarView, change: &Change) -> Option<TextRange> {
    let old = causes::baseline(view)?;
    let where_it_was = |range: TextRange| site_of_deletion(old.text, view.text, range.start());
    let declared = |view: GrammarView, is_wanted: &dyn Fn(Directive, &str) -> bool| {
        let mut all = view.source.declarations.iter();
        all.find(|it| is_wanted(it.directive, &view.text[it.range])).map(|it| it.range)
    };
    let declaration = |is_wanted: &dyn Fn(Directive, &str) -> bool| {
        declared(view, is_wanted).or_else(|| declared(old, is_wanted).map(where_it_was))
    };
    match *change {
        Change::Added(new) => Some(view.source.focus(new)),
        Change::Modified { old: earlier, new } => {
            let words = |view: GrammarView, production| view.form(&view.grammar[production].rhs);
            let prec = view.source.part(new, PartKind::Prec).map(|part| part.range);
            let focus = view.source.focus(new);
            Some(
                prec.filter(|_| words(old, earlier) == words(view, new))
                    .map_or(focus, |it| it.cover(focus)),
            )
        }
        Change::Removed(earlier) => Some(where_it_was(old.source.focus(earlier))),
        Change::Precedence(ref tokens) => {
            let mention = |view: GrammarView, token: Symbol| {
                view.source.in_own_file(view.source.symbol(token).precedence)
            };
            let mentions = tokens.iter().filter_map(|&token| mention(view, token.into()));
            let earlier = causes::since(view)?.news.revision.old_symbol(tokens[0]);
            mentions.reduce(TextRange::cover).or_else(|| mention(old, earlier?).map(where_it_was))
        }
        Change::Start => declaration(&|directive, _| directive == Directive::Start).or(view
            .source
            .rules
            .first()
            .map(|rule| rule.name)),
        Change::Parser => {
            declaration(&|_, text| text.contains("lr.") || text.starts_with("%parser"))
        }
    }
}

pub(crate) fn counts(cause: &Cause) -> Counts {
    let of_kind =
        |kind| cause.groups().filter(|it| it.kind == kind).map(|it| it.clashes.len()).sum();
    Counts {
        shift_reduce: of_kind(ConflictKind::ShiftReduce),
        reduce_reduce: of_kind(ConflictKind::ReduceReduce),
    }
}

/// `a shift/reduce conflict`, or `2 shift/reduce and 3 reduce/reduce conflicts`.
pub(crate) fn conflicts(counts: Counts) -> String {
    match (counts.shift_reduce, counts.reduce_reduce) {
        (1, 0) => "a shift/reduce conflict".to_owned(),
        (0, 1) => "a reduce/reduce conflict".to_owned(),
        (shifts, 0) => count(shifts, "shift/reduce conflict"),
        (0, reductions) => count(reductions, "reduce/reduce conflict"),
        (shifts, reductions) => {
            format!("{shifts} shift/reduce and {reductions} reduce/reduce conflicts")
        }
    }
}

/// A sentence without its full stop. `None` if the cause is just its one group of conflicts.
pub(crate) fn headline(view: GrammarView, cause: &Cause) -> Option<String> {
    let conflicts = conflicts(counts(cause));
    Some(match &cause.root.blame {
        Blame::Change(change) => format!("{} adds {conflicts}", name_of_change(view, change)),
        Blame::Suspect { among, .. } => {
            format!("One of {among} changes, perhaps this one, adds {conflicts}")
        }
        Blame::Operator { token, .. } => {
            format!("{} has no precedence, which causes {conflicts}", view.quoted(*token))
        }
        Blame::Alternative(_) => format!("This alternative causes {conflicts}"),
        Blame::Itself => return None,
    })
}

fn name_of_change(view: GrammarView, change: &Change) -> String {
    let has_precedence = |&token: &TerminalId| view.grammar.terminals[token].precedence.is_some();
    match change {
        Change::Added(_) => "This new alternative".to_owned(),
        Change::Modified { .. } => "The change to this alternative".to_owned(),
        Change::Removed(earlier) => match causes::baseline(view) {
            Some(old) => format!("Removing {}", old.quoted_production(*earlier)),
            None => "Removing an alternative".to_owned(),
        },
        Change::Precedence(tokens) if tokens.iter().any(has_precedence) => {
            format!("The new precedence of {}", view.tokens(tokens))
        }
        Change::Precedence(tokens) => format!("Removing the precedence of {}", view.tokens(tokens)),
        Change::Start => "The new start symbol".to_owned(),
        Change::Parser => "The change to how the parser is built".to_owned(),
    }
}

/// Where it stands, and its gist.
pub(super) fn place(view: GrammarView, cause: &Cause) -> Related {
    let own = || format!("This alternative has {}", conflicts(counts(cause)));
    Related {
        file: None,
        range: range(view, cause),
        message: headline(view, cause).unwrap_or_else(own) + ".",
    }
}

/// For each group of conflicts, the place of its cause. A group that is partly new
/// gets the edit.
pub(super) fn of_each_group(view: GrammarView, parser: &LrParser) -> Vec<Option<Related>> {
    let mut places = vec![None; parser.conflicts.len()];
    for cause in causes::all(view).iter().rev() {
        let place = place(view, cause);
        for share in &cause.root.shares {
            places[share.whole] = Some(place.clone());
        }
    }
    places
}
