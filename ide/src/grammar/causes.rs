//! A grammar's LR conflicts by their causes: the new ones by the edit that made them, and the old
//! ones as they were grouped before.

use std::borrow::Cow;
use std::sync::OnceLock;

use grammar_analysis::GaveUp;
use grammar_analysis::blame::{RootCause, Share};
use grammar_analysis::counterexample::Counterexample;
use grammar_analysis::lr::{Clash, ConflictGroup};

use super::view::{self, GrammarView};
use crate::db::causes::{ParserOf, Since};
use crate::db::{LrParser, SourceFile};

pub(crate) struct Cause<'db> {
    pub root: Cow<'db, RootCause>,
    pub age: Age,
    pub example: &'db OnceLock<Result<Counterexample, GaveUp>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Age {
    /// The baseline had these conflicts too.
    Old,
    New,
    /// There is no baseline, or it lacks the grammar.
    Unknown,
}

impl<'db> Cause<'db> {
    pub fn groups(&self) -> impl Iterator<Item = &ConflictGroup> {
        self.root.shares.iter().map(|share| &share.group)
    }

    pub fn clashes(&self) -> impl Iterator<Item = &Clash> {
        self.groups().flat_map(|group| &group.clashes)
    }

    /// It tells the cause from others, also after a search has changed their order.
    pub fn first_clash(&self) -> Clash {
        self.root.shares[0].group.clashes[0]
    }

    pub fn counterexample(&self) -> Option<&'db Counterexample> {
        self.example.get()?.as_ref().ok()
    }

    /// The share that its example is about, or will be.
    pub fn shown_share(&self) -> &Share {
        let shares = &self.root.shares;
        let clash = self.counterexample().map(|example| example.clash);
        let is_shown = |share: &&Share| clash.is_some_and(|it| share.group.clashes.contains(&it));
        shares.iter().find(is_shown).unwrap_or(&shares[0])
    }
}

/// The grammar of the same name in the earlier version of the file, as its parser sees it.
pub(crate) fn baseline(view: GrammarView) -> Option<GrammarView> {
    let file = SourceFile::of(view.file.baseline(view.db).as_ref()?.file);
    let namesakes = |file| {
        let all = view::grammars(view.db, file).into_iter();
        all.filter(|it| it.source.heading.name == view.source.heading.name)
    };
    let number = namesakes(view.file).position(|it| it.index == view.index)?;
    namesakes(file).nth(number).map(GrammarView::bottom_up)
}

pub(crate) fn parser_of(view: GrammarView) -> ParserOf {
    ParserOf { def: view.bottom_up().def, class: view.lr_class() }
}

/// `None` without a baseline, or if a table is too large.
pub(crate) fn since(view: GrammarView<'_>) -> Option<&Since> {
    parser_of(view).since(view.db, parser_of(baseline(view)?))
}

/// `None` if there are no conflicts to explain.
fn conflicted_parser(view: GrammarView<'_>) -> Option<&LrParser> {
    view.aims_for_lr().then(|| view.parser()).flatten().filter(|it| !it.conflicts.is_empty())
}

/// As far as they are known now. It never waits for a search.
pub(crate) fn all(view: GrammarView) -> Vec<Cause> {
    let Some(parser) = conflicted_parser(view) else { return Vec::new() };
    // The example of a whole group may be about its new part.
    let of_group = |root: &RootCause| {
        let Share { whole, group } = &root.shares[0];
        let conflict = &parser.conflicts[*whole];
        let is_part = group.clashes.len() < conflict.finding.clashes.len();
        since(view).filter(|_| is_part).map_or(&conflict.example, |it| &it.old_examples[*whole])
    };
    let Some((old, since)) = baseline(view).zip(since(view)) else {
        let roots = parser_of(view).root_causes(view.db).map_or(&[][..], |it| it.best());
        let cause =
            |root| Cause { example: of_group(root), root: Cow::Borrowed(root), age: Age::Unknown };
        return roots.iter().map(cause).collect();
    };
    let new = since.causes.best().iter().map(|it| Cause {
        root: Cow::Borrowed(&it.finding),
        age: Age::New,
        example: &it.example,
    });
    let old = old_causes(view, old, since).unwrap_or_default().into_iter();
    new.chain(old.map(|root| Cause {
        example: of_group(&root),
        root: Cow::Owned(root),
        age: Age::Old,
    }))
    .collect()
}

fn old_causes(view: GrammarView, old: GrammarView, since: &Since) -> Option<Vec<RootCause>> {
    if since.news.old.is_empty() {
        return None;
    }
    let earlier = parser_of(old).root_causes(view.db)?.best();
    let now = parser_of(view).conflicted(view.db)?;
    Some(since.news.old_causes(&old.parser()?.table, earlier, &now))
}

/// Whether [`settle`] has nothing left to do.
pub(crate) fn are_settled(view: GrammarView) -> bool {
    let has_roots = |view| parser_of(view).root_causes(view.db).is_none_or(|it| it.is_settled());
    match conflicted_parser(view).map(|_| baseline(view).zip(since(view))) {
        None => true,
        Some(None) => has_roots(view),
        Some(Some((old, since))) => {
            since.causes.is_settled() && (since.news.old.is_empty() || has_roots(old))
        }
    }
}

/// Builds the tables that it takes to be sure of the causes.
pub(crate) fn settle(view: GrammarView) {
    if are_settled(view) {
        return;
    }
    let Some((old, since)) = baseline(view).zip(since(view)) else {
        return parser_of(view).search_root_causes(view.db);
    };
    parser_of(view).search_new_causes(view.db, parser_of(old));
    if !since.news.old.is_empty() {
        parser_of(old).search_root_causes(view.db);
    }
}
