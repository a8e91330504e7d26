//! Tries moves, and then moves on top of those that came closest, until its tables are used up.

use std::cmp::Reverse;

use grammar_analysis::counterexample::Counterexample;
use grammar_analysis::difference::{Cell, Cells};
use grammar_analysis::lr::{Counts, Outcome};
use model::edit::{self, TextEdit};
use model::limits;

use super::attempt::{Attempt, Route};
use super::effect::{Judge, Verdict};
use super::goal::{Goal, Standing, settled_cells};
use super::moves::{self, Move, Situation};
use super::{Method, Repair, RepairEffect, Repairs};
use crate::db::{Limits, LrParser};
use crate::grammar::causes::{self, Age, Cause, ExampleFinder};
use crate::grammar::refactoring::Refactoring;
use crate::grammar::refactoring::trial::decisions;
use crate::grammar::refactoring::verdict::pleases_generator;
use crate::grammar::rewrite::declarations;
use crate::grammar::view::GrammarView;

const MOST_MOVES: usize = 4;
/// Nobody would rewrite more for a parser that still loses input.
const MOST_LOSSY_MOVES: usize = 3;
/// Of the repairs that lose input, and of the rewrites that do not.
const MOST_OF_A_SORT: usize = 3;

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
    /// Each with its number of moves.
    found: Vec<(Repair, usize)>,
}

/// `refactorings` are tried as moves too, on the rules in conflict.
pub(crate) fn search<'a>(
    view: GrammarView<'a>,
    cause: &Cause<'a>,
    refactorings: &[&'a Refactoring],
) -> Repairs {
    let Some(mut search) = Search::new(view, cause) else { return Repairs::default() };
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
    let mut found = search.found;
    found.extend(partial.map(|repair| (repair, 1)));
    found.extend(accept_all(view).map(|repair| (repair, 1)));
    Repairs {
        found: shortlist(found),
        tables_built: tables - search.tables_left,
        obstacles: search.obstacles,
    }
}

/// Only the repair that declares operators as they usually are.
pub(crate) fn usual_precedences<'a>(view: GrammarView<'a>, cause: &Cause<'a>) -> Option<Repair> {
    let mut search = Search::new(view, cause)?;
    let groups: Vec<_> = cause.groups().cloned().collect();
    let mut moves = moves::usual_operators(Situation {
        view,
        parser: search.parser,
        groups: &groups,
        example: None,
    });
    moves.retain(|it| it.method == Method::Operators);
    search.try_moves(&Route::default(), view.text, moves, cause.clashes().count());
    search.found.pop().map(|(repair, _)| repair)
}

impl<'a> Search<'a> {
    fn new(view: GrammarView<'a>, cause: &Cause<'a>) -> Option<Self> {
        let parser = view.parser()?;
        ExampleFinder::new(view)?.explain(cause);
        let affordable = limits::REPAIR_STATES / parser.table.states().count().max(1);
        let tables = affordable.clamp(limits::REPAIR_TABLES_LEAST, limits::REPAIR_TABLES_MOST);
        Some(Search {
            view,
            parser,
            example: cause.counterexample(),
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
        let is_good = |(repair, _): &&(Repair, usize)| {
            !repair.loses_input() && repair.method < Method::Removal
        };
        let shortest = self.found.iter().filter(is_good).map(|&(_, moves)| moves).min();
        self.leads.retain(|lead| {
            lead.route.length() < shortest.unwrap_or(MOST_MOVES)
                && lead.route.titles.len() < MOST_MOVES
        });
        let key = |&at: &usize| {
            (
                self.leads[at].route.length() > 0,
                self.leads[at].clashes,
                self.leads[at].route.length(),
            )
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
        let has_taken_sides = self.found.iter().any(|(known, _)| takes_sides(known.method));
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
            if known.chain(self.found.iter().map(|(it, _)| &it.edits)).any(|it| *it == route.edits)
            {
                continue;
            }
            self.tables_left -= 1;
            let Some(attempt) = Attempt::new(self.view, &route) else { continue };
            let standing = self.goal.standing(attempt.view(), attempt.parser());
            let left = standing.clashes();
            let is_nearest = self.nearest_miss.as_ref().is_none_or(|known| left < known.clashes);
            if left > 0
                && is_nearest
                && route.titles.len() == 1
                && !standing.has_strangers
                && !standing.shuts_out_alternative
            {
                self.nearest_miss = Some(Lead { route: route.clone(), clashes: left });
            }
            if left == 0 {
                let repair = self.finish(&route, &attempt, &standing);
                solved_families.extend(family.filter(|_| repair.is_some()));
                self.found.extend(repair.map(|it| (it, route.length().max(1))));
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
        let cells = settled_cells((before, self.parser), (attempt.view(), attempt.parser()));
        let judge = Judge { before, after: attempt.view(), cells: &cells, example: self.example };
        let Verdict { effect, side } = judge.effect(route.showcase.as_ref())?;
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

/// Lowers `%expect` and `%expect-rr` where the repair has removed conflicts that they counted.
fn lower_expectations(view: GrammarView, before: Counts, after: Counts) -> Vec<TextEdit> {
    let expected = view.source.expected;
    let kinds = [
        (expected.shift_reduce, before.shift_reduce, after.shift_reduce),
        (expected.reduce_reduce, before.reduce_reduce, after.reduce_reduce),
    ];
    let edits = kinds.into_iter().filter_map(|(written, before, after)| {
        let written = written.filter(|it| (after + 1..=before).contains(&it.count))?;
        Some(TextEdit::replace(written.range, after.to_string()))
    });
    edit::normalize(edits.collect())
}

/// Sets `%expect` to accept the conflicts as they are. `None` if an alternative could never be
/// used then, or if what the parser makes of them cannot be told.
pub(crate) fn accept_all(view: GrammarView) -> Option<Repair> {
    let parser = view.parser()?;
    let fix = declarations::set_expect(view, parser.table.counts())?;
    let mut accepted = causes::all(view);
    if view.source.expected.is_given() && accepted.iter().any(|cause| cause.age == Age::New) {
        accepted.retain(|cause| cause.age == Age::New);
    }
    let clashes = || accepted.iter().flat_map(Cause::clashes);
    let is_glr = view.model.is_glr();
    if !is_glr && clashes().any(|clash| parser.never_reduced.contains(&clash.loser)) {
        return None;
    }
    let first = accepted.first()?;
    ExampleFinder::new(view)?.explain(first);
    let cells: Cells = clashes().map(|it| Cell { state: it.state, token: it.token }).collect();
    let judge = Judge { before: view, after: view, cells: &cells, example: first.counterexample() };
    let effect = if is_glr { RepairEffect::Keeps } else { judge.effect_of_defaults()? };
    Some(Repair {
        title: fix.title,
        effect,
        caveats: Vec::new(),
        edits: fix.edits,
        method: Method::Expect,
        side: None,
    })
}

fn shortlist(mut found: Vec<(Repair, usize)>) -> Vec<Repair> {
    let fewest =
        found.iter().filter(|(it, _)| it.method != Method::Expect).map(|&(_, moves)| moves).min();
    found.retain(|(repair, moves)| {
        !repair.loses_input() || *moves <= fewest.unwrap_or(1).min(MOST_LOSSY_MOVES)
    });
    found.sort_by_key(|(repair, moves)| {
        // The longer the shortest lost sentence, the less is likely to be lost.
        let lost = match &repair.effect {
            RepairEffect::Rejects { tokens, .. } => Some(Reverse(tokens.len())),
            _ => None,
        };
        let is_last_resort = repair.method >= Method::Removal;
        (repair.loses_input(), is_last_resort, lost, *moves, repair.method)
    });
    let mut lossy = 0;
    let mut rewrites = 0;
    let repairs = found.into_iter().map(|(repair, _)| repair).filter(|repair| {
        let count = match repair.method {
            Method::Expect => return true,
            _ if repair.loses_input() => &mut lossy,
            Method::Rewrite => &mut rewrites,
            _ => return true,
        };
        *count += 1;
        *count <= MOST_OF_A_SORT
    });
    repairs.collect()
}
