//! The transition system of some processes, explored breadth first to a depth.

use grammar_analysis::{Budget, GaveUp};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smol_str::ToSmolStr;

use super::{Lts, Process, Refinement, Step, step};
use crate::intern::Intern;
use crate::{LetterId, StateId};

#[derive(Debug, Default)]
pub struct Unfolding<'a> {
    processes: IndexSet<Process<'a>, FxBuildHasher>,
    actions: IndexSet<&'a str, FxBuildHasher>,
    /// Sorted, since states are expanded in order.
    steps: Vec<Step>,
    /// The states below this number have their moves in `steps`.
    expanded: usize,
    depth: usize,
}

impl<'a> Unfolding<'a> {
    /// State 0 is `root`. It stops short of `depth` where the budget runs out.
    pub fn of(root: Process<'a>, depth: usize, budget: &mut Budget) -> Self {
        let mut unfolding = Unfolding::default();
        unfolding.add(root);
        while unfolding.depth < depth && !unfolding.is_whole() && unfolding.deepen(budget).is_ok() {
        }
        unfolding
    }

    pub(super) fn add(&mut self, process: Process<'a>) -> StateId {
        StateId::new(self.processes.intern(process))
    }

    /// Expands all the states that are known but not yet expanded.
    pub(super) fn deepen(&mut self, budget: &mut Budget) -> Result<(), GaveUp> {
        for source in (self.expanded..self.processes.len()).map(StateId::new) {
            let first = self.steps.len();
            for next in self.process(source).moves(budget)? {
                let action = LetterId::new(self.actions.intern(next.action));
                let target = self.add(next.target);
                self.steps.push(Step { source, action, target });
            }
            self.steps[first..].sort_unstable();
            self.expanded += 1;
        }
        self.depth += 1;
        Ok(())
    }

    /// Every path of this length from a root is there.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Whether nothing is left to explore.
    pub fn is_whole(&self) -> bool {
        self.expanded == self.processes.len()
    }

    /// Whether the moves of `state` are there.
    pub fn is_expanded(&self, state: StateId) -> bool {
        state.index() < self.expanded
    }

    pub fn process(&self, state: StateId) -> &Process<'a> {
        &self.processes[state.index()]
    }

    pub fn to_lts(&self) -> Lts {
        Lts::new(
            self.processes.iter().map(ToSmolStr::to_smolstr).collect(),
            self.actions.iter().map(|&it| it.into()).collect(),
            self.steps.clone(),
        )
    }

    pub(super) fn action(&self, action: LetterId) -> &'a str {
        self.actions[action.index()]
    }

    pub(super) fn step_count(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn leaving(&self, state: StateId) -> &[Step] {
        step::leaving(&self.steps, state)
    }

    /// Its `~n` is the true one for states at most `depth - n` steps from a root.
    pub(super) fn refine(&self, budget: &mut Budget) -> Result<Refinement, GaveUp> {
        Refinement::new(self.processes.len(), &self.steps, budget)
    }
}
