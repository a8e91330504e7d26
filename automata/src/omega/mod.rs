//! Automata on infinite words.
//!
//! One model serves every kind. States and edges carry *marks*, and an [`Acceptance`] formula says
//! which marks a run must see infinitely often. An edge reads a set of letters, its *label*.

mod acceptance;
mod alphabet;
mod buchi;
mod combine;
mod compare;
mod emptiness;
mod labels;
mod lasso;
mod muller;
mod reduce;
mod safra;
#[cfg(test)]
mod tests;
mod words;

use std::hash::Hash;

use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, define_index_type, index_vec};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smol_str::SmolStr;

use crate::intern::Intern;
use crate::{FiniteAutomaton, StateId};
pub use acceptance::{Acceptance, Term};
pub use alphabet::Alphabet;
pub use compare::{Comparison, Difference};
pub use emptiness::{Run, Usefulness};
pub use labels::{Cube, Label, Labels, Letter};
pub use lasso::Lasso;

define_index_type! { pub struct EdgeId = u32; }
define_index_type! { pub struct MarkId = u32; }

/// Looking at this many marks costs one step.
const MARKS_PER_STEP: usize = 8;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    /// Constructions may give two states the same name.
    pub name: SmolStr,
    /// They count for every edge that leaves the state.
    pub marks: Vec<MarkId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub source: StateId,
    pub label: Label,
    pub target: StateId,
    pub marks: Vec<MarkId>,
}

/// A nondeterministic automaton on infinite words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OmegaAutomaton {
    pub alphabet: Alphabet,
    pub labels: Labels,
    pub acceptance: Acceptance,
    pub states: IndexVec<StateId, State>,
    pub starts: Vec<StateId>,
    pub edges: IndexVec<EdgeId, Edge>,
}

/// An edge of an automaton under construction.
struct Move<Key> {
    label: Label,
    target: Key,
    marks: Vec<MarkId>,
}

impl OmegaAutomaton {
    /// A run must visit each of `sets` infinitely often. The final states of `graph` are ignored.
    pub fn generalized_buchi(
        graph: &FiniteAutomaton,
        sets: &[Vec<StateId>],
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let mut automaton =
            Self::unmarked(graph, Acceptance::generalized_buchi(sets.len()), budget)?;
        for (mark, set) in sets.iter().enumerate() {
            for &state in set {
                automaton.states[state].marks.push(MarkId::new(mark));
            }
        }
        for state in &mut automaton.states {
            state.marks.dedup();
        }
        Ok(automaton)
    }

    /// Each transition becomes the edge of the same number. An ε-move reads no letter, so no run
    /// takes it.
    fn unmarked(
        graph: &FiniteAutomaton,
        acceptance: Acceptance,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let alphabet = Alphabet::Named(graph.letters.raw.clone());
        let mut labels = Labels::default();
        let letters = (0..graph.letters.len())
            .map(|number| labels.only(&Letter::numbered(number), alphabet.width(), budget))
            .collect::<Result<Vec<_>, _>>()?;
        let edges = graph.transitions.iter().map(|step| Edge {
            source: step.source,
            label: step.letter.map_or(Label::FALSE, |letter| letters[letter.index()]),
            target: step.target,
            marks: Vec::new(),
        });
        let states =
            graph.states.iter().map(|name| State { name: name.clone(), marks: Vec::new() });
        let states = states.collect();
        let starts = graph.starts.clone();
        let edges = edges.collect();
        Ok(OmegaAutomaton { alphabet, labels, acceptance, states, starts, edges })
    }

    /// Whether only states carry marks.
    pub fn is_state_based(&self) -> bool {
        self.edges.iter().all(|edge| edge.marks.is_empty())
    }

    /// An instance of nondeterminism: an edge, and one of its letters on which an earlier edge
    /// leaves the same state with another target or other marks.
    pub fn choice(&self, budget: &mut Budget) -> Result<Option<(EdgeId, Letter)>, GaveUp> {
        let mut labels = self.labels.clone();
        for leaving in self.leaving() {
            let mut read = Label::FALSE;
            let mut read_alike = FxHashMap::default();
            for id in leaving {
                let edge = &self.edges[id];
                let alike = read_alike.entry((edge.target, &edge.marks)).or_insert(Label::FALSE);
                let fresh = labels.without(edge.label, *alike, budget)?;
                let contested = labels.and(fresh, read, budget)?;
                if contested != Label::FALSE {
                    return Ok(Some((id, labels.example(contested))));
                }
                *alike = labels.or(*alike, fresh, budget)?;
                read = labels.or(read, fresh, budget)?;
            }
        }
        Ok(None)
    }

    pub fn is_deterministic(&self, budget: &mut Budget) -> Result<bool, GaveUp> {
        Ok(self.starts.iter().all(|&it| it == self.starts[0]) && self.choice(budget)?.is_none())
    }

    /// A state, and a letter on which it has no move.
    pub fn gap(&self, budget: &mut Budget) -> Result<Option<(StateId, Letter)>, GaveUp> {
        let mut labels = self.labels.clone();
        let unread = self.unread(&mut labels, budget)?;
        let mut gaps = unread.iter_enumerated().filter(|(_, label)| **label != Label::FALSE);
        Ok(gaps.next().map(|(state, &label)| (state, labels.example(label))))
    }

    /// For each state, the letters on which it has no move.
    fn unread(
        &self,
        labels: &mut Labels,
        budget: &mut Budget,
    ) -> Result<IndexVec<StateId, Label>, GaveUp> {
        let mut unread = index_vec![self.alphabet.all(labels, budget)?; self.states.len()];
        for edge in &self.edges {
            unread[edge.source] = labels.without(unread[edge.source], edge.label, budget)?;
        }
        Ok(unread)
    }

    /// The edges that read some letter. No run can take the others.
    fn usable_edges(&self) -> impl Iterator<Item = (EdgeId, &Edge)> {
        self.edges.iter_enumerated().filter(|(_, edge)| edge.label != Label::FALSE)
    }

    /// For each state, the edges that a run can take from it.
    pub fn leaving(&self) -> IndexVec<StateId, Vec<EdgeId>> {
        let mut leaving = index_vec![Vec::new(); self.states.len()];
        for (id, edge) in self.usable_edges() {
            leaving[edge.source].push(id);
        }
        leaving
    }

    /// The marks that a run sees when it takes `edge`.
    pub fn marks(&self, edge: EdgeId) -> impl Iterator<Item = MarkId> + Clone {
        let edge = &self.edges[edge];
        self.states[edge.source].marks.iter().chain(&edge.marks).copied()
    }

    /// Builds the automaton over our alphabet whose states are the keys that `starts` lead to.
    /// Moves that differ only in their labels become one edge.
    fn explore<Key: Clone + Eq + Hash>(
        &self,
        acceptance: Acceptance,
        starts: impl IntoIterator<Item = Key>,
        budget: &mut Budget,
        mut expand: impl FnMut(Key, &mut Labels, &mut Budget) -> Result<(State, Vec<Move<Key>>), GaveUp>,
    ) -> Result<Self, GaveUp> {
        let mut keys = IndexSet::<Key, FxBuildHasher>::default();
        for start in starts {
            budget.spend(1)?;
            keys.insert(start);
        }
        let starts = (0..keys.len()).map(StateId::new).collect();
        let mut states = IndexVec::<StateId, _>::new();
        let mut edges = IndexVec::new();
        let mut labels = self.labels.clone();
        while let Some(key) = keys.get_index(states.len()) {
            let (state, moves) = expand(key.clone(), &mut labels, budget)?;
            budget.spend(1 + state.marks.len() + state.name.len() / 8)?;
            let source = states.push(state);
            let mut merged = IndexMap::<_, Label, FxBuildHasher>::default();
            for step in moves.into_iter().filter(|step| step.label != Label::FALSE) {
                budget.spend(2 + step.marks.len())?;
                let target = StateId::new(keys.intern(step.target));
                let label = merged.entry((target, step.marks)).or_insert(Label::FALSE);
                *label = labels.or(step.label, *label, budget)?;
            }
            for ((target, marks), label) in merged {
                edges.push(Edge { source, label, target, marks });
            }
        }
        let alphabet = self.alphabet.clone();
        Ok(OmegaAutomaton { alphabet, labels, acceptance, states, starts, edges })
    }
}

impl Edge {
    /// A move with this edge's label and marks.
    fn towards<Key>(&self, target: Key) -> Move<Key> {
        Move { label: self.label, target, marks: self.marks.clone() }
    }
}
