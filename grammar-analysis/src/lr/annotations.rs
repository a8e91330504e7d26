//! Which lookaheads of which states can change what the parser does in a conflict, after Denny and
//! Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for non-LR(1) grammars
//! with conflict resolution" (2010). IELR keeps states apart only where these disagree.

use std::rc::Rc;

use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::follows::{Follows, Origin};

use super::precedence::{Outcome, resolve};
use super::rows::Rows;
use super::{ItemId, Predecessors, StateId};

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

impl Contribution {
    fn depends_on_lookaheads(&self) -> bool {
        matches!(self, Contribution::Through(positions) if !positions.is_empty())
    }

    /// Its items of `kernel` as they are in a predecessor, with the dot one symbol earlier.
    fn earlier_items(&self, kernel: &[ItemId]) -> Option<Vec<ItemId>> {
        match self {
            Contribution::Always => None,
            Contribution::Through(positions) => {
                Some(positions.iter().map(|&at| kernel[at] - 1).collect())
            }
        }
    }
}

/// How the lookaheads of one state bear on a conflict in it, or in a state that it leads to.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    inadequacy: Rc<Inadequacy>,
    /// One for each reduction of the inadequacy.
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
    /// The lookaheads that the winner depends on, each as a position in the kernel and a token.
    pub fn relevant(&self) -> impl Iterator<Item = (usize, TerminalId)> {
        let through = self.contributions.iter().flat_map(|contribution| match contribution {
            Contribution::Always => &[][..],
            Contribution::Through(items) => items,
        });
        through.map(|&item| (item, self.inadequacy.token))
    }

    /// The action that wins the conflict if the kernel has these `lookaheads`. `None` if no action
    /// is left.
    pub fn winner(&self, grammar: &Grammar, lookaheads: &[TokenSet]) -> Option<Winner> {
        self.winner_if(grammar, |_, items| {
            items.iter().any(|&item| lookaheads[item].contains(self.inadequacy.token))
        })
    }

    /// `takes_part` decides for the index and the kernel items of a [`Contribution::Through`].
    fn winner_if(
        &self,
        grammar: &Grammar,
        takes_part: impl Fn(usize, &[usize]) -> bool,
    ) -> Option<Winner> {
        let Inadequacy { token, shifts, reductions } = &*self.inadequacy;
        let is_present = |at: usize| match &self.contributions[at] {
            Contribution::Always => true,
            Contribution::Through(items) => takes_part(at, items),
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

    /// Whether the lookaheads can change the winner. A change from no winner to one counts too,
    /// because the token must still be handed on to the states in which it meets a rival.
    fn can_matter(&self, grammar: &Grammar) -> bool {
        let with_none = self.winner_if(grammar, |_, _| false);
        let with_all = self.winner_if(grammar, |_, items| !items.is_empty());
        let with_only = |only| self.winner_if(grammar, |at, items| at == only && !items.is_empty());
        with_all != with_none
            || (0..self.contributions.len()).any(|only| with_only(only) != with_none)
    }
}

/// Annotates each state that has a conflict, and carries the annotation back through its
/// predecessors for as long as their lookaheads can change the winner.
pub(super) fn annotate(
    follows: &mut Follows,
    grammar: &Grammar,
    rows: &Rows,
    budget: &mut Budget,
) -> Result<Annotations, GaveUp> {
    let automaton = follows.automaton;
    let mut pending = annotate_conflicts(follows, rows, budget)?;
    let predecessors = Predecessors::new(automaton);
    let mut annotations = index_vec![IndexSet::default(); automaton.states.len()];
    let mut moved = Vec::new();
    while let Some((state, annotation)) = pending.pop() {
        budget.spend(2)?;
        if annotations[state].contains(&annotation) || !annotation.can_matter(grammar) {
            continue;
        }
        let kernel = automaton.kernel(state);
        let sources: Vec<_> =
            annotation.contributions.iter().map(|it| it.earlier_items(kernel)).collect();
        let token = annotation.inadequacy.token;
        for earlier in predecessors.of(state) {
            moved.clear();
            for items in &sources {
                moved.push(match items {
                    Some(items) => contribution(follows, earlier, items, token, budget)?,
                    None => Contribution::Always,
                });
            }
            if moved.iter().any(Contribution::depends_on_lookaheads) {
                let inadequacy = Rc::clone(&annotation.inadequacy);
                let contributions = std::mem::take(&mut moved);
                pending.push((earlier, Annotation { inadequacy, contributions }));
            }
        }
        annotations[state].insert(annotation);
    }
    Ok(annotations)
}

/// An annotation for each cell with several actions, with the state of that cell.
fn annotate_conflicts(
    follows: &mut Follows,
    rows: &Rows,
    budget: &mut Budget,
) -> Result<Vec<(StateId, Annotation)>, GaveUp> {
    let items = &follows.automaton.items;
    let mut annotations = Vec::new();
    for state in rows.states() {
        for token in rows.contested(state).iter() {
            let reductions: Vec<_> = rows.reductions_on(state, token).collect();
            let contributions = reductions.iter().map(|&production| {
                contribution(follows, state, &[items.last(production)], token, budget)
            });
            let contributions = contributions.collect::<Result<_, _>>()?;
            let shifts = rows.shifts(state).contains(token);
            let inadequacy = Rc::new(Inadequacy { token, shifts, reductions });
            annotations.push((state, Annotation { inadequacy, contributions }));
        }
    }
    Ok(annotations)
}

/// The condition under which `token` follows one of the `items` of `state`.
fn contribution(
    follows: &mut Follows,
    state: StateId,
    items: &[ItemId],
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
