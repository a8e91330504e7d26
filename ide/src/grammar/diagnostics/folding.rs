//! One diagnostic for each cause of LR conflicts, in place of one for each pair of alternatives.

use grammar_analysis::blame::Blame;
use grammar_analysis::lr::{ConflictGroup, ConflictKind};
use grammar_analysis::{END, ProductionId};
use indexmap::IndexMap;
use model::diagnostic::{Culprit, Diagnostic, Related, Severity};
use model::grammar::source_map::Expected;
use model::limits;
use model::wording::{code, count};

use super::{blame, expect, lr, shown};
use crate::db::LrParser;
use crate::grammar::causes::{self, Age, Cause};
use crate::grammar::view::GrammarView;

/// Replaces the conflicts of `view` among `found`. `is_reported` tells whether a conflict is wanted
/// at all, so that one that a comment has silenced does not come back on its cause.
pub(crate) fn fold(
    view: GrammarView,
    found: &mut Vec<Diagnostic>,
    is_reported: &dyn Fn(&Diagnostic) -> bool,
) {
    let view = view.bottom_up();
    let is_own = |diagnostic: &Diagnostic| match diagnostic.culprit {
        Some(Culprit::Conflict { grammar, .. } | Culprit::HiddenConflicts { grammar }) => {
            grammar == view.index
        }
        _ => false,
    };
    // A grammar that may be misread has no conflicts to show.
    let Some(parser) = found.iter().any(is_own).then(|| view.parser()).flatten() else { return };
    found.retain(|diagnostic| !is_own(diagnostic));
    let is_wanted = |group: &ConflictGroup| {
        let range = view.focus_of_reduction(group.at_fault);
        is_reported(&Diagnostic::new(lr::code_of(group.kind), range, ""))
    };
    let causes = causes::all(view);
    let noun = format!("{} conflict", view.lr_class());
    for (index, cause) in shown(view, &causes, &noun, found).iter().enumerate() {
        if cause.age == Age::New || cause.groups().any(is_wanted) {
            let culprit = Culprit::Cause { grammar: view.index, cause: index };
            let place = Box::new(blame::place(view, cause));
            found.push(
                Diagnostic { cause: Some(place), ..describe(view, parser, cause) }.about(culprit),
            );
        }
    }
}

/// `view` is the grammar that `parser` is built on.
pub(crate) fn describe(view: GrammarView, parser: &LrParser, cause: &Cause) -> Diagnostic {
    let group = &cause.shown_share().group;
    let severities = cause.groups().map(|it| severity(view, parser, cause.age, it.kind));
    let severity = severities.min().unwrap_or(Severity::Warning);
    let Some(headline) = blame::headline(view, cause) else {
        return lr::describe(view, parser, group, cause.example.get()).with_severity(severity);
    };
    let account = lr::Account::new(view, parser, group, cause.example.get());
    let tokens = view.tokens(&group.tokens());
    let mut message = match blame::counts(cause).total() {
        1 => format!("{headline} on {tokens}: {}", account.evidence),
        _ if account.clash.token == END => {
            format!("{headline}. At the end of input: {}", account.evidence)
        }
        _ => {
            format!("{headline}. On {}: {}", view.tokens(&[account.clash.token]), account.evidence)
        }
    };
    message += &account.consequences(!matches!(cause.root.blame, Blame::Operator { .. }));
    let range = blame::range(view, cause);
    let mut related = places(view, parser, cause);
    related.retain(|place| place.range != range);
    let diagnostic = Diagnostic::new(lr::code_of(group.kind), range, message);
    Diagnostic { related, example: account.example, ..diagnostic }.with_severity(severity)
}

/// Old conflicts that `%expect` covered stay hints, even while new ones spoil its count. A new one
/// is a hint only if the number was changed for it, and not if it takes the place of an old one.
fn severity(view: GrammarView, parser: &LrParser, age: Age, kind: ConflictKind) -> Severity {
    let now = expect::severity(view, parser.table.counts(), kind);
    let Some(old) = causes::baseline(view).filter(|_| view.source.expected.is_given()) else {
        return now;
    };
    let before = old.parser().map(|it| expect::severity(old, it.table.counts(), kind));
    let numbers = |view: GrammarView| {
        let Expected { shift_reduce, reduce_reduce } = view.source.expected;
        [shift_reduce, reduce_reduce].map(|it| it.map(|it| it.count))
    };
    match age {
        Age::Old if before == Some(Severity::Hint) => Severity::Hint,
        Age::New if numbers(old) == numbers(view) => now.min(Severity::Warning),
        _ => now,
    }
}

/// The alternatives that take part in the conflicts, with those of the example first.
pub(crate) fn places(view: GrammarView, parser: &LrParser, cause: &Cause) -> Vec<Related> {
    let items = parser.table.items();
    let written = |it: ProductionId| view.operators().map_or(it, |operators| operators.written(it));
    let shown = &cause.shown_share().group;
    let mut tokens = IndexMap::<_, Vec<_>>::new();
    for clash in shown.clashes.iter().chain(cause.clashes()) {
        for party in [clash.loser, items.production(clash.winner)] {
            if !items.is_accepting(party) {
                tokens.entry(written(party)).or_default().push(clash.token);
            }
        }
    }
    let places = tokens.into_iter().take(limits::CONFLICTS_SHOWN).map(|(party, mut tokens)| {
        tokens.sort_unstable();
        tokens.dedup();
        let tokens = match tokens.len() {
            ..=3 => view.tokens(&tokens),
            many => count(many, "token"),
        };
        let note = format!("{} is in conflict on {tokens}.", code(&view.production(party)));
        Related::at(view.source.location(party), note)
    });
    places.collect()
}
