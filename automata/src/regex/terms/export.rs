//! From a term to an expression that may use `?`, `+` and classes.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use grammar_analysis::GaveUp;
use rustc_hash::FxHashMap;

use super::{EMPTY_WORD, Term, TermId, Terms};
use crate::regex::expression::{Node, NodeId, Regex};

/// The fewest consecutive characters that become a class: `a|b|c` reads better than `[a-c]`.
const SHORTEST_RANGE: usize = 4;
/// What a letter of the result costs, here and when it is printed.
const STEPS_PER_LETTER: usize = 8;

impl Terms<'_, '_> {
    pub fn export(&mut self, root: TermId) -> Result<Regex, GaveUp> {
        self.budget.spend(self.size(root).saturating_add(1).saturating_mul(STEPS_PER_LETTER))?;
        let mut needed = BTreeSet::new();
        let mut pending = vec![root];
        while let Some(term) = pending.pop() {
            match self.term(term) {
                _ if !needed.insert(term) => {}
                Term::Letter(_) => {}
                Term::Concat(parts) | Term::Union(parts) => pending.extend(parts),
                Term::Star(body) => pending.push(*body),
            }
        }
        let mut export =
            Export { terms: self, regex: Regex::default(), nodes: FxHashMap::default() };
        for term in needed {
            let node = match self.term(term) {
                &Term::Letter(letter) => export.regex.add(Node::Symbol(self.names[letter].clone())),
                Term::Star(body) => export.regex.add(Node::star(export.nodes[body])),
                Term::Concat(factors) => export.concat(factors),
                Term::Union(alternatives) => export.union(alternatives),
            };
            export.nodes.insert(term, node);
        }
        Ok(export.regex)
    }
}

/// An expression under construction, with the node of each term that it has so far.
struct Export<'a, 'poll> {
    terms: &'a Terms<'a, 'poll>,
    regex: Regex,
    nodes: FxHashMap<TermId, NodeId>,
}

impl Export<'_, '_> {
    /// Joins `parts` from the left, or gives `unit` if there are none.
    fn fold(&mut self, parts: Vec<NodeId>, join: fn(NodeId, NodeId) -> Node, unit: Node) -> NodeId {
        let joined = parts.into_iter().reduce(|left, right| self.regex.add(join(left, right)));
        joined.unwrap_or_else(|| self.regex.add(unit))
    }

    /// `x x*` and `x* x` become `x+`, unless `x` is one letter.
    fn concat(&mut self, factors: &[TermId]) -> NodeId {
        let mut parts = Vec::new();
        // The factors from here on are not yet part of some `x+`.
        let mut plain_from = 0;
        let mut at = 0;
        while let Some(&factor) = factors.get(at) {
            let mut node = self.nodes[&factor];
            if let Some(body) = self.terms.body(factor).filter(|&it| self.terms.size(it) > 1) {
                let copy = self.terms.factors(body);
                let is_before = factors[plain_from..at].ends_with(&copy);
                if is_before || factors[at + 1..].starts_with(&copy) {
                    node = self.regex.add(Node::Repeat {
                        operand: self.nodes[&body],
                        least: 1,
                        most: None,
                    });
                    if is_before {
                        parts.truncate(parts.len() - copy.len());
                    } else {
                        at += copy.len();
                    }
                    plain_from = at + 1;
                }
            }
            parts.push(node);
            at += 1;
        }
        self.fold(parts, Node::Concat, Node::EmptyWord)
    }

    /// An alternative ε becomes `?`, and consecutive letters or digits become a class.
    fn union(&mut self, alternatives: &[TermId]) -> NodeId {
        let rest = alternatives.strip_prefix(&[EMPTY_WORD]).unwrap_or(alternatives);
        let character = |term| match self.terms.term(term) {
            &Term::Letter(letter) => self.terms.names[letter].parse::<char>().ok(),
            _ => None,
        };
        let follows = |&left: &TermId, &right: &TermId| {
            character(left).zip(character(right)).is_some_and(|(left, right)| {
                left.is_alphanumeric() && right.is_alphanumeric() && left as u32 + 1 == right as u32
            })
        };
        let mut parts = Vec::new();
        let mut ranges = Vec::<RangeInclusive<char>>::new();
        for run in rest.chunk_by(follows) {
            match character(run[0]).zip(character(run[run.len() - 1])) {
                Some((first, last)) if run.len() >= SHORTEST_RANGE => ranges.push(first..=last),
                _ => parts.extend(run.iter().map(|it| self.nodes[it])),
            }
        }
        if !ranges.is_empty() {
            parts.insert(0, self.regex.add(Node::Class(ranges)));
        }
        let operand = self.fold(parts, Node::Union, Node::Nothing);
        if rest.len() == alternatives.len() {
            return operand;
        }
        self.regex.add(Node::Repeat { operand, least: 0, most: Some(1) })
    }
}
