//! The textbook's cure for the dangling `else`: statements are split into matched and unmatched
//! ones, so that a tail such as `else S` belongs to the nearest head such as `if E then S`.

use rustc_hash::FxHashMap;

use super::draft::followed_by;
use super::{Alternative, Draft, Meaning, Role, Site};
use crate::graph::Edges;
use crate::{Budget, GaveUp, NonterminalId, Symbol};

/// The two nonterminals into which one is split.
#[derive(Clone, Copy)]
struct Halves {
    matched: NonterminalId,
    /// For what ends in a head that could still take a tail.
    unmatched: NonterminalId,
}

impl Draft<'_> {
    /// Whether `rule` has a construct that can end in itself, with and without a tail.
    pub fn has_dangling_tail(&self, rule: NonterminalId) -> bool {
        let component = self.right_component(rule);
        self.dangling_tail(rule, &component).is_some() || self.optional_tail(rule).is_some()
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
        let component = self.right_component(rule);
        let Some(tail) = self.dangling_tail(rule, &component) else { return Ok(()) };
        let mut halves = FxHashMap::default();
        for &member in &component {
            let matched = self.invent(member, Role::Matched, Vec::new());
            let unmatched = self.invent(member, Role::Unmatched, Vec::new());
            halves.insert(Symbol::from(member), Halves { matched, unmatched });
        }
        for &member in &component {
            self.divide(member, &tail, &halves);
        }
        Ok(())
    }

    /// Deals the alternatives of `member` out to its halves, and leaves it a link to each.
    fn divide(
        &mut self,
        member: NonterminalId,
        tail: &[Symbol],
        halves: &FxHashMap<Symbol, Halves>,
    ) {
        let Halves { matched, unmatched } = halves[&member.into()];
        let all = self.rules[member].clone();
        let exists = |rhs: &[Symbol]| all.iter().any(|it| it.rhs == rhs);
        let nests = |rhs: &[Symbol]| {
            rhs.len() > 1 && rhs.last().is_some_and(|last| halves.contains_key(last))
        };
        for alternative in &all {
            let renamed = |rhs| {
                alternative.derived(rhs, |of| Meaning::Renamed { of, needs_precedence: false })
            };
            let mut rhs = alternative.rhs.clone();
            // A head without its tail is unmatched.
            if nests(&rhs) && exists(&[&rhs[..], tail].concat()) {
                self.rules[unmatched].push(renamed(rhs));
                continue;
            }
            // What stands right before a tail must be matched.
            if let Some(head) = alternative.rhs.strip_suffix(tail)
                && nests(head)
                && exists(head)
            {
                let last = head.len() - 1;
                rhs[last] = halves[&head[last]].matched.into();
            }
            // The whole is matched unless its last symbol is unmatched.
            let Some(ends) = rhs.last().and_then(|last| halves.get(last)) else {
                self.rules[matched].push(renamed(rhs));
                continue;
            };
            let front = &rhs[..rhs.len() - 1];
            self.rules[matched].push(renamed(followed_by(front, ends.matched)));
            self.rules[unmatched].push(renamed(followed_by(front, ends.unmatched)));
        }
        let place = all[0].place;
        self.rules[member] =
            vec![Alternative::link(matched, place), Alternative::link(unmatched, place)];
    }

    /// The nonterminals that can end with `rule` and that it can end with.
    fn right_component(&self, rule: NonterminalId) -> Vec<NonterminalId> {
        let mut ends_with = Edges::default();
        for (lhs, alternatives) in self.rules.iter_enumerated() {
            for last in alternatives.iter().filter_map(|it| it.rhs.last()?.nonterminal()) {
                ends_with.add(lhs.index(), last.index());
            }
        }
        let numbers = ends_with.into_graph(self.rules.len()).component_numbers();
        self.rules.indices().filter(|it| numbers[it.index()] == numbers[rule.index()]).collect()
    }

    /// The `e S` of `S -> i S | i S e S`.
    fn dangling_tail(
        &self,
        rule: NonterminalId,
        component: &[NonterminalId],
    ) -> Option<Vec<Symbol>> {
        let nests = |Alternative { rhs, .. }: &&Alternative| {
            rhs.len() > 1 && component.iter().any(|&member| rhs.last() == Some(&member.into()))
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
        for (user, alternatives) in self.rules.iter_enumerated() {
            for (alternative, Alternative { rhs, .. }) in alternatives.iter().enumerate() {
                if let [_, .., body @ Symbol::Nonterminal(inner), Symbol::Nonterminal(tail)] =
                    rhs[..]
                    && [user, tail].contains(&rule)
                    && is_optional(tail, body)
                    && self.right_component(user).contains(&inner)
                {
                    return Some(Site { rule: user, alternative, position: rhs.len() - 1 });
                }
            }
        }
        None
    }
}
