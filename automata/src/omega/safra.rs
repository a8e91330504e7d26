//! From a Büchi automaton to a deterministic parity automaton, by Safra's trees with Piterman's
//! numbering of their nodes (2007). The result can have 2^O(n log n) states.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use grammar_analysis::{Budget, GaveUp};
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

use super::{Acceptance, Label, MarkId, Move, OmegaAutomaton, State};
use crate::StateId;

/// Nodes are numbered by age. A child holds the runs that have passed a final state since its
/// parent last saw all of its runs do so.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Tree {
    /// The root is node 0 and its own parent.
    parents: Vec<u32>,
    /// The states in ascending order, each with the deepest node that holds it.
    homes: Vec<(StateId, u32)>,
}

impl Tree {
    /// Each node's place in post-order. Where runs meet, the one with the lower place wins.
    fn places(&self) -> Vec<usize> {
        let mut sizes = vec![1; self.parents.len()];
        for node in (1..sizes.len()).rev() {
            sizes[self.parents[node] as usize] += sizes[node];
        }
        // The first place in each subtree that is not yet given to a child.
        let mut free = vec![0; sizes.len()];
        for node in 1..sizes.len() {
            let parent = self.parents[node] as usize;
            free[node] = free[parent];
            free[parent] += sizes[node];
        }
        free
    }

    /// The tree in which each state has moved to its node in `homes`. Its mark is 2n if node n is the
    /// oldest to die, or 2n + 1 if all runs of an older node n have passed a final state.
    fn step(
        &self,
        mut homes: Vec<(StateId, u32)>,
        is_final: impl Fn(StateId) -> bool,
    ) -> (Tree, Option<MarkId>) {
        let old = self.parents.len();
        let parents: Vec<_> = self.parents.iter().copied().chain(0..old as u32).collect();
        let mut is_home = vec![false; parents.len()];
        for (state, node) in &mut homes {
            *node += if is_final(*state) { old as u32 } else { 0 };
            is_home[*node as usize] = true;
        }
        let mut is_alive = is_home.clone();
        for node in (1..parents.len()).rev() {
            is_alive[parents[node] as usize] |= is_alive[node];
        }
        let mark =
            (0..old).find(|&node| !is_home[node]).map(|it| 2 * it + usize::from(is_alive[it]));

        let mut tree = Tree { parents: vec![0], homes };
        let mut numbers = vec![0; parents.len()];
        // A node whose states are all in its children takes them back.
        let mut is_closed: Vec<_> = is_home.iter().map(|is_home| !is_home).collect();
        for node in (1..parents.len()).filter(|&node| is_alive[node]) {
            let parent = parents[node] as usize;
            if is_closed[parent] {
                numbers[node] = numbers[parent];
                is_closed[node] = true;
            } else {
                numbers[node] = tree.parents.len() as u32;
                tree.parents.push(numbers[parent]);
            }
        }
        tree.homes.iter_mut().for_each(|(_, node)| *node = numbers[*node as usize]);
        (tree, mark.map(MarkId::new))
    }
}

impl OmegaAutomaton {
    /// A deterministic automaton for the same language.
    pub fn determinize(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        if self.is_deterministic(budget)? {
            return Ok(self.clone());
        }
        self.to_buchi(budget)?.reduce(budget)?.safra(budget)?.reduce(budget)
    }

    fn safra(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let leaving = self.leaving();
        let mut homes: Vec<_> = self.starts.iter().map(|&start| (start, 0)).collect();
        homes.sort_unstable();
        let mut partitions = FxHashMap::default();
        let mut trees = 0;
        let mut marks = 0;
        let start = [Tree { parents: vec![0], homes }];
        let mut result =
            self.explore(self.acceptance.clone(), start, budget, |tree, labels, budget| {
                // The best placed come last, and so have the last word.
                let places = tree.places();
                let mut sources = tree.homes.clone();
                sources.sort_by_key(|&(_, node)| std::cmp::Reverse(places[node as usize]));
                let edges: Vec<_> = sources
                    .iter()
                    .flat_map(|&(state, node)| {
                        leaving[state].iter().map(move |&it| (&self.edges[it], node))
                    })
                    .collect();
                let mut read: Vec<_> = edges.iter().map(|(edge, _)| edge.label).collect();
                read.sort_unstable();
                read.dedup();
                let classes = match partitions.entry(read) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => {
                        let any = new
                            .key()
                            .iter()
                            .try_fold(Label::FALSE, |any, &it| labels.or(any, it, budget))?;
                        let classes = labels.partition(any, new.key(), budget)?;
                        new.insert(classes)
                    }
                };
                let mut moves = Vec::new();
                for &label in classes.iter() {
                    budget.spend(1 + (edges.len() + tree.homes.len()) / 2)?;
                    let letter = labels.example(label);
                    let mut homes = BTreeMap::new();
                    let taken =
                        edges.iter().filter(|(edge, _)| labels.contains(edge.label, &letter));
                    homes.extend(taken.map(|(edge, node)| (edge.target, *node)));
                    let is_final = |state: StateId| !self.states[state].marks.is_empty();
                    let (target, mark) = tree.step(homes.into_iter().collect(), is_final);
                    marks = marks.max(mark.map_or(0, |mark| mark.index() + 1));
                    moves.push(Move { label, target, marks: Vec::from_iter(mark) });
                }
                trees += 1;
                Ok((State { name: format_smolstr!("q{}", trees - 1), marks: Vec::new() }, moves))
            })?;
        result.acceptance = Acceptance::least_is_odd(marks);
        Ok(result)
    }
}
