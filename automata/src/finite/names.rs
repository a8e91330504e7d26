//! Names for constructed states: those of a textbook while they stay readable, and else numbers.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;
use smol_str::{SmolStr, format_smolstr};

use super::{FiniteAutomaton, StateId};

const MOST_NAMED_STATES: usize = 1024;
const LONGEST_NAME: usize = 60;

/// `q0`, `q1` and so on.
pub(crate) fn numbered(count: usize) -> IndexVec<StateId, SmolStr> {
    (0..count).map(|number| format_smolstr!("q{number}")).collect()
}

/// Whether it can be part of a longer name without brackets.
pub(super) fn is_plain(name: &str) -> bool {
    name.starts_with(char::is_alphanumeric)
        && name.chars().all(|it| it.is_alphanumeric() || "_'′".contains(it))
}

impl FiniteAutomaton {
    /// A name such as `{p,q}`, unless a member's name would make that ambiguous.
    pub(super) fn set_name(&self, set: &[StateId]) -> Option<SmolStr> {
        let names: Vec<_> = set.iter().map(|&it| self.states[it].as_str()).collect();
        if names.is_empty() {
            return Some("∅".into());
        }
        let is_readable = names.iter().all(|name| is_plain(name));
        is_readable.then(|| format_smolstr!("{{{}}}", names.join(",")))
    }

    /// Renames all the states, provided that they are few and that each gets a short name of its
    /// own. Otherwise all keep their names.
    pub(super) fn renamed(mut self, name: impl FnMut(StateId) -> Option<SmolStr>) -> Self {
        if self.states.len() <= MOST_NAMED_STATES {
            let mut seen = FxHashSet::default();
            let mut is_fit = |it: &SmolStr| it.len() <= LONGEST_NAME && seen.insert(it.clone());
            let names = self.states.indices().map(name).map(|it| it.filter(&mut is_fit));
            self.states = names.collect::<Option<_>>().unwrap_or(self.states);
        }
        self
    }

    /// Adds a state called `wanted`, with as many primes as it takes to make the name new.
    pub(super) fn add_fresh_state(&mut self, wanted: &str) -> StateId {
        let mut name = wanted.to_owned();
        while self.states.iter().any(|it| *it == name) {
            name.push('\'');
        }
        self.states.push(name.into())
    }

    /// Gives an unused number to each state that has no name, or the name of an earlier one.
    pub(super) fn with_the_rest_numbered(mut self) -> Self {
        let mut unclaimed: FxHashSet<_> = self.states.iter().cloned().collect();
        let taken = unclaimed.clone();
        let mut unused = (1..).map(|it| format_smolstr!("q{it}")).filter(|it| !taken.contains(it));
        for name in self.states.iter_mut().filter(|it| it.is_empty() || !unclaimed.remove(*it)) {
            *name = unused.next().unwrap_or_default();
        }
        self
    }
}
