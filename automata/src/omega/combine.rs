//! Boolean operations. Those on two automata work over the union of the alphabets.

use grammar_analysis::{Budget, GaveUp};
use smol_str::format_smolstr;

use super::{Acceptance, Edge, Label, MarkId, Move, OmegaAutomaton, State, Term};

impl OmegaAutomaton {
    /// The two automata side by side, with the start states of both.
    pub fn union(&self, other: &Self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let [mut left, mut right] = self.align(other, budget)?;
        let mut shift = 0;
        if left.acceptance != right.acceptance {
            left.confine_acceptance();
            right.confine_acceptance();
            shift = left.acceptance.marks;
            left.acceptance = left.acceptance.join(Term::Or, &right.acceptance);
        }
        let offset = left.states.len();
        let states = right.states.into_iter();
        left.states
            .extend(states.map(|it| State { marks: join_marks(&[], shift, &it.marks), ..it }));
        left.starts.extend(right.starts.iter().map(|&start| start + offset));
        left.edges.extend(right.edges.iter().map(|edge| Edge {
            source: edge.source + offset,
            label: edge.label,
            target: edge.target + offset,
            marks: join_marks(&[], shift, &edge.marks),
        }));
        Ok(left)
    }

    /// Makes sure that a run which sees none of the present marks is rejected, so that states can
    /// be added without accepting more. If need be, all present states get a new, required mark.
    fn confine_acceptance(&mut self) {
        if self.acceptance.among(&[].into()).terms == [Term::Constant(true)] {
            let ours = MarkId::new(self.acceptance.marks);
            for state in &mut self.states {
                state.marks.push(ours);
            }
            self.acceptance = self.acceptance.join(Term::And, &Acceptance::generalized_buchi(1));
        }
    }

    /// The product, on the reachable pairs of states. Both conditions must hold.
    pub fn intersect(&self, other: &Self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let [left, right] = self.align(other, budget)?;
        let left_leaving = left.leaving();
        let right_leaving = right.leaving();
        let shift = left.acceptance.marks;
        let acceptance = left.acceptance.join(Term::And, &right.acceptance);
        let acceptance =
            if left.acceptance.is_generalized_buchi() && right.acceptance.is_generalized_buchi() {
                Acceptance::generalized_buchi(acceptance.marks)
            } else {
                acceptance
            };
        let starts = left
            .starts
            .iter()
            .flat_map(|&ours| right.starts.iter().map(move |&theirs| (ours, theirs)));
        left.explore(acceptance, starts, budget, |(ours, theirs), labels, budget| {
            let mut moves = Vec::new();
            for first in left_leaving[ours].iter().map(|&edge| &left.edges[edge]) {
                for second in right_leaving[theirs].iter().map(|&edge| &right.edges[edge]) {
                    let label = labels.and(first.label, second.label, budget)?;
                    if label != Label::FALSE {
                        let marks = join_marks(&first.marks, shift, &second.marks);
                        moves.push(Move { label, target: (first.target, second.target), marks });
                    }
                }
            }
            let ours = &left.states[ours];
            let theirs = &right.states[theirs];
            let name = format_smolstr!("{}_{}", ours.name, theirs.name);
            Ok((State { name, marks: join_marks(&ours.marks, shift, &theirs.marks) }, moves))
        })
    }

    pub fn difference(&self, other: &Self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let [left, right] = self.align(other, budget)?;
        left.intersect(&right.complement(budget)?, budget)
    }

    /// A deterministic automaton is completed and has its condition negated. Any other is made
    /// deterministic first.
    pub fn complement(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut result = self.determinize(budget)?;
        let mut labels = result.labels.clone();
        let mut unread = result.unread(&mut labels, budget)?;
        if result.starts.is_empty() || unread.iter().any(|&label| label != Label::FALSE) {
            result.confine_acceptance();
            let target = result.states.push(State { name: "sink".into(), marks: Vec::new() });
            unread.push(result.alphabet.all(&mut labels, budget)?);
            for (source, label) in unread.into_iter_enumerated() {
                if label != Label::FALSE {
                    result.edges.push(Edge { source, label, target, marks: Vec::new() });
                }
            }
            if result.starts.is_empty() {
                result.starts.push(target);
            }
        }
        Ok(OmegaAutomaton { labels, acceptance: result.acceptance.negate(), ..result })
    }
}

/// The marks of both, where those of `right` are renumbered by `shift`.
fn join_marks(left: &[MarkId], shift: usize, right: &[MarkId]) -> Vec<MarkId> {
    left.iter().copied().chain(right.iter().map(|&mark| mark + shift)).collect()
}
