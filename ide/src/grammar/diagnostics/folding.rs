//! One diagnostic for each cause of LR conflicts, in place of one for each pair of alternatives.

use grammar_analysis::blame::Blame;
use grammar_analysis::lr::{ConflictKind, Counts};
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

/// Takes the conflicts of `view` out of `found`, and returns their causes. `grade` gives the severity
/// that the user wants for a conflict, if any. A cause has the code and severity of its worst one.
pub(crate) fn fold(
    view: GrammarView,
    found: &mut Vec<Diagnostic>,
    grade: &dyn Fn(&Diagnostic) -> Option<Severity>,
) -> Vec<Diagnostic> {
    let view = view.bottom_up();
    let is_own = |diagnostic: &Diagnostic| match diagnostic.culprit {
        Some(Culprit::Conflict { grammar, .. } | Culprit::HiddenConflicts { grammar }) => {
            grammar == view.index
        }
        _ => false,
    };
    // A grammar that may be misread has no conflicts to show.
    let Some(parser) = found.iter().any(is_own).then(|| view.parser()).flatten() else {
        return Vec::new();
    };
    found.retain(|diagnostic| !is_own(diagnostic));
    let causes = causes::all(view);
    let severities = Severities::new(view, parser);
    let noun = format!("{} conflict", view.lr_class());
    let folded = shown(view, &causes, &noun, found).iter().filter_map(|cause| {
        let place = blame::place(view, cause);
        // A comment silences an old conflict where it stands, and a new one on the edit.
        let graded = cause.groups().filter_map(|group| {
            let range = if cause.age == Age::New {
                place.range
            } else {
                view.focus_of_reduction(group.at_fault)
            };
            let conflict = Diagnostic::new(lr::code_of(group.kind), range, "");
            Some((
                grade(&conflict.with_severity(severities.of(cause.age, group.kind)))?,
                lr::code_of(group.kind),
            ))
        });
        let (severity, code) = graded.min()?;
        let culprit = Some(Culprit::Cause { grammar: view.index, clash: cause.first_clash() });
        Some(Diagnostic {
            code,
            severity,
            culprit,
            cause: Some(Box::new(place)),
            ..describe(view, parser, cause)
        })
    });
    folded.collect()
}

/// `view` is the grammar that `parser` is built on.
pub(crate) fn describe(view: GrammarView, parser: &LrParser, cause: &Cause) -> Diagnostic {
    let group = &cause.shown_share().group;

    let Some(headline) = blame::headline(view, cause) else {
        return lr::describe(view, parser, group, cause.example.get());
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
    Diagnostic { related, example: account.example, ..diagnostic }
}

/// What `%expect` makes of the conflicts, now and in the baseline.
struct Severities<'a> {
    view: GrammarView<'a>,
    counts: Counts,
    /// `None` also if the file has no `%expect` now.
    old: Option<(GrammarView<'a>, Counts)>,
}

impl<'a> Severities<'a> {
    fn new(view: GrammarView<'a>, parser: &LrParser) -> Self {
        let old = causes::baseline(view).filter(|_| view.source.expected.is_given());
        Severities {
            view,
            counts: parser.table.counts(),
            old: old.and_then(|old| Some((old, old.parser()?.table.counts()))),
        }
    }

    /// Old conflicts that it covered stay hints, even while new ones spoil its count. A new one is
    /// a hint only if the number was changed for it, and not if it takes the place of an old one.
    fn of(&self, age: Age, kind: ConflictKind) -> Severity {
        let now = expect::severity(self.view, self.counts, kind);
        let Some((old, old_counts)) = self.old else { return now };
        let numbers = |view: GrammarView| {
            let Expected { shift_reduce, reduce_reduce } = view.source.expected;
            [shift_reduce, reduce_reduce].map(|it| it.map(|it| it.count))
        };
        match age {
            Age::Old if expect::severity(old, old_counts, kind) == Severity::Hint => Severity::Hint,
            Age::New if numbers(old) == numbers(self.view) => now.min(Severity::Warning),
            _ => now,
        }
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
