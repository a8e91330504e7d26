//! From an automaton to an expression: by state elimination (Brzozowski and McCluskey, 1963) in the
//! order of Delgado and Morais (2004), or by the table of McNaughton and Yamada (1960). Both build
//! O(states³) terms, whose text can be exponential.

use std::collections::{BTreeMap, BTreeSet};

use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, index_vec};

use super::Regex;
use super::terms::{EMPTY_WORD, NOTHING, TermId, Terms};
use crate::{FiniteAutomaton, StateId};

/// The steps allowed for trying to get a shorter expression from the minimal automaton, beside
/// those that grow with the automaton's size.
const SECOND_ATTEMPT: usize = 200_000;

/// An edge of an automaton that is labelled with expressions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    /// `None` for the new start state.
    pub source: Option<StateId>,
    /// `None` for the new final state.
    pub target: Option<StateId>,
    pub label: Regex,
}

/// The working of state elimination, step by step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Elimination {
    /// Between the useful states, before any is removed.
    pub edges: Vec<Edge>,
    /// Each removed state, with the edges that now lead around it.
    pub steps: Vec<(StateId, Vec<Edge>)>,
    pub result: Regex,
}

/// The working of McNaughton and Yamada's method, round by round.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PathTable {
    /// `rounds[k][i][j]` has the words from state i to state j through the first k states only.
    pub rounds: Vec<IndexVec<StateId, IndexVec<StateId, Regex>>>,
    pub result: Regex,
}

/// How costly it is to remove a state. The lightest is removed first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Weight {
    /// The size of the additional copies of labels that the removal makes.
    copied: usize,
    /// The size of the labels into and out of the state, which breaks ties.
    adjacent: usize,
}

/// The expression that is left when all states are removed.
struct Solution {
    regex: Regex,
    /// As [`Terms::size`].
    size: usize,
}

/// An automaton with terms on its edges. One extra state stands for both the new start, which is
/// only left, and the new final state, which is only entered.
struct Generalized<'a, 'poll> {
    terms: Terms<'a, 'poll>,
    outside: StateId,
    leaving: IndexVec<StateId, BTreeMap<StateId, TermId>>,
    entering: IndexVec<StateId, BTreeSet<StateId>>,
    weights: IndexVec<StateId, Weight>,
    /// The states that are left, by their weight.
    queue: BTreeSet<(Weight, StateId)>,
}

impl<'a, 'poll> Generalized<'a, 'poll> {
    fn new(automaton: &'a FiniteAutomaton, budget: &'a mut Budget<'poll>) -> Result<Self, GaveUp> {
        budget.spend(automaton.size())?;
        let count = automaton.states.len() + 1;
        let outside = automaton.states.next_idx();
        let mut graph = Generalized {
            terms: Terms::new(&automaton.letters, budget)?,
            outside,
            leaving: index_vec![BTreeMap::new(); count],
            entering: index_vec![BTreeSet::new(); count],
            weights: index_vec![Weight::default(); count],
            queue: BTreeSet::new(),
        };
        let reachable = automaton.reachable();
        let live = automaton.live();
        let is_useful =
            |state| state == outside || reachable.contains(state) && live.contains(state);
        let edges = (automaton.transitions.iter().map(|it| (it.source, it.letter, it.target)))
            .chain(automaton.starts.iter().map(|&it| (outside, None, it)))
            .chain(automaton.finals.iter().map(|&it| (it, None, outside)));
        for (source, letter, target) in edges {
            if is_useful(source) && is_useful(target) {
                let label = graph.terms.label(letter)?;
                graph.add(source, label, target)?;
            }
        }
        for state in automaton.states.indices().filter(|&it| is_useful(it)) {
            graph.weigh(state)?;
        }
        Ok(graph)
    }

    fn label(&self, source: StateId, target: StateId) -> TermId {
        self.leaving[source].get(&target).copied().unwrap_or(NOTHING)
    }

    fn add(&mut self, source: StateId, label: TermId, target: StateId) -> Result<(), GaveUp> {
        let either = self.terms.union(self.label(source, target), label)?;
        self.leaving[source].insert(target, either);
        self.entering[target].insert(source);
        Ok(())
    }

    /// Computes the weight of `state` anew, and moves it to its place in the queue.
    fn weigh(&mut self, state: StateId) -> Result<(), GaveUp> {
        self.terms.budget.spend(self.entering[state].len() + self.leaving[state].len())?;
        let total = |(count, size): (usize, usize), label| {
            (count + 1, size.saturating_add(self.terms.size(label)))
        };
        let sources = self.entering[state].iter().filter(|&&it| it != state);
        let (ins, size_in) = sources.map(|&it| self.label(it, state)).fold((0, 0), total);
        let targets = self.leaving[state].iter().filter(|&(&target, _)| target != state);
        let (outs, size_out) = targets.map(|(_, &label)| label).fold((0, 0), total);
        let size_loop = self.terms.size(self.label(state, state));
        let copied = [(size_in, outs), (size_out, ins), (size_loop, ins * outs)]
            .map(|(size, copies)| size.saturating_mul(copies.saturating_sub(1)));
        let weight = Weight {
            copied: copied.into_iter().fold(0, usize::saturating_add),
            adjacent: size_in.saturating_add(size_out),
        };
        let old_weight = std::mem::replace(&mut self.weights[state], weight);
        self.queue.remove(&(old_weight, state));
        self.queue.insert((weight, state));
        Ok(())
    }

    /// Replaces each path through `state` with an edge. Returns the source and target of each.
    fn remove(&mut self, state: StateId) -> Result<Vec<[StateId; 2]>, GaveUp> {
        let around = self.terms.star(self.label(state, state))?;
        let mut targets = std::mem::take(&mut self.leaving[state]);
        let mut sources = std::mem::take(&mut self.entering[state]);
        targets.remove(&state);
        sources.remove(&state);
        let mut changed = Vec::new();
        for &source in &sources {
            let before = self.leaving[source].remove(&state).unwrap_or(NOTHING);
            for (&target, &after) in &targets {
                let detour = self.terms.concat(&[before, around, after])?;
                self.add(source, detour, target)?;
                changed.push([source, target]);
            }
        }
        for &target in targets.keys() {
            self.entering[target].remove(&state);
        }
        let mut neighbors = sources;
        neighbors.extend(targets.keys());
        neighbors.remove(&self.outside);
        for neighbor in neighbors {
            self.weigh(neighbor)?;
        }
        Ok(changed)
    }

    fn export(&mut self, pairs: Vec<[StateId; 2]>) -> Result<Vec<Edge>, GaveUp> {
        let edges = pairs.into_iter().map(|[source, target]| {
            let label = self.terms.export(self.label(source, target))?;
            let [source, target] = [source, target].map(|it| (it != self.outside).then_some(it));
            Ok(Edge { source, target, label })
        });
        edges.collect()
    }

    /// Removes all the states that are left.
    fn finish(mut self) -> Result<Solution, GaveUp> {
        while let Some((_, state)) = self.queue.pop_first() {
            self.remove(state)?;
        }
        let result = self.label(self.outside, self.outside);
        Ok(Solution { size: self.terms.size(result), regex: self.terms.export(result)? })
    }
}

impl FiniteAutomaton {
    /// By eliminating its own states, or those of the minimal automaton if that gives less text.
    pub fn to_regex(&self, budget: &mut Budget) -> Result<Regex, GaveUp> {
        let spare = &mut budget.another(SECOND_ATTEMPT + 100 * self.size());
        let second =
            self.minimize(spare).and_then(|minimal| Generalized::new(&minimal, spare)?.finish());
        let first = Generalized::new(self, budget).and_then(Generalized::finish);
        let shortest = first.into_iter().chain(second).min_by_key(|it| it.size);
        shortest.map(|it| it.regex).ok_or(GaveUp)
    }

    pub fn elimination(&self, budget: &mut Budget) -> Result<Elimination, GaveUp> {
        let mut graph = Generalized::new(self, budget)?;
        let sources = [graph.outside].into_iter().chain(self.states.indices());
        let all = sources
            .flat_map(|source| graph.leaving[source].keys().map(move |&target| [source, target]));
        let edges = graph.export(all.collect())?;
        let mut steps = Vec::new();
        while let Some((_, state)) = graph.queue.pop_first() {
            let changed = graph.remove(state)?;
            steps.push((state, graph.export(changed)?));
        }
        Ok(Elimination { edges, steps, result: graph.finish()?.regex })
    }

    pub fn path_table(&self, budget: &mut Budget) -> Result<PathTable, GaveUp> {
        let count = self.states.len();
        budget.spend(count.saturating_pow(3))?;
        let mut terms = Terms::new(&self.letters, budget)?;
        let mut paths: IndexVec<StateId, IndexVec<StateId, _>> =
            index_vec![index_vec![NOTHING; count]; count];
        for state in self.states.indices() {
            paths[state][state] = EMPTY_WORD;
        }
        for step in &self.transitions {
            let cell = &mut paths[step.source][step.target];
            let label = terms.label(step.letter)?;
            *cell = terms.union(*cell, label)?;
        }
        let mut rounds = Vec::new();
        for through in self.states.indices().map(Some).chain([None]) {
            let rows = paths.iter().map(|row| row.iter().map(|&it| terms.export(it)).collect());
            rounds.push(rows.collect::<Result<_, _>>()?);
            let Some(through) = through else { break };
            let around = terms.star(paths[through][through])?;
            let onwards = paths[through].clone();
            for row in &mut paths {
                let before = row[through];
                for (cell, &after) in row.iter_mut().zip(&onwards) {
                    let detour = terms.concat(&[before, around, after])?;
                    *cell = terms.union(*cell, detour)?;
                }
            }
        }
        let mut result = NOTHING;
        for &start in &self.starts {
            for &end in &self.finals {
                result = terms.union(result, paths[start][end])?;
            }
        }
        Ok(PathTable { rounds, result: terms.export(result)? })
    }
}
