//! Finds each symbol of the old version in the new one: by its name, or else by where it stands.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::version::Version;
use crate::Symbol;

/// Of the new symbols that share one place. More would make the search quadratic.
const MOST_RESIDENTS: usize = 50;

#[derive(Debug, Default)]
pub(super) struct SymbolMap {
    successors: FxHashMap<Symbol, Symbol>,
    predecessors: FxHashMap<Symbol, Symbol>,
}

impl SymbolMap {
    pub fn new(old: &Version, new: &Version) -> Self {
        let mut map = SymbolMap::default();
        // A token and a rule can share a name, so those of the same sort are paired first.
        for needs_same_sort in [true, false] {
            let key = |version: &Version, symbol: Symbol| {
                let sort = needs_same_sort.then_some(symbol.terminal().is_some());
                FxBuildHasher.hash_one((version.grammar.name(symbol), sort))
            };
            let unpaired = new.named_symbols().filter(|&it| map.predecessor(it).is_none());
            let mut by_name: FxHashMap<_, _> = unpaired.map(|it| (key(new, it), it)).collect();
            for symbol in old.named_symbols() {
                if map.successor(symbol).is_none()
                    && let Some(namesake) = by_name.remove(&key(old, symbol))
                {
                    map.pair(symbol, namesake);
                }
            }
        }
        map.pair_renamed(old, new);
        map
    }

    pub fn successor(&self, old: Symbol) -> Option<Symbol> {
        self.successors.get(&old).copied()
    }

    pub fn predecessor(&self, new: Symbol) -> Option<Symbol> {
        self.predecessors.get(&new).copied()
    }

    fn pair(&mut self, old: Symbol, new: Symbol) {
        self.successors.insert(old, new);
        self.predecessors.insert(new, old);
    }

    /// A symbol that is gone has been renamed if a new one stands in most of the same places.
    fn pair_renamed(&mut self, old: &Version, new: &Version) {
        let gone = habitats(old, |symbol| self.successor(symbol));
        if gone.is_empty() {
            return;
        }
        let fresh = habitats(new, |symbol| self.predecessor(symbol).map(|_| symbol));
        let mut residents = FxHashMap::<_, Vec<_>>::default();
        for (&symbol, places) in &fresh {
            for &place in places {
                residents.entry(place).or_default().push(symbol);
            }
        }
        let mut matches = Vec::new();
        for (&symbol, places) in &gone {
            let mut shared = BTreeMap::<_, usize>::new();
            for &other in places
                .iter()
                .filter_map(|it| residents.get(it))
                .flat_map(|it| it.iter().take(MOST_RESIDENTS))
            {
                *shared.entry(other).or_default() += 1;
            }
            matches.extend(shared.into_iter().filter_map(|(other, shared)| {
                let differing = places.len().max(fresh[&other].len()) - shared;
                (shared > differing).then_some((differing, symbol, other))
            }));
        }
        matches.sort_unstable();
        for (_, symbol, renamed) in matches {
            if self.successor(symbol).is_none() && self.predecessor(renamed).is_none() {
                self.pair(symbol, renamed);
            }
        }
    }
}

/// For each symbol that `common` does not know, the places where it stands: each a hash of a
/// production and a position there.
fn habitats(
    version: &Version,
    common: impl Fn(Symbol) -> Option<Symbol>,
) -> BTreeMap<Symbol, BTreeSet<u64>> {
    let mut habitats = BTreeMap::<_, BTreeSet<_>>::new();
    for production in version.grammar.productions() {
        let symbols = || [production.lhs.into()].into_iter().chain(production.rhs.iter().copied());
        let is_unknown = |symbol: Symbol| !version.is_inner(symbol) && common(symbol).is_none();
        if !symbols().any(is_unknown) {
            continue;
        }
        let outline = FxBuildHasher.hash_one(symbols().map(&common).collect::<Vec<_>>());
        for (position, symbol) in symbols().enumerate().filter(|&(_, it)| is_unknown(it)) {
            let place = (outline, position, symbol.terminal().is_some());
            habitats.entry(symbol).or_default().insert(FxBuildHasher.hash_one(place));
        }
    }
    habitats
}
