//! Finite labelled transition systems.

use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, index_vec};
use smol_str::SmolStr;

use super::Refinement;
use crate::{LetterId, StateId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Step {
    pub source: StateId,
    pub action: LetterId,
    pub target: StateId,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lts {
    pub states: IndexVec<StateId, SmolStr>,
    pub actions: IndexVec<LetterId, SmolStr>,
    /// Sorted, without repeats.
    steps: Vec<Step>,
}

impl Lts {
    pub fn new(
        states: IndexVec<StateId, SmolStr>,
        actions: IndexVec<LetterId, SmolStr>,
        mut steps: Vec<Step>,
    ) -> Self {
        steps.sort_unstable();
        steps.dedup();
        Lts { states, actions, steps }
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub fn leaving(&self, state: StateId) -> &[Step] {
        leaving(&self.steps, state)
    }

    pub fn refine(&self, budget: &mut Budget) -> Result<Refinement, GaveUp> {
        Refinement::new(self.states.len(), &self.steps, budget)
    }

    /// The quotient by bisimilarity, and what became of each state. A class is named after its
    /// first member.
    pub fn collapse(&self, refinement: &Refinement) -> (Lts, IndexVec<StateId, StateId>) {
        let classes = refinement.classes(refinement.rounds());
        let mut images = index_vec![StateId::new(0); self.states.len()];
        for (image, class) in classes.iter().enumerate() {
            class.iter().for_each(|&member| images[member] = StateId::new(image));
        }
        let steps = classes.iter().flat_map(|class| self.leaving(class[0])).map(|step| Step {
            source: images[step.source],
            action: step.action,
            target: images[step.target],
        });
        let names = classes.iter().map(|class| self.states[class[0]].clone());
        (Lts::new(names.collect(), self.actions.clone(), steps.collect()), images)
    }
}

/// The steps from `state`, out of sorted ones.
pub(super) fn leaving(steps: &[Step], state: StateId) -> &[Step] {
    let rest = &steps[steps.partition_point(|it| it.source < state)..];
    &rest[..rest.iter().take_while(|it| it.source == state).count()]
}
