//! Reduced ordered decision diagrams with numbers at their leaves (Bryant, 1986). They stand for
//! functions of a letter where the letters are too many to list.

use std::hash::{BuildHasher, Hash};

use grammar_analysis::{Budget, GaveUp};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A leaf, or a decision of some [`Forest`]. Within a forest, equal functions are equal diagrams.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Diagram(u32);

/// The bit that tells a leaf's value from the index of a decision.
const LEAF: u32 = 1 << 31;

/// What a leaf is taken to test. It comes after every real bit.
pub(crate) const NO_BIT: u32 = u32::MAX;

impl Diagram {
    pub(crate) const fn leaf(value: usize) -> Self {
        Diagram(LEAF | value as u32)
    }

    /// `None` unless it is a leaf.
    pub(crate) fn value(self) -> Option<usize> {
        (self.0 & LEAF != 0).then_some((self.0 & !LEAF) as usize)
    }

    /// The copy of this diagram in another forest. `decisions` holds the copies of the decisions of
    /// its own forest in order, and `leaf` maps the values at the leaves.
    pub(crate) fn image(self, decisions: &[Diagram], leaf: impl Fn(usize) -> usize) -> Diagram {
        self.value().map_or_else(|| decisions[self.0 as usize], |value| Diagram::leaf(leaf(value)))
    }
}

/// A test of one bit: `low` applies if it is 0, and `high` if it is 1. Lower bits are tested first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Decision<T = Diagram> {
    pub bit: u32,
    pub low: T,
    pub high: T,
}

/// The decisions of many diagrams, each stored once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Forest {
    /// Each comes after its two branches.
    decisions: Vec<Decision>,
    /// Finds a decision's index in `decisions`.
    index: HashTable<u32>,
}

impl PartialEq for Forest {
    fn eq(&self, other: &Self) -> bool {
        self.decisions == other.decisions
    }
}

impl Eq for Forest {}

impl Forest {
    pub fn decisions(&self) -> &[Decision] {
        &self.decisions
    }

    pub fn clear(&mut self) {
        self.decisions.clear();
        self.index.clear();
    }

    /// The diagram of `decision`. A test whose branches are equal is left out.
    pub fn add(&mut self, decision: Decision) -> Diagram {
        if decision.low == decision.high {
            return decision.low;
        }
        let decisions = &mut self.decisions;
        let entry = self.index.entry(
            FxBuildHasher.hash_one(decision),
            |&known| decisions[known as usize] == decision,
            |&known| FxBuildHasher.hash_one(decisions[known as usize]),
        );
        let entry = entry.or_insert_with(|| {
            decisions.push(decision);
            decisions.len() as u32 - 1
        });
        Diagram(*entry.get())
    }

    /// The first test of `diagram`. Both branches of a leaf are the leaf.
    pub fn top(&self, diagram: Diagram) -> Decision {
        match diagram.value() {
            Some(_) => Decision { bit: NO_BIT, low: diagram, high: diagram },
            None => self.decisions[diagram.0 as usize],
        }
    }

    pub fn evaluate(&self, mut diagram: Diagram, is_set: impl Fn(u32) -> bool) -> usize {
        loop {
            if let Some(value) = diagram.value() {
                return value;
            }
            let top = self.top(diagram);
            diagram = if is_set(top.bit) { top.high } else { top.low };
        }
    }
}

/// Splits several diagrams, given by their tops, on the first bit that any of them tests.
pub(crate) fn split<const N: usize>(
    diagrams: [Diagram; N],
    tops: [Decision; N],
) -> Decision<[Diagram; N]> {
    let bit = tops.iter().fold(NO_BIT, |bit, top| bit.min(top.bit));
    let mut low = diagrams;
    let mut high = diagrams;
    for (at, top) in tops.iter().enumerate().filter(|(_, top)| top.bit == bit) {
        low[at] = top.low;
        high[at] = top.high;
    }
    Decision { bit, low, high }
}

/// What a [`Builder`] is told about a task: its diagram, or the tasks for the two values of a bit.
pub(crate) enum Expansion<Task> {
    Done(Diagram),
    Split(Decision<Task>),
}

/// A task that was split, and whose branches are being built.
struct Open<Task> {
    task: Task,
    halves: Decision<Task>,
    /// The low branch, once it is built.
    low: Option<Diagram>,
}

/// Builds diagrams by splitting tasks, with a stack instead of recursion. It does each task once.
pub(crate) struct Builder<Task> {
    done: FxHashMap<Task, Diagram>,
    open: Vec<Open<Task>>,
}

impl<Task: Copy + Eq + Hash> Builder<Task> {
    pub fn new() -> Self {
        Builder { done: FxHashMap::default(), open: Vec::new() }
    }

    pub fn build(
        &mut self,
        forest: &mut Forest,
        mut task: Task,
        budget: &mut Budget,
        mut expand: impl FnMut(&Forest, Task, &mut Budget) -> Result<Expansion<Task>, GaveUp>,
    ) -> Result<Diagram, GaveUp> {
        loop {
            budget.spend(1)?;
            let mut built = match self.done.get(&task) {
                Some(&known) => known,
                None => match expand(forest, task, budget)? {
                    Expansion::Done(built) => *self.done.entry(task).or_insert(built),
                    Expansion::Split(halves) => {
                        self.open.push(Open { task, halves, low: None });
                        task = halves.low;
                        continue;
                    }
                },
            };
            while let Some(&Open { task: finished, halves, low: Some(low) }) = self.open.last() {
                built = forest.add(Decision { bit: halves.bit, low, high: built });
                self.done.insert(finished, built);
                self.open.pop();
            }
            let Some(open) = self.open.last_mut() else { return Ok(built) };
            open.low = Some(built);
            task = open.halves.high;
        }
    }
}
