//! From an expression to an automaton with ε-moves, from the top down (Ott and Feinstein, 1961).
//! It is linear in the expression with its counted repetitions written out.

use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smol_str::{SmolStr, ToSmolStr};

use super::{Node, NodeId, Regex};
use crate::finite::names;
use crate::intern::Intern;
use crate::{FiniteAutomaton, LetterId, StateId, Transition};

/// What a state and the transition into it cost, in words of memory.
const STEPS_PER_PART: usize = 8;

/// For each symbol or class, what it reads: one letter from each of the lists in turn.
pub(super) type Leaves = IndexVec<NodeId, Vec<Vec<LetterId>>>;

impl Regex {
    /// Its letters are the symbols that it names, in their order.
    pub fn to_automaton(&self, budget: &mut Budget) -> Result<FiniteAutomaton, GaveUp> {
        let mut letters = IndexSet::with_hasher(FxBuildHasher);
        let mut letter = |name: SmolStr| {
            budget.spend(STEPS_PER_PART).map(|()| LetterId::new(letters.intern(name)))
        };
        let leaves = self.nodes.iter().map(|node| match node {
            Node::Symbol(name) => Ok(vec![vec![letter(name.clone())?]]),
            Node::Class(ranges) => {
                let members = ranges.iter().cloned().flatten();
                Ok(vec![members.map(|it| letter(it.to_smolstr())).collect::<Result<_, _>>()?])
            }
            _ => Ok(Vec::new()),
        });
        let leaves = leaves.collect::<Result<Leaves, _>>()?;
        let mut automaton = FiniteAutomaton::default();
        let start = new_state(&mut automaton);
        let end = new_state(&mut automaton);
        automaton.starts = vec![start];
        automaton.finals = vec![end];
        automaton.letters = letters.into_iter().collect();
        self.connect(&mut automaton, &leaves, [start, end], budget)?;
        Ok(contract(&automaton))
    }

    /// Adds paths for its words between two states. None of them returns to the first state or
    /// goes on from the second, so that those can be shared.
    pub(super) fn connect(
        &self,
        automaton: &mut FiniteAutomaton,
        leaves: &Leaves,
        [start, end]: [StateId; 2],
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let mut pending = Vec::from_iter(self.root().map(|root| (root, start, end)));
        while let Some((node, mut source, target)) = pending.pop() {
            budget.spend(STEPS_PER_PART)?;
            match self.nodes[node] {
                Node::Nothing => {}
                Node::EmptyWord => automaton.add_transition(source, None, target),
                Node::Symbol(_) | Node::Class(_) => {
                    for (at, letters) in leaves[node].iter().enumerate() {
                        budget.spend(STEPS_PER_PART * letters.len())?;
                        let is_last = at + 1 == leaves[node].len();
                        let next = if is_last { target } else { new_state(automaton) };
                        for &letter in letters {
                            automaton.add_transition(source, Some(letter), next);
                        }
                        source = next;
                    }
                }
                Node::Union(left, right) => {
                    pending.extend([(right, source, target), (left, source, target)]);
                }
                Node::Concat(left, right) => {
                    let middle = new_state(automaton);
                    pending.extend([(right, middle, target), (left, source, middle)]);
                }
                Node::Repeat { operand, least, most } => {
                    // The last of the required copies can also be the one that repeats.
                    for copy in 0..most.unwrap_or(least.saturating_sub(1)) {
                        budget.spend(STEPS_PER_PART)?;
                        if copy >= least {
                            automaton.add_transition(source, None, target);
                        }
                        let next = new_state(automaton);
                        pending.push((operand, source, next));
                        source = next;
                    }
                    if most.is_none() {
                        let entry = new_state(automaton);
                        let exit = if least == 0 { entry } else { new_state(automaton) };
                        automaton.add_transition(source, None, entry);
                        automaton.add_transition(exit, None, entry);
                        pending.push((operand, entry, exit));
                        source = exit;
                    }
                    automaton.add_transition(source, None, target);
                }
            }
        }
        Ok(())
    }
}

fn new_state(automaton: &mut FiniteAutomaton) -> StateId {
    automaton.states.push(SmolStr::default())
}

/// Merges the ends of each ε-move that is the only way out of its source or into its target (Ilie
/// and Yu, 2003), which leaves what one would draw by hand.
fn contract(automaton: &FiniteAutomaton) -> FiniteAutomaton {
    let is_idle = |it: &Transition| it.letter.is_none() && it.source == it.target;
    let mut ways_in: IndexVec<StateId, usize> = index_vec![0; automaton.states.len()];
    let mut ways_out = ways_in.clone();
    for &start in &automaton.starts {
        ways_in[start] += 1;
    }
    for &end in &automaton.finals {
        ways_out[end] += 1;
    }
    for transition in automaton.transitions.iter().filter(|it| !is_idle(it)) {
        ways_out[transition.source] += 1;
        ways_in[transition.target] += 1;
    }
    let mut parents: IndexVec<StateId, _> = automaton.states.indices().collect();
    for transition in automaton.transitions.iter().filter(|it| it.letter.is_none()) {
        let source = root(&mut parents, transition.source);
        let target = root(&mut parents, transition.target);
        if source != target && (ways_out[source] == 1 || ways_in[target] == 1) {
            parents[target] = source;
            ways_in[source] = ways_in[source] + ways_in[target] - 1;
            ways_out[source] = ways_out[source] + ways_out[target] - 1;
        }
    }
    let mut merged = automaton.clone();
    for state in merged.starts.iter_mut().chain(&mut merged.finals) {
        *state = root(&mut parents, *state);
    }
    for transition in &mut merged.transitions {
        transition.source = root(&mut parents, transition.source);
        transition.target = root(&mut parents, transition.target);
    }
    merged.transitions.retain(|it| !is_idle(it));
    in_reading_order(merged)
}

/// The state that `state` has been merged into: the "find" of union-find, with path halving.
fn root(parents: &mut IndexVec<StateId, StateId>, mut state: StateId) -> StateId {
    while parents[state] != state {
        parents[state] = parents[parents[state]];
        state = parents[state];
    }
    state
}

/// Keeps the reachable states, and numbers them breadth first from the start.
fn in_reading_order(mut automaton: FiniteAutomaton) -> FiniteAutomaton {
    automaton.transitions.sort_by_key(|it| (it.source, it.letter, it.target));
    automaton.transitions.raw.dedup();
    let mut order: IndexSet<_, FxBuildHasher> = automaton.starts.iter().copied().collect();
    let all = std::mem::take(&mut automaton.transitions).raw;
    let mut source = StateId::new(0);
    while let Some(&old) = order.get_index(source.index()) {
        let leaving = all[all.partition_point(|it| it.source < old)..].iter();
        for step in leaving.take_while(|it| it.source == old) {
            automaton.add_transition(source, step.letter, order.intern(step.target).into());
        }
        source += 1;
    }
    let renumber = |states: &[StateId]| {
        states.iter().filter_map(|it| order.get_index_of(it)).map(StateId::new).collect()
    };
    FiniteAutomaton {
        states: names::numbered(order.len()),
        starts: renumber(&automaton.starts),
        finals: renumber(&automaton.finals),
        ..automaton
    }
}
