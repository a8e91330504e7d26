//! The search for a difference between processes: unfold them deeper and deeper, and refine the
//! finite system that has been explored.

use grammar_analysis::{Budget, GaveUp};

use super::{Process, Refinement, Unfolding};
use crate::StateId;

/// An unfolding deep enough to tell a subject from each of its rivals, if the budget allowed.
#[derive(Debug)]
pub(super) struct Search<'a> {
    pub unfolding: Unfolding<'a>,
    pub refinement: Refinement,
    pub subject: StateId,
    pub rivals: Vec<StateId>,
}

impl<'a> Search<'a> {
    /// Refines each time the unfolding has grown fourfold, so the last refinement dominates the
    /// cost.
    pub fn new(
        subject: &Process<'a>,
        rivals: &[Process<'a>],
        rounds: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        // The size of the unfolding bounds this work.
        let refining = &mut budget.another(usize::MAX);
        let mut unfolding = Unfolding::default();
        let subject = unfolding.add(subject.clone());
        let rivals = rivals.iter().map(|it| unfolding.add(it.clone())).collect();
        let mut search =
            Search { refinement: unfolding.refine(refining)?, unfolding, subject, rivals };
        let mut can_go_on = true;
        while can_go_on && (0..search.rivals.len()).any(|it| search.separation(it).is_none()) {
            let unfolding = &mut search.unfolding;
            let enough = 4 * unfolding.step_count();
            while can_go_on && unfolding.step_count() <= enough {
                can_go_on = !unfolding.is_whole()
                    && Some(unfolding.depth()) != rounds
                    && unfolding.deepen(budget).is_ok();
            }
            search.refinement = unfolding.refine(refining)?;
        }
        Ok(search)
    }

    /// The separation of the subject from a rival. One beyond the explored depth does not count,
    /// since it may be due to moves that are not yet explored.
    pub fn separation(&self, rival: usize) -> Option<usize> {
        let separation = self.refinement.separation(self.subject, self.rivals[rival]);
        separation.filter(|&it| it <= self.unfolding.depth() || self.unfolding.is_whole())
    }
}
