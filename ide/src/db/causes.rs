//! The causes of a grammar's LR conflicts. Each query answers at once with what needs no further
//! table, and a later search leaves the full answer beside that.

use std::sync::OnceLock;

use grammar_analysis::blame::{self, Conflicted, News, RootCause};
use grammar_analysis::counterexample::Counterexample;
use grammar_analysis::{GaveUp, ParserClass};
use model::limits;
use salsa::Database;

use super::grammar::{Explained, GrammarDef, facts, lr_parser};
use super::with_budget;

/// With at most this many states, the search is quicker than the flicker that it would cause.
const SMALL_TABLE: usize = 150;

pub(crate) type NewCause = Explained<RootCause, Result<Counterexample, GaveUp>>;

#[derive(Debug)]
pub(crate) struct Refinable<T> {
    first: T,
    /// `None` if the search was not needed, or gave up.
    refined: OnceLock<Option<T>>,
}

impl<T> Refinable<T> {
    fn new(first: T, needs_search: bool) -> Self {
        Refinable { first, refined: if needs_search { OnceLock::new() } else { None.into() } }
    }

    pub fn best(&self) -> &T {
        self.refined.get().and_then(Option::as_ref).unwrap_or(&self.first)
    }

    pub fn is_settled(&self) -> bool {
        self.refined.get().is_some()
    }

    /// Two threads may both search, since waiting for the other could not be cancelled.
    fn refine(&self, search: impl FnOnce() -> Option<T>) {
        if !self.is_settled() {
            _ = self.refined.set(search());
        }
    }
}

/// A grammar as an LR parser of one class sees it.
#[derive(Clone, Copy)]
pub(crate) struct ParserOf<'db> {
    pub def: GrammarDef<'db>,
    pub class: ParserClass,
}

impl<'db> ParserOf<'db> {
    /// `None` if the table is too large.
    pub fn conflicted(self, db: &'db dyn Database) -> Option<Conflicted<'db>> {
        let parser = lr_parser(db, self.def, self.class).as_ref().ok()?;
        Some(Conflicted {
            version: self.def.model(db).version(self.class),
            facts: facts(db, self.def),
            table: &parser.table,
            groups: parser.conflicts.iter().map(|it| &it.finding).collect(),
        })
    }

    pub fn root_causes(self, db: &'db dyn Database) -> Option<&'db Refinable<Vec<RootCause>>> {
        root_causes(db, self.def, self.class).as_ref()
    }

    pub fn search_root_causes(self, db: &'db dyn Database) {
        if let Some((causes, now)) = self.root_causes(db).zip(self.conflicted(db)) {
            search_roots(db, causes, &now);
        }
    }

    pub fn since(self, db: &'db dyn Database, old: Self) -> Option<&'db Since> {
        since(db, old.def, old.class, self.def, self.class).as_ref()
    }

    pub fn search_new_causes(self, db: &'db dyn Database, old: Self) {
        if let Some((since, now)) = self.since(db, old).zip(self.conflicted(db)) {
            search_changes(db, since, old, &now);
        }
    }
}

fn is_small(now: &Conflicted) -> bool {
    now.table.states().nth(SMALL_TABLE).is_none()
}

#[salsa::tracked(no_eq)]
fn root_causes<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    class: ParserClass,
) -> Option<Refinable<Vec<RootCause>>> {
    let now = ParserOf { def, class }.conflicted(db)?;
    let first = blame::by_operator(&now, now.shares());
    let needs_search = first.len() > 1;
    let causes = Refinable::new(first, needs_search);
    if is_small(&now) {
        search_roots(db, &causes, &now);
    }
    Some(causes)
}

fn search_roots(db: &dyn Database, causes: &Refinable<Vec<RootCause>>, now: &Conflicted) {
    let steps = if is_small(now) { limits::CAUSES_AT_ONCE } else { limits::CAUSES };
    causes.refine(|| Some(with_budget(db, steps, |budget| blame::by_root(now, budget))));
}

/// The conflicts of a grammar, beside those of an earlier version.
#[derive(Debug)]
pub(crate) struct Since {
    pub news: News,
    pub causes: Refinable<Vec<NewCause>>,
    /// By group, for the old part of one that has a new part too.
    pub old_examples: Vec<OnceLock<Result<Counterexample, GaveUp>>>,
}

#[salsa::tracked(no_eq)]
fn since<'db>(
    db: &'db dyn Database,
    old_def: GrammarDef<'db>,
    old_class: ParserClass,
    def: GrammarDef<'db>,
    class: ParserClass,
) -> Option<Since> {
    let old = ParserOf { def: old_def, class: old_class };
    let before = old.conflicted(db)?;
    let now = ParserOf { def, class }.conflicted(db)?;
    let news = News::new(&before.version, before.table, &now);
    let first = news.at_once(&now).into_iter().map(Explained::from).collect();
    let since = Since {
        causes: Refinable::new(first, news.needs_trials(&now)),
        old_examples: vec![OnceLock::new(); now.groups.len()],
        news,
    };
    if is_small(&now) && is_small(&before) {
        search_changes(db, &since, old, &now);
    }
    Some(since)
}

fn search_changes(db: &dyn Database, since: &Since, old: ParserOf, now: &Conflicted) {
    since.causes.refine(|| {
        let old = old.def.model(db).version(old.class);
        let causes =
            with_budget(db, limits::BLAME, |budget| since.news.by_trials(&old, now, budget));
        Some(causes.ok()?.into_iter().map(Explained::from).collect())
    });
}
