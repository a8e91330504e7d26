//! From any acceptance condition to Büchi's, with final states.
//!
//! A run guesses which clause of the condition it will satisfy, and from when on it avoids that
//! clause's `Fin` marks. It then counts off the `Inf` marks in turn (Choueka, 1974). The size is
//! linear in that of the condition's disjunctive normal form. A generalized Büchi automaton needs
//! no guess, and stays deterministic if it was.

use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;
use smol_str::{SmolStr, format_smolstr};

use super::acceptance::Clause;
use super::{Acceptance, EdgeId, MARKS_PER_STEP, MarkId, Move, OmegaAutomaton, State};
use crate::StateId;

/// How far a run has come since it guessed a clause.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Progress {
    /// An index into the clauses of the state's component.
    clause: usize,
    /// How many of the clause's `Inf` marks the run has counted off.
    counted: usize,
}

/// A state of the Büchi automaton.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    state: StateId,
    /// `None` until the run has guessed.
    progress: Option<Progress>,
}

impl OmegaAutomaton {
    /// Whether it has Büchi's condition, with the mark on states only.
    pub fn is_buchi(&self) -> bool {
        self.acceptance == Acceptance::generalized_buchi(1) && self.is_state_based()
    }

    pub fn to_buchi(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        if self.is_buchi() {
            return Ok(self.clone());
        }
        let conversion = Conversion::new(self, budget)?;
        let starts = self.starts.iter().flat_map(|&start| conversion.enter(start));
        let expand = |key, _: &mut _, budget: &mut Budget| {
            Ok((conversion.state(key), conversion.moves(key, budget)?))
        };
        self.explore(Acceptance::generalized_buchi(1), starts, budget, expand)?.trim(budget)
    }
}

struct Conversion<'a> {
    automaton: &'a OmegaAutomaton,
    leaving: IndexVec<StateId, Vec<EdgeId>>,
    is_state_based: bool,
    /// The strongly connected component of each state that is on a cycle.
    component_of: IndexVec<StateId, Option<usize>>,
    /// Each component has its own clauses, which are fewer and shorter than those of the whole.
    clauses: Vec<Vec<Clause>>,
}

impl<'a> Conversion<'a> {
    fn new(automaton: &'a OmegaAutomaton, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut component_of = index_vec![None; automaton.states.len()];
        let mut clauses = Vec::new();
        for edges in automaton.cycles(automaton.edges.indices(), budget)? {
            budget.spend(automaton.acceptance.terms.len())?;
            for &edge in &edges {
                component_of[automaton.edges[edge].source] = Some(clauses.len());
            }
            let present = edges.iter().flat_map(|&edge| automaton.marks(edge)).collect();
            clauses.push(automaton.acceptance.among(&present).clauses(budget)?);
        }
        Ok(Conversion {
            automaton,
            leaving: automaton.leaving(),
            is_state_based: automaton.is_state_based(),
            component_of,
            clauses,
        })
    }

    fn clauses_at(&self, state: StateId) -> &[Clause] {
        self.component_of[state].map_or(&[], |component| &self.clauses[component])
    }

    /// The new count of a run that comes to `target`, or `None` if it sees a mark that `clause`
    /// avoids. Marks of states are counted on entering, so that a final state is final at once.
    fn advance(
        &self,
        clause: &Clause,
        counted: usize,
        edge: Option<EdgeId>,
        target: StateId,
    ) -> Option<usize> {
        let seen: FxHashSet<_> = match edge {
            _ if self.is_state_based => {
                self.automaton.states[target].marks.iter().copied().collect()
            }
            Some(edge) => self.automaton.marks(edge).collect(),
            None => FxHashSet::default(),
        };
        let counted = if counted == clause.visited.len() { 0 } else { counted };
        let new = clause.visited.iter().skip(counted).take_while(|it| seen.contains(it)).count();
        (!seen.iter().any(|mark| clause.avoided.contains(mark))).then_some(counted + new)
    }

    /// The ways to enter the component of `state` there: without a guess, and with each clause. If
    /// there is just one clause and it avoids nothing, waiting to guess is of no use.
    fn enter(&self, state: StateId) -> impl Iterator<Item = Key> {
        let clauses = self.clauses_at(state);
        let must_guess = !matches!(clauses, [only] if only.avoided.is_empty());
        let guesses = clauses.iter().enumerate().filter_map(move |(number, clause)| {
            let counted = self.advance(clause, 0, None, state)?;
            Some(Key { state, progress: Some(Progress { clause: number, counted }) })
        });
        must_guess.then_some(Key { state, progress: None }).into_iter().chain(guesses)
    }

    fn moves(
        &self,
        Key { state, progress }: Key,
        budget: &mut Budget,
    ) -> Result<Vec<Move<Key>>, GaveUp> {
        let automaton = self.automaton;
        let clauses = self.clauses_at(state);
        let mut moves = Vec::new();
        for &edge in &self.leaving[state] {
            let label = automaton.edges[edge].label;
            let target = automaton.edges[edge].target;
            let marks = automaton.marks(edge).count() + automaton.states[target].marks.len();
            budget.spend((1 + self.clauses_at(target).len()) * (1 + marks / MARKS_PER_STEP))?;
            let towards = |target| Move { label, target, marks: Vec::new() };
            let stays_in_component = self.component_of[target] == self.component_of[state];
            match progress {
                Some(Progress { clause, counted }) if stays_in_component => {
                    if let Some(counted) =
                        self.advance(&clauses[clause], counted, Some(edge), target)
                    {
                        let progress = Some(Progress { clause, counted });
                        moves.push(towards(Key { state: target, progress }));
                    }
                }
                // A run that leaves the component need not have guessed, so this one can end here.
                Some(_) if clauses.len() > 1 || !clauses[0].avoided.is_empty() => {}
                _ => moves.extend(self.enter(target).map(towards)),
            }
        }
        Ok(moves)
    }

    /// A state is final when all the marks of its clause are counted off.
    fn state(&self, key: Key) -> State {
        let clauses = self.clauses_at(key.state);
        let is_final =
            key.progress.is_some_and(|it| it.counted == clauses[it.clause].visited.len());
        let marks = if is_final { vec![MarkId::new(0)] } else { Vec::new() };
        State { name: self.name(key), marks }
    }

    fn name(&self, Key { state, progress }: Key) -> SmolStr {
        let name = &self.automaton.states[state].name;
        let Some(Progress { clause, counted }) = progress else { return name.clone() };
        match self.clauses_at(state) {
            [_] => format_smolstr!("{name}_{counted}"),
            _ => format_smolstr!("{name}_{}_{counted}", clause + 1),
        }
    }
}
