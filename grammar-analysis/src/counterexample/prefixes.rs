//! The input before the conflict, which both derivations share and which grows leftwards on demand.
//!
//! Each derivation covers a suffix of it. Only two things matter for going on: the symbols that
//! the longer one covers alone, and the *set* of states in which the parser could have been before
//! them. Keeping a set makes the hundreds of contexts of an expression one case instead of many.

use std::collections::BTreeMap;
use std::rc::Rc;

use index_vec::define_index_type;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::lr::{Automaton, ItemId, Predecessors, StateId};
use crate::{Budget, GaveUp, NonterminalId, Symbol};

define_index_type! { pub(super) struct StatesId = u32; }
define_index_type! { pub(super) struct GapId = u32; }

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Prefix {
    /// The states in which the parser can be before the prefix.
    states: StatesId,
    /// The symbols at its start that only one side covers.
    gap: GapId,
    /// The side that covers less, if the gap is not empty.
    pub behind: Option<u8>,
}

/// A way to put one side's tree into a larger production.
pub(super) struct Enclosure {
    pub parent: ItemId,
    /// The states that allow it.
    states: StatesId,
}

/// Interns the state sets and gaps of one search, and caches what is computed from them.
pub(super) struct Prefixes<'a> {
    automaton: &'a Automaton,
    predecessors: &'a Predecessors<'a>,
    states: IndexSet<Vec<StateId>, FxBuildHasher>,
    gaps: IndexSet<Vec<Symbol>, FxBuildHasher>,
    earlier: FxHashMap<StatesId, StatesId>,
    enclosures: FxHashMap<(StatesId, GapId, NonterminalId), Rc<[Enclosure]>>,
}

const NO_GAP: GapId = GapId::from_raw_unchecked(0);

impl<'a> Prefixes<'a> {
    pub fn new(automaton: &'a Automaton, predecessors: &'a Predecessors) -> Self {
        Prefixes {
            automaton,
            predecessors,
            states: IndexSet::default(),
            gaps: IndexSet::from_iter([Vec::new()]),
            earlier: FxHashMap::default(),
            enclosures: FxHashMap::default(),
        }
    }

    /// The prefix that `items` cover in any of `states`.
    pub fn start(
        &mut self,
        states: Vec<StateId>,
        items: [ItemId; 2],
        budget: &mut Budget,
    ) -> Result<Prefix, GaveUp> {
        let mut prefix = Prefix { states: self.intern(states), gap: NO_GAP, behind: None };
        for (side, item) in items.into_iter().enumerate() {
            (prefix, _) = self.cover(prefix, side, item, budget)?;
        }
        Ok(prefix)
    }

    /// The items that can take the finished tree of `side`, whose root is `root`, as their next
    /// symbol.
    pub fn enclosures(
        &mut self,
        prefix: Prefix,
        side: usize,
        root: NonterminalId,
        budget: &mut Budget,
    ) -> Result<Rc<[Enclosure]>, GaveUp> {
        let gap = if prefix.behind == Some(side as u8) { prefix.gap } else { NO_GAP };
        if let Some(known) = self.enclosures.get(&(prefix.states, gap, root)) {
            return Ok(Rc::clone(known));
        }
        let mut allowing = BTreeMap::<_, Vec<_>>::new();
        let mut work = 0;
        for &state in &self.states[prefix.states.index()] {
            let mut symbols = self.gaps[gap.index()].iter();
            let Some(there) =
                symbols.try_fold(state, |at, &symbol| self.automaton.goto(at, symbol))
            else {
                continue;
            };
            let paid = work / 4;
            for parent in self.automaton.items_before(there, root.into()) {
                allowing.entry(parent).or_default().push(state);
                work += 1;
            }
            // All the states together can cost hundreds of times the budget.
            budget.spend(work / 4 - paid)?;
        }
        let enclosures: Rc<[_]> = allowing
            .into_iter()
            .map(|(parent, states)| Enclosure { parent, states: self.intern(states) })
            .collect();
        self.enclosures.insert((prefix.states, gap, root), Rc::clone(&enclosures));
        Ok(enclosures)
    }

    /// The prefix after `side` takes `enclosure`, and the number of symbols that it gained.
    pub fn enclose(
        &mut self,
        prefix: Prefix,
        side: usize,
        enclosure: &Enclosure,
        budget: &mut Budget,
    ) -> Result<(Prefix, usize), GaveUp> {
        self.cover(Prefix { states: enclosure.states, ..prefix }, side, enclosure.parent, budget)
    }

    pub fn gap_length(&self, prefix: Prefix) -> usize {
        self.gaps[prefix.gap.index()].len()
    }

    /// Lets `side` also cover the symbols before the dot of `item`.
    fn cover(
        &mut self,
        prefix: Prefix,
        side: usize,
        item: ItemId,
        budget: &mut Budget,
    ) -> Result<(Prefix, usize), GaveUp> {
        let covered = self.automaton.skeleton.before(item);
        if covered.is_empty() {
            return Ok((prefix, 0));
        }
        let this = Some(side as u8);
        let other = Some(1 - side as u8);
        let gap = &self.gaps[prefix.gap.index()];
        let (gap, behind, gained) = if prefix.behind != this {
            ([covered, gap].concat(), other, covered.len())
        } else if let Some(left) = gap.len().checked_sub(covered.len()) {
            (gap[..left].to_vec(), this.filter(|_| left > 0), 0)
        } else {
            let gained = covered.len() - gap.len();
            (covered[..gained].to_vec(), other, gained)
        };
        budget.spend(gap.len() / 8)?;
        let mut states = prefix.states;
        for _ in 0..gained {
            states = self.step_back(states, budget)?;
        }
        let (gap, _) = self.gaps.insert_full(gap);
        Ok((Prefix { states, gap: GapId::new(gap), behind }, gained))
    }

    /// The predecessors of all the `states`.
    fn step_back(&mut self, states: StatesId, budget: &mut Budget) -> Result<StatesId, GaveUp> {
        if let Some(&known) = self.earlier.get(&states) {
            return Ok(known);
        }
        let earlier: Vec<_> =
            self.states[states.index()].iter().flat_map(|&it| self.predecessors.of(it)).collect();
        budget.spend(earlier.len() / 4)?;
        let earlier = self.intern(earlier);
        self.earlier.insert(states, earlier);
        Ok(earlier)
    }

    fn intern(&mut self, mut states: Vec<StateId>) -> StatesId {
        states.sort_unstable();
        states.dedup();
        let (index, _) = self.states.insert_full(states);
        StatesId::new(index)
    }
}
