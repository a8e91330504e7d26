//! Makes lists branch to the left, or folds them into repetitions.

use super::draft::followed_by;
use super::{Alternative, Draft, Role};
use crate::{NonterminalId, Symbol};

impl Draft<'_> {
    /// `L -> x s L | x` becomes `L -> L s x | x`, and `L -> x L | ε` becomes `L -> L x | ε`.
    /// Returns whether the rule is such a list.
    pub fn make_left_recursive(&mut self, rule: NonterminalId) -> bool {
        let own = Symbol::from(rule);
        let is_round =
            |it: &Alternative| it.rhs.len() > 1 && it.rhs.last() == Some(&own) && it.rhs[0] != own;
        let (rounds, items): (Vec<_>, Vec<_>) =
            self.rules[rule].iter().partition(|it| is_round(it));
        // The rule must be a product: every item before every separator.
        let split = |round: &Alternative| {
            let body = &round.rhs[..round.rhs.len() - 1];
            let item = items
                .iter()
                .filter(|it| body.starts_with(&it.rhs))
                .max_by_key(|it| it.rhs.len())?;
            Some((item.rhs.clone(), body[item.rhs.len()..].to_vec()))
        };
        let Some(pairs) = rounds.iter().map(|it| split(it)).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let has_pair = |item: &Alternative, separator| {
            pairs.iter().any(|it| it.0 == item.rhs && it.1 == separator)
        };
        let is_product =
            pairs.iter().all(|(_, separator)| items.iter().all(|it| has_pair(it, &separator[..])));
        if pairs.is_empty() || !is_product {
            return false;
        }
        for (round, (item, separator)) in
            self.rules[rule].iter_mut().filter(|it| is_round(it)).zip(pairs)
        {
            *round = round.rewritten([vec![own], separator, item].concat());
        }
        true
    }

    /// Whether `rule` uses itself at one end of some alternatives, and at both ends of none.
    pub fn is_list(&self, rule: NonterminalId) -> bool {
        let own = Symbol::from(rule);
        let ends = || {
            let count = |it: &Alternative| {
                [it.rhs.first(), it.rhs.last()].iter().filter(|&&end| end == Some(&own)).count()
            };
            self.rules[rule].iter().map(count)
        };
        ends().max() == Some(1) && ends().min() == Some(0)
    }

    /// For a list, `L -> β L | L α | γ` becomes `L -> β* γ α*`. Each repetition is a [`Role::Group`]
    /// that ends in itself.
    pub fn fold_list(&mut self, rule: NonterminalId) {
        let own = Symbol::from(rule);
        // `x (, x)*` reads better than `(x ,)* x`.
        self.make_left_recursive(rule);
        let first = self.rules[rule][0].clone();
        let [mut before, mut middle, mut after] = [const { Vec::new() }; 3];
        for it in std::mem::take(&mut self.rules[rule]) {
            match (it.rhs.strip_prefix(&[own]), it.rhs.strip_suffix(&[own])) {
                (Some(round), _) => after.push(it.rewritten(round.to_vec())),
                (_, Some(round)) => before.push(it.rewritten(round.to_vec())),
                _ => middle.push(it),
            }
        }
        let [before, after] = [before, after].map(|rounds| {
            let name = self.rules.next_idx();
            let again = rounds.iter().map(|it| it.rewritten(followed_by(&it.rhs, name)));
            let alternatives = again.chain([first.rewritten(Vec::new())]).collect();
            (!rounds.is_empty()).then(|| Symbol::from(self.invent(rule, Role::Group, alternatives)))
        });
        let middle = match &middle[..] {
            [only] => only.rhs.clone(),
            _ => vec![self.invent(rule, Role::Group, middle).into()],
        };
        self.rules[rule] =
            vec![first.rewritten(before.into_iter().chain(middle).chain(after).collect())];
    }

    /// `S -> S x S | α` becomes `S -> S x T | T` and `T -> α`. Returns whether there was one.
    pub fn branch_left(&mut self, rule: NonterminalId) -> bool {
        let own = Symbol::from(rule);
        let is_symmetric = |it: &Alternative| matches!(it.rhs[..], [first, .., last] if first == own && last == own);
        let (joins, mut items): (Vec<_>, Vec<_>) =
            self.rules[rule].iter().cloned().partition(is_symmetric);
        // Where nothing separates the items, an empty one would keep the list ambiguous.
        let is_bare = joins.iter().all(|it| it.rhs.len() == 2);
        let empty = items.iter().find(|it| is_bare && it.rhs.is_empty()).cloned();
        items.retain(|it| empty.is_none() || !it.rhs.is_empty());
        let Some(first) = items.first().filter(|_| !joins.is_empty()).cloned() else {
            return false;
        };
        let item = match items.len() {
            1 if first.rhs.last() != Some(&own) => first.rhs.clone(),
            _ => followed_by(&[], self.invent(rule, Role::Item, items)),
        };
        let joined =
            joins.iter().map(|it| it.rewritten([&it.rhs[..it.rhs.len() - 1], &item].concat()));
        self.rules[rule] =
            joined.chain([empty.unwrap_or_else(|| first.rewritten(item.clone()))]).collect();
        true
    }
}
