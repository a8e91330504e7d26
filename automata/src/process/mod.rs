//! Transition systems, process algebras and bisimilarity, which is always strong.
//!
//! - A [`Process`] is a state of an [`Lts`], or a product of the variables of a [`System`].
//! - `~0` relates everything, and `p ~(n+1) q` if each move of either is matched into `~n`.
//! - The *separation* of two processes is the least n for which `~n` does not relate them.

mod comparison;
mod counters;
mod decomposition;
mod equations;
mod formula;
mod game;
mod greibach;
mod lts;
mod partition;
mod refinement;
mod search;
mod semantics;
mod step;
mod strategy;
mod system;
mod tableau;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod unfolding;
mod words;

pub use comparison::{Comparison, compare};
pub use equations::{
    Composition, Equations, Norm, Norms, Summand, UnguardedCycle, Variable, VariableId,
};
pub use formula::Formula;
pub use game::{best_attack, best_reply};
pub use lts::Lts;
pub use refinement::Refinement;
pub use semantics::{Move, Process};
pub use step::Step;
pub use strategy::{Attack, Difference, Play, Side};
pub use system::{NoSystem, System};
pub use tableau::{Goal, GoalId, Outcome, Rule, Tableau};
pub use unfolding::Unfolding;
