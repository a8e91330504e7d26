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
                let is_normed = system.involved(product).all(|it| system.norms.get(it).is_some());
                is_normed.then(|| (*system, product.clone()))
            }
            _ => None,
        };
        let (own, left) = normed(left)?;
        let (other, mut right) = normed(right)?;
        let mut system = Cow::Borrowed(own);
        if own != other {
            let offset = system.to_mut().absorb(other);
            for variable in &mut right {
                *variable += offset;
            }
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

/// The candidates that have been needed so far. They are kept from one question to the next.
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

    /// Whether the two products are bisimilar.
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

    /// Whether the two sides of a candidate match each other's moves, given the other candidates.
    fn moves_match(&mut self, number: usize, budget: &mut Budget) -> Result<bool, GaveUp> {
        let (&[shorter, longer], candidate) =
            self.candidates.get_index(number).expect("it is queued");
        let split = self.system.successors(&[&[shorter], &candidate.rest[..]].concat(), budget)?;
        let whole = &self.system.rewrites[longer];
        Ok(self.follows(&split, whole, number, budget)?
            && self.follows(whole, &split, number, budget)?)
    }

    /// Whether each attack has a reply with the same action and a product that cancels against it.
    fn follows(
        &mut self,
        attacks: &[Rewrite],
        replies: &[Rewrite],
        dependent: usize,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        'attacks: for attack in attacks {
            budget.spend(1 + replies.len() / 16)?;
            for reply in replies.iter().filter(|reply| reply.action == attack.action) {
                if self.cancels(&attack.product, &reply.product, Some(dependent), budget)? {
                    continue 'attacks;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }

    /// Whether the unrefuted candidates reduce both products to ε together. The candidate
    /// `dependent` is recorded as relying on each one that is used.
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
        let mut stacks = [left, right].map(|product| Vec::from_iter(product.iter().rev().copied()));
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
            if let Some(dependent) = dependent
                && candidate.dependents.last() != Some(&dependent)
            {
                candidate.dependents.push(dependent);
            }
            stacks[longer].extend(candidate.rest.iter().rev());
        }
        Ok(true)
    }

    /// The number of the candidate for a shorter and a longer variable. A new one is queued.
    fn assume(&mut self, pair: [VariableId; 2], budget: &mut Budget) -> Result<usize, GaveUp> {
        if let Some(number) = self.candidates.get_index_of(&pair) {
            return Ok(number);
        }
        let [shorter, longer] = pair;
        let rest = self.descend(longer, self.norm(shorter).clone(), budget)?;
        let candidate =
            Candidate { rest, is_refuted: false, is_queued: true, dependents: Vec::new() };
        let (number, _) = self.candidates.insert_full(pair, candidate);
        self.unchecked.push(number);
        Ok(number)
    }

    /// What is left of `variable` after `steps` on a shortest way to ε. A variable whose norm fits
    /// into the remaining steps is dropped whole.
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
                let symbols: usize = rewrites.iter().map(|it| 1 + it.product.len()).sum();
                budget.spend(weight(norm) * symbols)?;
                let shortest = rewrites.iter().min_by_key(|it| self.system.norms.of(&it.product));
                if let Some(shortest) = shortest {
                    stack.extend(shortest.product.iter().rev());
                }
                steps -= 1u8;
            }
        }
        stack.reverse();
        Ok(stack)
    }

    pub fn norm(&self, variable: VariableId) -> &'a Norm {
        self.system.norms.get(variable).expect("only normed variables are involved")
    }
}
