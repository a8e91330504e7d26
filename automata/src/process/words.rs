//! The words that lead a process to ε.
//!
//! For BPP, membership is NP-complete (Esparza, 1997). We follow all products at once, and drop
//! those whose norm exceeds what is left of the word. A BPA is better served by its grammar.

use std::collections::{BTreeMap, BTreeSet};

use grammar_analysis::{Budget, GaveUp};
use smol_str::SmolStr;

use super::system::Rewrite;
use super::{Norm, System, VariableId};
use crate::LetterId;

type Products = BTreeSet<Vec<VariableId>>;

/// Where a set of products can go in one step.
#[derive(Default)]
struct Successors<'a> {
    /// The key has the action's name first, so that the order is alphabetical.
    by_action: BTreeMap<(&'a SmolStr, LetterId), Products>,
    /// Whether a normed product was left out because it cannot end soon enough.
    was_cut: bool,
}

impl System {
    /// Whether `word` can lead from `start` to ε.
    pub fn accepts(
        &self,
        start: &[VariableId],
        word: &[LetterId],
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        let mut products = Products::from([start.to_vec()]);
        for (left, &letter) in (0..word.len()).rev().zip(word) {
            let mut by_action = self.advance(&products, left, budget)?.by_action;
            products = by_action.remove(&(&self.actions[letter], letter)).unwrap_or_default();
        }
        Ok(products.contains(&Vec::new()))
    }

    /// The first `most` words of one length in alphabetical order, and whether longer ones may
    /// exist. Once the list is full, that is always assumed.
    pub fn words(
        &self,
        start: &[VariableId],
        length: usize,
        most: usize,
        budget: &mut Budget,
    ) -> Result<(Vec<Vec<LetterId>>, bool), GaveUp> {
        let mut words = Vec::new();
        let mut has_longer = false;
        let mut pending = vec![(Vec::new(), Products::from([start.to_vec()]))];
        while let Some((prefix, products)) = pending.pop() {
            if words.len() == most {
                return Ok((words, true));
            }
            budget.spend(1 + prefix.len() / 8)?;
            let left = (length - prefix.len()).checked_sub(1);
            let Successors { by_action, was_cut } =
                self.advance(&products, left.unwrap_or(0), budget)?;
            has_longer |= was_cut || (left.is_none() && !by_action.is_empty());
            if left.is_some() {
                for ((_, letter), next) in by_action.into_iter().rev() {
                    pending.push(([&prefix[..], &[letter]].concat(), next));
                }
            } else if products.contains(&Vec::new()) {
                words.push(prefix);
            }
        }
        Ok((words, has_longer))
    }

    /// The successors that can end within `left` more steps.
    fn advance(
        &self,
        products: &Products,
        left: usize,
        budget: &mut Budget,
    ) -> Result<Successors<'_>, GaveUp> {
        let mut successors = Successors::default();
        let left = Norm::from(left);
        for product in products {
            for Rewrite { action, product: next } in self.successors(product, budget)? {
                budget.spend(next.len() / 4)?;
                match self.norms.of(&next) {
                    Some(norm) if norm <= left => {
                        let key = (&self.actions[action], action);
                        successors.by_action.entry(key).or_default().insert(next);
                    }
                    norm => successors.was_cut |= norm.is_some(),
                }
            }
        }
        Ok(successors)
    }
}
