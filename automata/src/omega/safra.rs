//! From a Büchi automaton to a deterministic parity automaton, by Safra's trees with Piterman's
//! numbering of their nodes (2007). The result can have 2^O(n log n) states.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use grammar_analysis::{Budget, GaveUp};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

use super::{Acceptance, EdgeId, Label, Labels, MarkId, Move, OmegaAutomaton, State};
use crate::StateId;

/// A Safra tree, whose nodes are numbered from the oldest. A child holds the runs that have passed
/// a final state since its parent last saw all of its runs do so.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Tree {
    /// The root is node 0 and its own parent.
    parents: Vec<u32>,
    /// In ascending order of the states.
    homes: Vec<Home>,
}

/// A state, and the deepest node that holds it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Home {
    state: StateId,
    node: u32,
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

    /// The tree in which each state has moved to its node in `homes`. Its mark is 2n if node n is
    /// the oldest to die, or 2n + 1 if all runs of an older node n have passed a final state.
    fn step(
        &self,
        mut homes: Vec<Home>,
        is_final: impl Fn(StateId) -> bool,
    ) -> (Tree, Option<MarkId>) {
        let old = self.parents.len();
        // Each node n gets a new child, `old + n`, which takes its final states.
        let parents: Vec<_> = self.parents.iter().copied().chain(0..old as u32).collect();
        let mut is_home = vec![false; parents.len()];
        for home in &mut homes {
            home.node += if is_final(home.state) { old as u32 } else { 0 };
            is_home[home.node as usize] = true;
        }
        let mut is_alive = is_home.clone();
        for node in (1..parents.len()).rev() {
            is_alive[parents[node] as usize] |= is_alive[node];
        }
        let oldest_vacated = (0..old).find(|&node| !is_home[node]);
        let mark = oldest_vacated.map(|node| 2 * node + usize::from(is_alive[node]));

        let mut tree = Tree { parents: vec![0], homes };
        let mut numbers = vec![0; parents.len()];
        // A node whose states are all in its children takes them back, and loses its descendants.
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
        for home in &mut tree.homes {
            home.node = numbers[home.node as usize];
        }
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

    /// The automaton must be a Büchi automaton.
    fn safra(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut homes: Vec<_> = self.starts.iter().map(|&state| Home { state, node: 0 }).collect();
        homes.sort_unstable();
        let start = [Tree { parents: vec![0], homes }];
        let mut safra = Safra {
            buchi: self,
            leaving: self.leaving(),
            partitions: FxHashMap::default(),
            marks: 0,
        };
        let mut trees = 0;
        let expand = |tree, labels: &mut _, budget: &mut Budget| {
            let moves = safra.moves(&tree, labels, budget)?;
            let name = format_smolstr!("q{trees}");
            trees += 1;
            Ok((State { name, marks: Vec::new() }, moves))
        };
        let mut result = self.explore(self.acceptance.clone(), start, budget, expand)?;
        result.acceptance = Acceptance::least_is_odd(safra.marks);
        Ok(result)
    }
}

struct Safra<'a> {
    buchi: &'a OmegaAutomaton,
    leaving: IndexVec<StateId, Vec<EdgeId>>,
    /// For a sorted list of labels, the classes of their letters that none of them tells apart.
    partitions: FxHashMap<Vec<Label>, Vec<Label>>,
    /// One more than the highest mark so far.
    marks: usize,
}

impl Safra<'_> {
    /// One move for each class of letters that some state in `tree` can read.
    fn moves(
        &mut self,
        tree: &Tree,
        labels: &mut Labels,
        budget: &mut Budget,
    ) -> Result<Vec<Move<Tree>>, GaveUp> {
        let buchi = self.buchi;
        // Where edges share a target, the last one decides its node. So the lowest places go last.
        let places = tree.places();
        let mut sources = tree.homes.clone();
        sources.sort_by_key(|home| std::cmp::Reverse(places[home.node as usize]));
        let mut edges = Vec::new();
        for Home { state, node } in sources {
            edges.extend(self.leaving[state].iter().map(|&edge| (&buchi.edges[edge], node)));
        }
        let mut read: Vec<_> = edges.iter().map(|(edge, _)| edge.label).collect();
        read.sort_unstable();
        read.dedup();
        let classes = match self.partitions.entry(read) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let mut any = Label::FALSE;
                for &label in new.key() {
                    any = labels.or(any, label, budget)?;
                }
                let classes = labels.partition(any, new.key(), budget)?;
                new.insert(classes)
            }
        };
        let mut moves = Vec::new();
        for &label in classes.iter() {
            budget.spend(1 + (edges.len() + tree.homes.len()) / 2)?;
            let letter = labels.example(label);
            let mut nodes = BTreeMap::new();
            let taken = edges.iter().filter(|(edge, _)| labels.contains(edge.label, &letter));
            nodes.extend(taken.map(|(edge, node)| (edge.target, *node)));
            let homes = nodes.into_iter().map(|(state, node)| Home { state, node }).collect();
            let is_final = |state: StateId| !buchi.states[state].marks.is_empty();
            let (target, mark) = tree.step(homes, is_final);
            if let Some(mark) = mark {
                self.marks = self.marks.max(mark.index() + 1);
            }
            moves.push(Move { label, target, marks: Vec::from_iter(mark) });
        }
        Ok(moves)
    }
}
