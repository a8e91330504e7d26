//! Left recursion (`A ⇒+ A α`) and cycles (`A ⇒+ A`), each with the productions that show it.
//!
//! Both are loops in the graph that leads from each rule to its left corners. One breadth-first
//! search per component finds them in linear time.

use std::collections::VecDeque;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::graph::Edges;
use crate::{Grammar, NonterminalId, ProductionId, Symbol, Usefulness};

/// One symbol of a production. In a [`Loop`], all the symbols before it can vanish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub production: ProductionId,
    pub position: usize,
}

/// Each step leads to the left side of the next one, and the last back to that of the first.
pub type Loop = Vec<Step>;

/// An edge of the left-corner graph: `source` can begin with `target`, which stands at `step`.
#[derive(Clone, Copy)]
pub(crate) struct Corner {
    pub source: NonterminalId,
    pub target: NonterminalId,
    pub step: Step,
}

/// One loop for each directly left-recursive rule, and one for each component of mutually
/// left-recursive rules.
pub fn left_recursions(grammar: &Grammar, usefulness: &Usefulness) -> Vec<Loop> {
    loops(grammar, &corners(grammar, usefulness))
}

/// Like [`left_recursions`], through the productions that some word needs.
pub fn useful_left_recursions(grammar: &Grammar, usefulness: &Usefulness) -> Vec<Loop> {
    let mut corners = corners(grammar, usefulness);
    corners.retain(|corner| usefulness.is_useful_production(&grammar[corner.step.production]));
    loops(grammar, &corners)
}

/// Like [`left_recursions`], where everything else in the productions can vanish.
pub fn cycles(grammar: &Grammar, usefulness: &Usefulness) -> Vec<Loop> {
    let mut corners = corners(grammar, usefulness);
    corners.retain(|Corner { step, .. }| {
        usefulness.all_nullable(&grammar[step.production].rhs[step.position + 1..])
    });
    loops(grammar, &corners)
}

/// The productions that can begin with their own left side, each with a number that is the same
/// for those whose rules lead to each other.
pub fn left_recursive_productions(
    grammar: &Grammar,
    usefulness: &Usefulness,
) -> FxHashMap<ProductionId, usize> {
    let corners = corners(grammar, usefulness);
    let components = components(grammar, &corners);
    let on_loops = corners.iter().filter_map(|Corner { source, target, step }| {
        let component = components[source.index()];
        (component == components[target.index()]).then_some((step.production, component))
    });
    on_loops.collect()
}

/// The edges of the left-corner graph, in the order of the productions.
pub(crate) fn corners(grammar: &Grammar, usefulness: &Usefulness) -> Vec<Corner> {
    let mut corners = Vec::new();
    for (id, production) in grammar.productions().iter_enumerated() {
        for (position, symbol) in usefulness.left_corners(&production.rhs).iter().enumerate() {
            if let Symbol::Nonterminal(target) = *symbol {
                let step = Step { production: id, position };
                corners.push(Corner { source: production.lhs, target, step });
            }
        }
    }
    corners
}

/// For each nonterminal, the number of its component in the graph of `corners`.
pub(crate) fn components(grammar: &Grammar, corners: &[Corner]) -> Vec<usize> {
    let mut edges = Edges::default();
    for corner in corners {
        edges.add(corner.source.index(), corner.target.index());
    }
    edges.into_graph(grammar.nonterminals().len()).component_numbers()
}

fn loops(grammar: &Grammar, corners: &[Corner]) -> Vec<Loop> {
    let components = components(grammar, corners);
    let mut within_component = grammar.per_nonterminal(Vec::new());
    let mut is_direct = grammar.per_nonterminal(false);
    let mut found = Vec::new();
    for &corner in corners {
        let Corner { source, target, step } = corner;
        if source == target {
            if !std::mem::replace(&mut is_direct[source], true) {
                found.push(vec![step]);
            }
        } else if components[source.index()] == components[target.index()] {
            within_component[source].push(corner);
        }
    }

    let mut is_shown = vec![false; components.len()];
    for root in grammar.nonterminals().filter(|&it| !within_component[it].is_empty()) {
        if !std::mem::replace(&mut is_shown[components[root.index()]], true) {
            found.push(shortest_loop(root, &within_component));
        }
    }
    found.sort_by_key(|steps| steps[0].production);
    found
}

/// Searches breadth first. `root` must lie on a loop.
fn shortest_loop(root: NonterminalId, corners_of: &IndexVec<NonterminalId, Vec<Corner>>) -> Loop {
    let mut reached_by = FxHashMap::default();
    let mut queue = VecDeque::from([root]);
    while let Some(source) = queue.pop_front() {
        for corner in &corners_of[source] {
            reached_by.entry(corner.target).or_insert_with(|| {
                queue.push_back(corner.target);
                corner
            });
        }
    }
    let backwards = std::iter::successors(Some(reached_by[&root]), |corner| {
        (corner.source != root).then(|| reached_by[&corner.source])
    });
    let mut shortest: Loop = backwards.map(|corner| corner.step).collect();
    shortest.reverse();
    shortest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{grammar, show};

    fn found(find: fn(&Grammar, &Usefulness) -> Vec<Loop>, rules: &str) -> Vec<String> {
        let grammar = grammar(rules);
        let spell = |steps: Loop| {
            steps.iter().map(|step| show(&grammar, step.production)).collect::<Vec<_>>().join(", ")
        };
        find(&grammar, &Usefulness::new(&grammar)).into_iter().map(spell).collect()
    }

    #[test]
    fn direct_indirect_and_hidden() {
        assert_eq!(found(left_recursions, "E -> E + n | E - n | n"), ["E -> E + n"]);
        assert_eq!(found(left_recursions, "A -> B a\nB -> b | A c"), ["A -> B a, B -> A c"]);
        assert_eq!(found(left_recursions, "A -> N A a | a\nN -> n |"), ["A -> N A a"]);
        assert!(found(left_recursions, "A -> N A a | a\nN -> n").is_empty());
    }

    #[test]
    fn a_cycle_needs_everything_else_to_vanish() {
        assert_eq!(found(cycles, "A -> N B N | a\nB -> A\nN ->"), ["A -> N B N, B -> A"]);
        assert!(found(cycles, "A -> A a | a").is_empty());
    }

    #[test]
    fn a_long_loop_needs_no_stack() {
        let chain: String =
            (0..50_000).map(|n| format!("A{n} -> A{} x\n", (n + 1) % 50_000)).collect();
        let grammar = grammar(&chain);
        assert_eq!(left_recursions(&grammar, &Usefulness::new(&grammar))[0].len(), 50_000);
    }
}
