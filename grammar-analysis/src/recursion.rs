//! Left recursion (`A ⇒+ A α`) and cycles (`A ⇒+ A`), each with the productions that show it.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::graph::Edges;
use crate::{Grammar, NonterminalId, ProductionId, Symbol, Usefulness};

/// The next nonterminal of a loop stands at `position`, after symbols that can all vanish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub production: ProductionId,
    pub position: usize,
}

/// Each step leads to the left side of the next one, and the last back to that of the first.
pub type Loop = Vec<Step>;

/// One loop for each directly left-recursive rule, and one for each knot of rules that reach each
/// other.
pub fn left_recursions(grammar: &Grammar, usefulness: &Usefulness) -> Vec<Loop> {
    loops(grammar, &left_steps(grammar, usefulness))
}

/// Like [`left_recursions`], where everything else in the productions can vanish.
pub fn cycles(grammar: &Grammar, usefulness: &Usefulness) -> Vec<Loop> {
    let mut steps = left_steps(grammar, usefulness);
    steps.retain(|(step, _)| {
        usefulness.all_nullable(&grammar[step.production].rhs[step.position + 1..])
    });
    loops(grammar, &steps)
}

pub(crate) fn left_steps(grammar: &Grammar, usefulness: &Usefulness) -> Vec<(Step, NonterminalId)> {
    let mut steps = Vec::new();
    for (production, it) in grammar.productions().iter_enumerated() {
        for (position, symbol) in usefulness.left_corners(&it.rhs).iter().enumerate() {
            if let Symbol::Nonterminal(target) = *symbol {
                steps.push((Step { production, position }, target));
            }
        }
    }
    steps
}

/// For each nonterminal, a number that it shares with those on a common loop of `steps`.
pub(crate) fn knots(grammar: &Grammar, steps: &[(Step, NonterminalId)]) -> Vec<usize> {
    let mut edges = Edges::default();
    for (step, target) in steps {
        edges.add(grammar[step.production].lhs.index(), target.index());
    }
    edges.into_graph(grammar.nonterminals().len()).component_numbers()
}

fn loops(grammar: &Grammar, steps: &[(Step, NonterminalId)]) -> Vec<Loop> {
    let knots = knots(grammar, steps);
    let mut within_knot = grammar.per_nonterminal(Vec::new());
    let mut is_direct = grammar.per_nonterminal(false);
    let mut found = Vec::new();
    for &(step, target) in steps {
        let source = grammar[step.production].lhs;
        if source == target {
            if !std::mem::replace(&mut is_direct[source], true) {
                found.push(vec![step]);
            }
        } else if knots[source.index()] == knots[target.index()] {
            within_knot[source].push((step, target));
        }
    }

    let mut is_shown = vec![false; knots.len()];
    for root in grammar.nonterminals().filter(|&it| !within_knot[it].is_empty()) {
        if std::mem::replace(&mut is_shown[knots[root.index()]], true) {
            continue;
        }
        let mut reached_by = FxHashMap::default();
        let mut queue = VecDeque::from([root]);
        while let Some(source) = queue.pop_front() {
            for &(step, target) in &within_knot[source] {
                reached_by.entry(target).or_insert_with(|| {
                    queue.push_back(target);
                    step
                });
            }
        }
        let backwards = std::iter::successors(Some(reached_by[&root]), |step| {
            let source = grammar[step.production].lhs;
            (source != root).then(|| reached_by[&source])
        });
        let mut shortest: Loop = backwards.collect();
        shortest.reverse();
        found.push(shortest);
    }
    found.sort_by_key(|steps| steps[0].production);
    found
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
