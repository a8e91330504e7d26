//! The places of a table at which it may behave unlike another.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::machine::{Machine, Name};
use crate::lr::{Outcome, StateId};
use crate::{ProductionId, TerminalId};

/// A new alternative is tried in this many of the states in which it is complete.
const STATES_PER_ALTERNATIVE: usize = 3;

/// A state in which `production` is complete, and the tokens of interest there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Aim {
    pub state: StateId,
    pub production: ProductionId,
    /// Empty if it is the alternative itself that is of interest.
    pub tokens: Vec<TerminalId>,
}

impl Aim {
    /// Joins the tokens of each reduction.
    pub fn gather(all: impl IntoIterator<Item = (StateId, ProductionId, TerminalId)>) -> Vec<Aim> {
        let mut tokens = BTreeMap::<_, Vec<_>>::new();
        for (state, production, token) in all {
            tokens.entry((state, production)).or_default().push(token);
        }
        let aim = |((state, production), tokens)| Aim { state, production, tokens };
        tokens.into_iter().map(aim).collect()
    }
}

/// A reduction that has or had a rival.
struct Contest {
    state: StateId,
    production: ProductionId,
    token: TerminalId,
    standing: Standing,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Standing {
    Resolved(Outcome),
    Open { is_taken: bool },
}

/// The alternatives of `own` that `other` lacks, and the choices that it makes otherwise or in
/// other states. Those that are most likely to matter come first.
pub fn aims_at_differences(own: &Machine, other: &Machine) -> Vec<Aim> {
    let mut aims = new_alternatives(own, other);
    let key = |machine: &Machine, contest: &Contest| {
        (machine.production_name(contest.production), machine.name(contest.token), contest.standing)
    };
    let mut known = FxHashMap::<_, Vec<_>>::default();
    let mut kernels = Kernels::new(other);
    for contest in contests(other) {
        known.entry(key(other, &contest)).or_default().push(kernels.name(contest.state));
    }
    let mut kernels = Kernels::new(own);
    let mut unknown = Vec::new();
    let mut moved = Vec::new();
    for contest in contests(own) {
        let place = (contest.state, contest.production, contest.token);
        match known.get(&key(own, &contest)) {
            None => unknown.push(place),
            Some(states) if !states.contains(&kernels.name(contest.state)) => moved.push(place),
            Some(_) => {}
        }
    }
    aims.extend(Aim::gather(unknown));
    aims.extend(Aim::gather(moved));
    aims
}

/// Whether precedence settles a kind of conflict in `after` that it did not settle in `before`.
pub fn makes_new_decisions(before: &Machine, after: &Machine) -> bool {
    let decisions = |machine: &Machine| -> FxHashSet<_> {
        let resolutions = machine.table.resolutions().iter();
        let named = resolutions.map(|resolution| {
            let production = &machine.grammar()[resolution.production];
            let lender = production.precedence.map(|token| machine.name(token));
            (
                machine.name(production.lhs),
                lender,
                machine.name(resolution.token),
                resolution.outcome,
            )
        });
        named.collect()
    };
    !decisions(after).is_subset(&decisions(before))
}

fn new_alternatives(own: &Machine, other: &Machine) -> Vec<Aim> {
    let used = |machine: &Machine| {
        let items = machine.table.items();
        let rules = machine.version.grammar.nonterminals();
        rules.flat_map(|rule| items.alternatives(rule)).copied().collect::<Vec<_>>()
    };
    let known: FxHashSet<_> = used(other).into_iter().map(|it| other.production_name(it)).collect();
    let new = used(own).into_iter().filter(|&it| !known.contains(&own.production_name(it)));
    let mut states: BTreeMap<_, _> = new.map(|production| (production, Vec::new())).collect();
    for state in own.table.states() {
        for production in own.table.reductions(state) {
            states.entry(production).and_modify(|known| known.push(state));
        }
    }
    let aims = states.into_iter().flat_map(|(production, states)| {
        let first = states.into_iter().take(STATES_PER_ALTERNATIVE);
        first.map(move |state| Aim { state, production, tokens: Vec::new() })
    });
    aims.collect()
}

fn contests<'a>(machine: &Machine<'a>) -> impl Iterator<Item = Contest> + 'a {
    let table = machine.table;
    let resolved = table.resolutions().iter().map(|it| Contest {
        state: it.state,
        production: it.production,
        token: it.token,
        standing: Standing::Resolved(it.outcome),
    });
    let open = table.conflicts().iter().flat_map(|conflict| {
        conflict.reductions.iter().enumerate().map(|(rank, &production)| Contest {
            state: conflict.state,
            production,
            token: conflict.token,
            standing: Standing::Open { is_taken: rank == 0 && !conflict.shifts },
        })
    });
    open.chain(resolved)
}

/// Names states by their kernels.
struct Kernels<'a> {
    machine: &'a Machine<'a>,
    names: FxHashMap<StateId, Name>,
}

impl<'a> Kernels<'a> {
    fn new(machine: &'a Machine<'a>) -> Self {
        Kernels { machine, names: FxHashMap::default() }
    }

    fn name(&mut self, state: StateId) -> Name {
        let machine = self.machine;
        let items = machine.table.items();
        *self.names.entry(state).or_insert_with(|| {
            let names = machine.table.kernel(state).iter().map(|&item| {
                let production = machine.production_name(items.production(item));
                FxBuildHasher.hash_one((production, items.dot(item)))
            });
            names.fold(0, Name::wrapping_add)
        })
    }
}
