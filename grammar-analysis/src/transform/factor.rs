//! Left factoring, and extracting a run of symbols into a rule.

use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::draft::{followed_by, size};
use super::{Alternative, Draft, Meaning, Role};
use crate::{Budget, GaveUp, NonterminalId, ProductionId, Symbol};

impl Draft<'_> {
    pub(super) fn has_common_prefix(&self, rule: NonterminalId) -> bool {
        let mut seen = FxHashSet::default();
        self.rules[rule].iter().filter_map(|it| it.rhs.first()).any(|first| !seen.insert(first))
    }

    /// `A -> α β1 | α β2` becomes `A -> α A'` and `A' -> β1 | β2`, and so on within `A'`.
    pub fn left_factor(&mut self, rule: NonterminalId, budget: &mut Budget) -> Result<(), GaveUp> {
        self.left_factor_reusing(rule, |_, _, _| None, budget)
    }

    /// `reuse` may name a nonterminal that already derives the tails after a prefix.
    pub(super) fn left_factor_reusing(
        &mut self,
        rule: NonterminalId,
        reuse: impl Fn(&Self, &[Symbol], &[Alternative]) -> Option<NonterminalId>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let mut pending = vec![rule];
        while let Some(rule) = pending.pop() {
            budget.spend(size(&self.rules[rule]))?;
            if !self.has_common_prefix(rule) {
                continue;
            }
            self.remove_duplicates(rule);
            let mut groups = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
            for alternative in &self.rules[rule] {
                let first = alternative.rhs.first().copied();
                groups.entry(first).or_default().push(alternative.clone());
            }
            let mut factored = Vec::new();
            for group in groups.into_values() {
                let first = &group[0];
                let shared = |other: &Alternative| {
                    first.rhs.iter().zip(&other.rhs).take_while(|(a, b)| a == b).count()
                };
                let Some(length) = group[1..].iter().map(shared).min() else {
                    factored.extend(group);
                    continue;
                };
                let tails: Vec<_> = group.iter().map(|it| tail(it, length)).collect();
                let name = reuse(self, &first.rhs[..length], &tails).unwrap_or_else(|| {
                    pending.push(self.rules.next_idx());
                    self.invent(rule, Role::Tail, tails)
                });
                let head = |Remainder { of, from }| Meaning::Head { of, span: from..from + length };
                let meaning = remainder(first).map_or(Meaning::Lost, head);
                factored.push(Alternative {
                    rhs: followed_by(&first.rhs[..length], name),
                    place: first.place,
                    meaning,
                });
            }
            self.rules[rule] = factored;
        }
        Ok(())
    }

    /// Gives `span` of an untouched production a rule of its own.
    pub fn extract(&mut self, of: ProductionId, span: Range<usize>) {
        let production = &self.original[of];
        let meaning = Meaning::Inner { of, span: span.clone() };
        let inner = Alternative { rhs: production.rhs[span.clone()].to_vec(), place: of, meaning };
        let name = self.invent(production.lhs, Role::Part, vec![inner]);
        for outer in
            self.rules[production.lhs].iter_mut().filter(|it| it.meaning == Meaning::Same(of))
        {
            outer.rhs.splice(span.clone(), [name.into()]);
            outer.meaning = Meaning::Outer { of, span: span.clone() };
        }
    }
}

/// The symbols of the original production `of`, from position `from` to its end.
struct Remainder {
    of: ProductionId,
    from: usize,
}

/// What `alternative` stands for, if that is the end of an original production.
fn remainder(alternative: &Alternative) -> Option<Remainder> {
    match alternative.meaning {
        Meaning::Same(of) => Some(Remainder { of, from: 0 }),
        Meaning::Tail { of, from } => Some(Remainder { of, from }),
        _ => None,
    }
}

/// `alternative` without its first `length` symbols.
fn tail(alternative: &Alternative, length: usize) -> Alternative {
    let meaning = remainder(alternative)
        .map_or(Meaning::Lost, |Remainder { of, from }| Meaning::Tail { of, from: from + length });
    Alternative { rhs: alternative.rhs[length..].to_vec(), place: alternative.place, meaning }
}
