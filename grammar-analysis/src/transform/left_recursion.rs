//! Removes left recursion, one knot of mutually left-recursive rules at a time.
//!
//! Paull's substitutions give the result that textbooks print, but can be exponential. When they
//! outgrow the knot, the left-corner transform (Rosenkrantz and Lewis, 1970) takes over, which is
//! polynomial. Both need the recursion in plain sight, so nullable corners are split off first.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::draft::{followed_by, size};
use super::non_empty::NonEmpty;
use super::{Alternative, Draft, Meaning, Refusal, Role};
use crate::graph::Edges;
use crate::recursion::{knots, left_steps};
use crate::{Budget, GaveUp, NonterminalId, Usefulness};

#[derive(Default)]
struct Knot {
    members: Vec<NonterminalId>,
    /// Some of the recursion lies behind a nullable symbol.
    is_hidden: bool,
}

impl Draft<'_> {
    /// From the knot that holds `only`, or from all.
    pub fn remove_left_recursion(
        &mut self,
        only: Option<NonterminalId>,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        let first_new = self.rules.next_idx();
        let is_asked = |it: &NonterminalId| only.is_none_or(|only| *it == only || *it >= first_new);
        // The twin of a left-recursive rule outside the knot is left-recursive too: go round again.
        loop {
            budget.spend(self.size())?;
            let (usefulness, mut knots) = self.left_knots();
            knots.retain(|knot| knot.members.iter().any(is_asked));
            if knots.is_empty() {
                return Ok(());
            }
            let mut non_empty = NonEmpty::new(self, &usefulness);
            for knot in knots {
                self.untie(knot, &mut non_empty, budget)?;
            }
            self.tidy()?;
        }
    }

    /// Each knot comes after those that it can begin with.
    fn left_knots(&self) -> (Usefulness, Vec<Knot>) {
        let grammar = self.grammar();
        let usefulness = Usefulness::new(&grammar);
        let steps = left_steps(&grammar, &usefulness);
        let numbers = knots(&grammar, &steps);
        let mut found = BTreeMap::<_, Knot>::new();
        for (step, target) in steps {
            let source = grammar[step.production].lhs;
            if numbers[source.index()] == numbers[target.index()] {
                let knot = found.entry(numbers[source.index()]).or_default();
                knot.members.extend(Some(source).filter(|it| knot.members.last() != Some(it)));
                knot.is_hidden |= step.position > 0;
            }
        }
        (usefulness, found.into_values().collect())
    }

    fn untie(
        &mut self,
        mut knot: Knot,
        non_empty: &mut NonEmpty,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        if knot.is_hidden {
            knot.members = self.make_solid(&knot.members, non_empty, budget)?;
        }
        let before: Vec<_> = knot.members.iter().map(|&it| self.rules[it].clone()).collect();
        let allowance = 200 + 10 * before.iter().map(|rule| size(rule)).sum::<usize>();
        if self.substitute_in_order(&knot.members, non_empty, allowance, budget)? {
            return Ok(());
        }
        knot.members.iter().zip(before).for_each(|(&member, rule)| self.rules[member] = rule);
        let members = if knot.is_hidden {
            knot.members
        } else {
            self.make_solid(&knot.members, non_empty, budget)?
        };
        self.left_corner_transform(&members, non_empty, budget)
    }

    /// Returns members that are not nullable and whose alternatives begin with no nullable symbol.
    fn make_solid(
        &mut self,
        members: &[NonterminalId],
        non_empty: &mut NonEmpty,
        budget: &mut Budget,
    ) -> Result<Vec<NonterminalId>, GaveUp> {
        let twins = members
            .iter()
            .map(|&it| non_empty.twin(self, it, budget))
            .collect::<Result<Vec<_>, _>>()?;
        for (&member, &twin) in members.iter().zip(&twins) {
            let rule = self.rules[member].clone();
            self.rules[member] = if member == twin {
                non_empty.split(self, &rule, budget)?
            } else {
                vec![rule[0].rewritten(vec![twin.into()]), rule[0].rewritten(Vec::new())]
            };
        }
        Ok(twins)
    }

    /// Paull's algorithm. `false` if it would add more than `allowance` symbols.
    fn substitute_in_order(
        &mut self,
        members: &[NonterminalId],
        non_empty: &mut NonEmpty,
        mut allowance: usize,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        let order: FxHashMap<_, _> = members.iter().zip(0..).collect();
        for &member in members {
            let mut pending: Vec<_> = self.rules[member].iter().rev().cloned().collect();
            let mut rule = Vec::new();
            while let Some(alternative) = pending.pop() {
                let is_earlier =
                    |it: &NonterminalId| order.get(it).is_some_and(|at| *at < order[&member]);
                let Some(corner) = alternative.corner().filter(is_earlier) else {
                    rule.push(alternative);
                    continue;
                };
                for body in self.open(corner, budget)?.iter().rev() {
                    let rhs = [&body.rhs, &alternative.rhs[1..]].concat();
                    let Some(left) = allowance.checked_sub(1 + rhs.len()) else { return Ok(false) };
                    allowance = left;
                    pending.push(alternative.rewritten(rhs));
                }
            }
            self.remove_direct(member, rule, non_empty, budget)?;
        }
        Ok(true)
    }

    /// `A -> A α | β` becomes `A -> β A'` and `A' -> α A' | ε`.
    fn remove_direct(
        &mut self,
        member: NonterminalId,
        rule: Vec<Alternative>,
        non_empty: &mut NonEmpty,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let (recursive, mut exits): (Vec<_>, Vec<_>) =
            rule.into_iter().partition(|it| it.corner() == Some(member));
        let mut rounds = Vec::new();
        for alternative in &recursive {
            rounds.extend(self.solid_rest(alternative, non_empty, budget)?);
        }
        if let Some(first) = rounds.first() {
            let stop = first.rewritten(Vec::new());
            let tail = non_empty.invent(self, member, Role::Tail);
            let go_on = |it: &Alternative| Alternative {
                rhs: followed_by(&it.rhs, tail),
                place: it.place,
                meaning: Meaning::Lost,
            };
            self.rules[tail] = rounds.iter().map(go_on).chain([stop]).collect();
            self.remove_duplicates(tail);
            exits = exits.iter().map(go_on).collect();
        }
        self.rules[member] = exits;
        self.remove_duplicates(member);
        Ok(())
    }

    /// The non-empty words of what follows the corner.
    fn solid_rest(
        &mut self,
        alternative: &Alternative,
        non_empty: &mut NonEmpty,
        budget: &mut Budget,
    ) -> Result<Vec<Alternative>, GaveUp> {
        let rest = vec![alternative.rewritten(alternative.rhs[1..].to_vec())];
        if non_empty.all_nullable(&rest[0].rhs) {
            non_empty.split(self, &rest, budget)
        } else {
            Ok(rest)
        }
    }

    /// For members `A` and `X`, a new `A/X` derives what completes an `A` that began with an `X`.
    pub(super) fn left_corner_transform(
        &mut self,
        members: &[NonterminalId],
        non_empty: &mut NonEmpty,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let index: FxHashMap<_, _> = members.iter().copied().zip(0..).collect();
        let mut exits = Vec::new();
        let mut climbs = vec![Vec::new(); members.len()];
        let mut is_all_of = Edges::default();
        for (parent, &member) in members.iter().enumerate() {
            for alternative in self.open(member, budget)? {
                let Some(&corner) = alternative.corner().and_then(|it| index.get(&it)) else {
                    exits.push((parent, alternative));
                    continue;
                };
                if non_empty.all_nullable(&alternative.rhs[1..]) {
                    is_all_of.add(corner, parent);
                }
                let rests = self.solid_rest(&alternative, non_empty, budget)?;
                climbs[corner].extend(rests.into_iter().map(|rest| (parent, rest)));
            }
        }
        let is_all_of = is_all_of.into_graph(members.len());
        let is_used = self.used_beyond_corners(&index);
        for (goal, &member) in members.iter().enumerate() {
            let Some(first) = self.rules[member].first().cloned().filter(|_| is_used[goal]) else {
                self.rules[member].clear();
                continue;
            };
            budget.spend(members.len() * members.len())?;
            let tails: Vec<_> =
                members.iter().map(|_| non_empty.invent(self, member, Role::Tail)).collect();
            let lost = |rhs| Alternative { rhs, place: first.place, meaning: Meaning::Lost };
            let climb =
                |(parent, it): &(usize, Alternative)| lost(followed_by(&it.rhs, tails[*parent]));
            self.rules[member] = exits.iter().map(climb).collect();
            for (corner, &tail) in tails.iter().enumerate() {
                let becomes = is_all_of.reachable(corner);
                let options = climbs.iter().zip(&becomes).filter(|it| *it.1).flat_map(|it| it.0);
                self.rules[tail] =
                    options.map(climb).chain(becomes[goal].then(|| lost(Vec::new()))).collect();
                budget.spend(size(&self.rules[tail]))?;
            }
        }
        Ok(())
    }

    /// Only these members are needed after the transform.
    fn used_beyond_corners(&self, members: &FxHashMap<NonterminalId, usize>) -> Vec<bool> {
        let uses = self.rules.iter_enumerated().flat_map(|(rule, alternatives)| {
            alternatives
                .iter()
                .flat_map(move |it| it.rhs.iter().skip(usize::from(members.contains_key(&rule))))
        });
        let mut is_used = vec![false; members.len()];
        for used in uses.filter_map(|it| it.nonterminal()).chain(self.starts()) {
            members.get(&used).into_iter().for_each(|&at| is_used[at] = true);
        }
        is_used
    }
}
