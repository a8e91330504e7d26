//! The attacker's winning strategy in the bisimulation game, read off the rounds of a refinement.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::search::Search;
use super::{Move, Process, Step};
use crate::StateId;
use crate::intern::Intern;

/// One of the two processes that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    /// Puts what is on this side first. Doing so twice changes nothing.
    pub fn first<T>(self, [left, right]: [T; 2]) -> [T; 2] {
        match self {
            Side::Left => [left, right],
            Side::Right => [right, left],
        }
    }
}

/// A move of the attacker.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attack<'a> {
    pub side: Side,
    pub step: Move<'a>,
}

/// What the attacker does in one position of a winning strategy.
#[derive(Debug)]
pub struct Play<'a> {
    pub position: [Process<'a>; 2],
    /// The attacker needs this many rounds from here.
    pub rounds: usize,
    pub attack: Attack<'a>,
    /// For each reply, the number of the play that follows it.
    pub replies: Vec<usize>,
}

/// Two processes that the attacker can tell apart.
#[derive(Debug)]
pub struct Difference<'a> {
    pub(super) search: Search<'a>,
}

/// The left and the right state of the unfolding.
pub(super) type Position = [StateId; 2];

/// A fastest attack, in terms of the unfolding.
pub(super) struct Thrust {
    pub side: Side,
    pub step: Step,
    /// The position after each reply.
    pub outcomes: Vec<Position>,
}

impl<'a> Difference<'a> {
    /// The least n for which `~n` does not relate the two.
    pub fn rounds(&self) -> usize {
        self.separation(self.start())
    }

    /// The first `most` plays, breadth first. A reply may lead to one that is left out.
    pub fn strategy(&self, most: usize) -> Vec<Play<'a>> {
        let unfolding = &self.search.unfolding;
        let process = |state| unfolding.process(state).clone();
        let mut positions = IndexSet::<_, FxBuildHasher>::from_iter([self.start()]);
        let mut plays = Vec::new();
        while let Some(&position) = positions.get_index(plays.len()).filter(|_| plays.len() < most)
        {
            let Thrust { side, step, outcomes } = self.thrust(position);
            let step = Move { action: unfolding.action(step.action), target: process(step.target) };
            let replies = outcomes.into_iter().map(|outcome| positions.intern(outcome));
            plays.push(Play {
                position: position.map(process),
                rounds: self.separation(position),
                attack: Attack { side, step },
                replies: replies.collect(),
            });
        }
        plays
    }

    pub(super) fn start(&self) -> Position {
        [self.search.subject, self.search.rivals[0]]
    }

    pub(super) fn separation(&self, [left, right]: Position) -> usize {
        self.search.refinement.separation(left, right).expect("the attacker keeps the two apart")
    }

    /// Of the fastest attacks, one that leaves the fewest replies.
    pub(super) fn thrust(&self, position: Position) -> Thrust {
        let Search { unfolding, refinement, .. } = &self.search;
        let round = self.separation(position) - 1;
        let effect = move |step: &Step| (step.action, refinement.class(step.target, round));
        let attacks = [Side::Left, Side::Right].into_iter().flat_map(|side| {
            let [own, others] = side.first(position).map(|it| unfolding.leaving(it));
            let matched: FxHashSet<_> = others.iter().map(effect).collect();
            own.iter().filter(move |step| !matched.contains(&effect(step))).map(move |&step| {
                let replies = &others[others.partition_point(|it| it.action < step.action)..];
                (side, step, &replies[..replies.partition_point(|it| it.action == step.action)])
            })
        });
        let (side, step, replies) = attacks
            .min_by_key(|(_, _, replies)| replies.len())
            .expect("some move has no match in the round before");
        let outcomes = replies.iter().map(|reply| side.first([step.target, reply.target]));
        Thrust { side, step, outcomes: outcomes.collect() }
    }
}
