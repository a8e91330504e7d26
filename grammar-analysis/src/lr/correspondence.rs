//! Which symbols and items of a skeleton an edit has kept, and the ids that they have now.
//!
//! Ids are dense and in the order of the text, since Bison's numbers and its choice in a conflict
//! follow that order. So an insertion shifts them, and this maps the old ones to the new. Each map
//! keeps the order, so what was sorted by the old ids is sorted by the new ones.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{ItemId, Skeleton};
use crate::{NonterminalId, ProductionId, Symbol, TerminalId};

/// An alternative is looked for among this many of the old ones after the last that was found.
const REACH: usize = 8;

pub(super) struct Correspondence {
    /// These four are by old id.
    tokens: IndexVec<TerminalId, Option<TerminalId>>,
    rules: IndexVec<NonterminalId, Option<NonterminalId>>,
    items: IndexVec<ItemId, Option<ItemId>>,
    /// Whether it has the same useful alternatives as before.
    is_intact: IndexVec<NonterminalId, bool>,
    /// By new id.
    old_items: IndexVec<ItemId, Option<ItemId>>,
}

impl Correspondence {
    pub fn new(old: &Skeleton, new: &Skeleton) -> Self {
        let tokens = match_names(&old.names.tokens, &new.names.tokens);
        let rules = match_names(&old.names.rules, &new.names.rules);
        let mut ids = Correspondence {
            tokens: tokens.into_iter().map(|it| it.map(TerminalId::new)).collect(),
            rules: rules.into_iter().map(|it| it.map(NonterminalId::new)).collect(),
            items: index_vec![None; old.len()],
            is_intact: old.per_rule(false),
            old_items: index_vec![None; new.len()],
        };
        let mut productions = ids.match_productions(old, new);
        keep_ascending(&mut productions.raw);
        for (was, is) in productions.iter_enumerated() {
            let Some(is) = *is else { continue };
            for dot in 0..=old.dot(old.last(was)) {
                ids.items[old.first(was) + dot] = Some(new.first(is) + dot);
                ids.old_items[new.first(is) + dot] = Some(old.first(was) + dot);
            }
        }
        for (was, is) in ids.rules.iter_enumerated() {
            let alternatives = old.alternatives(was);
            ids.is_intact[was] = is
                .is_some_and(|is| new.alternatives(is).len() == alternatives.len())
                && alternatives.iter().all(|&it| productions[it].is_some());
        }
        ids
    }

    fn match_productions(
        &self,
        old: &Skeleton,
        new: &Skeleton,
    ) -> IndexVec<ProductionId, Option<ProductionId>> {
        let mut productions = index_vec![None; old.production_count()];
        for (rule, new_rule) in self.rules.iter_enumerated() {
            let mut unmatched = old.alternatives(rule);
            for &is in new_rule.map_or(&[][..], |it| new.alternatives(it)) {
                let rhs = new.after(new.first(is));
                let is_same = |&was: &ProductionId| {
                    let old_rhs = old.after(old.first(was));
                    old_rhs.len() == rhs.len()
                        && old_rhs
                            .iter()
                            .zip(rhs)
                            .all(|(&was, &is)| self.try_symbol(was) == Some(is))
                };
                if let Some(at) = unmatched.iter().take(REACH).position(is_same) {
                    productions[unmatched[at]] = Some(is);
                    unmatched = &unmatched[at + 1..];
                }
            }
        }
        productions
    }

    fn try_symbol(&self, old: Symbol) -> Option<Symbol> {
        match old {
            Symbol::Terminal(token) => self.tokens[token].map(Symbol::from),
            Symbol::Nonterminal(rule) => self.rules[rule].map(Symbol::from),
        }
    }

    /// This and the next two are for what stands in an alternative that was kept.
    pub fn symbol(&self, old: Symbol) -> Symbol {
        self.try_symbol(old).expect("the symbols of a kept alternative are kept")
    }

    pub fn rule(&self, old: NonterminalId) -> NonterminalId {
        self.rules[old].expect("the symbols of a kept alternative are kept")
    }

    pub fn item(&self, old: ItemId) -> ItemId {
        self.items[old].expect("the items of a kept alternative are kept")
    }

    pub fn old_item(&self, new: ItemId) -> Option<ItemId> {
        self.old_items[new]
    }

    pub fn is_intact(&self, old: NonterminalId) -> bool {
        self.is_intact[old]
    }
}

/// For each of the `old` names, its index among the `new` ones. A wrong match, as of two rules
/// that have swapped names, costs only time, since alternatives are compared afterwards.
fn match_names(old: &[SmolStr], new: &[SmolStr]) -> Vec<Option<usize>> {
    let prefix = old.iter().zip(new).take_while(|(was, is)| was == is).count();
    let from_the_end = old[prefix..].iter().rev().zip(new[prefix..].iter().rev());
    let suffix = from_the_end.take_while(|(was, is)| was == is).count();
    let new_middle = prefix..new.len() - suffix;
    let indices: FxHashMap<_, _> = new_middle.clone().map(|at| (&new[at], at)).collect();
    let middle = old[prefix..old.len() - suffix].iter().map(|name| indices.get(name).copied());
    let mut matches: Vec<_> =
        (0..prefix).map(Some).chain(middle).chain((new_middle.end..new.len()).map(Some)).collect();
    keep_ascending(&mut matches);
    matches
}

/// Drops the matches that would turn the order round.
fn keep_ascending<T: Copy + Ord>(matches: &mut [Option<T>]) {
    let mut last = None;
    for found in matches {
        if *found > last {
            last = *found;
        } else {
            *found = None;
        }
    }
}
