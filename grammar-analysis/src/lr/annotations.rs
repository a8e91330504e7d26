//! Which lookaheads of which states can change what the parser does in a conflict, after Denny and
//! Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for non-LR(1) grammars
//! with conflict resolution" (2010). IELR keeps states apart only where these disagree.
//!
//! The paper has an annotation for each cell. Operators have hundreds of cells that are decided in
//! the same way, so here one annotation holds a set of tokens, and does not know its productions.

use index_vec::{IndexVec, index_vec};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::follows::{Follows, Origin};
use super::precedence::{Outcome, resolve};
use super::rows::Rows;
use super::{ItemId, Predecessors, StateId};
use crate::set_pool::{SetId, SetPool};
use crate::{Budget, GaveUp, Grammar, ProductionId, TerminalId, TokenSet};

/// A reduction in a cell of the LALR table that has several actions before precedence is applied.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Contribution {
    /// How precedence decides between it and a shift, if it does.
    outcome: Option<Outcome>,
    /// Whether it takes part whatever the lookaheads are.
    is_certain: bool,
    /// Otherwise it does if the token follows one of the kernel items at these positions.
    positions: Vec<usize>,
}

impl Contribution {
    fn make_certain(&mut self) {
        self.is_certain = true;
        self.positions.clear();
    }
}

/// How the lookaheads of one state bear on a conflict in it, or in a state that it leads to.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    shifts: bool,
    /// In the order of the grammar.
    contributions: Vec<Contribution>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Winner {
    Shift,
    /// With the index of the contribution.
    Reduce(usize),
    Error,
}

/// For each state, its annotations and the tokens that each holds for.
pub(super) type Annotations = IndexVec<StateId, IndexMap<Annotation, SetId, FxBuildHasher>>;

impl Annotation {
    /// The positions in the kernel whose lookaheads the winner depends on.
    pub fn relevant(&self) -> impl Iterator<Item = usize> {
        self.contributions.iter().flat_map(|it| it.positions.iter().copied())
    }

    /// Whether each of `tokens` has the same winner with either lookaheads of the kernel, or has
    /// none with one of them.
    pub fn agrees(&self, tokens: &TokenSet, lookaheads: [&[SetId]; 2], pool: &SetPool) -> bool {
        let [first, second] = lookaheads;
        let has_same_winner = |token: TerminalId| {
            let [first, second] = lookaheads.map(|sets| {
                self.winner_if(|_, positions| {
                    positions.iter().any(|&at| pool[sets[at]].contains(token))
                })
            });
            first.zip(second).is_none_or(|(first, second)| first == second)
        };
        self.relevant()
            .filter(|&at| first[at] != second[at])
            .all(|at| tokens.in_just_one(&pool[first[at]], &pool[second[at]]).all(has_same_winner))
    }

    /// `None` if no action is left. `takes_part` decides for the index and the positions of a
    /// contribution that is not certain.
    fn winner_if(&self, takes_part: impl Fn(usize, &[usize]) -> bool) -> Option<Winner> {
        let is_present = |&at: &usize| {
            let contribution = &self.contributions[at];
            contribution.is_certain || takes_part(at, &contribution.positions)
        };
        let mut present = (0..self.contributions.len()).filter(is_present);
        if !self.shifts {
            return present.next().map(Winner::Reduce);
        }
        let mut earliest = None;
        for at in present {
            match self.contributions[at].outcome {
                Some(Outcome::Shift) => {}
                Some(Outcome::Error) => return Some(Winner::Error),
                Some(Outcome::Reduce) => return Some(Winner::Reduce(earliest.unwrap_or(at))),
                None => earliest = earliest.or(Some(at)),
            }
        }
        Some(Winner::Shift)
    }

    /// Whether the lookaheads can change the winner. A change from no winner to one counts too,
    /// because the token must still be handed on to the states in which it meets a rival.
    fn can_matter(&self) -> bool {
        let with_none = self.winner_if(|_, _| false);
        let with_all = self.winner_if(|_, positions| !positions.is_empty());
        let with_only = |only| self.winner_if(|at, positions| at == only && !positions.is_empty());
        with_all != with_none
            || (0..self.contributions.len()).any(|only| with_only(only) != with_none)
    }
}

/// A reduction, and the items of some state whose lookaheads it gets.
struct Claim {
    outcome: Option<Outcome>,
    /// `None` if it always takes part.
    items: Option<Vec<ItemId>>,
}

struct Annotator<'a, 'f> {
    follows: &'f mut Follows<'a>,
    pool: &'f mut SetPool,
    annotations: Annotations,
    /// The tokens that an annotation has gained, and that have yet to be carried back from it.
    pending: IndexMap<(StateId, usize), SetId, FxBuildHasher>,
    /// Most annotations turn out to be known or not to matter, so each is drafted here.
    draft: Annotation,
    /// For each contribution of the draft, the tokens that make it certain.
    always: Vec<SetId>,
}

/// Annotates each state that has a conflict, and carries the annotation back through its
/// predecessors for as long as their lookaheads can change the winner.
pub(super) fn annotate(
    follows: &mut Follows,
    grammar: &Grammar,
    rows: &Rows,
    pool: &mut SetPool,
    budget: &mut Budget,
) -> Result<Annotations, GaveUp> {
    let automaton = follows.automaton;
    let annotations = index_vec![IndexMap::default(); automaton.states.len()];
    let mut annotator = Annotator {
        follows,
        pool,
        annotations,
        pending: IndexMap::default(),
        draft: Annotation::default(),
        always: Vec::new(),
    };
    for state in rows.contested_states() {
        for (Cell { shifts, reductions }, tokens) in cells(grammar, rows, state, budget)? {
            let claim = |&(production, outcome): &(ProductionId, _)| Claim {
                outcome,
                items: Some(vec![automaton.skeleton.last(production)]),
            };
            let claims: Vec<_> = reductions.iter().map(claim).collect();
            let tokens = annotator.pool.intern(&tokens);
            annotator.add(state, shifts, &claims, tokens, budget)?;
        }
    }

    let predecessors = Predecessors::new(automaton);
    // Going in rounds lets the tokens from many conflicts travel together.
    while !annotator.pending.is_empty() {
        for ((state, index), tokens) in std::mem::take(&mut annotator.pending) {
            let (annotation, _) =
                annotator.annotations[state].get_index(index).expect("none is removed");
            let shifts = annotation.shifts;
            let kernel = automaton.kernel(state);
            let claim = |contribution: &Contribution| Claim {
                outcome: contribution.outcome,
                items: (!contribution.is_certain)
                    .then(|| contribution.positions.iter().map(|&at| kernel[at] - 1).collect()),
            };
            let claims: Vec<_> = annotation.contributions.iter().map(claim).collect();
            for earlier in predecessors.of(state) {
                annotator.add(earlier, shifts, &claims, tokens, budget)?;
            }
        }
    }
    Ok(annotator.annotations)
}

/// The actions of a cell that has several.
#[derive(PartialEq, Eq, Hash)]
struct Cell {
    shifts: bool,
    reductions: Vec<(ProductionId, Option<Outcome>)>,
}

/// Those of `state`, each with all the tokens that have it.
fn cells(
    grammar: &Grammar,
    rows: &Rows,
    state: StateId,
    budget: &mut Budget,
) -> Result<IndexMap<Cell, TokenSet, FxBuildHasher>, GaveUp> {
    let mut cells = IndexMap::<_, TokenSet, _>::default();
    for token in rows.contested(state).iter() {
        budget.spend(1 + rows.reductions(state).len())?;
        let shifts = rows.shifts(state).contains(token);
        let with_outcome = |production| {
            let levels = grammar.precedence(production).zip(grammar.terminals[token].precedence);
            // Like Bison, we count a tie under `%precedence` for the reduction here.
            let outcome =
                levels.map(|(rule, token)| resolve(rule, token).unwrap_or(Outcome::Reduce));
            (production, outcome.filter(|_| shifts))
        };
        let reductions = rows.reductions_on(state, token).map(with_outcome).collect();
        cells.entry(Cell { shifts, reductions }).or_default().insert(token);
    }
    Ok(cells)
}

impl Annotator<'_, '_> {
    /// Annotates `state`, which holds the items of `claims`. A token that always follows one of a
    /// claim's items makes that claim certain, so `tokens` may fall into several parts.
    fn add(
        &mut self,
        state: StateId,
        shifts: bool,
        claims: &[Claim],
        tokens: SetId,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let mut draft = std::mem::take(&mut self.draft);
        draft.shifts = shifts;
        draft.contributions.resize_with(claims.len(), Contribution::default);
        self.always.clear();
        for (claim, contribution) in claims.iter().zip(&mut draft.contributions) {
            let always = self.draft_contribution(state, claim, contribution, budget)?;
            self.always.push(always);
        }
        let mut other_parts = Vec::new();
        let mut next = Some((draft, tokens));
        while let Some((mut annotation, mut tokens)) = next {
            budget.spend(2 * claims.len())?;
            for (at, &always) in self.always.iter().enumerate() {
                let uncertain = self.pool.difference(tokens, always);
                if uncertain != tokens {
                    if uncertain != SetPool::EMPTY {
                        other_parts.push((annotation.clone(), uncertain));
                        tokens = self.pool.difference(tokens, uncertain);
                    }
                    annotation.contributions[at].make_certain();
                }
            }
            if annotation.can_matter() {
                self.keep(state, &annotation, tokens);
            }
            self.draft = annotation;
            next = other_parts.pop();
        }
        Ok(())
    }

    /// Returns the tokens that always follow one of the claim's items.
    fn draft_contribution(
        &mut self,
        state: StateId,
        claim: &Claim,
        contribution: &mut Contribution,
        budget: &mut Budget,
    ) -> Result<SetId, GaveUp> {
        contribution.outcome = claim.outcome;
        contribution.is_certain = claim.items.is_none();
        let positions = &mut contribution.positions;
        positions.clear();
        let mut always = SetPool::EMPTY;
        for &item in claim.items.iter().flatten() {
            match self.follows.origin(state, item, self.pool, budget)? {
                Origin::Kernel(position) => positions.push(position),
                Origin::Predicted(source) => {
                    always = self.pool.union(always, source.always);
                    positions.extend(&source.kernel);
                }
            }
        }
        positions.sort_unstable();
        positions.dedup();
        Ok(always)
    }

    fn keep(&mut self, state: StateId, annotation: &Annotation, tokens: SetId) {
        let annotations = &mut self.annotations[state];
        let index = annotations.get_index_of(annotation).unwrap_or_else(|| {
            annotations.insert(annotation.clone(), SetPool::EMPTY);
            annotations.len() - 1
        });
        let new = self.pool.difference(tokens, annotations[index]);
        if new != SetPool::EMPTY {
            annotations[index] = self.pool.union(annotations[index], new);
            let pending = self.pending.entry((state, index)).or_insert(SetPool::EMPTY);
            *pending = self.pool.union(*pending, new);
        }
    }
}
