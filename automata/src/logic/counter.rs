//! First-order logic defines a regular language exactly when its minimal DFA has no counter
//! (Schützenberger, 1965; McNaughton and Papert, 1971). The question is PSPACE-complete. We list
//! what words do to each strongly connected component, shortest word first.

use grammar_analysis::{Budget, GaveUp};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::{FiniteAutomaton, LetterId, StateId};

/// A cycle of at least two states: `word` leads from each to the next, and from the last to the
/// first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counter {
    pub word: Vec<LetterId>,
    pub states: Vec<StateId>,
}

/// Where a word takes each member of a component. [`OUTSIDE`] if it leaves the component.
type Effect = Box<[u32]>;
const OUTSIDE: u32 = u32::MAX;

/// A state's component, and its index among the members.
#[derive(Clone, Copy, Default)]
struct Place {
    component: usize,
    member: u32,
}

/// A counter of a minimal DFA, or `None` if first-order logic can define its language.
pub fn find_counter(
    minimal: &FiniteAutomaton,
    budget: &mut Budget,
) -> Result<Option<Counter>, GaveUp> {
    let mut components = Vec::new();
    let mut places = vec![Place::default(); minimal.states.len()];
    minimal.graph().for_each_component(|members| {
        let mut members = members.to_vec();
        members.sort_unstable();
        for (member, &state) in (0..).zip(&members) {
            places[state] = Place { component: components.len(), member };
        }
        components.push(members);
    });
    budget.spend(minimal.states.len() * minimal.letters.len())?;
    let nowhere =
        |members: &Vec<_>| vec![vec![OUTSIDE; members.len()].into(); minimal.letters.len()];
    let mut effects: Vec<Vec<Effect>> = components.iter().map(nowhere).collect();
    for transition in &minimal.transitions {
        let source = places[transition.source.index()];
        let target = places[transition.target.index()];
        if let Some(letter) = transition.letter
            && source.component == target.component
        {
            effects[source.component][letter.index()][source.member as usize] = target.member;
        }
    }
    for (members, letters) in components.iter().zip(&effects).rev() {
        if let Some(counter) = search(members, letters, budget)? {
            return Ok(Some(counter));
        }
    }
    Ok(None)
}

/// Looks for a counter among the `states` of one component, given the effect of each letter.
fn search(
    states: &[usize],
    letters: &[Effect],
    budget: &mut Budget,
) -> Result<Option<Counter>, GaveUp> {
    let members = states.len();
    // Each effect, with the effect and the letter that it came from.
    let mut found = IndexMap::<Effect, Option<(usize, LetterId)>, FxBuildHasher>::default();
    found.insert((0..members as u32).collect(), None);
    let mut next = 0;
    while next < found.len() {
        for (letter, step) in letters.iter().enumerate() {
            budget.spend(1 + members / 4)?;
            let follow = |&at: &u32| step.get(at as usize).copied().unwrap_or(OUTSIDE);
            let effect: Effect = found.keys()[next].iter().map(follow).collect();
            let origin = Some((next, LetterId::new(letter)));
            if let Some(cycle) = proper_cycle(&effect) {
                let origins = std::iter::successors(origin, |&(before, _)| found[before]);
                let mut word: Vec<_> = origins.map(|(_, letter)| letter).collect();
                word.reverse();
                let states = cycle.into_iter().map(|member| StateId::new(states[member])).collect();
                return Ok(Some(Counter { word, states }));
            }
            // A word that merges all members can begin no counter.
            let mut inside = effect.iter().filter(|&&at| at != OUTSIDE);
            if inside.next().is_some_and(|first| inside.any(|other| other != first)) {
                found.entry(effect).or_insert(origin);
            }
        }
        next += 1;
    }
    Ok(None)
}

/// Two or more members that `effect` permutes in a cycle.
fn proper_cycle(effect: &[u32]) -> Option<Vec<usize>> {
    let mut visited_from = vec![None; effect.len()];
    for root in 0..effect.len() {
        let mut at = root;
        while visited_from.get(at) == Some(&None) {
            visited_from[at] = Some(root);
            at = effect[at] as usize;
        }
        if visited_from.get(at) == Some(&Some(root)) && effect[at] as usize != at {
            let after = |&member: &usize| Some(effect[member] as usize).filter(|&next| next != at);
            return Some(std::iter::successors(Some(at), after).collect());
        }
    }
    None
}
