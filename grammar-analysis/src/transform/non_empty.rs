//! For a nullable `A`, its *twin*: a nonterminal that derives the same words but the empty one.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{Alternative, Draft, Role};
use crate::{Budget, GaveUp, NonterminalId, Symbol, Usefulness};

pub(super) struct NonEmpty {
    /// Grows with the draft.
    nullable: IndexVec<NonterminalId, bool>,
    twins: FxHashMap<NonterminalId, NonterminalId>,
    /// The nullable nonterminals whose twins have no alternatives yet.
    unfilled: Vec<NonterminalId>,
}

impl NonEmpty {
    pub fn new(draft: &Draft, usefulness: &Usefulness) -> Self {
        let nullable = draft.rules.indices().map(|it| usefulness.is_nullable(it)).collect();
        NonEmpty { nullable, twins: FxHashMap::default(), unfilled: Vec::new() }
    }

    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| symbol.nonterminal().is_some_and(|it| self.nullable[it]))
    }

    /// Adds a nonterminal without alternatives yet. Of the new ones, only tails are nullable.
    pub fn invent(
        &mut self,
        draft: &mut Draft,
        origin: NonterminalId,
        role: Role,
    ) -> NonterminalId {
        self.nullable.push(role == Role::Tail);
        draft.invent(origin, role, Vec::new())
    }

    /// The twin of `nonterminal`, or itself if it is not nullable.
    pub fn twin(
        &mut self,
        draft: &mut Draft,
        nonterminal: NonterminalId,
        budget: &mut Budget,
    ) -> Result<NonterminalId, GaveUp> {
        let twin = self.name(draft, nonterminal);
        self.fill(draft, budget)?;
        Ok(twin)
    }

    /// Alternatives for the non-empty words of `alternatives`. None begins with a nullable symbol.
    pub fn split(
        &mut self,
        draft: &mut Draft,
        alternatives: &[Alternative],
        budget: &mut Budget,
    ) -> Result<Vec<Alternative>, GaveUp> {
        let split = self.by_first_solid(draft, alternatives, budget)?;
        self.fill(draft, budget)?;
        Ok(split)
    }

    /// One variant for each symbol that can be the first not to vanish, with its twin in its place.
    fn by_first_solid(
        &mut self,
        draft: &mut Draft,
        alternatives: &[Alternative],
        budget: &mut Budget,
    ) -> Result<Vec<Alternative>, GaveUp> {
        let mut split = Vec::new();
        for alternative in alternatives {
            for (at, &symbol) in alternative.rhs.iter().enumerate() {
                budget.spend(alternative.rhs.len())?;
                let first = symbol.nonterminal().map_or(symbol, |it| self.name(draft, it).into());
                split.push(alternative.rewritten([&[first], &alternative.rhs[at + 1..]].concat()));
                if first == symbol {
                    break;
                }
            }
        }
        Ok(split)
    }

    /// Like [`NonEmpty::twin`], but leaves the alternatives of a new twin to [`NonEmpty::fill`].
    fn name(&mut self, draft: &mut Draft, nonterminal: NonterminalId) -> NonterminalId {
        if self.nullable[nonterminal] && !self.twins.contains_key(&nonterminal) {
            let twin = self.invent(draft, nonterminal, Role::NonEmpty);
            self.twins.insert(nonterminal, twin);
            self.unfilled.push(nonterminal);
        }
        self.twins.get(&nonterminal).copied().unwrap_or(nonterminal)
    }

    fn fill(&mut self, draft: &mut Draft, budget: &mut Budget) -> Result<(), GaveUp> {
        while let Some(nonterminal) = self.unfilled.pop() {
            let twin = self.twins[&nonterminal];
            let alternatives = draft.open(nonterminal, budget)?;
            draft.rules[twin] = self.by_first_solid(draft, &alternatives, budget)?;
            draft.remove_duplicates(twin);
        }
        Ok(())
    }
}
