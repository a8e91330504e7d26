//! Searches for examples of conflicts, each with its part of the grammar's budget.

use grammar_analysis::counterexample::{Counterexample, Explainer, Kind};
use grammar_analysis::lr::{ConflictGroup, ConflictKind};
use grammar_analysis::{Derivation, GaveUp};
use model::limits;
use salsa::Database;

use super::causes::{Age, Cause};
use super::view::GrammarView;
use crate::db::{self, GrammarDef, LrParser, with_budget};

/// Of the groups of one cause, this many of each kind are searched for the best example.
const MOST_SEARCHED: usize = 3;

pub(crate) struct ExampleFinder<'db> {
    db: &'db dyn Database,
    parser: &'db LrParser,
    explainer: Explainer<'db>,
}

impl<'db> ExampleFinder<'db> {
    pub fn new(view: GrammarView<'db>) -> Option<Self> {
        let view = view.bottom_up();
        let parser = view.parser()?;
        let explainer = Explainer::new(view.facts(), &parser.table);
        Some(ExampleFinder { db: view.db, parser, explainer })
    }

    /// For any parser of `def`, and not only the one that is diagnosed.
    pub fn of_parser(db: &'db dyn Database, def: GrammarDef<'db>, parser: &'db LrParser) -> Self {
        ExampleFinder { db, parser, explainer: Explainer::new(db::facts(db, def), &parser.table) }
    }

    pub fn of_group(&mut self, group: &ConflictGroup) -> Result<Counterexample, GaveUp> {
        self.as_one_of(self.parser.conflicts.len(), group)
    }

    /// With its share of the steps, if there are so many `searches`.
    pub fn as_one_of(
        &mut self,
        searches: usize,
        group: &ConflictGroup,
    ) -> Result<Counterexample, GaveUp> {
        let share = limits::AMBIGUITY_IN_ALL / searches.max(1);
        self.search(group, share.clamp(limits::AMBIGUITY_LEAST, limits::AMBIGUITY_MOST))
    }

    /// Leaves the example in `cause`, unless it has one. An ambiguity is better than two inputs
    /// that only look alike, and a small one better than a large one.
    pub fn explain(&mut self, cause: &Cause) {
        if cause.example.get().is_some() {
            return;
        }
        let example = match cause.age {
            Age::New => {
                // One edit often brings both kinds, and either can have the plainer example.
                let of_kind =
                    |kind| cause.groups().filter(move |it| it.kind == kind).take(MOST_SEARCHED);
                let groups =
                    of_kind(ConflictKind::ShiftReduce).chain(of_kind(ConflictKind::ReduceReduce));
                let found = groups.filter_map(|it| self.search(it, limits::AMBIGUITY_MOST).ok());
                let size = |it: &Counterexample| {
                    it.derivations.iter().map(|Derivation(events)| events.len()).sum::<usize>()
                };
                found.min_by_key(|it| (it.kind != Kind::Ambiguity, size(it))).ok_or(GaveUp)
            }
            _ => self.of_group(&cause.root.shares[0].group),
        };
        _ = cause.example.set(example);
    }

    /// What a repair of `cause` is measured by: its example, unless only another of its groups shows
    /// an ambiguity.
    pub fn for_repair(&mut self, cause: &Cause) -> Option<Counterexample> {
        self.explain(cause);
        let own = cause.counterexample().cloned();
        let others =
            cause.groups().skip(1).take(2 * MOST_SEARCHED).filter_map(|it| self.of_group(it).ok());
        own.clone().into_iter().chain(others).find(|it| it.kind == Kind::Ambiguity).or(own)
    }

    /// `steps` are for the search for an ambiguity.
    pub fn search(
        &mut self,
        group: &ConflictGroup,
        steps: usize,
    ) -> Result<Counterexample, GaveUp> {
        with_budget(self.db, limits::CONTEXT, |budget| self.explainer.explain(group, steps, budget))
    }
}
