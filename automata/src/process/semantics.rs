//! One interface to the three kinds of process: states of a transition system, BPA and BPP.

use std::fmt;
use std::hash::{Hash, Hasher};

use grammar_analysis::{Budget, GaveUp};

use super::{Lts, Norm, System, VariableId};
use crate::StateId;

#[derive(Clone, Debug)]
pub enum Process<'a> {
    State(&'a Lts, StateId),
    /// Made by [`System::process`], which sorts a parallel product.
    Product(&'a System, Vec<VariableId>),
}

/// An action and the process after it. Actions go by name, so that those of different systems
/// match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move<'a> {
    pub action: &'a str,
    pub target: Process<'a>,
}

impl System {
    pub fn process(&self, product: Vec<VariableId>) -> Process<'_> {
        Process::Product(self, self.arranged(product))
    }
}

impl<'a> Process<'a> {
    pub fn moves(&self, budget: &mut Budget) -> Result<Vec<Move<'a>>, GaveUp> {
        Ok(match *self {
            Process::State(lts, state) => {
                let steps = lts.leaving(state);
                budget.spend(steps.len())?;
                let moves = steps.iter().map(|it| Move {
                    action: &lts.actions[it.action],
                    target: Process::State(lts, it.target),
                });
                moves.collect()
            }
            Process::Product(system, ref product) => {
                let successors = system.successors(product, budget)?.into_iter();
                let moves = successors.map(|rewrite| Move {
                    action: &system.actions[rewrite.action],
                    target: Process::Product(system, rewrite.product),
                });
                moves.collect()
            }
        })
    }

    /// Where `action` can lead.
    pub fn after(&self, action: &str, budget: &mut Budget) -> Result<Vec<Process<'a>>, GaveUp> {
        let moves = self.moves(budget)?.into_iter();
        Ok(moves.filter(|it| it.action == action).map(|it| it.target).collect())
    }

    /// `None` if no word leads to ε. A transition system has no ε, so its states have no norm.
    pub fn norm(&self) -> Option<Norm> {
        match self {
            Process::State(..) => None,
            Process::Product(system, product) => system.norms.of(product),
        }
    }
}

/// Systems are compared by address, which is quick. The price is that processes of two equal copies
/// of a system count as different.
impl PartialEq for Process<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Process::State(lts, state), Process::State(other_lts, other_state)) => {
                std::ptr::eq(*lts, *other_lts) && state == other_state
            }
            (Process::Product(system, product), Process::Product(other_system, other_product)) => {
                std::ptr::eq(*system, *other_system) && product == other_product
            }
            _ => false,
        }
    }
}

impl Eq for Process<'_> {}

impl Hash for Process<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self {
            Process::State(_, state) => state.hash(hasher),
            Process::Product(_, product) => product.hash(hasher),
        }
    }
}

impl fmt::Display for Process<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Process::State(lts, state) => formatter.write_str(&lts.states[*state]),
            Process::Product(system, product) => formatter.write_str(&system.spell(product)),
        }
    }
}
