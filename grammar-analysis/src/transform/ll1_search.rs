//! A best-first search for an LL(1) grammar. Whether one exists is undecidable, so it is bounded.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Alternative, Draft, Refusal, Site};
use crate::ll1::{self, Conflict};
use crate::{
    Budget, END, Grammar, NonterminalId, ProductionId, Sets, Symbol, TerminalId, Usefulness,
};

/// A conflict weighs as much as this many symbols, and so does a move.
const CONFLICT_COST: usize = 6;
const MOVE_COST: usize = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MoveKind {
    RemoveLeftRecursion,
    LeftFactor,
    SubstituteCorner,
    Absorb(TerminalId),
    ExtractRightContext,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub kind: MoveKind,
    /// The original rule whose descendant it changes.
    pub rule: NonterminalId,
}

/// The right sides of a rule, regardless of their order.
type Body = BTreeSet<Vec<Symbol>>;

#[derive(Clone)]
struct State<'a> {
    draft: Draft<'a>,
    moves: Vec<Move>,
    /// Every body that a nonterminal has had. When factoring arrives at one of them again, it
    /// reuses that nonterminal, since it could otherwise go on for ever.
    bodies: FxHashMap<Body, NonterminalId>,
}

/// The state with the fewest conflicts so far, which is reported if the search fails.
struct Closest {
    conflicts: usize,
    refusal: Refusal,
}

fn body(alternatives: &[Alternative]) -> Body {
    alternatives.iter().map(|it| it.rhs.clone()).collect()
}

impl Draft<'_> {
    /// Returns the moves that it made.
    pub fn make_ll1(&mut self, budget: &mut Budget) -> Result<Vec<Move>, Refusal> {
        let mut start =
            State { draft: self.clone(), moves: Vec::new(), bodies: FxHashMap::default() };
        start.draft.remove_left_recursion(None, budget)?;
        for rule in self.original.nonterminals() {
            if !start.draft.keeps(rule) && !start.draft.rules[rule].is_empty() {
                start.moves.push(Move { kind: MoveKind::RemoveLeftRecursion, rule });
            }
        }
        let mut closest = None;
        match search(start, &mut closest, budget) {
            Ok(Some(solved)) => {
                *self = solved.draft;
                Ok(solved.moves)
            }
            Ok(None) | Err(Refusal::GaveUp) => {
                Err(closest.map_or(Refusal::GaveUp, |closest| closest.refusal))
            }
            Err(refusal) => Err(refusal),
        }
    }
}

/// `Ok(None)` if no state within the size limit is left to try.
fn search<'a>(
    start: State<'a>,
    closest: &mut Option<Closest>,
    budget: &mut Budget,
) -> Result<Option<State<'a>>, Refusal> {
    let largest = 60 + 4 * start.draft.size();
    let mut fresh = vec![start];
    let mut waiting = Vec::new();
    let mut queue = BinaryHeap::new();
    let mut seen = FxHashSet::default();
    loop {
        for mut state in fresh {
            state.settle(budget)?;
            let size = state.draft.size();
            let bodies = || state.draft.rules.iter().map(|rule| body(rule)).collect::<Vec<_>>();
            if size <= largest && seen.insert(bodies()) {
                let conflicts = Analysed::new(&state.draft).conflicts.len();
                let cost = size + conflicts * CONFLICT_COST + state.moves.len() * MOVE_COST;
                queue.push(Reverse((cost, waiting.len())));
                waiting.push(Some(state));
            }
        }
        let Some(state) = queue.pop().and_then(|Reverse((_, index))| waiting[index].take()) else {
            return Ok(None);
        };
        let analysed = Analysed::new(&state.draft);
        let Some(conflict) = analysed.conflicts.first() else { return Ok(Some(state)) };
        let conflicts = analysed.conflicts.len();
        if closest.as_ref().is_none_or(|closest| conflicts < closest.conflicts) {
            let rule = state.draft.ancestor(analysed.grammar[conflict.later].lhs);
            let token = conflict.first_first.first().or(conflict.first_follow.first());
            let refusal = Refusal::ConflictRemains { rule, token: token.copied().unwrap_or(END) };
            *closest = Some(Closest { conflicts, refusal });
        }
        fresh = state.successors(&analysed, conflict, budget)?;
    }
}

struct Analysed {
    grammar: Grammar,
    usefulness: Usefulness,
    sets: Sets,
    conflicts: Vec<Conflict>,
}

impl Analysed {
    fn new(draft: &Draft) -> Self {
        let grammar = draft.grammar();
        let usefulness = Usefulness::new(&grammar);
        let sets = Sets::new(&grammar, &usefulness);
        let conflicts = ll1::conflicts(&grammar, &usefulness, &sets);
        Analysed { grammar, usefulness, sets, conflicts }
    }

    /// The first symbol of `production`, if that is a nonterminal.
    fn corner_site(&self, production: ProductionId) -> Option<Site> {
        self.grammar[production].rhs.first()?.nonterminal()?;
        let rule = self.grammar[production].lhs;
        let alternative =
            self.grammar.alternatives(rule).iter().position(|&it| it == production)?;
        Some(Site { rule, alternative, position: 0 })
    }
}

impl State<'_> {
    /// Makes the changes that need no search: tidying, left factoring, and merging identical rules.
    fn settle(&mut self, budget: &mut Budget) -> Result<(), Refusal> {
        self.draft.tidy()?;
        budget.spend(8 * self.draft.size() + self.draft.rules.len() + self.bodies.len())?;
        let usefulness = Usefulness::new(&self.draft.grammar());
        let known = self.draft.rules.next_idx();
        for rule in self.draft.rules.indices() {
            self.draft.remove_duplicates(rule);
            self.bodies.entry(body(&self.draft.rules[rule])).or_insert(rule);
        }
        for rule in self.draft.rules.indices() {
            if self.draft.has_common_prefix(rule) {
                // After a prefix that can vanish, reusing a rule could define it by itself.
                let is_solid = |symbol: &Symbol| {
                    symbol
                        .nonterminal()
                        .is_none_or(|used| used < known && !usefulness.is_nullable(used))
                };
                let reuse = |draft: &Draft, prefix: &[Symbol], tails: &[Alternative]| {
                    let same = *self.bodies.get(&body(tails))?;
                    (prefix.iter().any(is_solid) && !draft.rules[same].is_empty()).then_some(same)
                };
                self.draft.left_factor_reusing(rule, reuse, budget)?;
                self.record(MoveKind::LeftFactor, rule);
            }
        }
        let leaders = self.draft.identical(|_, _| (), budget)?;
        let first_new = NonterminalId::new(self.draft.original.nonterminals().len());
        self.draft.merge(|it| if it < first_new { it } else { leaders[it] });
        self.draft.tidy()
    }

    /// One state for each move that might remove `conflict`.
    fn successors(
        &self,
        analysed: &Analysed,
        conflict: &Conflict,
        budget: &mut Budget,
    ) -> Result<Vec<Self>, Refusal> {
        let mut successors = Vec::new();
        let corners: Vec<_> = [conflict.later, conflict.earlier]
            .iter()
            .filter_map(|&it| analysed.corner_site(it))
            .collect();
        let both = Some(&corners[..]).filter(|it| it.len() == 2);
        for sites in corners.chunks(1).chain(both) {
            let mut next = self.clone();
            for &site in sites {
                next.draft.substitute(site, budget)?;
            }
            next.record(MoveKind::SubstituteCorner, sites[0].rule);
            successors.push(next);
        }
        let Analysed { grammar, usefulness, sets, .. } = analysed;
        for site in self.draft.sites_of_followers(grammar, (usefulness, sets), conflict) {
            let mut next = self.clone();
            if let [Symbol::Nonterminal(target), Symbol::Terminal(token), ..] =
                *self.draft.symbols_at(site)
            {
                next.draft.absorb(target, token, budget)?;
                next.record(MoveKind::Absorb(token), target);
            } else {
                next.draft.substitute(Site { position: site.position + 1, ..site }, budget)?;
                next.record(MoveKind::ExtractRightContext, site.rule);
            }
            successors.push(next);
        }
        Ok(successors)
    }

    fn record(&mut self, kind: MoveKind, rule: NonterminalId) {
        self.moves.push(Move { kind, rule: self.draft.ancestor(rule) });
    }
}
