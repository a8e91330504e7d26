//! Compares any two processes: by deciding where that can be done, and else by searching for a
//! difference ever deeper. Systems branch finitely, so any difference shows in some `~n`.

use grammar_analysis::{Budget, GaveUp};

use super::decomposition::NormedPair;
use super::{Difference, Process, Refinement, Unfolding};
use crate::StateId;

#[derive(Debug)]
pub enum Comparison<'a> {
    Bisimilar,
    Apart(Box<Difference<'a>>),
    /// Their norms or the tableau show that they differ, but not within this many rounds.
    ApartBeyond(usize),
    /// Nothing is known beyond this many rounds.
    AlikeFor(usize),
}

impl Comparison<'_> {
    /// `None` if it is undecided.
    pub fn is_bisimilar(&self) -> Option<bool> {
        match self {
            Comparison::Bisimilar => Some(true),
            Comparison::Apart(_) | Comparison::ApartBeyond(_) => Some(false),
            Comparison::AlikeFor(_) => None,
        }
    }

    /// Whether `~rounds` relates the two. `None` if it is undecided.
    pub fn is_alike_for(&self, rounds: usize) -> Option<bool> {
        match self {
            Comparison::Bisimilar => Some(true),
            Comparison::Apart(difference) => Some(rounds < difference.rounds()),
            Comparison::ApartBeyond(seen) | Comparison::AlikeFor(seen) => {
                (rounds <= *seen).then_some(true)
            }
        }
    }
}

/// The search need not go past `rounds`. It and the decision each get a budget from `allowance`,
/// so that one can succeed where the other gives up.
pub fn compare<'a, 'b>(
    left: &Process<'a>,
    right: &Process<'a>,
    rounds: Option<usize>,
    allowance: &dyn Fn() -> Budget<'b>,
) -> Comparison<'a> {
    let decided = decide(left, right, &mut allowance());
    if decided == Some(true) {
        return Comparison::Bisimilar;
    }
    let Ok(search) = Search::new(left, std::slice::from_ref(right), rounds, &mut allowance())
    else {
        return Comparison::AlikeFor(0);
    };
    match search.separation(0) {
        Some(_) => Comparison::Apart(Box::new(Difference(search))),
        None if search.unfolding.is_whole() => Comparison::Bisimilar,
        None if decided == Some(false) => Comparison::ApartBeyond(search.unfolding.depth()),
        None => Comparison::AlikeFor(search.unfolding.depth()),
    }
}

/// Bisimilarity, where it can be settled without exploring.
pub(super) fn decide(left: &Process, right: &Process, budget: &mut Budget) -> Option<bool> {
    if left == right {
        return Some(true);
    }
    if left.norm() != right.norm() && stops_only_at_the_end(left) && stops_only_at_the_end(right) {
        return Some(false);
    }
    NormedPair::new(left, right)?.is_bisimilar(budget).ok()
}

/// Then ε is its only deadlock, and bisimilarity respects its norm.
fn stops_only_at_the_end(process: &Process) -> bool {
    let Process::Product(system, product) = process else { return false };
    system.involved(product).all(|it| !system.rewrites[it].is_empty())
}

/// An unfolding deep enough to tell a subject from each of its rivals, if the budget allowed.
#[derive(Debug)]
pub(super) struct Search<'a> {
    pub unfolding: Unfolding<'a>,
    pub refinement: Refinement,
    pub subject: StateId,
    pub rivals: Vec<StateId>,
}

impl<'a> Search<'a> {
    /// Refines each time the unfolding has grown fourfold, so the last time costs the most.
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

    /// Only a separation within the depth counts: a later one may come from the missing moves.
    pub fn separation(&self, rival: usize) -> Option<usize> {
        let separation = self.refinement.separation(self.subject, self.rivals[rival]);
        separation.filter(|&it| it <= self.unfolding.depth() || self.unfolding.is_whole())
    }
}
