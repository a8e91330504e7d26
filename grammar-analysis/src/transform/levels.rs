//! Turns operator alternatives into one nonterminal per precedence level.
//!
//! The textbook's chain of levels loses `a + not b` when `not` binds loosely. So we start from
//! one nonterminal per pair of constraints, on the operators that may stand at its left and right
//! edge, which gives exactly the trees that precedence picks. Merging the identical ones and
//! chaining the nested ones leaves the textbook's grammar wherever that is right.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Alternative, Draft, Meaning, Role};
use crate::lr::Outcome;
use crate::{Budget, GaveUp, NonterminalId, ProductionId, Symbol, TerminalId};

#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub production: ProductionId,
    /// The token after the left operand, if there is one.
    pub token: Option<TerminalId>,
    pub has_right_operand: bool,
}

impl Draft<'_> {
    /// One entry per alternative of an untouched rule, unless no two of them compete.
    pub fn operators(&self, rule: NonterminalId) -> Option<Vec<Operator>> {
        let own = Symbol::from(rule);
        let operators = self.original.alternatives(rule).iter().map(|&production| {
            let rhs = &self.original[production].rhs;
            let token =
                if rhs.first() == Some(&own) { Some(rhs.get(1)?.terminal()?) } else { None };
            Some(Operator { production, token, has_right_operand: rhs.last() == Some(&own) })
        });
        let operators = operators.collect::<Option<Vec<_>>>()?;
        let compete = operators.iter().any(|it| it.token.is_some())
            && operators.iter().any(|it| it.has_right_operand);
        compete.then_some(operators)
    }

    /// `decide` says what the parser does with a complete production before a token.
    pub fn introduce_levels(
        &mut self,
        rule: NonterminalId,
        operators: &[Operator],
        decide: impl Fn(ProductionId, TerminalId) -> Outcome,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let first_new = self.rules.next_idx();
        let name = |index: usize| if index == 0 { rule } else { first_new + (index - 1) };
        let allow =
            |test: &dyn Fn(&Operator) -> bool| operators.iter().map(test).collect::<Vec<_>>();
        let mut contexts =
            IndexSet::<_, FxBuildHasher>::from_iter([(allow(&|_| true), allow(&|_| true))]);
        let mut bodies = Vec::new();
        while let Some((left, right)) = contexts.get_index(bodies.len()).cloned() {
            budget.spend(operators.len() * operators.len())?;
            let mut body = Vec::new();
            for (at, operator) in
                operators.iter().enumerate().filter(|&(at, _)| left[at] && right[at])
            {
                let mut rhs = self.rules[rule][at].rhs.clone();
                if let Some(token) = operator.token {
                    let tighter = allow(&|it| {
                        !it.has_right_operand || decide(it.production, token) == Outcome::Reduce
                    });
                    rhs[0] = name(contexts.insert_full((left.clone(), tighter)).0).into();
                }
                if let Some(last) = rhs.last_mut().filter(|_| operator.has_right_operand) {
                    let tighter = allow(&|it| {
                        it.token.is_none_or(|it| decide(operator.production, it) == Outcome::Shift)
                    });
                    *last = name(contexts.insert_full((tighter, right.clone())).0).into();
                }
                body.push(
                    self.rules[rule][at]
                        .derived(rhs, |of| Meaning::Renamed { of, needs_precedence: false }),
                );
            }
            bodies.push(body);
        }
        self.rules[rule] = bodies.remove(0);
        bodies.into_iter().for_each(|body| _ = self.invent(rule, Role::Level, body));

        let is_level = |it: NonterminalId| it == rule || it >= first_new;
        let leaders = self.identical(
            |it, alternative| (alternative.place, (!is_level(it)).then_some(it)),
            budget,
        )?;
        self.merge(|it| if is_level(it) { leaders[it] } else { it });
        self.chain(rule, first_new, budget)
    }

    /// Lets each level name the largest other one that it includes, in place of its alternatives.
    fn chain(
        &mut self,
        rule: NonterminalId,
        first_new: NonterminalId,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let mut levels: Vec<_> = self
            .rules
            .indices()
            .filter(|&it| it >= first_new && !self.rules[it].is_empty())
            .collect();
        levels.sort_by_key(|&it| std::cmp::Reverse(self.rules[it].len()));
        // Fresh ids in this order make the new rules read from loosest to tightest.
        let ordered: Vec<_> = levels
            .iter()
            .map(|&it| self.invent(rule, Role::Level, self.rules[it].clone()))
            .collect();
        self.merge(|it| levels.iter().position(|&old| old == it).map_or(it, |at| ordered[at]));
        for (at, &level) in [rule].iter().chain(&ordered).enumerate() {
            budget.spend(ordered.len() * self.rules[level].len())?;
            let includes = |inner: &&NonterminalId| {
                self.rules[**inner].iter().all(|it| self.rules[level].contains(it))
            };
            let Some(&inner) = ordered[at..].iter().find(includes) else { continue };
            let shared = self.rules[inner].clone();
            let place =
                self.rules[level].iter().map(|it| it.place).max().unwrap_or(shared[0].place);
            self.rules[level].retain(|it| !shared.contains(it));
            self.rules[level].push(Alternative {
                rhs: vec![inner.into()],
                place,
                meaning: Meaning::Link,
            });
        }
        Ok(())
    }
}
