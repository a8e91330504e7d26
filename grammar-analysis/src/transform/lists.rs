//! Makes lists branch to the left, or folds them into repetitions.

use super::draft::followed_by;
use super::{Alternative, Draft, Role};
use crate::{NonterminalId, Symbol};

/// A recursive alternative `L -> item separator L` of a list.
struct Round {
    item: Vec<Symbol>,
    separator: Vec<Symbol>,
}

impl Draft<'_> {
    /// `L -> x s L | x` becomes `L -> L s x | x`, and `L -> x L | ε` becomes `L -> L x | ε`.
    /// Returns whether the rule is such a list.
    pub fn make_left_recursive(&mut self, rule: NonterminalId) -> bool {
        let own = Symbol::from(rule);
        let is_round = |Alternative { rhs, .. }: &Alternative| {
            rhs.len() > 1 && rhs.last() == Some(&own) && rhs[0] != own
        };
        let (recursive, items): (Vec<_>, Vec<_>) =
            self.rules[rule].iter().partition(|it| is_round(it));
        let split = |alternative: &Alternative| {
            let body = &alternative.rhs[..alternative.rhs.len() - 1];
            let fitting = items.iter().filter(|item| body.starts_with(&item.rhs));
            let item = fitting.max_by_key(|item| item.rhs.len())?;
            Some(Round { item: item.rhs.clone(), separator: body[item.rhs.len()..].to_vec() })
        };
        let Some(rounds) = recursive.into_iter().map(split).collect::<Option<Vec<_>>>() else {
            return false;
        };
        // The language stays the same if every item occurs before every separator.
        let occurs = |item: &[Symbol], separator: &[Symbol]| {
            rounds.iter().any(|round| round.item == item && round.separator == separator)
        };
        let has_all_pairs =
            rounds.iter().all(|round| items.iter().all(|item| occurs(&item.rhs, &round.separator)));
        if rounds.is_empty() || !has_all_pairs {
            return false;
        }
        let recursive = self.rules[rule].iter_mut().filter(|it| is_round(it));
        for (alternative, Round { item, separator }) in recursive.zip(rounds) {
            *alternative = alternative.rewritten([vec![own], separator, item].concat());
        }
        true
    }

    /// The mirror image of [`Draft::make_left_recursive`].
    pub fn make_right_recursive(&mut self, rule: NonterminalId) -> bool {
        let mirror =
            |draft: &mut Self| draft.rules[rule].iter_mut().for_each(|it| it.rhs.reverse());
        mirror(self);
        let is_list = self.make_left_recursive(rule);
        mirror(self);
        is_list
    }

    /// Whether `rule` uses itself at one end of some alternatives, and at both ends of none.
    pub fn is_list(&self, rule: NonterminalId) -> bool {
        let own = Symbol::from(rule);
        let recursive_ends = |Alternative { rhs, .. }: &Alternative| {
            usize::from(rhs.first() == Some(&own)) + usize::from(rhs.last() == Some(&own))
        };
        let counts = self.rules[rule].iter().map(recursive_ends);
        counts.clone().max() == Some(1) && counts.min() == Some(0)
    }

    /// For a list, `L -> β L | L α | γ` becomes `L -> β* γ α*`. Each repetition is a
    /// [`Role::Group`] that ends in itself.
    pub fn fold_list(&mut self, rule: NonterminalId) {
        let own = Symbol::from(rule);
        // `x (, x)*` reads better than `(x ,)* x`.
        self.make_left_recursive(rule);
        let first = self.rules[rule][0].clone();
        let mut before = Vec::new();
        let mut middle = Vec::new();
        let mut after = Vec::new();
        for alternative in std::mem::take(&mut self.rules[rule]) {
            match (alternative.rhs.strip_prefix(&[own]), alternative.rhs.strip_suffix(&[own])) {
                (Some(round), _) => after.push(alternative.rewritten(round.to_vec())),
                (_, Some(round)) => before.push(alternative.rewritten(round.to_vec())),
                _ => middle.push(alternative),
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
        let is_symmetric = |Alternative { rhs, .. }: &Alternative| {
            rhs.len() > 1 && rhs[0] == own && rhs.last() == Some(&own)
        };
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
            _ => vec![self.invent(rule, Role::Item, items).into()],
        };
        let joined = joins
            .iter()
            .map(|join| join.rewritten([&join.rhs[..join.rhs.len() - 1], &item].concat()));
        self.rules[rule] =
            joined.chain([empty.unwrap_or_else(|| first.rewritten(item.clone()))]).collect();
        true
    }
}
