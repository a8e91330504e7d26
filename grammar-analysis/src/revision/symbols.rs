//! Finds each symbol of the old version in the new one: by its name, or else by where it stands.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::version::Version;
use crate::Symbol;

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

    /// A symbol that is gone has been renamed if a new one stands in just the same places.
    fn pair_renamed(&mut self, old: &Version, new: &Version) {
        let gone = habitats(old, |symbol| self.successor(symbol));
        if gone.is_empty() {
            return;
        }
        let fresh = habitats(new, |symbol| self.predecessor(symbol).map(|_| symbol));
        let mut by_habitat = FxHashMap::<_, Vec<_>>::default();
        for (symbol, habitat) in fresh.into_iter().rev() {
            by_habitat.entry(habitat).or_default().push(symbol);
        }
        for (symbol, habitat) in gone {
            if let Some(renamed) = by_habitat.get_mut(&habitat).and_then(Vec::pop) {
                self.pair(symbol, renamed);
            }
        }
    }
}

/// For each symbol that `common` does not know, a hash of the productions in which it stands, and
/// of its positions there. The order of the productions makes no difference.
fn habitats(version: &Version, common: impl Fn(Symbol) -> Option<Symbol>) -> Vec<(Symbol, u64)> {
    let mut sums = FxHashMap::<Symbol, u64>::default();
    for production in version.grammar.productions() {
        let symbols = || [production.lhs.into()].into_iter().chain(production.rhs.iter().copied());
        let is_unknown = |symbol: Symbol| !version.is_inner(symbol) && common(symbol).is_none();
        if !symbols().any(is_unknown) {
            continue;
        }
        let outline = FxBuildHasher.hash_one(symbols().map(&common).collect::<Vec<_>>());
        for (position, symbol) in symbols().enumerate().filter(|&(_, it)| is_unknown(it)) {
            let place = (outline, position, symbol.terminal().is_some());
            let sum = sums.entry(symbol).or_default();
            *sum = sum.wrapping_add(FxBuildHasher.hash_one(place));
        }
    }
    let mut habitats: Vec<_> = sums.into_iter().collect();
    habitats.sort_unstable();
    habitats
}
