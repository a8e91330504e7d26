//! Builds what kernels predict: the two shared layers of an automaton's moves.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::automaton::{Closure, ClosureId, Keywords, KeywordsId, SharedMove, Span};
use super::reuse::Reuse;
use super::{Automaton, ItemId, Skeleton};
use crate::graph::{Edges, Graph};
use crate::{Budget, GaveUp, NonterminalId, ProductionId, Symbol};

/// With this many alternatives that are a single token, a rule is a list of keywords.
pub(super) const FEWEST_KEYWORDS: usize = 16;

/// The dot of an item moves over `symbol`, which gives `advanced`.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub symbol: Symbol,
    pub advanced: ItemId,
}

impl Step {
    /// `None` if `item` is complete.
    pub fn of(items: &Skeleton, item: ItemId) -> Option<Self> {
        Some(Step { symbol: items.next(item)?, advanced: item + 1 })
    }

    /// By symbol and then by item.
    pub fn order(&self) -> u64 {
        u64::from(self.symbol.rank()) << 32 | u64::from(self.advanced.raw())
    }
}

pub(super) struct Closures {
    /// The first step of every useful production, sorted. Its index here is its rank, so that a
    /// set of ranks comes out in order.
    first_steps: Vec<Step>,
    /// These lead from a rule to the ranks of its keywords, and to those of its other alternatives.
    keyword_ranks: Graph,
    other_ranks: Graph,
    /// From a rule to its empty productions.
    empty_productions: Graph,
    /// Most kernels have their dots before one nonterminal, and need no hashing.
    of_root: IndexVec<NonterminalId, Option<ClosureId>>,
    of_roots: FxHashMap<Box<[NonterminalId]>, ClosureId>,
    keywords_of_rules: FxHashMap<Vec<NonterminalId>, KeywordsId>,
    /// This and `is_predicted` are scratch space, and all false between two closures.
    predicted_ranks: FixedBitSet,
    is_predicted: IndexVec<NonterminalId, bool>,
    steps: Vec<Step>,
}

impl Closures {
    pub fn new(items: &Skeleton) -> Self {
        let is_keyword = |first: ItemId| matches!(items.after(first), [Symbol::Terminal(_)]);
        let mut first_steps = Vec::with_capacity(items.production_count());
        let mut keyword_counts = items.per_rule(0);
        let mut empty_productions = Edges::default();
        for rule in items.rules() {
            for &production in items.alternatives(rule) {
                let first = items.first(production);
                keyword_counts[rule] += usize::from(is_keyword(first));
                match Step::of(items, first) {
                    Some(step) => first_steps.push(step),
                    None => empty_productions.add(rule.index(), production.index()),
                }
            }
        }
        first_steps.sort_by_cached_key(Step::order);
        let mut keyword_ranks = Edges::default();
        let mut other_ranks = Edges::default();
        for (rank, step) in first_steps.iter().enumerate() {
            let rule = items.lhs(step.advanced);
            if keyword_counts[rule] >= FEWEST_KEYWORDS && is_keyword(step.advanced - 1) {
                keyword_ranks.add(rule.index(), rank);
            } else {
                other_ranks.add(rule.index(), rank);
            }
        }
        let rules = items.rules().len();
        Closures {
            keyword_ranks: keyword_ranks.into_graph(rules),
            other_ranks: other_ranks.into_graph(rules),
            empty_productions: empty_productions.into_graph(rules),
            of_root: index_vec![None; rules],
            of_roots: FxHashMap::default(),
            keywords_of_rules: FxHashMap::default(),
            predicted_ranks: FixedBitSet::with_capacity(first_steps.len()),
            is_predicted: items.per_rule(false),
            steps: Vec::new(),
            first_steps,
        }
    }

    /// The closure that the nonterminals in `roots` predict. If it is new, `automaton` gains it: as
    /// a copy of `template`, if there is one.
    pub fn of(
        &mut self,
        roots: &[NonterminalId],
        template: Option<(&Closure, &mut Reuse)>,
        automaton: &mut Automaton,
        budget: &mut Budget,
    ) -> Result<ClosureId, GaveUp> {
        let known = match *roots {
            [root] => self.of_root[root],
            _ => self.of_roots.get(roots).copied(),
        };
        if let Some(known) = known {
            return Ok(known);
        }
        let closure = match template {
            Some((old, reuse)) => {
                let rules = reuse.old.keywords[old.keywords].rules.iter();
                let rules = rules.map(|&rule| reuse.ids.rule(rule)).collect();
                let keywords = self.keywords(rules, automaton, budget)?;
                reuse.copy_closure(old, keywords, automaton)
            }
            None => self.build(roots, automaton, budget)?,
        };
        let cost = |rule: &NonterminalId| 1 + self.other_ranks.successors(rule.index()).len();
        budget.spend(closure.nonterminals.iter().map(cost).sum())?;
        let id = automaton.closures.push(closure);
        match *roots {
            [root] => self.of_root[root] = Some(id),
            _ => _ = self.of_roots.insert(roots.into(), id),
        }
        Ok(id)
    }

    fn build(
        &mut self,
        roots: &[NonterminalId],
        automaton: &mut Automaton,
        budget: &mut Budget,
    ) -> Result<Closure, GaveUp> {
        let nonterminals = self.predicted(roots);
        let has_keywords =
            |rule: &NonterminalId| self.keyword_ranks.successors(rule.index()).len() > 0;
        let keyword_rules = nonterminals.iter().copied().filter(has_keywords).collect();
        let keywords = self.keywords(keyword_rules, automaton, budget)?;

        let ranks = mark(&mut self.predicted_ranks, &self.other_ranks, &nonterminals);
        let moves = self.add_moves(ranks, automaton.keywords[keywords].moves, automaton);
        let empty =
            nonterminals.iter().flat_map(|it| self.empty_productions.successors(it.index()));
        let empty_productions = empty.map(ProductionId::new).collect();
        Ok(Closure { states: Vec::new(), nonterminals, empty_productions, moves, keywords })
    }

    /// The nonterminals that `roots` begin with, and so on, sorted.
    fn predicted(&mut self, roots: &[NonterminalId]) -> Vec<NonterminalId> {
        let mut predicted = roots.to_vec();
        for &root in roots {
            self.is_predicted[root] = true;
        }
        let mut next = 0;
        while let Some(rule) = predicted.get(next) {
            let ranks = self.other_ranks.successors(rule.index());
            for first in ranks.filter_map(|rank| self.first_steps[rank].symbol.nonterminal()) {
                if !std::mem::replace(&mut self.is_predicted[first], true) {
                    predicted.push(first);
                }
            }
            next += 1;
        }
        for &rule in &predicted {
            self.is_predicted[rule] = false;
        }
        predicted.sort_unstable();
        predicted
    }

    fn keywords(
        &mut self,
        rules: Vec<NonterminalId>,
        automaton: &mut Automaton,
        budget: &mut Budget,
    ) -> Result<KeywordsId, GaveUp> {
        if let Some(&known) = self.keywords_of_rules.get(&rules) {
            return Ok(known);
        }
        let ranks = mark(&mut self.predicted_ranks, &self.keyword_ranks, &rules);
        let moves = self.add_moves(ranks, Span::default(), automaton);
        budget
            .spend(rules.iter().map(|it| self.keyword_ranks.successors(it.index()).len()).sum())?;
        let id = automaton.keywords.push(Keywords { rules: rules.clone(), moves });
        self.keywords_of_rules.insert(rules, id);
        Ok(id)
    }

    /// Turns the marked ranks, which all lie in `ranks`, into moves, and clears them. Each takes
    /// along the items of the move in `below` that it hides.
    fn add_moves(&mut self, ranks: Range<usize>, below: Span, automaton: &mut Automaton) -> Span {
        let first_move = automaton.shared_moves.len();
        let count = self.predicted_ranks.count_ones(ranks.clone());
        let mut steps = std::mem::take(&mut self.steps);
        steps.clear();
        steps.extend(self.predicted_ranks.ones().take(count).map(|rank| self.first_steps[rank]));
        for steps in steps.chunk_by(|a, b| a.symbol == b.symbol) {
            let symbol = steps[0].symbol;
            let start = automaton.advanced.len();
            automaton.advanced.extend(steps.iter().map(|step| step.advanced));
            let hidden = symbol.terminal().and_then(|_| automaton.shared_move(below, symbol));
            if let Some(hidden) = hidden.map(|it| it.advanced) {
                automaton.advanced.extend_from_within(hidden.range());
                automaton.advanced[start..].sort_unstable();
            }
            let advanced = Span::new(start, automaton.advanced.len());
            automaton.shared_moves.push(SharedMove { symbol, advanced, target: None });
        }
        self.steps = steps;
        self.predicted_ranks.remove_range(ranks);
        Span::new(first_move, automaton.shared_moves.len())
    }
}

/// Marks the ranks that `rules` have in `ranks_of`, and returns a range that holds them all.
fn mark(marks: &mut FixedBitSet, ranks_of: &Graph, rules: &[NonterminalId]) -> Range<usize> {
    let mut end = 0;
    let mut start = marks.len();
    for rank in rules.iter().flat_map(|rule| ranks_of.successors(rule.index())) {
        marks.insert(rank);
        start = start.min(rank);
        end = end.max(rank + 1);
    }
    start.min(end)..end
}
