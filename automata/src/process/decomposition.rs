//! Decides bisimilarity of normed BPA without backtracking, by refining a base of decompositions
//! (Hirshfeld, Jerrum and Moller, 1996).
//!
//! Let X be no longer than Y, and let γ be what is left of Y after |X| steps on a shortest way to
//! ε. Then `X α ~ Y β` exactly if `X γ ~ Y` and `α ~ γ β`. So there is one candidate for each pair
//! of variables. We assume each when we first need it, and drop it once its moves do not match.
//! What remains is a self-bisimulation (Caucal, 1990).
//!
//! There are O(n²) candidates. Unlike the paper we do not compress products, so comparing two can
//! take as many steps as their norm, although equal variables cancel at once.

use std::borrow::Cow;

use grammar_analysis::{Budget, GaveUp};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::equations::weight;
use super::system::{Rewrite, size};
use super::{Composition, Norm, Process, System, VariableId};

/// Two BPA processes in one system, all of whose variables have norms.
#[derive(Debug)]
pub(super) struct NormedPair<'a> {
    pub system: Cow<'a, System>,
    pub products: [Vec<VariableId>; 2],
}

impl<'a> NormedPair<'a> {
    /// Variables that neither process can come to may be unnormed.
    pub fn new(left: &Process<'a>, right: &Process<'a>) -> Option<Self> {
        let normed = |process: &Process<'a>| match process {
            Process::Product(system, product) if system.composition == Composition::Sequential => {
                let is_normed = system.involved(product).all(|it| system.norms.0[it].is_some());
                is_normed.then(|| (*system, product.clone()))
            }
            _ => None,
        };
        let (own, left) = normed(left)?;
        let (other, mut right) = normed(right)?;
        let mut system = Cow::Borrowed(own);
        if own != other {
            let offset = system.to_mut().absorb(other);
            right.iter_mut().for_each(|it| *it += offset);
        }
        Some(NormedPair { system, products: [left, right] })
    }

    pub fn is_bisimilar(&self, budget: &mut Budget) -> Result<bool, GaveUp> {
        Base::new(&self.system).relates(&self.products[0], &self.products[1], budget)
    }
}

/// The claim that the longer variable is bisimilar to the shorter one followed by `rest`.
struct Candidate {
    rest: Vec<VariableId>,
    is_refuted: bool,
    is_queued: bool,
    /// The candidates whose last check relied on this one.
    dependents: Vec<usize>,
}

pub(super) struct Base<'a> {
    system: &'a System,
    /// By the shorter and the longer variable.
    candidates: IndexMap<[VariableId; 2], Candidate, FxBuildHasher>,
    unchecked: Vec<usize>,
}

impl<'a> Base<'a> {
    pub fn new(system: &'a System) -> Self {
        Base { system, candidates: IndexMap::default(), unchecked: Vec::new() }
    }

    pub fn relates(
        &mut self,
        left: &[VariableId],
        right: &[VariableId],
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        // Bisimilar products only ever meet true candidates, so a failure is final.
        if !self.cancels(left, right, None, budget)? {
            return Ok(false);
        }
        while let Some(number) = self.unchecked.pop() {
            self.candidates[number].is_queued = false;
            if !self.candidates[number].is_refuted && !self.moves_match(number, budget)? {
                self.candidates[number].is_refuted = true;
                for dependent in std::mem::take(&mut self.candidates[number].dependents) {
                    if !std::mem::replace(&mut self.candidates[dependent].is_queued, true) {
                        self.unchecked.push(dependent);
                    }
                }
            }
        }
        self.cancels(left, right, None, budget)
    }

    fn moves_match(&mut self, number: usize, budget: &mut Budget) -> Result<bool, GaveUp> {
        let (&[shorter, longer], candidate) =
            self.candidates.get_index(number).expect("it is queued");
        let split = self.system.successors(&[&[shorter], &candidate.rest[..]].concat(), budget)?;
        let whole = &self.system.rewrites[longer];
        Ok(self.follows(&split, whole, number, budget)?
            && self.follows(whole, &split, number, budget)?)
    }

    fn follows(
        &mut self,
        attacks: &[Rewrite],
        replies: &[Rewrite],
        dependent: usize,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        'attacks: for (action, target) in attacks {
            budget.spend(1 + replies.len() / 16)?;
            for (_, reply) in replies.iter().filter(|it| it.0 == *action) {
                if self.cancels(target, reply, Some(dependent), budget)? {
                    continue 'attacks;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }

    /// Whether the candidates that still stand reduce both products to ε together.
    fn cancels(
        &mut self,
        left: &[VariableId],
        right: &[VariableId],
        dependent: Option<usize>,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        budget.spend(left.iter().chain(right).map(|&it| weight(self.norm(it))).sum())?;
        if self.system.norms.of(left) != self.system.norms.of(right) {
            return Ok(false);
        }
        let mut stacks = [left, right].map(|it| Vec::from_iter(it.iter().rev().copied()));
        while let [Some(one), Some(other)] = stacks.each_mut().map(Vec::pop) {
            if one == other {
                continue;
            }
            let longer = usize::from((self.norm(one), one) < (self.norm(other), other));
            let number = self.assume([[other, one], [one, other]][longer], budget)?;
            let candidate = &mut self.candidates[number];
            if candidate.is_refuted {
                return Ok(false);
            }
            budget.spend(size(&candidate.rest))?;
            if candidate.dependents.last() != dependent.as_ref() {
                candidate.dependents.extend(dependent);
            }
            stacks[longer].extend(candidate.rest.iter().rev());
        }
        Ok(true)
    }

    fn assume(&mut self, pair: [VariableId; 2], budget: &mut Budget) -> Result<usize, GaveUp> {
        if let Some(number) = self.candidates.get_index_of(&pair) {
            return Ok(number);
        }
        let rest = self.descend(pair[1], self.norm(pair[0]).clone(), budget)?;
        let candidate =
            Candidate { rest, is_refuted: false, is_queued: true, dependents: Vec::new() };
        let number = self.candidates.insert_full(pair, candidate).0;
        self.unchecked.push(number);
        Ok(number)
    }

    /// What is left after `steps` on a shortest way to ε. Whole variables go in one stride.
    fn descend(
        &self,
        variable: VariableId,
        mut steps: Norm,
        budget: &mut Budget,
    ) -> Result<Vec<VariableId>, GaveUp> {
        let mut stack = vec![variable];
        while let Some(top) = stack.pop_if(|_| steps != Norm::ZERO) {
            let norm = self.norm(top);
            let rewrites = &self.system.rewrites[top];
            budget.spend(weight(norm))?;
            if *norm <= steps {
                steps -= norm;
            } else {
                budget.spend(
                    weight(norm) * rewrites.iter().map(|it| 1 + it.1.len()).sum::<usize>(),
                )?;
                let shortest = rewrites.iter().min_by_key(|it| self.system.norms.of(&it.1));
                stack.extend(shortest.into_iter().flat_map(|it| it.1.iter().rev()));
                steps -= 1u8;
            }
        }
        stack.reverse();
        Ok(stack)
    }

    pub fn norm(&self, variable: VariableId) -> &'a Norm {
        self.system.norms.0[variable].as_ref().expect("only normed variables are involved")
    }
}
