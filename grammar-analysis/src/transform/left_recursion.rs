//! Removes left recursion, one component of mutually left-recursive rules at a time.
//!
//! Paull's substitutions give the result that textbooks print, but can be exponential. When they
//! grow too large, the left-corner transform (Rosenkrantz and Lewis, 1970) takes over, which is
//! polynomial. Both look only at the first symbol of an alternative, so recursion behind nullable
//! symbols is first brought to the front.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::draft::{followed_by, size};
use super::non_empty::NonEmpty;
use super::{Alternative, Draft, Refusal, Role};
use crate::graph::Edges;
use crate::recursion::{Corner, components, corners};
use crate::{Budget, GaveUp, NonterminalId, Usefulness};

#[derive(Default)]
struct Component {
    members: Vec<NonterminalId>,
    /// Some of the recursion lies behind a nullable symbol.
    is_hidden: bool,
}

/// An alternative of the member with index `parent`. If it begins with a member, `rest` is what
/// follows that one. Otherwise it is the whole alternative.
#[derive(Clone)]
struct Climb {
    parent: usize,
    rest: Alternative,
}

impl Draft<'_> {
    /// From the component that holds `only`, or from all.
    pub fn remove_left_recursion(
        &mut self,
        only: Option<NonterminalId>,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        let first_new = self.rules.next_idx();
        let is_asked = |it: &NonterminalId| only.is_none_or(|only| *it == only || *it >= first_new);
        // A pass can copy a left-recursive rule into a new, non-empty twin, which needs a pass too.
        loop {
            budget.spend(self.size())?;
            let (usefulness, mut components) = self.left_components();
            components.retain(|component| component.members.iter().any(is_asked));
            if components.is_empty() {
                return Ok(());
            }
            let mut non_empty = NonEmpty::new(self, &usefulness);
            for component in components {
                self.remove_from_component(component, &mut non_empty, budget)?;
            }
            self.tidy()?;
        }
    }

    /// Each component comes after those that it can begin with.
    fn left_components(&self) -> (Usefulness, Vec<Component>) {
        let grammar = self.grammar();
        let usefulness = Usefulness::new(&grammar);
        let corners = corners(&grammar, &usefulness);
        let numbers = components(&grammar, &corners);
        let mut found = BTreeMap::<_, Component>::new();
        for Corner { source, target, step } in corners {
            if numbers[source.index()] == numbers[target.index()] {
                let component = found.entry(numbers[source.index()]).or_default();
                if component.members.last() != Some(&source) {
                    component.members.push(source);
                }
                component.is_hidden |= step.position > 0;
            }
        }
        (usefulness, found.into_values().collect())
    }

    /// Tries Paull's substitutions, and undoes them for the left-corner transform if they grow too
    /// much.
    fn remove_from_component(
        &mut self,
        mut component: Component,
        non_empty: &mut NonEmpty,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        if component.is_hidden {
            component.members = self.make_solid(&component.members, non_empty, budget)?;
        }
        let before: Vec<_> = component.members.iter().map(|&it| self.rules[it].clone()).collect();
        let allowance = 200 + 10 * before.iter().map(|rule| size(rule)).sum::<usize>();
        if self.substitute_in_order(&component.members, non_empty, allowance, budget)? {
            return Ok(());
        }
        for (&member, rule) in component.members.iter().zip(before) {
            self.rules[member] = rule;
        }
        let members = if component.is_hidden {
            component.members
        } else {
            self.make_solid(&component.members, non_empty, budget)?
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
                let is_earlier = |corner: &NonterminalId| {
                    order.get(corner).is_some_and(|at| *at < order[&member])
                };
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
            let go_on = |it: &Alternative| it.replaced(followed_by(&it.rhs, tail));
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
        // An edge says that the corner alone can be the whole of its parent.
        let mut is_all_of = Edges::default();
        for (parent, &member) in members.iter().enumerate() {
            for alternative in self.open(member, budget)? {
                let Some(&corner) = alternative.corner().and_then(|it| index.get(&it)) else {
                    exits.push(Climb { parent, rest: alternative });
                    continue;
                };
                if non_empty.all_nullable(&alternative.rhs[1..]) {
                    is_all_of.add(corner, parent);
                }
                let rests = self.solid_rest(&alternative, non_empty, budget)?;
                climbs[corner].extend(rests.into_iter().map(|rest| Climb { parent, rest }));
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
            let climb = |Climb { parent, rest }: &Climb| {
                first.replaced(followed_by(&rest.rhs, tails[*parent]))
            };
            self.rules[member] = exits.iter().map(climb).collect();
            for (corner, &tail) in tails.iter().enumerate() {
                let becomes = is_all_of.reachable(corner);
                let options =
                    (0..members.len()).filter(|&at| becomes[at]).flat_map(|at| &climbs[at]);
                self.rules[tail] = options.map(climb).collect();
                if becomes[goal] {
                    self.rules[tail].push(first.replaced(Vec::new()));
                }
                budget.spend(size(&self.rules[tail]))?;
            }
        }
        Ok(())
    }

    /// For each member, whether it is a start symbol or is used other than as a member's first
    /// symbol. Only those are needed after the transform.
    fn used_beyond_corners(&self, members: &FxHashMap<NonterminalId, usize>) -> Vec<bool> {
        let uses = self.rules.iter_enumerated().flat_map(|(rule, alternatives)| {
            let skipped = usize::from(members.contains_key(&rule));
            alternatives.iter().flat_map(move |alternative| alternative.rhs.iter().skip(skipped))
        });
        let mut is_used = vec![false; members.len()];
        for used in uses.filter_map(|it| it.nonterminal()).chain(self.starts()) {
            if let Some(&at) = members.get(&used) {
                is_used[at] = true;
            }
        }
        is_used
    }
}
