//! Inclusion and equivalence by antichains (De Wulf, Doyen, Henzinger and Raskin, 2006). Only the
//! sets that matter are built, and breadth first, so that a witness is a shortest one. The worst
//! case is exponential.

use std::ops::Range;

use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::lists::{Lists, SetNumbers};
use super::moves::{Fan, Moves};
use super::{FiniteAutomaton, LetterId, StateId};

/// How many sets are kept under one key to test for a subset. More cost more than they save.
const MOST_RIVALS: usize = 8;
/// Up to this many words of one length are tried in alphabetical order, so that the witness is the
/// first in that order. Beyond it the smallest sets go first, since they subsume the most others.
const WIDEST_IN_ORDER: usize = 64;
/// What a word or a pair costs to keep, in words of memory.
const STEPS_PER_ENTRY: usize = 6;

/// What is asked of two languages. `Subset` means that the left is included in the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Subset,
    Equal,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Comparison {
    Holds,
    /// Only one side accepts the word.
    Fails {
        word: Vec<SmolStr>,
        is_in_left: bool,
    },
    /// No word shorter than this is a witness.
    GaveUp {
        length: usize,
    },
}

/// A word that the search has reached, with the set of states that it leads to on the right.
#[derive(Clone, Copy)]
struct Visit {
    /// The visit of the word without its last letter, and that letter. `None` for the empty word.
    from: Option<(usize, LetterId)>,
    right_set: StateId,
}

/// Pairs of a state on the left and a set on the right. A pair is subsumed once the state was met
/// with a subset, since a word that the larger set rejects is rejected by the smaller too.
#[derive(Default)]
struct Antichain {
    right_sets: SetNumbers,
    met: FxHashSet<(StateId, StateId)>,
    /// The sets that may subsume a new one, smallest first. The key is the state on the left and
    /// the set's last member, which a superset must contain.
    rivals: FxHashMap<(StateId, Option<StateId>), Vec<StateId>>,
}

impl Antichain {
    /// Records the pair. Returns `false` if it was met before or is found to be subsumed.
    fn insert(&mut self, left: StateId, set: StateId, budget: &mut Budget) -> Result<bool, GaveUp> {
        if !self.met.insert((left, set)) {
            return Ok(false);
        }
        let sets = &self.right_sets.sets;
        let members = &sets[set];
        budget.spend(STEPS_PER_ENTRY + members.len())?;
        let keys = members.iter().copied().map(Some).chain([None]);
        for &rival in keys.filter_map(|last| self.rivals.get(&(left, last))).flatten() {
            let shared =
                sets[rival].iter().take_while(|it| members.binary_search(it).is_ok()).count();
            budget.spend(1 + shared)?;
            if shared == sets[rival].len() {
                return Ok(false);
            }
        }
        let rivals = self.rivals.entry((left, members.last().copied())).or_default();
        rivals.insert(rivals.partition_point(|&it| sets[it].len() <= members.len()), set);
        rivals.truncate(MOST_RIVALS);
        Ok(true)
    }
}

/// Looks for a word of the left that the right rejects, one length at a time.
struct Search {
    left: Moves,
    right: Moves,
    antichain: Antichain,
    visits: Vec<Visit>,
    /// For each visit, those of its states on the left that are worth following.
    left_sets: Lists<StateId>,
    /// The visits of the words of the current length.
    frontier: Range<usize>,
    left_fan: Fan,
    right_fan: Fan,
}

impl Search {
    fn new(
        left: &FiniteAutomaton,
        right: &FiniteAutomaton,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        budget.spend(left.size() + right.size())?;
        let mut search = Search {
            left: Moves::new(left),
            right: Moves::new(right),
            antichain: Antichain::default(),
            visits: vec![],
            left_sets: Lists::default(),
            frontier: 0..1,
            left_fan: Fan::new(left.letters.len()),
            right_fan: Fan::new(left.letters.len()),
        };
        search.left_sets.push(&search.left.closure(&left.starts, budget)?);
        let right_set =
            search.antichain.right_sets.number(&search.right.closure(&right.starts, budget)?);
        search.visits.push(Visit { from: None, right_set });
        for &state in &search.left_sets[StateId::new(0)] {
            search.antichain.insert(state, right_set, budget)?;
        }
        Ok(search)
    }

    /// The first word of the current length that the left accepts and the right rejects.
    fn witness(&self) -> Option<Vec<LetterId>> {
        let found = self.frontier.clone().find(|&visit| {
            let left_set = &self.left_sets[StateId::new(visit)];
            let right_set = self.visits[visit].right_set;
            self.left.accepts(left_set)
                && !self.right.accepts(&self.antichain.right_sets.sets[right_set])
        })?;
        let earlier = |&(visit, _): &(usize, LetterId)| self.visits[visit].from;
        let steps = std::iter::successors(self.visits[found].from, earlier);
        let mut word: Vec<_> = steps.map(|(_, letter)| letter).collect();
        word.reverse();
        Some(word)
    }

    /// Moves the frontier on to the words that are one letter longer.
    fn advance(&mut self, budget: &mut Budget) -> Result<(), GaveUp> {
        let lefts = &mut self.left_fan;
        let rights = &mut self.right_fan;
        let mut longer = Vec::new();
        let mut left_sets = Lists::default();
        for visit in self.frontier.clone() {
            self.left.fan_out(&self.left_sets[StateId::new(visit)], lefts, budget)?;
            let right_set = &self.antichain.right_sets.sets[self.visits[visit].right_set];
            self.right.fan_out(right_set, rights, budget)?;
            for &letter in &lefts.letters {
                budget.spend(STEPS_PER_ENTRY)?;
                let right_set = self.antichain.right_sets.number(&rights.states[letter]);
                let next = Visit { from: Some((visit, letter)), right_set };
                longer.push((next, left_sets.push(&lefts.states[letter])));
            }
        }
        if self.frontier.len() > WIDEST_IN_ORDER {
            longer.sort_by_key(|(visit, _)| self.antichain.right_sets.sets[visit.right_set].len());
        }
        let mut kept = Vec::new();
        for (visit, left_set) in longer {
            kept.clear();
            for &state in &left_sets[left_set] {
                if self.antichain.insert(state, visit.right_set, budget)? {
                    kept.push(state);
                }
            }
            if !kept.is_empty() {
                self.left_sets.push(&kept);
                self.visits.push(visit);
            }
        }
        self.frontier = self.frontier.end..self.visits.len();
        Ok(())
    }
}

impl FiniteAutomaton {
    /// Compares the two languages over the letters of both. With `up_to`, longer words are ignored.
    pub fn compare(
        &self,
        relation: Relation,
        other: &Self,
        up_to: Option<usize>,
        budget: &mut Budget,
    ) -> Comparison {
        let mut letters = self.widen(&other.letters).letters;
        letters.sort_unstable();
        let left = self.over(&letters).trim();
        let right = other.over(&letters).trim();
        let mut length = 0;
        let mut decide = || -> Result<Comparison, GaveUp> {
            let mut searches = vec![Search::new(&left, &right, budget)?];
            if relation == Relation::Equal {
                searches.push(Search::new(&right, &left, budget)?);
            }
            loop {
                let sides = searches.iter().zip([true, false]);
                let witnesses =
                    sides.filter_map(|(search, is_in_left)| Some((search.witness()?, is_in_left)));
                if let Some((word, is_in_left)) = witnesses.min() {
                    return Ok(Comparison::Fails { word: left.spell(&word), is_in_left });
                }
                if up_to == Some(length) || searches.iter().all(|it| it.frontier.is_empty()) {
                    return Ok(Comparison::Holds);
                }
                length += 1;
                for search in &mut searches {
                    search.advance(budget)?;
                }
            }
        };
        decide().unwrap_or(Comparison::GaveUp { length })
    }

    /// Whether it accepts no word.
    pub fn emptiness(&self, budget: &mut Budget) -> Comparison {
        self.compare(Relation::Subset, &Self::default(), None, budget)
    }

    /// Whether it accepts every word of its letters.
    pub fn universality(&self, budget: &mut Budget) -> Comparison {
        let only = StateId::new(0);
        let mut everything = Self {
            states: index_vec![SmolStr::default()],
            letters: self.letters.clone(),
            starts: vec![only],
            finals: vec![only],
            transitions: IndexVec::new(),
        };
        for letter in self.letters.indices() {
            everything.add_transition(only, Some(letter), only);
        }
        everything.compare(Relation::Subset, self, None, budget)
    }

    /// The names of the letters of `word`.
    pub fn spell(&self, word: &[LetterId]) -> Vec<SmolStr> {
        word.iter().map(|&letter| self.letters[letter].clone()).collect()
    }
}
