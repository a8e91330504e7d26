//! The tableau for normed BPA (Hüttel and Stirling, 1991), as a proof tree.
//!
//! The paper backtracks over the choices of SUM. We ask [`Base`] for a choice that works, so a
//! tableau costs no more than its size, which can still be exponential. Where no choice works, we
//! follow only false goals, breadth first, to a nearest node that fails.

use std::collections::VecDeque;

use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, define_index_type};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::decomposition::{Base, NormedPair};
use super::system::{Rewrite, size};
use super::{Norm, Process, Side, System, VariableId};
use crate::LetterId;

define_index_type! { pub struct GoalId = u32; }

/// The left and the right side of an equation.
type Sides = [Vec<VariableId>; 2];

/// The rules of the tableau, named as in the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Replaces the leading variables with their definitions.
    Rec,
    /// Pairs each summand with one of the other side.
    Sum,
    /// Removes the action with which both sides begin.
    Prefix,
    /// Substitutes the residual, where the left side began with the shorter variable.
    SubL,
    /// Substitutes the residual, where the right side began with the shorter variable.
    SubR,
}

impl Rule {
    pub fn name(self) -> &'static str {
        match self {
            Rule::Rec => "REC",
            Rule::Sum => "SUM",
            Rule::Prefix => "PREFIX",
            Rule::SubL => "SUBL",
            Rule::SubR => "SUBR",
        }
    }
}

/// What became of a goal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The rule led to these subgoals.
    Applied(Rule, Vec<GoalId>),
    /// Both sides are the same.
    Identical,
    /// It is the same equation as this ancestor.
    Repeats(GoalId),
    /// Only this side has a summand with this action.
    DifferentActions(Side, LetterId),
    DifferentNorms([Norm; 2]),
    /// Not pursued, since the tableau fails elsewhere.
    Open,
}

/// How the sides of a goal are to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    Plain,
    /// The leading variables stand for their definitions.
    Unfolded,
    /// Both sides begin with this action.
    Prefixed(LetterId),
}

/// A node of the tableau: an equation that is to be proved.
#[derive(Debug)]
pub struct Goal {
    pub parent: Option<GoalId>,
    pub outcome: Outcome,
    /// It was substituted into the other leaves of its subtableau.
    pub is_residual: bool,
    shape: Shape,
    sides: Sides,
}

#[derive(Debug)]
pub struct Tableau {
    /// The root comes first.
    pub goals: IndexVec<GoalId, Goal>,
    /// The goal at which the tableau fails, if the processes are not bisimilar.
    pub failure: Option<GoalId>,
    /// Both processes live in it. A variable of the right one has a prime if its name was taken.
    pub system: System,
}

impl Tableau {
    /// `None` unless both are processes of normed BPA.
    pub fn new(
        left: &Process,
        right: &Process,
        budget: &mut Budget,
    ) -> Option<Result<Self, GaveUp>> {
        let NormedPair { system, products } = NormedPair::new(left, right)?;
        let mut prover =
            Prover { system: &system, base: Base::new(&system), goals: IndexVec::new(), budget };
        let failure = match prover.prove(products) {
            Ok(()) => None,
            Err(Stop::Failed(goal)) => Some(goal),
            Err(Stop::GaveUp) => return Some(Err(GaveUp)),
        };
        Some(Ok(Tableau { goals: prover.goals, failure, system: system.into_owned() }))
    }

    /// Such as `X B = Y`, `(a X + b) B = a Y + b B` or `a X B = a Y`.
    pub fn equation(&self, goal: GoalId) -> String {
        let Goal { shape, sides, .. } = &self.goals[goal];
        let system = &self.system;
        let before = |head: &str, tail: &[VariableId]| match tail {
            [] => head.to_owned(),
            _ => format!("{head} {}", system.spell(tail)),
        };
        let spell = |side: &Vec<VariableId>| match *shape {
            Shape::Plain => system.spell(side),
            Shape::Prefixed(action) => before(&system.actions[action], side),
            Shape::Unfolded => {
                let summands = system.rewrites[side[0]].iter();
                let summands: Vec<_> =
                    summands.map(|it| before(&system.actions[it.action], &it.product)).collect();
                match summands.len() > 1 && side.len() > 1 {
                    true => before(&format!("({})", summands.join(" + ")), &side[1..]),
                    false => before(&summands.join(" + "), &side[1..]),
                }
            }
        };
        sides.each_ref().map(spell).join(" = ")
    }
}

/// Why the proof ended early.
enum Stop {
    Failed(GoalId),
    GaveUp,
}

impl From<GaveUp> for Stop {
    fn from(_: GaveUp) -> Self {
        Stop::GaveUp
    }
}

struct Prover<'a, 'b> {
    system: &'a System,
    base: Base<'a>,
    goals: IndexVec<GoalId, Goal>,
    budget: &'a mut Budget<'b>,
}

impl Prover<'_, '_> {
    fn prove(&mut self, sides: Sides) -> Result<(), Stop> {
        let root = self.add(None, Shape::Plain, sides)?;
        let will_succeed = self.is_true(root)?;
        let mut leaves = VecDeque::from([root]);
        while let Some(leaf) = leaves.pop_front() {
            let [left, right] = &self.goals[leaf].sides;
            if left == right {
                self.goals[leaf].outcome = Outcome::Identical;
            } else if let Some(ancestor) = self.repeated(leaf)? {
                self.goals[leaf].outcome = Outcome::Repeats(ancestor);
            } else if will_succeed || !self.is_true(leaf)? {
                leaves.extend(self.subtableau(leaf)?);
            }
        }
        debug_assert!(will_succeed, "the tableau is sound");
        Ok(())
    }

    fn is_true(&mut self, goal: GoalId) -> Result<bool, GaveUp> {
        let [left, right] = &self.goals[goal].sides;
        self.base.relates(left, right, self.budget)
    }

    /// Adds a goal. A plain one fails at once if its sides differ in norm.
    fn add(&mut self, parent: Option<GoalId>, shape: Shape, sides: Sides) -> Result<GoalId, Stop> {
        self.budget.spend(2 + size(&sides[0]) + size(&sides[1]))?;
        let norms = sides.each_ref().map(|it| self.system.norms.of(it));
        let goal = self.goals.push(Goal {
            parent,
            outcome: Outcome::Open,
            is_residual: false,
            shape,
            sides,
        });
        match norms {
            [Some(left), Some(right)] if shape == Shape::Plain && left != right => {
                Err(self.fail(goal, Outcome::DifferentNorms([left, right])))
            }
            _ => Ok(goal),
        }
    }

    fn fail(&mut self, goal: GoalId, outcome: Outcome) -> Stop {
        self.goals[goal].outcome = outcome;
        Stop::Failed(goal)
    }

    /// Adds a child to `parent`.
    fn derive(
        &mut self,
        parent: GoalId,
        rule: Rule,
        shape: Shape,
        sides: Sides,
    ) -> Result<GoalId, Stop> {
        let child = self.goals.next_idx();
        match &mut self.goals[parent].outcome {
            Outcome::Applied(_, children) => children.push(child),
            outcome => *outcome = Outcome::Applied(rule, vec![child]),
        }
        self.add(Some(parent), shape, sides)
    }

    /// An equal ancestor with a PREFIX below it, which is one that was unfolded.
    fn repeated(&mut self, leaf: GoalId) -> Result<Option<GoalId>, GaveUp> {
        let goals = &self.goals;
        for ancestor in std::iter::successors(goals[leaf].parent, |&it| goals[it].parent) {
            if let Outcome::Applied(Rule::Rec, _) = goals[ancestor].outcome {
                self.budget.spend(1)?;
                if goals[ancestor].sides == goals[leaf].sides {
                    return Ok(Some(ancestor));
                }
            }
        }
        Ok(None)
    }

    /// Takes as many basic steps on every branch as the norm of the shorter leading variable. A
    /// leaf in which that variable has ended is the residual, which is substituted into the other
    /// leaves to cancel their tails. Returns the leaves.
    fn subtableau(&mut self, root: GoalId) -> Result<Vec<GoalId>, Stop> {
        let sides = self.goals[root].sides.clone();
        let norms = sides.each_ref().map(|it| self.base.norm(it[0]));
        let shorter = if norms[0] <= norms[1] { Side::Left } else { Side::Right };
        let mut level = vec![root];
        for _ in 0..usize::try_from(norms[0].min(norms[1])).unwrap_or(usize::MAX) {
            for goal in std::mem::take(&mut level) {
                self.basic_step(goal, &mut level)?;
            }
        }
        // With the shorter variable first, the residual is `tail = gap other_tail`.
        let [tail, other_tail] = shorter.first(sides.each_ref()).map(|it| &it[1..]);
        let ordered = |goal: &Goal| shorter.first(goal.sides.clone());
        let residual = *level
            .iter()
            .find(|&&it| ordered(&self.goals[it])[0] == tail)
            .expect("the shorter variable has ended on some branch");
        let [_, mut gap] = ordered(&self.goals[residual]);
        gap.truncate(gap.len() - other_tail.len());
        let rule = match shorter {
            Side::Left => Rule::SubL,
            Side::Right => Rule::SubR,
        };
        for leaf in level.iter_mut().filter(|it| **it != residual) {
            let [mut own, mut other] = ordered(&self.goals[*leaf]);
            own.splice(own.len() - tail.len().., gap.iter().copied());
            other.truncate(other.len() - other_tail.len());
            let cancelled = shorter.first([own, other]);
            if cancelled != self.goals[*leaf].sides {
                *leaf = self.derive(*leaf, rule, Shape::Plain, cancelled)?;
                self.goals[residual].is_residual = true;
            }
        }
        Ok(level)
    }

    /// Applies REC, SUM and PREFIX, and adds the goals that are left to `results`.
    fn basic_step(&mut self, goal: GoalId, results: &mut Vec<GoalId>) -> Result<(), Stop> {
        let sides = self.goals[goal].sides.clone();
        let moves = [
            self.system.successors(&sides[0], self.budget)?,
            self.system.successors(&sides[1], self.budget)?,
        ];
        let unfolded = self.derive(goal, Rule::Rec, Shape::Unfolded, sides)?;
        let mut matches = IndexSet::<_, FxBuildHasher>::default();
        for side in [Side::Left, Side::Right] {
            let [own, others] = side.first(moves.each_ref());
            for (at, summand) in own.iter().enumerate() {
                let Some(partner) = self.partner(summand, others)? else {
                    return Err(
                        self.fail(unfolded, Outcome::DifferentActions(side, summand.action))
                    );
                };
                matches.insert(side.first([at, partner]));
            }
        }
        for [left, right] in matches {
            let action = moves[0][left].action;
            let sides = [moves[0][left].product.clone(), moves[1][right].product.clone()];
            let prefixed =
                self.derive(unfolded, Rule::Sum, Shape::Prefixed(action), sides.clone())?;
            results.push(self.derive(prefixed, Rule::Prefix, Shape::Plain, sides)?);
        }
        Ok(())
    }

    /// The best summand with the same action: identical, bisimilar, or at least of equal norm.
    fn partner(
        &mut self,
        Rewrite { action, product: target }: &Rewrite,
        others: &[Rewrite],
    ) -> Result<Option<usize>, GaveUp> {
        self.budget.spend(others.len() / 16)?;
        let mut ranked = Vec::new();
        for (at, summand) in others.iter().enumerate().filter(|(_, it)| it.action == *action) {
            let other = &summand.product;
            let is_bisimilar = self.base.relates(target, other, self.budget)?;
            let norms = &self.system.norms;
            let flaws = [other != target, !is_bisimilar, norms.of(other) != norms.of(target)];
            ranked.push((flaws, at));
        }
        Ok(ranked.into_iter().min().map(|(_, at)| at))
    }
}
