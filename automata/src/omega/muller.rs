//! Muller automata, in which each state has a mark of its own.

use std::collections::BTreeSet;

use grammar_analysis::{Budget, GaveUp};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Acceptance, EdgeId, MarkId, Move, OmegaAutomaton, State, Term};
use crate::{FiniteAutomaton, StateId};

impl OmegaAutomaton {
    /// The states that a run visits infinitely often must be exactly one of `sets`.
    pub fn muller(
        graph: &FiniteAutomaton,
        sets: &[Vec<StateId>],
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        Self::unmarked(graph, Acceptance::generalized_buchi(0), budget)?.with_table(sets, budget)
    }

    /// Gives each state its own mark, and makes `sets` the condition.
    fn with_table(mut self, sets: &[Vec<StateId>], budget: &mut Budget) -> Result<Self, GaveUp> {
        budget.spend(sets.len() * self.states.len())?;
        let mark = |state: &StateId| MarkId::new(state.index());
        let sets: Vec<_> = sets.iter().map(|set| set.iter().map(mark).collect()).collect();
        self.acceptance = Acceptance::muller(self.states.len(), &sets);
        for (id, state) in self.states.iter_mut_enumerated() {
            state.marks = vec![mark(&id)];
        }
        Ok(self)
    }

    /// The accepting sets, if this has the form of a Muller automaton. States may have been removed
    /// from it, and states added that no edge enters.
    pub fn muller_sets(&self) -> Option<Vec<Vec<StateId>>> {
        let entered: FxHashSet<_> = self.edges.iter().map(|edge| edge.target).collect();
        let mut owners = FxHashMap::default();
        for (id, state) in self.states.iter_enumerated() {
            match state.marks[..] {
                [] if !entered.contains(&id) => {}
                [mark] if owners.insert(mark, id).is_none() => {}
                _ => return None,
            }
        }
        let mut sets = Vec::new();
        for option in self.acceptance.operands(Term::Or) {
            let atoms: Vec<_> = option.terms.iter().filter(|&&it| it != Term::And).collect();
            if let [Term::Constant(false)] = atoms[..] {
                continue;
            }
            // Each set of a table names every mark once, in order.
            let is_in_place = |(at, term): (usize, &&Term)| match term {
                Term::Inf(mark) | Term::Fin(mark) => mark.index() == at,
                _ => false,
            };
            if atoms.len() != self.acceptance.marks || !atoms.iter().enumerate().all(is_in_place) {
                return None;
            }
            let members = atoms.iter().filter_map(|term| match term {
                Term::Inf(mark) => Some(owners.get(mark).copied()),
                _ => None,
            });
            if let Some(set) = members.collect::<Option<Vec<_>>>() {
                sets.push(set);
            }
        }
        self.is_state_based().then_some(sets)
    }

    /// Whether some cycle visits exactly these states.
    pub fn is_loop(&self, set: &[StateId], budget: &mut Budget) -> Result<bool, GaveUp> {
        budget.spend(self.edges.len())?;
        let set = FxHashSet::from_iter(set);
        let is_inside = |&edge: &EdgeId| {
            set.contains(&self.edges[edge].source) && set.contains(&self.edges[edge].target)
        };
        let cycles = self.cycles(self.edges.indices().filter(is_inside), budget)?;
        let visits_all = |edges: &Vec<EdgeId>| {
            set == edges.iter().map(|&edge| &self.edges[edge].source).collect()
        };
        Ok(cycles.iter().any(visits_all))
    }

    /// Lists the strongly connected sets that accept, which can be exponentially many. A
    /// deterministic automaton stays so.
    pub fn to_muller(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let split = self.with_marks_on_states(budget)?;
        let mut seen = FxHashSet::default();
        let mut sets = Vec::new();
        let mut pending = split.cycles(split.edges.indices(), budget)?;
        while let Some(edges) = pending.pop() {
            let set: BTreeSet<_> = edges.iter().map(|&edge| split.edges[edge].source).collect();
            if !seen.insert(set.clone()) {
                continue;
            }
            budget.spend(split.acceptance.terms.len())?;
            let present = edges.iter().flat_map(|&edge| split.marks(edge)).collect();
            let condition = split.acceptance.among(&present);
            if condition.sufficient_marks().is_some() {
                sets.push(Vec::from_iter(set.iter().copied()));
            }
            for &dropped in set.iter().filter(|_| condition.terms != [Term::Constant(false)]) {
                let avoids = |edge: &EdgeId| split.edges[*edge].source != dropped;
                pending.extend(split.cycles(edges.iter().copied().filter(avoids), budget)?);
            }
        }
        sets.sort();
        split.with_table(&sets, budget)
    }

    /// Splits each state by the marks of the edges that enter it, and moves those marks onto it.
    fn with_marks_on_states(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let leaving = self.leaving();
        let starts = self.starts.iter().map(|&start| (start, Vec::new()));
        self.explore(self.acceptance.clone(), starts, budget, |(state, marks), _, _| {
            let edges = leaving[state].iter().map(|&edge| &self.edges[edge]);
            let moves = edges.map(|edge| Move {
                label: edge.label,
                target: (edge.target, edge.marks.clone()),
                marks: Vec::new(),
            });
            let State { name, marks: own } = self.states[state].clone();
            Ok((State { name, marks: [own, marks].concat() }, moves.collect()))
        })
    }
}
