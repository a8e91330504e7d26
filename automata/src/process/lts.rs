//! Finite labelled transition systems.

use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, index_vec};
use smol_str::SmolStr;

use super::{Refinement, Step, step};
use crate::{LetterId, StateId};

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
        step::leaving(&self.steps, state)
    }

    /// Computes bisimilarity on the states, with all its approximants.
    pub fn refine(&self, budget: &mut Budget) -> Result<Refinement, GaveUp> {
        Refinement::new(self.states.len(), &self.steps, budget)
    }

    /// The quotient by bisimilarity, and what became of each state. A class is named after its
    /// first member.
    pub fn collapse(&self, refinement: &Refinement) -> (Lts, IndexVec<StateId, StateId>) {
        let classes = refinement.classes(refinement.rounds());
        let mut images = index_vec![StateId::new(0); self.states.len()];
        for (image, class) in classes.iter().enumerate() {
            for &member in class {
                images[member] = StateId::new(image);
            }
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
