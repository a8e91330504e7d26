//! Bisimilarity and all its approximants, in O(m log n) for m steps and n states.
//!
//! This is Paige and Tarjan's algorithm (1987), with its splitters taken in rounds: those of round
//! k + 1 are the blocks that round k made, as they were when it ended. So round k yields exactly
//! `~k`. A new block is always the smaller part, so a state is in O(log n) splitters.
//!
//! Following steps backwards jumps about in memory. A round whose splitters hold a fixed share of
//! all states reads every step in order instead, and there can be only O(log n) such rounds.

use grammar_analysis::graph::Edges;
use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Step;
use super::counters::Counters;
use super::partition::{BlockId, Partition};
use crate::StateId;
use crate::intern::Intern;

/// A round reads every step in order if its splitters hold more than one state in this many.
const SWEEP_SHARE: usize = 8;

/// The classes of `~0`, `~1` and so on, up to bisimilarity.
#[derive(Debug, PartialEq, Eq)]
pub struct Refinement {
    partition: Partition,
}

impl Refinement {
    /// `steps` must be sorted.
    pub(super) fn new(states: usize, steps: &[Step], budget: &mut Budget) -> Result<Self, GaveUp> {
        Refinement::sweeping_from(states / SWEEP_SHARE, states, steps, budget)
    }

    /// A round uses [`sweep`] if its splitters hold more than `threshold` states.
    fn sweeping_from(
        threshold: usize,
        states: usize,
        steps: &[Step],
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let mut partition = Partition::whole(states);
        let mut counters = None;
        let mut splitters = Vec::from_iter(partition.stretches_from(0));
        let mut round = 0;
        while !splitters.is_empty() && partition.block_count() < states {
            round += 1;
            let old_blocks = partition.block_count();
            if round == 1 || splitters.iter().map(|it| it.len()).sum::<usize>() > threshold {
                budget.spend(states + steps.len())?;
                sweep(&mut partition, steps, round);
                counters = None;
            } else {
                let counters =
                    counters.get_or_insert_with(|| Counters::new(&partition, steps, round - 2));
                for splitter in &splitters {
                    counters.split_by(splitter.clone(), &mut partition, round, budget)?;
                }
            }
            splitters.clear();
            splitters.extend(partition.stretches_from(old_blocks));
        }
        Ok(Refinement { partition })
    }

    /// The least n for which `~n` is bisimilarity.
    pub fn rounds(&self) -> usize {
        self.partition.origins.last().map_or(0, |it| it.round as usize)
    }

    /// The number of states in the collapse.
    pub fn class_count(&self) -> usize {
        self.class_count_after(self.rounds())
    }

    pub fn class_count_after(&self, round: usize) -> usize {
        let origins = &self.partition.origins.raw;
        let blocks = origins.partition_point(|it| it.round as usize <= round);
        // A system without states still has one block.
        blocks.min(self.partition.state_count())
    }

    /// The classes of `~round`, in the order of their first states.
    pub fn classes(&self, round: usize) -> Vec<Vec<StateId>> {
        let mut numbers: IndexVec<BlockId, _> = index_vec![None; self.partition.block_count()];
        let mut classes = Vec::new();
        for state in (0..self.partition.state_count()).map(StateId::new) {
            let number = *numbers[self.class(state, round)].get_or_insert_with(|| {
                classes.push(Vec::new());
                classes.len() - 1
            });
            classes[number].push(state);
        }
        classes
    }

    pub(super) fn class(&self, state: StateId, round: usize) -> BlockId {
        self.partition.block_after(state, round)
    }

    /// The least n for which `~n` does not relate the two, or `None` if they are bisimilar.
    pub fn separation(&self, left: StateId, right: StateId) -> Option<usize> {
        // Climbs to the common ancestor of the two blocks, always from the younger one.
        let mut one = self.partition.block(left);
        let mut other = self.partition.block(right);
        let mut round = None;
        while one != other {
            let origin = self.partition.origins[one.max(other)];
            one = one.min(other);
            other = origin.parent;
            round = Some(origin.round as usize);
        }
        round
    }
}

/// One round for all states at once: those stay together whose steps enter the same blocks.
fn sweep(partition: &mut Partition, steps: &[Step], round: u32) {
    let mut effects = Vec::new();
    let mut signatures = Vec::new();
    let mut own = Vec::new();
    for leaving in steps.chunk_by(|one, next| one.source == next.source) {
        if !partition.is_alone(leaving[0].source) {
            own.extend(leaving.iter().map(|it| (it.action, partition.block(it.target))));
            own.sort_unstable();
            own.dedup();
            signatures.push((leaving[0].source, effects.len() as u32, own.len() as u32));
            effects.append(&mut own);
        }
    }
    let mut groups = IndexSet::<_, FxBuildHasher>::default();
    let mut members = Edges::default();
    for (state, start, length) in signatures {
        let signature = &effects[start as usize..][..length as usize];
        members.add(groups.intern((partition.block(state), signature)), state.index());
    }
    let members = members.into_graph(groups.len());
    for group in 0..groups.len() {
        partition.split(members.successors(group).map(StateId::new), round);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::LetterId;
    use crate::process::testing::{random_lts, unlimited};
    use crate::process::{Lts, Process, compare};

    /// `~0`, `~1` and so on as matrices, straight from the definition, until two are equal.
    fn approximants(lts: &Lts) -> Vec<Vec<Vec<bool>>> {
        let mut all = vec![vec![vec![true; lts.states.len()]; lts.states.len()]];
        loop {
            let last = all.last().unwrap();
            let follows = |leader, follower| {
                lts.leaving(leader).iter().all(|step| {
                    lts.leaving(follower).iter().any(|reply| {
                        reply.action == step.action
                            && last[step.target.index()][reply.target.index()]
                    })
                })
            };
            let row = |one| {
                lts.states
                    .indices()
                    .map(|other| follows(one, other) && follows(other, one))
                    .collect()
            };
            let next: Vec<Vec<_>> = lts.states.indices().map(row).collect();
            if next == *last {
                return all;
            }
            all.push(next);
        }
    }

    #[test]
    fn each_round_is_the_approximant_of_the_definition() {
        let mut most_rounds = 0;
        for (seed, lts) in (0..4000).map(random_lts).enumerate() {
            // From always sweeping to never.
            let threshold = [0, 1, 3, usize::MAX][seed % 4];
            let refinement = Refinement::sweeping_from(
                threshold,
                lts.states.len(),
                lts.steps(),
                &mut unlimited(),
            );
            let refinement = refinement.unwrap();
            let expected = approximants(&lts);
            assert_eq!(refinement.rounds(), expected.len() - 1, "{lts:?}");
            most_rounds = most_rounds.max(refinement.rounds());
            for (round, related) in expected.iter().enumerate() {
                assert_eq!(refinement.class_count_after(round), refinement.classes(round).len());
                for class in refinement.classes(round) {
                    let row = &related[class[0].index()];
                    assert!(lts.states.indices().filter(|it| row[it.index()]).eq(class), "{lts:?}");
                }
            }
            for one in lts.states.indices() {
                for other in lts.states.indices() {
                    let least = expected.iter().position(|it| !it[one.index()][other.index()]);
                    assert_eq!(refinement.separation(one, other), least, "{lts:?}");
                }
            }
        }
        assert!(most_rounds > 6);
    }

    #[test]
    fn the_collapse_is_bisimilar_and_minimal() {
        for lts in (0..300).map(random_lts) {
            let refinement = lts.refine(&mut unlimited()).unwrap();
            let (collapse, images) = lts.collapse(&refinement);
            assert_eq!(collapse.states.len(), refinement.class_count());
            let finest = approximants(&collapse).pop().unwrap();
            assert_eq!(finest.concat().into_iter().filter(|&it| it).count(), collapse.states.len());
            for (state, &image) in images.iter_enumerated() {
                let before = Process::State(&lts, state);
                let after = Process::State(&collapse, image);
                assert_eq!(compare(&before, &after, None, &unlimited).is_bisimilar(), Some(true));
            }
        }
    }

    #[test]
    fn a_chain_takes_a_round_for_each_state_but_linear_work() {
        let length = 50_000;
        let state = StateId::new;
        let link = |at| Step { source: state(at), action: LetterId::new(0), target: state(at + 1) };
        let steps: Vec<_> = (0..length).map(link).collect();
        let refine = |work| Refinement::new(length + 1, &steps, &mut Budget::steps(work));
        assert_eq!(refine(5 * length).unwrap().separation(state(0), state(1)), Some(length));
        assert_eq!(refine(3 * length), Err(GaveUp));
    }

    #[test]
    fn a_system_may_be_empty() {
        let refinement = Lts::default().refine(&mut unlimited()).unwrap();
        assert_eq!((refinement.class_count(), refinement.classes(0)), (0, vec![]));
    }
}
