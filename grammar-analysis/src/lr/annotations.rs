//! Which lookaheads of which states can change what the parser does in a conflict, after Denny and
//! Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for non-LR(1) grammars
//! with conflict resolution" (2010). IELR keeps states apart only where these disagree.

use std::rc::Rc;

use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::follows::{Follows, Origin};
use super::lookahead::Row;
use super::table::{Outcome, resolve};
use super::{Predecessors, StateId};
use crate::token_set::SetPool;
use crate::{Budget, GaveUp, Grammar, ProductionId, TerminalId, TokenSet};

/// A cell of the LALR table that has several actions before precedence is applied.
#[derive(PartialEq, Eq, Hash)]
struct Inadequacy {
    token: TerminalId,
    shifts: bool,
    reductions: Vec<ProductionId>,
}

/// When a reduction takes part: always, or if the token follows one of these kernel items.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Contribution {
    Always,
    Through(Vec<usize>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    inadequacy: Rc<Inadequacy>,
    contributions: Vec<Contribution>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Winner {
    Shift,
    Reduce(ProductionId),
    Error,
}

pub(super) type Annotations = IndexVec<StateId, IndexSet<Annotation, FxBuildHasher>>;

impl Annotation {
    /// The token, with each kernel item whose having it matters.
    pub fn relevant(&self) -> impl Iterator<Item = (usize, TerminalId)> {
        let through = self
            .contributions
            .iter()
            .flat_map(|it| if let Contribution::Through(items) = it { &items[..] } else { &[] });
        through.map(|&item| (item, self.inadequacy.token))
    }

    pub fn winner(&self, grammar: &Grammar, lookaheads: &[TokenSet]) -> Option<Winner> {
        self.winner_if(grammar, |_, items| {
            items.iter().any(|&item| lookaheads[item].contains(self.inadequacy.token))
        })
    }

    fn winner_if(
        &self,
        grammar: &Grammar,
        takes_part: impl Fn(usize, &[usize]) -> bool,
    ) -> Option<Winner> {
        let Inadequacy { token, shifts, reductions } = &*self.inadequacy;
        let is_present = |at: usize| {
            if let Contribution::Through(items) = &self.contributions[at] {
                takes_part(at, items)
            } else {
                true
            }
        };
        let mut present =
            (0..reductions.len()).filter(|&at| is_present(at)).map(|at| reductions[at]);
        if !shifts {
            return present.next().map(Winner::Reduce);
        }
        let mut earliest = None;
        for production in present {
            let levels = grammar.precedence(production).zip(grammar.terminals[*token].precedence);
            // Like Bison, we count a tie under `%precedence` for the reduction here.
            match levels.map(|(rule, token)| resolve(rule, token).unwrap_or(Outcome::Reduce)) {
                Some(Outcome::Shift) => {}
                Some(Outcome::Error) => return Some(Winner::Error),
                Some(Outcome::Reduce) => {
                    return Some(Winner::Reduce(earliest.unwrap_or(production)));
                }
                None => earliest = earliest.or(Some(production)),
            }
        }
        Some(Winner::Shift)
    }

    /// Whether the lookaheads can change the winner. Having none counts too: the token must still
    /// be handed on to the states in which it meets a rival.
    fn can_matter(&self, grammar: &Grammar) -> bool {
        let alone = (0..self.contributions.len())
            .map(|only| self.winner_if(grammar, |at, items| at == only && !items.is_empty()));
        let [none, all] = [false, true]
            .map(|is_on| self.winner_if(grammar, |_, items| is_on && !items.is_empty()));
        none != all || alone.into_iter().any(|winner| winner != none)
    }
}

pub(super) fn annotate(
    follows: &mut Follows,
    rows: &IndexVec<StateId, Row>,
    pool: &SetPool,
    budget: &mut Budget,
) -> Result<Annotations, GaveUp> {
    let automaton = follows.automaton;
    let mut pending = Vec::new();
    for (state, row) in rows.iter_enumerated() {
        for token in row.contested(pool).iter() {
            let reductions: Vec<_> = row
                .reductions
                .iter()
                .filter(|it| pool[it.1].contains(token))
                .map(|it| it.0)
                .collect();
            let contributions = reductions.iter().map(|&it| {
                contribution(follows, state, &[automaton.items.last(it)], token, budget)
            });
            let contributions = contributions.collect::<Result<_, _>>()?;
            let inadequacy =
                Rc::new(Inadequacy { token, shifts: pool[row.shifts].contains(token), reductions });
            pending.push((state, Annotation { inadequacy, contributions }));
        }
    }
    let predecessors = Predecessors::new(automaton);
    let mut annotations = index_vec![IndexSet::default(); rows.len()];
    let mut moved = Vec::new();
    while let Some((state, annotation)) = pending.pop() {
        budget.spend(2)?;
        if annotations[state].contains(&annotation)
            || !annotation.can_matter(automaton.items.grammar())
        {
            continue;
        }
        let sources = annotation.contributions.iter().map(|it| match it {
            Contribution::Always => None,
            Contribution::Through(positions) => Some(
                positions.iter().map(|&at| automaton.kernel(state)[at] - 1).collect::<Vec<_>>(),
            ),
        });
        let sources: Vec<_> = sources.collect();
        let token = annotation.inadequacy.token;
        for earlier in predecessors.of(state) {
            moved.clear();
            for items in &sources {
                moved.push(items.as_ref().map_or(Ok(Contribution::Always), |it| {
                    contribution(follows, earlier, it, token, budget)
                })?);
            }
            if moved
                .iter()
                .any(|it| matches!(it, Contribution::Through(items) if !items.is_empty()))
            {
                pending.push((
                    earlier,
                    Annotation {
                        inadequacy: Rc::clone(&annotation.inadequacy),
                        contributions: std::mem::take(&mut moved),
                    },
                ));
            }
        }
        annotations[state].insert(annotation);
    }
    Ok(annotations)
}

/// When `token` follows one of the `items` of `state`.
fn contribution(
    follows: &mut Follows,
    state: StateId,
    items: &[super::ItemId],
    token: TerminalId,
    budget: &mut Budget,
) -> Result<Contribution, GaveUp> {
    let mut through = Vec::new();
    for &item in items {
        match follows.origin(state, item, budget)? {
            Origin::Kernel(position) => through.push(position),
            Origin::Predicted(source) if source.always.contains(token) => {
                return Ok(Contribution::Always);
            }
            Origin::Predicted(source) => through.extend(source.kernel.ones()),
        }
    }
    through.sort_unstable();
    through.dedup();
    Ok(Contribution::Through(through))
}
