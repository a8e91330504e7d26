//! Emptiness and membership for any acceptance condition (Baier, Blahoudek, Duret-Lutz, Klein,
//! Müller and Strejček, 2019). Linear for Büchi conditions, polynomial for Muller, Rabin, Streett
//! and parity ones, and at worst exponential in the number of `Fin` marks.

use std::collections::{BTreeSet, VecDeque};

use grammar_analysis::graph::Edges;
use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, index_vec};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{EdgeId, Label, Lasso, Letter, MARKS_PER_STEP, MarkId, OmegaAutomaton, Term};
use crate::intern::Intern;
use crate::{FiniteAutomaton, LetterId, StateId};

/// The edges that an infinite run takes.
pub type Run = Lasso<EdgeId>;

/// What a state contributes to the language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usefulness {
    pub is_reachable: bool,
    /// Some word is accepted from the state.
    pub is_live: bool,
    pub is_on_cycle: bool,
}

impl OmegaAutomaton {
    /// Some accepting run, or `None` if no word is accepted.
    pub(super) fn accepting_run(&self, budget: &mut Budget) -> Result<Option<Run>, GaveUp> {
        RunGraph::new(self, &self.starts, None, budget)?.accepting_run(budget)
    }

    /// An accepting run on `word`, or `None` if it is rejected.
    pub fn run_on(&self, word: &Lasso, budget: &mut Budget) -> Result<Option<Run>, GaveUp> {
        RunGraph::new(self, &self.starts, Some(word), budget)?.accepting_run(budget)
    }

    /// A word that `run` reads, letter for edge.
    pub(super) fn word_of(&self, run: &Run) -> Lasso {
        run.map(|&edge| self.labels.example(self.edges[edge].label))
    }

    /// A shortest word after which a run can be in `state`.
    pub fn word_reaching(&self, state: StateId) -> Option<Vec<Letter>> {
        // In this copy each edge reads a letter of its own.
        let states = index_vec![SmolStr::default(); self.states.len()];
        let mut copy =
            FiniteAutomaton { states, starts: self.starts.clone(), ..Default::default() };
        for (id, edge) in self.usable_edges() {
            copy.add_transition(edge.source, Some(LetterId::new(id.index())), edge.target);
        }
        let path = copy.reachable().word(state)?.into_iter();
        Some(path.map(|edge| self.labels.example(self.edges[edge.index()].label)).collect())
    }

    pub fn usefulness(&self, budget: &mut Budget) -> Result<IndexVec<StateId, Usefulness>, GaveUp> {
        // With every state as a start, each is the node of the same number.
        let graph = RunGraph::new(self, &self.states.indices().collect::<Vec<_>>(), None, budget)?;
        let mut result = index_vec![Usefulness::default(); self.states.len()];
        // One more node leads to the starts, and in the reversed graph to the accepting cycles.
        let root = result.len();
        let mut forwards = Edges::default();
        let mut backwards = Edges::default();
        for start in &self.starts {
            forwards.add(root, start.index());
        }
        for step in &graph.steps {
            forwards.add(step.source, step.target);
            backwards.add(step.target, step.source);
        }
        for component in components(&graph.steps, budget)? {
            for step in &component {
                result[step.source].is_on_cycle = true;
            }
            if let Some(part) = graph.accepting_part(component, budget)? {
                backwards.add(root, part.steps[0].source);
            }
        }
        let reachable = forwards.into_graph(root + 1).reachable(root);
        let live = backwards.into_graph(root + 1).reachable(root);
        for (at, state) in result.iter_mut().enumerate() {
            state.is_reachable = reachable[at];
            state.is_live = live[at];
        }
        Ok(result)
    }

    /// Those of `edges` that form cycles, by strongly connected component.
    pub(super) fn cycles(
        &self,
        edges: impl Iterator<Item = EdgeId>,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<EdgeId>>, GaveUp> {
        let steps = edges.filter(|&edge| self.edges[edge].label != Label::FALSE).map(|edge| Step {
            source: self.edges[edge].source.index(),
            target: self.edges[edge].target.index(),
            edge,
        });
        let components = components(&steps.collect::<Vec<_>>(), budget)?;
        Ok(components.iter().map(|steps| steps.iter().map(|step| step.edge).collect()).collect())
    }
}

/// An edge of the automaton, taken between two nodes of a graph.
#[derive(Clone, Copy)]
struct Step {
    source: usize,
    target: usize,
    edge: EdgeId,
}

/// Strongly connected steps that hold an accepting cycle.
struct AcceptingPart {
    steps: Vec<Step>,
    /// Any cycle of the steps that sees all of these accepts.
    marks: Vec<MarkId>,
}

/// The runs of an automaton, on one word or on all. A node is a state with a position in the word.
/// Nodes and steps are in breadth-first order.
struct RunGraph<'a> {
    automaton: &'a OmegaAutomaton,
    /// The nodes below this number are the starts.
    starts: usize,
    steps: Vec<Step>,
}

impl<'a> RunGraph<'a> {
    fn new(
        automaton: &'a OmegaAutomaton,
        starts: &[StateId],
        word: Option<&Lasso>,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        budget.spend(automaton.states.len() + automaton.edges.len())?;
        let leaving = automaton.leaving();
        let letters: Vec<_> = word.iter().flat_map(|it| it.stem.iter().chain(&it.cycle)).collect();
        let cycle_start = word.map_or(0, |word| word.stem.len());
        let mut nodes: IndexSet<_, FxBuildHasher> = starts.iter().map(|&it| (it, 0)).collect();
        let mut graph = RunGraph { automaton, starts: nodes.len(), steps: Vec::new() };
        let mut source = 0;
        while let Some(&(state, read)) = nodes.get_index(source) {
            budget.spend(1 + leaving[state].len())?;
            let next = if read + 1 < letters.len() { read + 1 } else { cycle_start };
            for &edge in &leaving[state] {
                let label = automaton.edges[edge].label;
                let target = automaton.edges[edge].target;
                if letters.get(read).is_none_or(|letter| automaton.labels.contains(label, letter)) {
                    graph.steps.push(Step { source, target: nodes.intern((target, next)), edge });
                }
            }
            source += 1;
        }
        Ok(graph)
    }

    /// The marks of the step's edge and of its target. On a cycle it makes no difference whether a
    /// state's marks count on entering or on leaving it. Counting them on entering leaves the
    /// search for a short cycle free to choose the next edge.
    fn marks(&self, step: &Step) -> impl Iterator<Item = MarkId> {
        let edge = &self.automaton.edges[step.edge];
        edge.marks.iter().chain(&self.automaton.states[edge.target].marks).copied()
    }

    /// What to charge the budget for looking at all the marks of `steps`.
    fn cost(&self, steps: &[Step]) -> usize {
        steps.iter().map(|step| 1 + self.marks(step).count() / MARKS_PER_STEP).sum()
    }

    fn accepting_run(&self, budget: &mut Budget) -> Result<Option<Run>, GaveUp> {
        for component in components(&self.steps, budget)? {
            if let Some(part) = self.accepting_part(component, budget)? {
                return self.run_through(part, budget).map(Some);
            }
        }
        Ok(None)
    }

    /// Looks for an accepting cycle in a strongly connected component. If visiting all its marks
    /// does not accept, the steps with some `Fin` marks are removed and what is left is searched
    /// again.
    fn accepting_part(
        &self,
        component: Vec<Step>,
        budget: &mut Budget,
    ) -> Result<Option<AcceptingPart>, GaveUp> {
        let mut pending = vec![(component, self.automaton.acceptance.clone())];
        while let Some((steps, condition)) = pending.pop() {
            let cost = self.cost(&steps);
            budget.spend(cost + condition.terms.len())?;
            let present: BTreeSet<_> = steps.iter().flat_map(|step| self.marks(step)).collect();
            let condition = condition.among(&present);
            if let Some(marks) = condition.sufficient_marks() {
                return Ok(Some(AcceptingPart { steps, marks }));
            }
            let finite = |term: &Term| if let Term::Fin(mark) = *term { Some(mark) } else { None };
            for option in condition.operands(Term::Or).into_iter().rev() {
                let atoms = option.operands(Term::And).into_iter().filter(|it| it.terms.len() == 1);
                let mut avoided: BTreeSet<_> =
                    atoms.filter_map(|it| finite(&it.terms[0])).collect();
                if avoided.is_empty() {
                    // No single mark must be avoided, so pick one and try both seeing and avoiding
                    // it.
                    let Some(mark) = option.terms.iter().find_map(finite) else { continue };
                    let seen = option.restrict(|term| (term == Term::Fin(mark)).then_some(false));
                    pending.push((steps.clone(), seen));
                    avoided.insert(mark);
                }
                budget.spend(cost)?;
                let mut rest = steps.clone();
                rest.retain(|step| !self.marks(step).any(|mark| avoided.contains(&mark)));
                for component in components(&rest, budget)?.into_iter().rev() {
                    budget.spend(option.terms.len())?;
                    pending.push((component, option.clone()));
                }
            }
        }
        Ok(None)
    }

    /// A run whose cycle stays in the part, and takes a shortest path to each missing mark in turn.
    fn run_through(
        &self,
        AcceptingPart { steps: part, marks }: AcceptingPart,
        budget: &mut Budget,
    ) -> Result<Run, GaveUp> {
        let mut missing = FxHashSet::from_iter(marks);
        let is_wanted = |step: &Step, missing: &FxHashSet<_>| {
            self.marks(step).any(|mark| missing.contains(&mark))
        };
        let first = part.iter().find(|step| is_wanted(step, &missing));
        let first = first.map(|step| (step, &self.automaton.edges[step.edge]));
        let entry = match first {
            Some((step, edge)) if edge.marks.is_empty() => {
                for mark in self.marks(step) {
                    missing.remove(&mark);
                }
                step.target
            }
            Some((step, _)) => step.source,
            None => part[0].source,
        };
        let mut cycle = Vec::new();
        let mut at = entry;
        while cycle.is_empty() || at != entry || !missing.is_empty() {
            let is_goal = |step: &Step| {
                if missing.is_empty() { step.target == entry } else { is_wanted(step, &missing) }
            };
            for step in shortest_path(&part, at..at + 1, is_goal, budget)? {
                for mark in self.marks(&step) {
                    missing.remove(&mark);
                }
                at = step.target;
                cycle.push(step);
            }
        }
        // Nodes are numbered breadth first, so the least is the nearest to a start.
        let nearest = (0..cycle.len()).min_by_key(|&at| cycle[at].source).unwrap_or_default();
        cycle.rotate_left(nearest);
        let stem = match cycle[0].source {
            entry if entry < self.starts => Vec::new(),
            entry => shortest_path(&self.steps, 0..self.starts, |it| it.target == entry, budget)?,
        };
        let [stem, cycle] = [stem, cycle].map(|steps| steps.iter().map(|it| it.edge).collect());
        Ok(Lasso { stem, cycle })
    }
}

/// The steps within each strongly connected component, in their order.
fn components(steps: &[Step], budget: &mut Budget) -> Result<Vec<Vec<Step>>, GaveUp> {
    budget.spend(steps.len())?;
    let mut nodes = IndexSet::<usize, FxBuildHasher>::default();
    let ends: Vec<_> =
        steps.iter().map(|step| [nodes.intern(step.source), nodes.intern(step.target)]).collect();
    let mut edges = Edges::default();
    for &[source, target] in &ends {
        edges.add(source, target);
    }
    let numbers = edges.into_graph(nodes.len()).component_numbers();
    let mut components = IndexMap::<usize, Vec<Step>, FxBuildHasher>::default();
    for (&step, [source, target]) in steps.iter().zip(ends) {
        if numbers[source] == numbers[target] {
            components.entry(numbers[source]).or_default().push(step);
        }
    }
    Ok(components.into_values().collect())
}

/// A shortest path from one of `roots` whose last step is a goal. There must be one, and `steps`
/// must be sorted by source.
fn shortest_path(
    steps: &[Step],
    roots: std::ops::Range<usize>,
    is_goal: impl Fn(&Step) -> bool,
    budget: &mut Budget,
) -> Result<Vec<Step>, GaveUp> {
    let mut reached_by: FxHashMap<_, Option<Step>> = roots.clone().map(|it| (it, None)).collect();
    let mut queue = VecDeque::from_iter(roots);
    loop {
        let node = queue.pop_front().expect("the goal is within reach");
        let first = steps.partition_point(|step| step.source < node);
        for &step in steps[first..].iter().take_while(|step| step.source == node) {
            budget.spend(1)?;
            if is_goal(&step) {
                let mut path: Vec<_> =
                    std::iter::successors(Some(step), |it| reached_by[&it.source]).collect();
                path.reverse();
                return Ok(path);
            }
            reached_by.entry(step.target).or_insert_with(|| {
                queue.push_back(step.target);
                Some(step)
            });
        }
    }
}
