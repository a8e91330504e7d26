//! Acceptance conditions: Boolean formulas on which marks a run sees infinitely often (Emerson and
//! Lei, 1987). Büchi, Muller, Rabin and parity conditions are special cases.

use std::collections::BTreeSet;
use std::fmt;

use grammar_analysis::{Budget, GaveUp};

use super::MarkId;
use crate::postfix::{operand, subformula_starts};

/// An element of a condition in postfix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    Constant(bool),
    /// The mark is seen infinitely often.
    Inf(MarkId),
    /// The mark is seen finitely often.
    Fin(MarkId),
    And,
    Or,
}

/// Which runs accept, going by the marks that they see infinitely often.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Acceptance {
    /// All marks in the automaton and in `terms` are below this number.
    pub marks: usize,
    /// In postfix order.
    pub terms: Vec<Term>,
    /// Whether it was given as a Muller table. The formula alone cannot tell, since a table with
    /// just the set of all states gives the formula of a generalized Büchi condition.
    is_table: bool,
}

/// A conjunction in the disjunctive normal form of a condition.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Clause {
    /// The marks under `Fin`.
    pub avoided: BTreeSet<MarkId>,
    /// The marks under `Inf`.
    pub visited: BTreeSet<MarkId>,
}

/// The operands joined by `And` or `Or`. Without operands, that is its neutral constant.
fn joined(connective: Term, operands: impl IntoIterator<Item = Vec<Term>>) -> Vec<Term> {
    let all = operands.into_iter().reduce(|mut all, next| {
        all.extend(next.into_iter().chain([connective]));
        all
    });
    all.unwrap_or_else(|| vec![Term::Constant(connective == Term::And)])
}

impl Acceptance {
    pub fn new(marks: usize, terms: Vec<Term>) -> Self {
        Acceptance { marks, terms, is_table: false }
    }

    /// Every mark is seen infinitely often. With one mark, this is Büchi's condition.
    pub fn generalized_buchi(marks: usize) -> Self {
        let each = (0..marks).map(|mark| vec![Term::Inf(MarkId::new(mark))]);
        Acceptance::new(marks, joined(Term::And, each))
    }

    /// The marks that are seen infinitely often are exactly one of `sets`.
    pub(super) fn muller(marks: usize, sets: &[BTreeSet<MarkId>]) -> Self {
        let exactly = |set: &BTreeSet<MarkId>| {
            let term = |mark| if set.contains(&mark) { Term::Inf(mark) } else { Term::Fin(mark) };
            joined(Term::And, (0..marks).map(|mark| vec![term(MarkId::new(mark))]))
        };
        Acceptance { marks, terms: joined(Term::Or, sets.iter().map(exactly)), is_table: true }
    }

    /// The parity condition that the least mark seen infinitely often is odd.
    pub(super) fn least_is_odd(marks: usize) -> Self {
        let mut terms = vec![Term::Constant(false)];
        for mark in (0..marks).rev().map(MarkId::new) {
            let is_odd = mark.index() % 2 == 1;
            terms.extend(if is_odd {
                [Term::Inf(mark), Term::Or]
            } else {
                [Term::Fin(mark), Term::And]
            });
        }
        Acceptance::new(marks, terms).restrict(|_| None)
    }

    pub fn is_muller(&self) -> bool {
        self.is_table
    }

    pub fn is_generalized_buchi(&self) -> bool {
        self.marks <= self.terms.len() && *self == Acceptance::generalized_buchi(self.marks)
    }

    pub(super) fn negate(&self) -> Self {
        let dual = self.terms.iter().map(|&term| match term {
            Term::Constant(holds) => Term::Constant(!holds),
            Term::Inf(mark) => Term::Fin(mark),
            Term::Fin(mark) => Term::Inf(mark),
            Term::And => Term::Or,
            Term::Or => Term::And,
        });
        Acceptance::new(self.marks, dual.collect())
    }

    /// Joins two conditions by `And` or `Or`. The marks of `other` are renumbered to follow ours.
    pub(super) fn join(&self, connective: Term, other: &Self) -> Self {
        let shifted = other.terms.iter().map(|&term| match term {
            Term::Inf(mark) => Term::Inf(mark + self.marks),
            Term::Fin(mark) => Term::Fin(mark + self.marks),
            _ => term,
        });
        let terms = joined(connective, [self.terms.clone(), shifted.collect()]);
        Acceptance::new(self.marks + other.marks, terms).restrict(|_| None)
    }

    /// Evaluates from the inside out. `connect` is told `And` or `Or`.
    pub(super) fn fold<T>(
        &self,
        mut atom: impl FnMut(Term) -> T,
        mut connect: impl FnMut(Term, T, T) -> T,
    ) -> T {
        let mut stack = Vec::new();
        for &term in &self.terms {
            let value = if let Term::And | Term::Or = term {
                let right = operand(&mut stack);
                connect(term, operand(&mut stack), right)
            } else {
                atom(term)
            };
            stack.push(value);
        }
        operand(&mut stack)
    }

    /// Replaces the atoms whose truth `value` knows, and simplifies. The result is either a
    /// constant or free of constants.
    pub(super) fn restrict(&self, value: impl Fn(Term) -> Option<bool>) -> Self {
        enum Part {
            Constant(bool),
            /// A subformula that begins at this index of `terms`.
            From(usize),
        }
        let mut terms = Vec::new();
        let mut stack = Vec::new();
        for &term in &self.terms {
            let part = match term {
                Term::Constant(holds) => Part::Constant(holds),
                Term::Inf(_) | Term::Fin(_) => {
                    value(term).map(Part::Constant).unwrap_or_else(|| {
                        terms.push(term);
                        Part::From(terms.len() - 1)
                    })
                }
                Term::And | Term::Or => match (operand(&mut stack), operand(&mut stack)) {
                    (Part::From(_), left @ Part::From(_)) => {
                        terms.push(term);
                        left
                    }
                    (Part::Constant(holds), other) | (other, Part::Constant(holds)) => {
                        let is_neutral = holds == (term == Term::And);
                        if let (Part::From(start), false) = (&other, is_neutral) {
                            terms.truncate(*start);
                        }
                        if is_neutral { other } else { Part::Constant(holds) }
                    }
                },
            };
            stack.push(part);
        }
        if let Part::Constant(holds) = operand(&mut stack) {
            terms.push(Term::Constant(holds));
        }
        Acceptance::new(self.marks, terms)
    }

    /// The condition for runs that in the end see no mark outside `present`.
    pub(super) fn among(&self, present: &BTreeSet<MarkId>) -> Self {
        self.restrict(|term| match term {
            Term::Inf(mark) if !present.contains(&mark) => Some(false),
            Term::Fin(mark) if !present.contains(&mark) => Some(true),
            _ => None,
        })
    }

    fn subformula_starts(&self) -> Vec<usize> {
        let arity = |term: &Term| if matches!(term, Term::And | Term::Or) { 2 } else { 0 };
        subformula_starts(self.terms.iter().map(arity))
    }

    /// The operands of the outermost `connective`s, from left to right.
    pub(super) fn operands(&self, connective: Term) -> Vec<Acceptance> {
        let starts = self.subformula_starts();
        let mut operands = Vec::new();
        let mut end = self.terms.len();
        while end > 0 {
            end -= 1;
            if self.terms[end] != connective {
                let terms = self.terms[starts[end]..=end].to_vec();
                operands.push(Acceptance::new(self.marks, terms));
                end = starts[end];
            }
        }
        operands.reverse();
        operands
    }

    /// A few marks such that seeing them infinitely often is enough, whatever else is seen.
    pub(super) fn sufficient_marks(&self) -> Option<Vec<MarkId>> {
        let atom = |term| match term {
            Term::Inf(mark) => Some(vec![mark]),
            _ => (term == Term::Constant(true)).then(Vec::new),
        };
        self.fold(atom, |connective, left, right| {
            if connective == Term::Or {
                return left.into_iter().chain(right).min_by_key(Vec::len);
            }
            let mut both = [left?, right?];
            both.sort_by_key(Vec::len);
            let [fewer, mut more] = both;
            more.extend(fewer);
            Some(more)
        })
    }

    /// The disjunctive normal form, which can be exponentially larger.
    pub(super) fn clauses(&self, budget: &mut Budget) -> Result<Vec<Clause>, GaveUp> {
        let atom = |term| {
            Ok(match term {
                Term::Inf(mark) => vec![Clause { visited: [mark].into(), ..Clause::default() }],
                Term::Fin(mark) => vec![Clause { avoided: [mark].into(), ..Clause::default() }],
                _ => Vec::from_iter((term == Term::Constant(true)).then(Clause::default)),
            })
        };
        self.fold(atom, |connective, left: Result<Vec<Clause>, GaveUp>, right| {
            let mut left = left?;
            let right = right?;
            if connective == Term::Or {
                for clause in right {
                    clause.add_to(&mut left, budget)?;
                }
                return Ok(left);
            }
            let mut clauses = Vec::new();
            for first in &left {
                for second in &right {
                    let avoided = &first.avoided | &second.avoided;
                    let visited = &first.visited | &second.visited;
                    Clause { avoided, visited }.add_to(&mut clauses, budget)?;
                }
            }
            Ok(clauses)
        })
    }
}

/// In the syntax of HOA.
impl fmt::Display for Acceptance {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        enum Piece {
            Text(&'static str),
            /// Where it ends, and the connective that it is an operand of.
            Formula(usize, Option<Term>),
        }
        let starts = self.subformula_starts();
        let mut pending = vec![Piece::Formula(self.terms.len() - 1, None)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(text) => out.write_str(text)?,
                Piece::Formula(end, outer) => match self.terms[end] {
                    Term::Constant(holds) => out.write_str(if holds { "t" } else { "f" })?,
                    Term::Inf(mark) => write!(out, "Inf({})", mark.index())?,
                    Term::Fin(mark) => write!(out, "Fin({})", mark.index())?,
                    connective => {
                        if outer.is_some_and(|outer| outer != connective) {
                            out.write_str("(")?;
                            pending.push(Piece::Text(")"));
                        }
                        pending.extend([
                            Piece::Formula(end - 1, Some(connective)),
                            Piece::Text(if connective == Term::And { " & " } else { " | " }),
                            Piece::Formula(starts[end - 1] - 1, Some(connective)),
                        ]);
                    }
                },
            }
        }
        Ok(())
    }
}

impl Clause {
    fn implies(&self, other: &Clause) -> bool {
        self.avoided.is_superset(&other.avoided) && self.visited.is_superset(&other.visited)
    }

    /// Adds this to a disjunction, which it keeps free of contradictory and redundant clauses.
    fn add_to(self, clauses: &mut Vec<Clause>, budget: &mut Budget) -> Result<(), GaveUp> {
        budget.spend(1 + clauses.len() + self.avoided.len() + self.visited.len())?;
        if self.avoided.is_disjoint(&self.visited) && !clauses.iter().any(|it| self.implies(it)) {
            clauses.retain(|it| !it.implies(&self));
            clauses.push(self);
        }
        Ok(())
    }
}
