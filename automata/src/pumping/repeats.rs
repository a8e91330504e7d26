//! The splits that the lemmas' proofs find (Bar-Hillel, Perles and Shamir, 1961; Ogden, 1968). Both
//! searches are linear in the run or the tree, and also find a split of a short word that has one.

use std::ops::Range;

use grammar_analysis::{Budget, Derivation, Event, GaveUp, Grammar, NonterminalId};
use rustc_hash::FxHashMap;

use super::{Marks, Split};
use crate::{FiniteAutomaton, LetterId, StateId};

/// The first state that an accepting run is in twice, with letters between. An accepted word has
/// one if it has as many letters as the automaton has states.
pub fn repeated_state(
    automaton: &FiniteAutomaton,
    word: &[LetterId],
    budget: &mut Budget,
) -> Result<Option<(Split, StateId)>, GaveUp> {
    let automaton = automaton.remove_silent_moves(budget)?;
    let sets = automaton.run(word, budget)?;
    let mut sources = FxHashMap::<_, Vec<_>>::default();
    for step in &automaton.transitions {
        sources.entry((step.letter, step.target)).or_default().push(step.source);
    }
    let finals = automaton.final_set();
    // An accepting run is traced backwards from a final state.
    let last = sets.get(word.len()).and_then(|set| set.iter().find(|state| finals[state.index()]));
    let mut run = Vec::from_iter(last);
    for (set, &letter) in sets.iter().zip(word).rev() {
        let Some(&&target) = run.last() else { break };
        let sources = &sources[&(Some(letter), target)];
        budget.spend(sources.len())?;
        run.extend(sources.iter().find(|it| set.binary_search(it).is_ok()));
    }
    let mut first_visits = FxHashMap::default();
    Ok(run.into_iter().rev().enumerate().find_map(|(place, &state)| {
        let earlier = first_visits.insert(state, place)?;
        Some((Split { first: earlier..place, second: None }, state))
    }))
}

/// A nonterminal that occurs below itself in the tree, where the upper node covers more marks than
/// the lower. The upper node with the fewest marks is chosen, and then that with the fewest
/// letters.
pub fn repeated_nonterminal(
    grammar: &Grammar,
    tree: &Derivation,
    marks: &Marks,
) -> Option<(Split, NonterminalId)> {
    struct Node {
        nonterminal: NonterminalId,
        letters: Range<usize>,
        /// The nearest one above with the same nonterminal.
        twin: Option<usize>,
    }
    let mut nodes = Vec::new();
    let mut open = Vec::new();
    let mut position = 0;
    let mut innermost = grammar.per_nonterminal(None);
    let Derivation(events) = tree;
    for event in events {
        match *event {
            Event::Open(production) => {
                let nonterminal = grammar[production].lhs;
                let twin = innermost[nonterminal].replace(nodes.len());
                open.push(nodes.len());
                nodes.push(Node { nonterminal, letters: position..position, twin });
            }
            Event::Close => {
                let node = &mut nodes[open.pop()?];
                node.letters.end = position;
                innermost[node.nonterminal] = node.twin;
            }
            Event::Leaf(_) => position += 1,
            Event::Dot => {}
        }
    }
    let weight = |node: &Node| marks.within(node.letters.clone());
    let pairs = nodes.iter().filter_map(|lower| Some((&nodes[lower.twin?], lower)));
    let pumping = pairs.filter(|(upper, lower)| weight(upper) > weight(lower));
    let (upper, lower) = pumping.min_by_key(|(upper, _)| (weight(upper), upper.letters.len()))?;
    let first = upper.letters.start..lower.letters.start;
    Some((Split { first, second: Some(lower.letters.end..upper.letters.end) }, upper.nonterminal))
}

/// The constant of the proof, as a base and an exponent: the longest right side, to the power of
/// one more than the number of nonterminals.
pub fn context_free_constant(grammar: &Grammar) -> (usize, usize) {
    let longest = grammar.productions().iter().map(|it| it.rhs.len()).fold(2, usize::max);
    (longest, grammar.nonterminals().len() + 1)
}
