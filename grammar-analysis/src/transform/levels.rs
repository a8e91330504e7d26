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

/// An alternative of an expression rule, by the ends at which it has an operand.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub production: ProductionId,
    /// The token after the left operand, if there is one.
    pub token: Option<TerminalId>,
    pub has_right_operand: bool,
}

/// The alternatives that may stand at the root of an operand, as limited by what is on its left
/// and by what is on its right. Each list has one flag per [`Operator`].
#[derive(Clone, PartialEq, Eq, Hash)]
struct Context {
    left: Vec<bool>,
    right: Vec<bool>,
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
        let mut bodies = self.bodies_by_context(rule, operators, decide, budget)?;
        self.rules[rule] = bodies.remove(0);
        for body in bodies {
            self.invent(rule, Role::Level, body);
        }

        let is_level = |it: NonterminalId| it == rule || it >= first_new;
        // A rule that is no level has itself as a detail, so it is identical to no other.
        let leaders = self.identical(
            |owner, alternative| (alternative.place, (!is_level(owner)).then_some(owner)),
            budget,
        )?;
        self.merge(|it| if is_level(it) { leaders[it] } else { it });
        self.chain(rule, first_new, budget)
    }

    /// The alternatives for each [`Context`] that occurs. The first context allows everything and
    /// is `rule` itself. The others are named by the next free ids, in order.
    fn bodies_by_context(
        &self,
        rule: NonterminalId,
        operators: &[Operator],
        decide: impl Fn(ProductionId, TerminalId) -> Outcome,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Alternative>>, GaveUp> {
        let first_new = self.rules.next_idx();
        let name = |index: usize| if index == 0 { rule } else { first_new + (index - 1) };
        let all = vec![true; operators.len()];
        let mut contexts =
            IndexSet::<_, FxBuildHasher>::from_iter([Context { left: all.clone(), right: all }]);
        let mut bodies = Vec::new();
        while let Some(Context { left, right }) = contexts.get_index(bodies.len()).cloned() {
            budget.spend(operators.len() * operators.len())?;
            let mut body = Vec::new();
            for (at, operator) in operators.iter().enumerate() {
                if !(left[at] && right[at]) {
                    continue;
                }
                let alternative = &self.rules[rule][at];
                let mut rhs = alternative.rhs.clone();
                if let Some(token) = operator.token {
                    let is_tighter = |inner: &Operator| {
                        !inner.has_right_operand
                            || decide(inner.production, token) == Outcome::Reduce
                    };
                    let right = operators.iter().map(is_tighter).collect();
                    let (operand, _) = contexts.insert_full(Context { left: left.clone(), right });
                    rhs[0] = name(operand).into();
                }
                if let Some(last) = rhs.last_mut().filter(|_| operator.has_right_operand) {
                    let is_tighter = |inner: &Operator| {
                        inner.token.is_none_or(|token| {
                            decide(operator.production, token) == Outcome::Shift
                        })
                    };
                    let left = operators.iter().map(is_tighter).collect();
                    let (operand, _) = contexts.insert_full(Context { left, right: right.clone() });
                    *last = name(operand).into();
                }
                let meaning = |of| Meaning::Renamed { of, needs_precedence: false };
                body.push(alternative.derived(rhs, meaning));
            }
            bodies.push(body);
        }
        Ok(bodies)
    }

    /// Where a level has all the alternatives of a smaller one, replaces them by a link to the
    /// largest such level.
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
            self.rules[level].push(Alternative::link(inner, place));
        }
        Ok(())
    }
}
