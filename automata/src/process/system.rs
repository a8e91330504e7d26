//! A BPA or BPP in Greibach form, where every summand begins with an action.

use grammar_analysis::graph::Edges;
use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smol_str::SmolStr;

use super::{Composition, Equations, Norms, Summand, VariableId};
use crate::LetterId;
use crate::intern::Intern;

/// An action, and the product that it leaves. A parallel product is sorted.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Rewrite {
    pub action: LetterId,
    pub product: Vec<VariableId>,
}

/// The moves of each variable. A variable has the same id as in the [`Equations`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    pub composition: Composition,
    pub actions: IndexVec<LetterId, SmolStr>,
    pub names: IndexVec<VariableId, SmolStr>,
    pub norms: Norms,
    pub(super) is_auxiliary: IndexVec<VariableId, bool>,
    pub(super) rewrites: IndexVec<VariableId, Vec<Rewrite>>,
}

/// Why equations could not be brought into Greibach form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoSystem {
    /// An unguarded cycle grows.
    InfiniteBranching,
    GaveUp,
}

impl From<GaveUp> for NoSystem {
    fn from(_: GaveUp) -> Self {
        NoSystem::GaveUp
    }
}

impl System {
    /// Substitutes for unguarded variables. `X = X + a` has its least solution, `X = a`.
    pub fn new(equations: &Equations, budget: &mut Budget) -> Result<System, NoSystem> {
        if equations.unguarded_cycles().iter().any(|it| it.grows) {
            return Err(NoSystem::InfiniteBranching);
        }
        let mut system = System {
            composition: equations.composition,
            actions: equations.actions.clone(),
            names: equations.variables.iter().map(|it| it.name.clone()).collect(),
            norms: equations.norms(budget)?,
            is_auxiliary: equations.variables.iter().map(|it| it.is_auxiliary).collect(),
            rewrites: index_vec![Vec::new(); equations.variables.len()],
        };
        // The variables of an unguarded cycle have the same moves. Each group comes after those
        // that it depends on.
        let mut groups: Vec<Vec<_>> = Vec::new();
        equations.unguarded_graph().for_each_component(|members| {
            groups.push(members.iter().map(|&it| VariableId::new(it)).collect())
        });
        for group in groups {
            let mut shared = IndexSet::<_, FxBuildHasher>::default();
            for summand in group.iter().flat_map(|&it| &equations.variables[it].summands) {
                let product = system.arranged(summand.product.clone());
                match summand.action {
                    Some(action) => _ = shared.insert(Rewrite { action, product }),
                    None => shared.extend(system.successors(&product, budget)?),
                }
            }
            for member in group {
                budget.spend(shared.iter().map(|it| size(&it.product)).sum())?;
                system.rewrites[member] = shared.iter().cloned().collect();
            }
        }
        Ok(system)
    }

    /// The summands of `variable` in Greibach form, so each has an action.
    pub fn summands(&self, variable: VariableId) -> Vec<Summand> {
        let rewrites = self.rewrites[variable].iter().cloned();
        rewrites
            .map(|Rewrite { action, product }| Summand { action: Some(action), product })
            .collect()
    }

    /// The canonical form of a product: sorted if it is parallel.
    pub(super) fn arranged(&self, mut product: Vec<VariableId>) -> Vec<VariableId> {
        if self.composition == Composition::Parallel {
            product.sort();
        }
        product
    }

    /// The moves of an arranged product, without repeats.
    pub(super) fn successors(
        &self,
        product: &[VariableId],
        budget: &mut Budget,
    ) -> Result<Vec<Rewrite>, GaveUp> {
        let mut successors = Vec::new();
        for (at, &variable) in self.composition.active(product).iter().enumerate() {
            if at > 0 && product[at - 1] == variable {
                continue;
            }
            for Rewrite { action, product: replacement } in &self.rewrites[variable] {
                budget.spend(size(product) + size(replacement))?;
                let next = [&product[..at], replacement, &product[at + 1..]].concat();
                successors.push(Rewrite { action: *action, product: self.arranged(next) });
            }
        }
        if self.composition == Composition::Parallel {
            successors.sort_unstable();
            successors.dedup();
        }
        Ok(successors)
    }

    /// The variables of `product` and all that they mention, however indirectly.
    pub(super) fn involved(&self, product: &[VariableId]) -> impl Iterator<Item = VariableId> {
        let mut edges = Edges::default();
        let root = self.names.len();
        for variable in product {
            edges.add(root, variable.index());
        }
        for (owner, rewrites) in self.rewrites.iter_enumerated() {
            for rewrite in rewrites {
                for used in &rewrite.product {
                    edges.add(owner.index(), used.index());
                }
            }
        }
        let is_reached = edges.into_graph(root + 1).reachable(root);
        self.names.indices().filter(move |it| is_reached[it.index()])
    }

    /// `X Y`, `X | Y` or `ε`.
    pub(super) fn spell(&self, product: &[VariableId]) -> String {
        let names: Vec<_> = product.iter().map(|&it| self.names[it].as_str()).collect();
        match self.composition {
            _ if names.is_empty() => "ε".to_owned(),
            Composition::Sequential => names.join(" "),
            Composition::Parallel => names.join(" | "),
        }
    }

    /// Adds the variables of `other`, with primes where a name is taken, and returns the number
    /// by which their ids have grown.
    pub(super) fn absorb(&mut self, other: &System) -> usize {
        let offset = self.names.len();
        let mut actions: IndexSet<_, FxBuildHasher> = self.actions.iter().cloned().collect();
        let renamed: IndexVec<LetterId, _> =
            other.actions.iter().map(|it| LetterId::new(actions.intern(it.clone()))).collect();
        self.actions = actions.into_iter().collect();
        let mut taken: FxHashSet<_> = self.names.iter().cloned().collect();
        for (name, rewrites) in other.names.iter().zip(&other.rewrites) {
            let mut name = name.clone();
            while !taken.insert(name.clone()) {
                name = format!("{name}'").into();
            }
            self.names.push(name);
            let shifted = |rewrite: &Rewrite| Rewrite {
                action: renamed[rewrite.action],
                product: rewrite.product.iter().map(|&it| it + offset).collect(),
            };
            self.rewrites.push(rewrites.iter().map(shifted).collect());
        }
        self.norms.0.extend(other.norms.0.iter().cloned());
        self.is_auxiliary.extend(other.is_auxiliary.iter().copied());
        offset
    }
}

/// The steps to charge for copying or keeping `product`.
pub(super) fn size(product: &[VariableId]) -> usize {
    1 + product.len() / 8
}
