//! Makes an automaton smaller, or gives it one start state. The language stays, and so does
//! determinism.

use std::collections::BTreeMap;

use grammar_analysis::{Budget, GaveUp};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{Label, OmegaAutomaton, State};
use crate::StateId;

impl OmegaAutomaton {
    /// Drops the states that no accepting run visits. One start remains if nothing is accepted.
    pub fn trim(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let usefulness = self.usefulness(budget)?;
        let mut starts = self.starts.clone();
        starts.retain(|&start| usefulness[start].is_live);
        if starts.is_empty() {
            starts.extend(self.starts.first());
        }
        self.redirect(starts, |state| usefulness[state].is_live.then_some(state), budget)
    }

    /// Trims, and merges bisimilar states. There can be as many rounds as states.
    pub fn reduce(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut automaton = self.trim(budget)?;
        let leaving = automaton.leaving();
        // A class is represented by its first state.
        let mut classes: IndexVec<StateId, _> = leaving.iter().map(|_| StateId::new(0)).collect();
        loop {
            let mut firsts = FxHashMap::default();
            let mut refined = IndexVec::new();
            for (state, edges) in leaving.iter_enumerated() {
                budget.spend(1)?;
                let mut moves = BTreeMap::new();
                for edge in edges.iter().map(|&edge| &automaton.edges[edge]) {
                    let label =
                        moves.entry((classes[edge.target], &edge.marks)).or_insert(Label::FALSE);
                    *label = automaton.labels.or(edge.label, *label, budget)?;
                }
                let signature = (&automaton.states[state].marks, moves);
                refined.push(*firsts.entry(signature).or_insert(state));
            }
            if refined == classes {
                let starts = automaton.starts.iter().map(|&start| classes[start]).collect();
                return automaton.redirect(starts, |state| Some(classes[state]), budget);
            }
            classes = refined;
        }
    }

    /// Leads each edge to the `replacement` of its target, and keeps what `starts` then reach.
    fn redirect(
        &self,
        starts: Vec<StateId>,
        replacement: impl Fn(StateId) -> Option<StateId>,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let leaving = self.leaving();
        self.explore(self.acceptance.clone(), starts, budget, |state, _, _| {
            let edges = leaving[state].iter().map(|&edge| &self.edges[edge]);
            let moves = edges.filter_map(|edge| Some(edge.towards(replacement(edge.target)?)));
            Ok((self.states[state].clone(), moves.collect()))
        })
    }

    /// Adds a state that has the moves of all start states, and makes it the only start. States
    /// that it does not reach are dropped.
    pub fn with_single_start(&self, name: &str, budget: &mut Budget) -> Result<Self, GaveUp> {
        let leaving = self.leaving();
        self.explore(self.acceptance.clone(), [None], budget, |key: Option<StateId>, _, _| {
            let sources = if key.is_some() { key.as_slice() } else { &self.starts };
            let leaving = sources.iter().flat_map(|&source| &leaving[source]);
            let edges = leaving.map(|&edge| &self.edges[edge]);
            let new = || State { name: name.into(), marks: Vec::new() };
            let state = key.map_or_else(new, |old| self.states[old].clone());
            Ok((state, edges.map(|edge| edge.towards(Some(edge.target))).collect()))
        })
    }
}
