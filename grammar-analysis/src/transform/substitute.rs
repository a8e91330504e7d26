//! Replacing a nonterminal by its alternatives: inlining, corner substitution, right-context
//! extraction and terminal absorption.

use super::draft::{followed_by, renamed, size};
use super::{Alternative, Draft, Meaning, Refusal, Role};
use crate::graph::Edges;
use crate::{
    Budget, GaveUp, Grammar, NonterminalId, Production, ProductionId, Sets, Symbol, TerminalId,
    Usefulness, ll1, recursion,
};

/// One symbol in a draft.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    pub rule: NonterminalId,
    pub alternative: usize,
    pub position: usize,
}

impl Draft<'_> {
    /// Replaces every use of `target`.
    pub fn inline(&mut self, target: NonterminalId, budget: &mut Budget) -> Result<(), Refusal> {
        if self.symbols(target).any(|symbol| symbol == target.into()) {
            return Err(Refusal::Recursive(target));
        }
        for rule in self.rules.indices() {
            for index in (0..self.rules[rule].len()).rev() {
                let rhs = &self.rules[rule][index].rhs;
                let positions: Vec<_> =
                    (0..rhs.len()).filter(|&at| rhs[at] == target.into()).collect();
                if !positions.is_empty() {
                    self.expand(rule, index, &positions, budget)?;
                }
            }
        }
        if !self.is_start(target) {
            self.rules[target].clear();
        }
        Ok(())
    }

    /// Takes one alternative out of its rule, and writes it out beside every use of that rule. For
    /// the empty alternative of a list, this leaves a list that cannot be empty.
    pub fn write_out(&mut self, body: ProductionId, budget: &mut Budget) -> Result<(), GaveUp> {
        let Production { lhs: target, rhs: inner, .. } = &self.original[body];
        self.rules[*target].retain(|it| it.meaning != Meaning::Same(body));
        for alternatives in &mut self.rules {
            for index in (0..alternatives.len()).rev() {
                let mut copies = vec![alternatives[index].clone()];
                // From the right, so that the positions to come stay valid.
                let positions = (0..copies[0].rhs.len()).rev();
                for position in
                    positions.filter(|&at| alternatives[index].rhs[at] == (*target).into())
                {
                    budget.spend(size(&copies))?;
                    let with_body = copies.iter().map(|it| it.with_inlined(position, body, inner));
                    copies = with_body.chain(copies.iter().cloned()).collect();
                }
                if copies.len() > 1 {
                    alternatives.splice(index..=index, copies);
                }
            }
        }
        Ok(())
    }

    /// Replaces one use, and returns how many alternatives result. At position 0 this is corner
    /// substitution.
    pub fn substitute(&mut self, site: Site, budget: &mut Budget) -> Result<usize, GaveUp> {
        self.expand(site.rule, site.alternative, &[site.position], budget)
    }

    /// Lets a [`Role::Group`] with the alternatives of `target` stand for it at `site`, or
    /// everywhere.
    pub fn inline_as_group(
        &mut self,
        target: NonterminalId,
        site: Option<Site>,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        budget.spend(self.rules.len())?;
        let group = self.invent(target, Role::Group, self.rules[target].clone());
        if let Some(Site { rule, alternative, position }) = site {
            let outer = &mut self.rules[rule][alternative];
            outer.rhs[position] = group.into();
            outer.meaning = Meaning::Lost;
            return Ok(());
        }
        self.redirect(|it| if it == target { group } else { it });
        if !self.is_start(target) {
            self.rules[target].clear();
        }
        Ok(())
    }

    /// Changes the uses of nonterminals, and leaves their rules.
    pub fn redirect(&mut self, to: impl Fn(NonterminalId) -> NonterminalId) {
        for alternative in self.rules.iter_mut().flatten() {
            *alternative = alternative.rewritten(renamed(&alternative.rhs, &to));
        }
    }

    /// Returns the number of alternatives that take the place of the one at `index`.
    fn expand(
        &mut self,
        rule: NonterminalId,
        index: usize,
        positions: &[usize],
        budget: &mut Budget,
    ) -> Result<usize, GaveUp> {
        let alternative = &self.rules[rule][index];
        let nothing_inlined = |of| Meaning::Inlined { of, inner: Vec::new() };
        let mut results = vec![alternative.derived(alternative.rhs.clone(), nothing_inlined)];
        // From the right, so that the positions to come stay valid.
        for &position in positions.iter().rev() {
            let Some(target) = self.rules[rule][index].rhs[position].nonterminal() else {
                continue;
            };
            let mut expanded = Vec::new();
            for body in &self.rules[target] {
                for outer in &results {
                    budget.spend(1 + outer.rhs.len() + body.rhs.len())?;
                    let mut result = outer.clone();
                    result.rhs.splice(position..=position, body.rhs.iter().copied());
                    match (&mut result.meaning, &body.meaning) {
                        (Meaning::Inlined { inner, .. }, &Meaning::Same(body)) => {
                            inner.insert(0, (position, body))
                        }
                        (meaning, _) => *meaning = Meaning::Lost,
                    }
                    expanded.push(result);
                }
            }
            if expanded.iter().any(|it| it.meaning == Meaning::Lost) {
                self.open(target, budget)?;
            }
            results = expanded;
        }
        let count = results.len();
        self.rules[rule].splice(index..=index, results);
        Ok(count)
    }

    /// Substitutes after the symbol at `site` until a terminal follows it, or nothing.
    pub fn extract_right_context(
        &mut self,
        site: Site,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        let position = site.position + 1;
        let grammar = self.grammar();
        let corners = recursion::corners(&grammar, &Usefulness::new(&grammar));
        let components = recursion::components(&grammar, &corners);
        let mut is_left_recursive = grammar.per_nonterminal(false);
        for recursion::Corner { source, target, .. } in corners {
            is_left_recursive[target] |= components[source.index()] == components[target.index()];
        }
        let mut at = site.alternative;
        let mut end = site.alternative + 1;
        while at < end {
            match self.rules[site.rule][at].rhs.get(position).and_then(|it| it.nonterminal()) {
                Some(next) if is_left_recursive[next] || next == site.rule => {
                    return Err(Refusal::Recursive(self.ancestor(next)));
                }
                Some(_) => {
                    let count =
                        self.substitute(Site { alternative: at, position, ..site }, budget)?;
                    end = end + count - 1;
                }
                None => at += 1,
            }
        }
        Ok(())
    }

    /// A new `[Aa]` replaces every `A a`. Its alternatives are those of `A`, each followed by `a`.
    pub fn absorb(
        &mut self,
        target: NonterminalId,
        token: TerminalId,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        budget.spend(self.size())?;
        let bodies = self.open(target, budget)?;
        let bodies = bodies.iter().map(|it| it.rewritten(followed_by(&it.rhs, token))).collect();
        let name = self.invent(target, Role::Absorbing(token), bodies);
        for alternative in self.rules.iter_mut().flatten() {
            let mut rhs = Vec::new();
            for &symbol in &alternative.rhs {
                match rhs.last_mut() {
                    Some(last) if *last == Symbol::from(target) && symbol == token.into() => {
                        *last = name.into()
                    }
                    _ => rhs.push(symbol),
                }
            }
            *alternative = alternative.rewritten(rhs);
        }
        Ok(())
    }

    /// Where a FIRST/FOLLOW `conflict` comes from: the uses of nonterminals that can end with its
    /// rule, and that one of its tokens can follow within their alternative. `grammar` is this
    /// draft's.
    pub fn sites_of_followers(
        &self,
        grammar: &Grammar,
        (usefulness, sets): (&Usefulness, &Sets),
        conflict: &ll1::Conflict,
    ) -> Vec<Site> {
        let mut is_end_of = Edges::default();
        for production in grammar.productions() {
            let last_solid = production.rhs.iter().rposition(|&it| !usefulness.is_nullable(it));
            let right_corners = &production.rhs[last_solid.unwrap_or(0)..];
            for last in right_corners.iter().filter_map(|it| it.nonterminal()) {
                is_end_of.add(last.index(), production.lhs.index());
            }
        }
        let conflicted = grammar[conflict.later].lhs;
        let can_end_in_conflict =
            is_end_of.into_graph(self.rules.len()).reachable(conflicted.index());
        let is_site = |&site: &Site| match self.symbols_at(site) {
            [Symbol::Nonterminal(used), rest @ ..] if can_end_in_conflict[used.index()] => {
                let followers = sets.first_of(rest, usefulness);
                conflict.first_follow.iter().any(|&token| followers.contains(token))
            }
            _ => false,
        };
        let mut sites = Vec::new();
        for (rule, alternatives) in self.rules.iter_enumerated() {
            for (alternative, Alternative { rhs, .. }) in alternatives.iter().enumerate() {
                let all = (0..rhs.len()).map(|position| Site { rule, alternative, position });
                sites.extend(all.filter(is_site));
            }
        }
        sites
    }

    /// The symbols from `site` on.
    pub fn symbols_at(&self, site: Site) -> &[Symbol] {
        &self.rules[site.rule][site.alternative].rhs[site.position..]
    }
}
