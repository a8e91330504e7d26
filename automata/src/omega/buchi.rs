//! From any acceptance condition to Büchi's, with final states.
//!
//! A run guesses which clause of the condition it will satisfy, and from when on it avoids that
//! clause's `Fin` marks. It then counts off the `Inf` marks in turn (Choueka, 1974). The size is
//! linear in that of the condition's disjunctive normal form. A generalized Büchi automaton needs
//! no guess, and stays deterministic if it was.

use grammar_analysis::{Budget, GaveUp};
use index_vec::index_vec;
use rustc_hash::FxHashSet;
use smol_str::format_smolstr;

use super::acceptance::Clause;
use super::{Acceptance, EdgeId, MARKS_PER_STEP, MarkId, Move, OmegaAutomaton, State};
use crate::StateId;

/// The clause that a run has chosen, and how many of its marks the run has counted off.
type Progress = Option<(usize, usize)>;

impl OmegaAutomaton {
    pub fn is_buchi(&self) -> bool {
        self.acceptance == Acceptance::generalized_buchi(1) && self.is_state_based()
    }

    pub fn to_buchi(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        if self.is_buchi() {
            return Ok(self.clone());
        }
        // Each component has its own clauses, which are fewer and shorter than those of the whole.
        let mut component_of = index_vec![None; self.states.len()];
        let mut clauses: Vec<Vec<Clause>> = Vec::new();
        for edges in self.cycles(self.edges.indices(), budget)? {
            budget.spend(self.acceptance.terms.len())?;
            edges.iter().for_each(|&it| component_of[self.edges[it].source] = Some(clauses.len()));
            let present = edges.iter().flat_map(|&edge| self.marks(edge)).collect();
            clauses.push(self.acceptance.among(&present).clauses(budget)?);
        }
        let clauses_at =
            |state: StateId| component_of[state].map_or(&[][..], |at: usize| &clauses[at]);
        let is_state_based = self.is_state_based();
        // Marks of states are counted on entering, so that a final state is final at once.
        let advance = |clause: &Clause, counted: usize, edge: Option<EdgeId>, target: StateId| {
            let seen: FxHashSet<_> = match edge {
                _ if is_state_based => self.states[target].marks.iter().copied().collect(),
                Some(edge) => self.marks(edge).collect(),
                None => FxHashSet::default(),
            };
            let counted = if counted == clause.visited.len() { 0 } else { counted };
            let new =
                clause.visited.iter().skip(counted).take_while(|it| seen.contains(it)).count();
            (!seen.iter().any(|mark| clause.avoided.contains(mark))).then_some(counted + new)
        };
        let enter = |state: StateId| {
            let clauses = clauses_at(state);
            let must_guess = !matches!(clauses, [only] if only.avoided.is_empty());
            let guesses = clauses.iter().enumerate().filter_map(move |(number, clause)| {
                Some(Some((number, advance(clause, 0, None, state)?)))
            });
            must_guess.then_some(None).into_iter().chain(guesses).map(move |it| (state, it))
        };
        let leaving = self.leaving();
        let starts = self.starts.iter().flat_map(|&start| enter(start));
        let expand = |(state, progress): (StateId, Progress), _: &mut _, budget: &mut Budget| {
            let clauses = clauses_at(state);
            let mut moves = Vec::new();
            for &id in &leaving[state] {
                let label = self.edges[id].label;
                let target = self.edges[id].target;
                let marks = self.marks(id).count() + self.states[target].marks.len();
                budget.spend((1 + clauses_at(target).len()) * (1 + marks / MARKS_PER_STEP))?;
                let mut add = |target| moves.push(Move { label, target, marks: Vec::new() });
                match progress {
                    Some((number, counted)) if component_of[target] == component_of[state] => {
                        if let Some(counted) = advance(&clauses[number], counted, Some(id), target)
                        {
                            add((target, Some((number, counted))));
                        }
                    }
                    // A run that guessed too early could have waited.
                    Some(_) if clauses.len() > 1 || !clauses[0].avoided.is_empty() => {}
                    _ => enter(target).for_each(add),
                }
            }
            let name = &self.states[state].name;
            let name = match progress {
                None => name.clone(),
                Some((_, counted)) if clauses.len() == 1 => format_smolstr!("{name}_{counted}"),
                Some((number, counted)) => format_smolstr!("{name}_{}_{counted}", number + 1),
            };
            let is_final =
                progress.is_some_and(|(at, counted)| counted == clauses[at].visited.len());
            Ok((State { name, marks: Vec::from_iter(is_final.then_some(MarkId::new(0))) }, moves))
        };
        self.explore(Acceptance::generalized_buchi(1), starts, budget, expand)?.trim(budget)
    }
}
