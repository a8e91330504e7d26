//! Splits statements into matched and unmatched ones, so that a tail goes to the nearest head.

use rustc_hash::FxHashMap;

use super::{Alternative, Draft, Meaning, Role, Site};
use crate::graph::Edges;
use crate::{Budget, GaveUp, NonterminalId, Symbol};

impl Draft<'_> {
    /// Whether `rule` has a construct that can end in itself, with and without a tail.
    pub fn has_dangling_tail(&self, rule: NonterminalId) -> bool {
        let knot = self.right_knot(rule);
        self.dangling_tail(rule, &knot).is_some() || self.optional_tail(rule).is_some()
    }

    pub fn match_dangling_tail(
        &mut self,
        mut rule: NonterminalId,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        if let Some(site) = self.optional_tail(rule) {
            self.substitute(site, budget)?;
            rule = site.rule;
        }
        budget.spend(self.size())?;
        let knot = self.right_knot(rule);
        let Some(tail) = self.dangling_tail(rule, &knot) else { return Ok(()) };
        let mut halves = FxHashMap::default();
        for &member in &knot {
            let pair =
                [Role::Matched, Role::Unmatched].map(|role| self.invent(member, role, Vec::new()));
            halves.insert(Symbol::from(member), pair);
        }
        for &member in &knot {
            let [matched, unmatched] = halves[&member.into()];
            let all = self.rules[member].clone();
            let exists = |rhs: &[Symbol]| all.iter().any(|it| it.rhs == rhs);
            let ends_in_knot = |rhs: &[Symbol]| {
                rhs.len() > 1 && rhs.last().is_some_and(|it| halves.contains_key(it))
            };
            for alternative in &all {
                let renamed = |rhs| {
                    alternative.derived(rhs, |of| Meaning::Renamed { of, needs_precedence: false })
                };
                let mut rhs = alternative.rhs.clone();
                if ends_in_knot(&rhs) && exists(&[&rhs[..], &tail].concat()) {
                    self.rules[unmatched].push(renamed(rhs));
                    continue;
                }
                if let Some(head) = alternative
                    .rhs
                    .strip_suffix(&tail[..])
                    .filter(|it| ends_in_knot(it) && exists(it))
                {
                    rhs[head.len() - 1] = halves[&head[head.len() - 1]][0].into();
                }
                let Some(&ends) = rhs.last().and_then(|last| halves.get(last)) else {
                    self.rules[matched].push(renamed(rhs));
                    continue;
                };
                for (half, end) in [matched, unmatched].into_iter().zip(ends) {
                    self.rules[half]
                        .push(renamed(super::draft::followed_by(&rhs[..rhs.len() - 1], end)));
                }
            }
            let link = |half: NonterminalId| Alternative {
                rhs: vec![half.into()],
                place: all[0].place,
                meaning: Meaning::Link,
            };
            self.rules[member] = vec![link(matched), link(unmatched)];
        }
        Ok(())
    }

    /// The nonterminals that can end with `rule` and that it can end with.
    fn right_knot(&self, rule: NonterminalId) -> Vec<NonterminalId> {
        let mut ends_with = Edges::default();
        for (lhs, alternatives) in self.rules.iter_enumerated() {
            let ends = alternatives.iter().filter_map(|it| it.rhs.last()?.nonterminal());
            ends.for_each(|last| ends_with.add(lhs.index(), last.index()));
        }
        let numbers = ends_with.into_graph(self.rules.len()).component_numbers();
        self.rules.indices().filter(|it| numbers[it.index()] == numbers[rule.index()]).collect()
    }

    fn dangling_tail(&self, rule: NonterminalId, knot: &[NonterminalId]) -> Option<Vec<Symbol>> {
        let nests = |it: &&Alternative| {
            it.rhs.len() > 1 && knot.iter().any(|&member| it.rhs.last() == Some(&member.into()))
        };
        self.rules[rule].iter().filter(nests).find_map(|short| {
            let mut tails =
                self.rules[rule].iter().filter_map(|long| long.rhs.strip_prefix(&short.rhs[..]));
            tails.find(|tail| matches!(tail, [Symbol::Terminal(_), ..])).map(<[Symbol]>::to_vec)
        })
    }

    /// The `T` of `S -> i S T` with `T -> ε | e S`, where `rule` is either of the two.
    fn optional_tail(&self, rule: NonterminalId) -> Option<Site> {
        let is_optional = |tail: NonterminalId, body: Symbol| match &self.rules[tail][..] {
            [a, b] => [(a, b), (b, a)].iter().any(|(empty, full)| {
                empty.rhs.is_empty()
                    && matches!(full.rhs[..], [Symbol::Terminal(_), .., last] if last == body)
            }),
            _ => false,
        };
        self.rules.iter_enumerated().find_map(|(user, alternatives)| {
            alternatives.iter().enumerate().find_map(|(alternative, it)| match it.rhs[..] {
                [_, .., body @ Symbol::Nonterminal(inner), Symbol::Nonterminal(tail)]
                    if [user, tail].contains(&rule)
                        && is_optional(tail, body)
                        && self.right_knot(user).contains(&inner) =>
                {
                    Some(Site { rule: user, alternative, position: it.rhs.len() - 1 })
                }
                _ => None,
            })
        })
    }
}
