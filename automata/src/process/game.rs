//! The bisimulation game. The attacker moves on either side, and the defender answers with the
//! same action on the other. Whoever cannot move loses, and the defender wins an endless game.

use std::cmp::Reverse;

use grammar_analysis::{Budget, GaveUp};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::comparison::{Search, decide};
use super::{Comparison, Move, Process, Step, compare};
use crate::StateId;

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
pub struct Difference<'a>(pub(super) Search<'a>);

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
        let process = |state| self.0.unfolding.process(state).clone();
        let mut positions = IndexSet::<_, FxBuildHasher>::from_iter([self.start()]);
        let mut plays = Vec::new();
        while let Some(&position) = positions.get_index(plays.len()).filter(|_| plays.len() < most)
        {
            let Thrust { side, step, outcomes } = self.thrust(position);
            let step =
                Move { action: self.0.unfolding.action(step.action), target: process(step.target) };
            let replies = outcomes.into_iter().map(|it| positions.insert_full(it).0);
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
        [self.0.subject, self.0.rivals[0]]
    }

    pub(super) fn separation(&self, [left, right]: Position) -> usize {
        self.0.refinement.separation(left, right).expect("the attacker keeps the two apart")
    }

    /// Of the fastest attacks, one that leaves the fewest replies.
    pub(super) fn thrust(&self, position: Position) -> Thrust {
        let Search { unfolding, refinement, .. } = &self.0;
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
            .min_by_key(|it| it.2.len())
            .expect("some move has no match in the round before");
        let outcomes = replies.iter().map(|reply| side.first([step.target, reply.target]));
        Thrust { side, step, outcomes: outcomes.collect() }
    }
}

/// A fastest win. Failing that, the move that leaves the defender the most ways to go wrong.
/// `None` if neither side can move.
pub fn best_attack<'a, 'b>(
    position: &[Process<'a>; 2],
    allowance: &dyn Fn() -> Budget<'b>,
) -> Result<Option<Attack<'a>>, GaveUp> {
    if let Comparison::Apart(difference) = compare(&position[0], &position[1], None, allowance) {
        return Ok(difference.strategy(1).pop().map(|it| it.attack));
    }
    let budget = &mut allowance();
    let mut attacks = Vec::new();
    for side in [Side::Left, Side::Right] {
        let [own, other] = side.first(position.each_ref());
        let mut replies = FxHashMap::<_, usize>::default();
        other.moves(budget)?.iter().for_each(|it| *replies.entry(it.action).or_default() += 1);
        for step in own.moves(budget)? {
            attacks.push((replies.get(step.action).copied(), Attack { side, step }));
        }
    }
    Ok(attacks.into_iter().min_by_key(|it| it.0.map(Reverse)).map(|it| it.1))
}

/// The move of `defender` that holds out longest against `attack`, or `None` if there is no move.
pub fn best_reply<'a, 'b>(
    attack: &Move<'a>,
    defender: &Process<'a>,
    allowance: &dyn Fn() -> Budget<'b>,
) -> Result<Option<Process<'a>>, GaveUp> {
    let mut replies = defender.after(attack.action, &mut allowance())?;
    if replies.len() <= 1 {
        return Ok(replies.pop());
    }
    let deciding = &mut allowance();
    let decided: Vec<_> = replies.iter().map(|it| decide(&attack.target, it, deciding)).collect();
    if let Some(safe) = decided.iter().position(|&it| it == Some(true)) {
        return Ok(Some(replies.swap_remove(safe)));
    }
    let search = Search::new(&attack.target, &replies, None, &mut allowance())?;
    let endurance = |at| (search.separation(at).unwrap_or(usize::MAX), decided[at].is_none());
    let best = (0..replies.len()).min_by_key(|&at| Reverse(endurance(at)));
    Ok(best.map(|at| replies.swap_remove(at)))
}
