//! First-order logic defines a regular language exactly when its minimal DFA has no counter
//! (Schützenberger, 1965; McNaughton and Papert, 1971). The question is PSPACE-complete. We list
//! what words do to each strongly connected component, shortest word first.

use grammar_analysis::graph::Edges;
use grammar_analysis::{Budget, GaveUp};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::{FiniteAutomaton, LetterId, StateId};

/// `word` leads from each of the states to the next, and from the last to the first. There are at
/// least two.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counter {
    pub word: Vec<LetterId>,
    pub states: Vec<StateId>,
}

/// Where a word takes each member of a component. [`OUTSIDE`] if it leaves the component.
type Effect = Box<[u32]>;
const OUTSIDE: u32 = u32::MAX;

pub fn find_counter(
    minimal: &FiniteAutomaton,
    budget: &mut Budget,
) -> Result<Option<Counter>, GaveUp> {
    let mut edges = Edges::default();
    minimal.transitions.iter().for_each(|it| edges.add(it.source.index(), it.target.index()));
    let mut components = Vec::new();
    let mut places = vec![(0, 0); minimal.states.len()];
    edges.into_graph(minimal.states.len()).for_each_component(|members| {
        let mut members = members.to_vec();
        members.sort_unstable();
        (0..).zip(&members).for_each(|(at, &state)| places[state] = (components.len(), at));
        components.push(members);
    });
    budget.spend(minimal.states.len() * minimal.letters.len())?;
    let nowhere =
        |members: &Vec<_>| vec![vec![OUTSIDE; members.len()].into(); minimal.letters.len()];
    let mut effects: Vec<Vec<Effect>> = components.iter().map(nowhere).collect();
    for transition in &minimal.transitions {
        let source = places[transition.source.index()];
        let target = places[transition.target.index()];
        if let Some(letter) = transition.letter.filter(|_| source.0 == target.0) {
            effects[source.0][letter.index()][source.1 as usize] = target.1;
        }
    }
    for (members, letters) in components.iter().zip(&effects).rev() {
        if let Some((word, cycle)) = search(members.len(), letters, budget)? {
            let states = cycle.into_iter().map(|at| StateId::new(members[at])).collect();
            return Ok(Some(Counter { word, states }));
        }
    }
    Ok(None)
}

type WordAndCycle = (Vec<LetterId>, Vec<usize>);

fn search(
    members: usize,
    letters: &[Effect],
    budget: &mut Budget,
) -> Result<Option<WordAndCycle>, GaveUp> {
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
                return Ok(Some((word, cycle)));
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
