//! Inclusion, equivalence and universality, over the union of the alphabets.
//!
//! Short words are tried first. That gives the shortest witness in most cases, and a witness at all
//! where the complement is out of reach. The complement then settles the rest.

use grammar_analysis::{Budget, GaveUp};
use index_vec::index_vec;

use super::words::{Lassos, SHORT_WORD_STEPS};
use super::{Acceptance, Alphabet, Edge, Labels, Lasso, OmegaAutomaton, State};
use crate::StateId;
use crate::finite::Relation;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Comparison {
    Holds,
    Fails(Difference),
    /// The budget ran out. No word whose stem and cycle together have this many letters, or fewer,
    /// is a witness.
    Undecided {
        checked_up_to: usize,
    },
}

/// A word that just one of two automata accepts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    /// Its letters belong to `alphabet`.
    pub word: Lasso,
    pub alphabet: Alphabet,
    pub is_in_left: bool,
}

impl OmegaAutomaton {
    /// Whether it accepts every infinite word over its alphabet.
    pub fn is_universal(&self, budget: &mut Budget) -> Comparison {
        let mut labels = Labels::default();
        let Ok(label) = self.alphabet.all(&mut labels, budget) else {
            return Comparison::Undecided { checked_up_to: 0 };
        };
        let only = StateId::new(0);
        let everything = OmegaAutomaton {
            alphabet: self.alphabet.clone(),
            labels,
            acceptance: Acceptance::generalized_buchi(0),
            states: index_vec![State::default()],
            starts: vec![only],
            edges: index_vec![Edge { source: only, label, target: only, marks: Vec::new() }],
        };
        everything.compare(self, Relation::Subset, None, budget)
    }

    /// With `longest`, only words whose stem and cycle together are at most that long count.
    pub fn compare(
        &self,
        other: &Self,
        relation: Relation,
        longest: Option<usize>,
        budget: &mut Budget,
    ) -> Comparison {
        let Ok(pair) = self.align(other, budget) else {
            return Comparison::Undecided { checked_up_to: 0 };
        };
        let mut search = Search { pair, relation, checked_up_to: 0 };
        match search.decide(longest, budget) {
            Ok(None) => Comparison::Holds,
            Ok(Some(difference)) => Comparison::Fails(difference),
            Err(GaveUp) => Comparison::Undecided { checked_up_to: search.checked_up_to },
        }
    }
}

/// The search for a word that breaks the relation between two aligned automata.
struct Search {
    pair: [OmegaAutomaton; 2],
    relation: Relation,
    checked_up_to: usize,
}

type Found = Result<Option<Difference>, GaveUp>;

impl Search {
    fn decide(&mut self, longest: Option<usize>, budget: &mut Budget) -> Found {
        if self.pair[0] == self.pair[1] {
            return Ok(None);
        }
        let longest = longest.unwrap_or(usize::MAX);
        if let Ok(found) = self.by_short_words(longest, &mut budget.another(SHORT_WORD_STEPS)) {
            return Ok(found);
        }
        match self.by_complement(budget)? {
            Some(found) if found.word.length() > longest => self.by_short_words(longest, budget),
            found => Ok(found),
        }
    }

    fn difference(&self, word: Lasso, is_in_left: bool) -> Option<Difference> {
        Some(Difference {
            word: word.tighten(),
            alphabet: self.pair[0].alphabet.clone(),
            is_in_left,
        })
    }

    fn by_complement(&self, budget: &mut Budget) -> Found {
        for side in 0..if self.relation == Relation::Equal { 2 } else { 1 } {
            let only_inside = self.pair[side].difference(&self.pair[1 - side], budget)?;
            if let Some(run) = only_inside.accepting_run(budget)? {
                return Ok(self.difference(only_inside.word_of(&run), side == 0));
            }
        }
        Ok(None)
    }

    fn by_short_words(&mut self, longest: usize, budget: &mut Budget) -> Found {
        let mut words = Lassos::over(&self.pair, budget)?;
        while let Some(word) = words.next(longest, budget)? {
            self.checked_up_to = self.checked_up_to.max(words.finished_length());
            let is_in_left = self.pair[0].run_on(&word, budget)?.is_some();
            if (is_in_left || self.relation == Relation::Equal)
                && self.pair[1].run_on(&word, budget)?.is_some() != is_in_left
            {
                return Ok(self.difference(word, is_in_left));
            }
        }
        Ok(None)
    }
}
