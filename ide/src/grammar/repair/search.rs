//! Tries moves, and then moves on top of those that came closest, until its tables are used up.

use grammar_analysis::counterexample::Counterexample;

use grammar_analysis::lr::Outcome;

use model::limits;

use super::attempt::{Attempt, Route};
use super::effect::{Judge, Verdict};
use super::expect::lower_expectations;
use super::goal::{Goal, Standing, settled_cells};
use super::moves::{self, Move, Situation};
use super::ranking::shortlist;
use super::{Method, Repair, Repairs};
use crate::db::{Limits, LrParser};
use crate::grammar::causes::Cause;
use crate::grammar::example_finder::ExampleFinder;
use crate::grammar::refactoring::Refactoring;
use crate::grammar::refactoring::trial::decisions;
use crate::grammar::refactoring::verdict::pleases_generator;

use crate::grammar::view::GrammarView;

const MOST_MOVES: usize = 4;

/// A route that has not removed all the conflicts yet.
struct Lead {
    route: Route,
    clashes: usize,
}

struct Search<'a> {
    view: GrammarView<'a>,
    parser: &'a LrParser,
    example: Option<&'a Counterexample>,
    goal: Goal,
    tables_left: usize,
    obstacles: Vec<String>,
    leads: Vec<Lead>,
    /// The single move that leaves the fewest of the conflicts, and adds none.
    nearest_miss: Option<Lead>,
    found: Vec<Repair>,
}

/// `refactorings` are tried as moves too, on the rules in conflict. `expect` is ranked with the rest.
pub(crate) fn search<'a>(
    view: GrammarView<'a>,
    cause: &Cause<'a>,
    refactorings: &[&'a Refactoring],
    expect: Option<Repair>,
) -> Repairs {
    let example = ExampleFinder::new(view).and_then(|mut finder| finder.for_repair(cause));
    let Some(mut search) = Search::new(view, cause, example.as_ref()) else {
        return Repairs::default();
    };
    let tables = search.tables_left;
    let groups: Vec<_> = cause.groups().cloned().collect();
    let situation =
        Situation { view, parser: search.parser, groups: &groups, example: search.example };
    let first =
        moves::all(situation).into_iter().chain(moves::refactorings(situation, refactorings));
    search.try_moves(&Route::default(), view.text, first.collect(), cause.clashes().count());
    while let Some(lead) = search.next_lead() {
        search.follow(&lead);
    }
    let partial = search.partial_repair(cause.clashes().count());
    Repairs {
        found: shortlist(search.found.into_iter().chain(partial).chain(expect).collect()),
        is_cut_short: search.tables_left <= 1,
        tables_built: tables - search.tables_left,
        obstacles: search.obstacles,
    }
}

/// Only the repair that declares operators as they usually are.
pub(crate) fn usual_precedences<'a>(view: GrammarView<'a>, cause: &Cause<'a>) -> Option<Repair> {
    let example = ExampleFinder::new(view)?.for_repair(cause);
    let mut search = Search::new(view, cause, example.as_ref())?;
    let groups: Vec<_> = cause.groups().cloned().collect();
    let mut moves = moves::usual_operators(Situation {
        view,
        parser: search.parser,
        groups: &groups,
        example: None,
    });
    moves.retain(|it| it.method == Method::Operators);
    search.try_moves(&Route::default(), view.text, moves, cause.clashes().count());
    search.found.pop()
}

impl<'a> Search<'a> {
    fn new(
        view: GrammarView<'a>,
        cause: &Cause,
        example: Option<&'a Counterexample>,
    ) -> Option<Self> {
        let parser = view.parser()?;

        let affordable = limits::REPAIR_STATES / parser.table.states().count().max(1);
        let tables = affordable.clamp(limits::REPAIR_TABLES_LEAST, limits::REPAIR_TABLES_MOST);
        Some(Search {
            view,
            parser,
            example,
            goal: Goal::new(view.bottom_up(), parser, cause),
            tables_left: tables * Limits::get(view.db).scale(view.db),
            obstacles: Vec::new(),
            leads: Vec::new(),
            nearest_miss: None,
            found: Vec::new(),
        })
    }

    /// The one with the fewest conflicts, unless a repair without loss is already as short.
    fn next_lead(&mut self) -> Option<Lead> {
        let good = self.found.iter().filter(|it| !it.loses_input() && !it.is_last_resort());
        let shortest = good.map(|it| it.moves).min();
        self.leads.retain(|lead| {
            lead.route.length() < shortest.unwrap_or(MOST_MOVES)
                && lead.route.titles.len() < MOST_MOVES
        });
        // A preparation is followed first, since it is meant to gain nothing by itself.
        let key = |&at: &usize| {
            let Lead { route, clashes } = &self.leads[at];
            (route.length() > 0, *clashes, route.length())
        };
        let best = (0..self.leads.len()).min_by_key(key).filter(|_| self.tables_left > 1)?;
        Some(self.leads.remove(best))
    }

    /// Only if nothing removes all the conflicts, and this removes most of them.
    fn partial_repair(&self, clashes: usize) -> Option<Repair> {
        let Lead { route, clashes: left } = self
            .nearest_miss
            .as_ref()
            .filter(|it| self.found.is_empty() && 2 * it.clashes < clashes)?;
        let attempt = Attempt::new(self.view, route)?;
        let mut repair =
            self.finish(route, &attempt, &self.goal.standing(attempt.view(), attempt.parser()))?;
        repair.caveats.push(format!("leaves {left} of the {clashes} conflicts"));
        Some(repair)
    }

    /// A lead keeps only its edits, since a table of a large grammar takes megabytes.
    fn follow(&mut self, lead: &Lead) {
        self.tables_left -= 1;
        let Some(attempt) = Attempt::new(self.view, &lead.route) else { return };
        let view = attempt.view();
        let Standing { groups, .. } = self.goal.standing(view, attempt.parser());
        let situation =
            Situation { view, parser: attempt.parser(), groups: &groups, example: None };
        let mut moves = moves::all(situation);
        // What a declaration alone has achieved is not worth a rewrite before it.
        let takes_sides = |method| matches!(method, Method::Shift | Method::Reduce);
        let has_taken_sides = self.found.iter().any(|known| takes_sides(known.method));
        moves.retain(|it| !(has_taken_sides && takes_sides(it.method)));
        self.try_moves(&lead.route, view.text, moves, lead.clashes);
    }

    fn try_moves(&mut self, route: &Route, text: &str, moves: Vec<Move>, clashes: usize) {
        let mut solved_families = Vec::new();
        for next in moves {
            if self.tables_left == 0 {
                return;
            }
            self.view.db.unwind_if_revision_cancelled();
            let family = next.family;
            if family.is_some_and(|it| solved_families.contains(&it)) {
                continue;
            }
            let must_gain = next.must_gain;
            let title = next.title.clone();
            let is_first = route.titles.is_empty();
            let route = match route.then(text, next) {
                Ok(Some(route)) => route,
                Err(reason) if is_first => {
                    self.obstacles.push(format!("{title}: {reason}"));
                    continue;
                }
                Ok(None) | Err(_) => continue,
            };
            let known = self.leads.iter().map(|it| &it.route.edits);
            if known.chain(self.found.iter().map(|it| &it.edits)).any(|it| *it == route.edits) {
                continue;
            }
            self.tables_left -= 1;
            let Some(attempt) = Attempt::new(self.view, &route) else { continue };
            let standing = self.goal.standing(attempt.view(), attempt.parser());
            let left = standing.clashes();
            let is_nearest = self.nearest_miss.as_ref().is_none_or(|known| left < known.clashes);
            let is_harmless = !standing.has_strangers && !standing.shuts_out_alternative;
            if left > 0 && is_first && is_nearest && is_harmless {
                self.nearest_miss = Some(Lead { route: route.clone(), clashes: left });
            }
            if left == 0 {
                let repair = self.finish(&route, &attempt, &standing);
                solved_families.extend(family.filter(|_| repair.is_some()));
                self.found.extend(repair);
            } else if self.view.operators().is_none()
                && (left < clashes || !must_gain && left <= 4 * clashes)
            {
                self.leads.push(Lead { route, clashes: left });
            }
        }
    }

    /// `None` if the result does harm, or if its effect cannot be told.
    fn finish(&self, route: &Route, attempt: &Attempt, standing: &Standing) -> Option<Repair> {
        if standing.shuts_out_alternative || self.turns_other_conflicts(route, attempt, standing) {
            return None;
        }
        pleases_generator(self.view, &attempt.trial, &route.edits).ok()?;
        let before = self.view.bottom_up();
        let cells = settled_cells(before, attempt.view())?;
        let judge = Judge { before, after: attempt.view(), cells: &cells, example: self.example };
        let Verdict { effect, side, reach } = judge.effect(route.showcase.as_ref())?;
        let declared_side = || {
            route
                .methods
                .iter()
                .find_map(|it| [Method::Shift, Method::Reduce].iter().position(|way| way == it))
        };
        let lowered = lower_expectations(
            attempt.view(),
            self.parser.table.counts(),
            attempt.parser().table.counts(),
        );
        Some(Repair {
            title: route.title(),
            effect,
            caveats: route.caveats.clauses.clone(),
            edits: route.with_edits(attempt.view().text, &lowered).edits,
            method: *route.methods.iter().max()?,
            side: side.or_else(declared_side),
            reach,
            moves: route.length().max(1),
        })
    }

    /// A precedence that is declared for one conflict can settle others. That is harmless only if
    /// they shift as they did, or if they are among the operators that it is meant for.
    fn turns_other_conflicts(&self, route: &Route, attempt: &Attempt, standing: &Standing) -> bool {
        let only_shifts = || {
            let [before, after] = [self.parser, attempt.parser()].map(|it| decisions(&it.table));
            after.difference(&before).all(|it| it.outcome == Outcome::Shift)
        };
        let prefers = route.methods.iter().any(|it| matches!(it, Method::Shift | Method::Reduce));
        standing.settles_others && prefers && !only_shifts()
    }
}
