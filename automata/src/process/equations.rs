//! The equations of a BPA or BPP as they were written, and their norms.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use grammar_analysis::graph::{Edges, Graph};
use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, define_index_type, index_vec};
use smol_str::SmolStr;

use crate::LetterId;

define_index_type! { pub struct VariableId = u32; }

/// What it means to write variables side by side in a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Composition {
    /// BPA: only the leftmost variable moves.
    Sequential,
    /// BPP: any variable moves.
    Parallel,
}

impl Composition {
    /// The variables of a product that can make its first move.
    pub(super) fn active(self, product: &[VariableId]) -> &[VariableId] {
        match self {
            Composition::Sequential => &product[..product.len().min(1)],
            Composition::Parallel => product,
        }
    }
}

/// An action and then a product. A summand without an action is unguarded, and is never empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Summand {
    pub action: Option<LetterId>,
    pub product: Vec<VariableId>,
}

/// A variable with its equation, which makes it the sum of its summands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: SmolStr,
    /// It stands for a factor that is no variable, such as `(X + b)` or `c` in `a (X + b) c`.
    pub is_auxiliary: bool,
    pub summands: Vec<Summand>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equations {
    pub composition: Composition,
    pub actions: IndexVec<LetterId, SmolStr>,
    pub variables: IndexVec<VariableId, Variable>,
}

/// Variables that lead back to one another without an action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnguardedCycle {
    pub members: Vec<VariableId>,
    /// As in `X = X a + b`, which can do `b` and leave any number of `a`.
    pub grows: bool,
}

/// The length of a shortest way to ε. It can be exponential in the number of equations.
pub type Norm = num_bigint::BigUint;

/// The norm of each variable, or `None` for one that cannot get to ε.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Norms(pub(super) IndexVec<VariableId, Option<Norm>>);

impl Norms {
    pub fn get(&self, variable: VariableId) -> Option<&Norm> {
        self.0[variable].as_ref()
    }

    /// The norm of a product, which is the sum of its variables' norms.
    pub fn of(&self, product: &[VariableId]) -> Option<Norm> {
        product.iter().try_fold(Norm::ZERO, |sum, &variable| Some(sum + self.get(variable)?))
    }
}

/// The steps to charge for adding or keeping `norm`.
pub(super) fn weight(norm: &Norm) -> usize {
    1 + norm.bits() as usize / 256
}

impl Equations {
    pub fn add_variable(&mut self, name: impl Into<SmolStr>, is_auxiliary: bool) -> VariableId {
        self.variables.push(Variable { name: name.into(), is_auxiliary, summands: Vec::new() })
    }

    /// By Knuth's generalisation of Dijkstra's algorithm (1977), with O(m log m) operations.
    pub fn norms(&self, budget: &mut Budget) -> Result<Norms, GaveUp> {
        let summands: Vec<_> = (self.variables.iter_enumerated())
            .flat_map(|(owner, variable)| {
                variable.summands.iter().map(move |summand| (owner, summand))
            })
            .collect();
        let mut uses = Edges::default();
        for (number, (_, summand)) in summands.iter().enumerate() {
            for used in &summand.product {
                uses.add(used.index(), number);
            }
        }
        let uses = uses.into_graph(self.variables.len());
        // For each summand, how many of its factors have no norm yet.
        let mut waiting: Vec<_> =
            summands.iter().map(|(_, summand)| summand.product.len()).collect();
        let ready = summands.iter().filter(|(_, summand)| summand.product.is_empty());
        let mut queue: BinaryHeap<_> =
            ready.map(|&(owner, _)| Reverse((Norm::from(1u8), owner))).collect();
        let mut norms = Norms(index_vec![None; self.variables.len()]);
        while let Some(Reverse((norm, variable))) = queue.pop() {
            if norms.get(variable).is_some() {
                continue;
            }
            let cost = weight(&norm);
            norms.0[variable] = Some(norm);
            for user in uses.successors(variable.index()) {
                waiting[user] -= 1;
                let (owner, summand) = summands[user];
                if waiting[user] == 0 {
                    budget.spend(cost * summand.product.len())?;
                    let first_step = u8::from(summand.action.is_some());
                    if let Some(rest) = norms.of(&summand.product) {
                        queue.push(Reverse((rest + first_step, owner)));
                    }
                }
            }
        }
        Ok(norms)
    }

    /// The variables that can move in `summand` before any action has happened.
    fn unguarded<'s>(&self, summand: &'s Summand) -> &'s [VariableId] {
        if summand.action.is_some() { &[] } else { self.composition.active(&summand.product) }
    }

    /// Has an edge from each variable to those that are unguarded in its summands.
    pub(super) fn unguarded_graph(&self) -> Graph {
        let mut edges = Edges::default();
        for (owner, variable) in self.variables.iter_enumerated() {
            for exposed in variable.summands.iter().flat_map(|it| self.unguarded(it)) {
                edges.add(owner.index(), exposed.index());
            }
        }
        edges.into_graph(self.variables.len())
    }

    pub fn unguarded_cycles(&self) -> Vec<UnguardedCycle> {
        let mut cycles = Vec::new();
        self.unguarded_graph().for_each_component(|members| {
            let mut members: Vec<_> = members.iter().map(|&it| VariableId::new(it)).collect();
            members.sort_unstable();
            let summands = members.iter().flat_map(|&it| &self.variables[it].summands);
            let recurring = summands.filter(|summand| {
                self.unguarded(summand).iter().any(|it| members.binary_search(it).is_ok())
            });
            if let Some(longest) = recurring.map(|it| it.product.len()).max() {
                cycles.push(UnguardedCycle { members, grows: longest > 1 });
            }
        });
        cycles
    }
}
