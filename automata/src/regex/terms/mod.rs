//! Expressions that are simplified as they are built, by laws of Kleene algebra (Conway, 1971).
//! Equal terms are stored once. A law looks only a fixed depth into its operands.

mod export;

use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, define_index_type};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use crate::LetterId;

define_index_type! { pub(super) struct TermId = u32; }

pub(super) const NOTHING: TermId = TermId::from_raw_unchecked(0);
pub(super) const EMPTY_WORD: TermId = TermId::from_raw_unchecked(1);

/// How many laws may be applied one within another.
const DEEPEST_LAW: usize = 12;
/// How many pairs of terms one test of inclusion may look at.
const MOST_LOOKS: usize = 200;
/// What a term costs beside its operands, in words of memory.
const STEPS_PER_TERM: usize = 8;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Term {
    Letter(LetterId),
    /// Without factors it is ε.
    Concat(Vec<TermId>),
    /// Sorted. Without alternatives it is ∅.
    Union(Vec<TermId>),
    Star(TermId),
}

#[derive(Clone, Copy)]
struct Facts {
    is_nullable: bool,
    /// The letters and stars that it has when written out.
    size: usize,
}

/// The store of terms. Building one spends from the budget.
pub(super) struct Terms<'a, 'poll> {
    terms: IndexSet<Term, FxBuildHasher>,
    facts: IndexVec<TermId, Facts>,
    names: &'a IndexVec<LetterId, SmolStr>,
    /// How many laws are being applied, one within another.
    depth: usize,
    pub budget: &'a mut Budget<'poll>,
}

type Built = Result<TermId, GaveUp>;

impl<'a, 'poll> Terms<'a, 'poll> {
    pub fn new(
        names: &'a IndexVec<LetterId, SmolStr>,
        budget: &'a mut Budget<'poll>,
    ) -> Result<Self, GaveUp> {
        let mut terms =
            Terms { terms: IndexSet::default(), facts: IndexVec::new(), names, depth: 0, budget };
        terms.store(Term::Union(Vec::new()))?;
        terms.store(Term::Concat(Vec::new()))?;
        // Alternatives come in the order of their ids.
        let mut letters: Vec<_> = names.indices().collect();
        letters.sort_by_key(|&it| &names[it]);
        for letter in letters {
            terms.store(Term::Letter(letter))?;
        }
        Ok(terms)
    }

    /// The letters and stars that `term` has when written out.
    pub fn size(&self, term: TermId) -> usize {
        self.facts[term].size
    }

    /// The term of a transition's letter, or ε.
    pub fn label(&mut self, letter: Option<LetterId>) -> Built {
        letter.map_or(Ok(EMPTY_WORD), |it| self.store(Term::Letter(it)))
    }

    pub fn concat(&mut self, operands: &[TermId]) -> Built {
        if operands.contains(&NOTHING) {
            return Ok(NOTHING);
        }
        let mut factors = Vec::new();
        for &operand in operands {
            for mut factor in self.factors(operand) {
                while let Some(&last) = factors.last()
                    && let Some(joined) = self.deeper(|terms| terms.join(last, factor))?
                {
                    factors.pop();
                    factor = joined;
                }
                factors.push(factor);
            }
        }
        self.store(Term::Concat(factors))
    }

    pub fn union(&mut self, left: TermId, right: TermId) -> Built {
        let mut alternatives = self.alternatives(left);
        let mut pending = self.alternatives(right);
        'pending: while let Some(new) = pending.pop() {
            for at in 0..alternatives.len() {
                let old = alternatives[at];
                if let Some(merged) = self.deeper(|terms| terms.merge(old, new))? {
                    alternatives.remove(at);
                    pending.extend(self.alternatives(merged));
                    continue 'pending;
                }
            }
            alternatives.push(new);
        }
        alternatives.sort_unstable();
        alternatives.dedup();
        self.store(Term::Union(alternatives))
    }

    /// Simplifies the body first. Under a star, ε and inner stars can go, `x* y*` can become `x|y`,
    /// and `x x*` can become `x`.
    pub fn star(&mut self, operand: TermId) -> Built {
        let mut body = NOTHING;
        let mut pending = vec![operand];
        while let Some(term) = pending.pop() {
            self.budget.spend(1)?;
            match self.term(term) {
                Term::Star(inner) => pending.push(*inner),
                Term::Union(parts) => pending.extend(parts),
                Term::Concat(parts) if self.facts[term].is_nullable => pending.extend(parts),
                _ => match self.plus_as_star(term) {
                    Some(star) => pending.push(star),
                    None => body = self.union(body, term)?,
                },
            }
        }
        if body == NOTHING { Ok(EMPTY_WORD) } else { self.store(Term::Star(body)) }
    }

    fn term(&self, term: TermId) -> &Term {
        &self.terms[term.index()]
    }

    fn factors(&self, term: TermId) -> Vec<TermId> {
        if let Term::Concat(factors) = self.term(term) { factors.clone() } else { vec![term] }
    }

    fn alternatives(&self, term: TermId) -> Vec<TermId> {
        if let Term::Union(parts) = self.term(term) { parts.clone() } else { vec![term] }
    }

    /// `x`, if the term is `x*`.
    fn body(&self, term: TermId) -> Option<TermId> {
        if let Term::Star(body) = self.term(term) { Some(*body) } else { None }
    }

    fn store(&mut self, term: Term) -> Built {
        let is_nullable = |part: &TermId| self.facts[*part].is_nullable;
        let (parts, is_nullable, own_size) = match &term {
            Term::Concat(parts) | Term::Union(parts) if parts.len() == 1 => return Ok(parts[0]),
            Term::Letter(_) => (&[][..], false, 1),
            Term::Concat(parts) => (&parts[..], parts.iter().all(is_nullable), 0),
            Term::Union(parts) => (&parts[..], parts.iter().any(is_nullable), 0),
            Term::Star(body) => (std::slice::from_ref(body), true, 1),
        };
        self.budget.spend(STEPS_PER_TERM + parts.len())?;
        let size = parts.iter().map(|&it| self.size(it)).fold(own_size, usize::saturating_add);
        let (index, is_new) = self.terms.insert_full(term);
        if is_new {
            self.facts.push(Facts { is_nullable, size });
        }
        Ok(TermId::new(index))
    }

    /// Tries a law, unless [`DEEPEST_LAW`] others are under way. That bounds the recursion.
    fn deeper(
        &mut self,
        law: impl FnOnce(&mut Self) -> Result<Option<TermId>, GaveUp>,
    ) -> Result<Option<TermId>, GaveUp> {
        self.budget.spend(1)?;
        self.depth += 1;
        let result = if self.depth > DEEPEST_LAW { Ok(None) } else { law(self) };
        self.depth -= 1;
        result
    }

    /// One star for two neighbouring factors: `x* x? = x*` and `x* (y x*)* = (x|y)*`, or mirrored.
    fn join(&mut self, left: TermId, right: TermId) -> Result<Option<TermId>, GaveUp> {
        for (star, other) in [(left, right), (right, left)] {
            let Some(body) = self.body(star) else { continue };
            if self.facts[other].is_nullable && self.includes(star, other)? {
                return Ok(Some(star));
            }
            let factors = self.body(other).map_or(Vec::new(), |it| self.factors(it));
            let rest = if star == left {
                factors.strip_suffix(&[star])
            } else {
                factors.strip_prefix(&[star])
            };
            if let Some(rest) = rest {
                let rest = self.concat(rest)?;
                let either = self.union(body, rest)?;
                return self.star(either).map(Some);
            }
        }
        Ok(None)
    }

    /// One alternative for two: the larger, `ε | x x* = x*`, or `u x v | u y v = u (x|y) v`.
    fn merge(&mut self, old: TermId, new: TermId) -> Result<Option<TermId>, GaveUp> {
        for (one, other) in [(old, new), (new, old)] {
            if self.includes(one, other)? {
                return Ok(Some(one));
            }
            if let Some(star) = self.plus_as_star(one).filter(|_| other == EMPTY_WORD) {
                return Ok(Some(star));
            }
        }
        let old = self.factors(old);
        let new = self.factors(new);
        self.budget.spend(old.len() + new.len())?;
        let head = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
        let backwards = old[head..].iter().rev().zip(new[head..].iter().rev());
        let tail = backwards.take_while(|(old, new)| old == new).count();
        if head + tail == 0 {
            return Ok(None);
        }
        let left = self.concat(&old[head..old.len() - tail])?;
        let right = self.concat(&new[head..new.len() - tail])?;
        let middle = self.union(left, right)?;
        self.concat(&[&old[..head], &[middle], &old[old.len() - tail..]].concat()).map(Some)
    }

    /// `x*`, if the term is `x x*` or `x* x`.
    fn plus_as_star(&self, term: TermId) -> Option<TermId> {
        let Term::Concat(factors) = self.term(term) else { return None };
        let mut ends = [factors.split_first(), factors.split_last()].into_iter().flatten();
        let (&star, _) = ends
            .find(|&(&end, rest)| self.body(end).is_some_and(|body| self.factors(body) == rest))?;
        Some(star)
    }

    /// Whether their form shows that `large` has every word of `small`.
    fn includes(&mut self, large: TermId, small: TermId) -> Result<bool, GaveUp> {
        let mut looks = 0;
        let is_included = self.covers(large, small, &mut looks);
        self.budget.spend(looks).map(|()| is_included)
    }

    /// The test of [`Terms::includes`]. It counts its calls in `looks`, and stops descending after
    /// [`MOST_LOOKS`].
    fn covers(&self, large: TermId, small: TermId, looks: &mut usize) -> bool {
        *looks += 1;
        if large == small || small == EMPTY_WORD {
            return large == small || self.facts[large].is_nullable;
        }
        match (self.term(large), self.term(small)) {
            _ if *looks > MOST_LOOKS => false,
            (_, Term::Union(parts)) => parts.iter().all(|&it| self.covers(large, it, looks)),
            (Term::Union(parts), _) => {
                parts.binary_search(&small).is_ok()
                    || parts.iter().any(|&it| self.covers(it, small, looks))
            }
            (Term::Star(_), &Term::Star(body)) => self.covers(large, body, looks),
            (&Term::Star(body), Term::Concat(parts)) => {
                self.covers(body, small, looks)
                    || parts.iter().all(|&it| self.covers(large, it, looks))
            }
            (&Term::Star(body), _) => self.covers(body, small, looks),
            (Term::Concat(factors), other) => {
                let parts = if let Term::Concat(parts) = other { parts } else { &[small][..] };
                let mut parts = parts.iter().peekable();
                let mut is_met = |&factor: &TermId| {
                    parts.next_if(|&&it| self.covers(factor, it, looks)).is_some()
                        || self.facts[factor].is_nullable
                };
                factors.iter().all(&mut is_met) && parts.next().is_none()
            }
            (Term::Letter(_), _) => false,
        }
    }
}
