//! Reduced grammars, Chomsky normal form and Greibach normal form. All sizes stay polynomial.

use rustc_hash::{FxHashMap, FxHashSet};

use super::non_empty::NonEmpty;
use super::{Alternative, Draft, Refusal, Role, Site};
use crate::{Budget, GaveUp, NonterminalId, Symbol, Usefulness};

/// An alternative with n nullable symbols has 2ⁿ variants, so one with more is split first.
const MOST_NULLABLE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CnfStep {
    RemoveUseless,
    IsolateTerminals,
    SplitLongRules,
    RemoveEpsilon,
    RemoveUnits,
}

impl Draft<'_> {
    pub fn remove_useless(&mut self) -> Result<(), Refusal> {
        let usefulness = Usefulness::new(&self.grammar());
        self.remove(self.rules.indices().filter(|&it| !usefulness.is_useful(it)).collect())
    }

    /// Only a start symbol that is on no right side keeps `ε`.
    pub fn remove_epsilon(&mut self, budget: &mut Budget) -> Result<(), Refusal> {
        let usefulness = Usefulness::new(&self.grammar());
        self.split_nullable_runs(&usefulness, budget)?;
        self.shield_nullable_starts(&usefulness);
        let usefulness = Usefulness::new(&self.grammar());
        for rule in self.rules.indices() {
            if !usefulness.is_nullable(rule)
                && !self.symbols(rule).any(|it| usefulness.is_nullable(it))
            {
                continue;
            }
            let keeps_empty = self.is_start(rule);
            let mut variants = Vec::new();
            for alternative in &self.rules[rule] {
                let mut bodies = with_and_without_nullable(&alternative.rhs, &usefulness, budget)?;
                bodies
                    .retain(|body| body[..] != [rule.into()] && (keeps_empty || !body.is_empty()));
                variants.extend(bodies.into_iter().map(|body| alternative.rewritten(body)));
            }
            self.rules[rule] = variants;
            self.remove_duplicates(rule);
        }
        self.tidy()
    }

    fn split_nullable_runs(
        &mut self,
        usefulness: &Usefulness,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        for rule in self.rules.indices() {
            for index in 0..self.rules[rule].len() {
                let rhs = &self.rules[rule][index].rhs;
                let nullable: Vec<_> =
                    (0..rhs.len()).filter(|&at| usefulness.is_nullable(rhs[at])).collect();
                if nullable.len() > MOST_NULLABLE {
                    budget.spend(rhs.len())?;
                    let cuts = &nullable[1..nullable.len() - 1];
                    self.split_at(rule, index, cuts, &mut FxHashMap::default());
                }
            }
        }
        Ok(())
    }

    /// Gives the symbols from each cut on a rule of their own, shared through `parts`.
    fn split_at(
        &mut self,
        rule: NonterminalId,
        index: usize,
        cuts: &[usize],
        parts: &mut FxHashMap<Vec<Symbol>, NonterminalId>,
    ) {
        let whole = self.rules[rule][index].clone();
        let mut rhs = whole.rhs.clone();
        // Parts are built from the right, but read better when numbered from the left.
        let mut cuts = cuts.iter().rev().peekable();
        while let Some(&known) = cuts.peek().and_then(|&&cut| parts.get(&rhs[cut..])) {
            rhs.splice(cuts.next().copied().unwrap_or_default().., [known.into()]);
        }
        let fresh: Vec<_> =
            cuts.clone().map(|_| self.invent(rule, Role::Part, Vec::new())).collect();
        for (&cut, &name) in cuts.zip(fresh.iter().rev()) {
            let body: Vec<_> = rhs.splice(cut.., [name.into()]).collect();
            parts.insert(body.clone(), name);
            self.rules[name] = vec![whole.replaced(body)];
        }
        self.rules[rule][index] = whole.rewritten(rhs);
    }

    /// Puts a new start symbol above each nullable one that is used on a right side.
    fn shield_nullable_starts(&mut self, usefulness: &Usefulness) {
        for at in 0..self.entries.len() {
            let symbol = self.entries[at].symbol;
            let Some(start) = symbol.nonterminal().filter(|&it| usefulness.is_nullable(it)) else {
                continue;
            };
            if self.rules.indices().any(|rule| self.symbols(rule).any(|it| it == symbol)) {
                let link = Alternative::link(start, self.rules[start][0].place);
                self.entries[at].symbol = self.invent(start, Role::Start, vec![link]).into();
            }
        }
    }

    /// Replaces each alternative that is a single nonterminal by the alternatives of that one.
    pub fn remove_units(&mut self, budget: &mut Budget) -> Result<(), Refusal> {
        let unit = |it: &Alternative| it.corner().filter(|_| it.rhs.len() == 1);
        let mut replaced = Vec::new();
        for rule in self.rules.indices() {
            if !self.rules[rule].iter().any(|it| unit(it).is_some()) {
                continue;
            }
            let mut seen = FxHashSet::from_iter([rule]);
            let mut result = Vec::new();
            let mut pending: Vec<_> = self.rules[rule].iter().rev().cloned().collect();
            while let Some(alternative) = pending.pop() {
                match unit(&alternative) {
                    Some(target) if seen.insert(target) => {
                        let bodies = self.open(target, budget)?.into_iter().rev();
                        pending.extend(
                            bodies.map(|it| Alternative { place: alternative.place, ..it }),
                        );
                    }
                    Some(_) => {}
                    None => result.push(alternative),
                }
            }
            replaced.push((rule, result));
        }
        for (rule, result) in replaced {
            self.rules[rule] = result;
            self.remove_duplicates(rule);
        }
        self.tidy()
    }

    /// Gives a nonterminal to each terminal from position `from` on, in alternatives of two or
    /// more.
    fn isolate_terminals(&mut self, from: usize) {
        let mut names = FxHashMap::default();
        for rule in self.rules.indices() {
            for index in 0..self.rules[rule].len() {
                let alternative = self.rules[rule][index].clone();
                let mut rhs = alternative.rhs.clone();
                for symbol in rhs.iter_mut().skip(from).filter(|_| alternative.rhs.len() > 1) {
                    let Symbol::Terminal(token) = *symbol else { continue };
                    let body = || vec![alternative.rewritten(vec![token.into()])];
                    *symbol = *names
                        .entry(token)
                        .or_insert_with(|| self.invent(rule, Role::Token(token), body()).into());
                }
                self.rules[rule][index] = alternative.rewritten(rhs);
            }
        }
    }

    fn split_long_rules(&mut self) {
        let mut parts = FxHashMap::default();
        for rule in self.rules.indices() {
            for index in 0..self.rules[rule].len() {
                let cuts: Vec<_> =
                    (1..self.rules[rule][index].rhs.len().saturating_sub(1)).collect();
                self.split_at(rule, index, &cuts, &mut parts);
            }
        }
    }

    /// `None` if the draft is in Chomsky normal form, and reduced.
    pub fn next_cnf_step(&self) -> Option<CnfStep> {
        let usefulness = Usefulness::new(&self.grammar());
        let all = || {
            self.rules.iter_enumerated().flat_map(|(rule, alternatives)| {
                alternatives.iter().map(move |alternative| (rule, &alternative.rhs[..]))
            })
        };
        let may_vanish = |rule: NonterminalId| {
            self.is_start(rule) && all().all(|(_, rhs)| !rhs.contains(&rule.into()))
        };
        if all().any(|(rule, rhs)| !usefulness.is_useful(rule) || !usefulness.all_productive(rhs)) {
            Some(CnfStep::RemoveUseless)
        } else if all()
            .any(|(_, rhs)| rhs.len() > 1 && rhs.iter().any(|it| it.terminal().is_some()))
        {
            Some(CnfStep::IsolateTerminals)
        } else if all().any(|(_, rhs)| rhs.len() > 2) {
            Some(CnfStep::SplitLongRules)
        } else if all().any(|(rule, rhs)| rhs.is_empty() && !may_vanish(rule)) {
            Some(CnfStep::RemoveEpsilon)
        } else {
            all()
                .any(|(_, rhs)| matches!(rhs, [Symbol::Nonterminal(_)]))
                .then_some(CnfStep::RemoveUnits)
        }
    }

    pub fn take_cnf_step(&mut self, step: CnfStep, budget: &mut Budget) -> Result<(), Refusal> {
        budget.spend(self.size())?;
        match step {
            CnfStep::RemoveUseless => self.remove_useless()?,
            CnfStep::IsolateTerminals => self.isolate_terminals(0),
            CnfStep::SplitLongRules => self.split_long_rules(),
            CnfStep::RemoveEpsilon => self.remove_epsilon(budget)?,
            CnfStep::RemoveUnits => self.remove_units(budget)?,
        }
        Ok(())
    }

    pub fn convert_to_cnf(&mut self, budget: &mut Budget) -> Result<(), Refusal> {
        while let Some(step) = self.next_cnf_step() {
            self.take_cnf_step(step, budget)?;
        }
        Ok(())
    }

    /// The textbook's substitutions while they stay small, else the left-corner transform.
    pub fn convert_to_greibach(&mut self, budget: &mut Budget) -> Result<(), Refusal> {
        self.remove_useless()?;
        self.remove_epsilon(budget)?;
        let mut textbook = self.clone();
        let allowance = &mut budget.another(2000 + 100 * self.size());
        let outcome = textbook
            .remove_left_recursion(None, allowance)
            .and_then(|()| textbook.expose_terminals(allowance));
        if outcome.is_ok() {
            *self = textbook;
        } else {
            let usefulness = Usefulness::new(&self.grammar());
            let members: Vec<_> =
                self.rules.indices().filter(|&it| !usefulness.is_nullable(it)).collect();
            self.left_corner_transform(&members, &mut NonEmpty::new(self, &usefulness), budget)?;
            self.tidy()?;
            self.expose_terminals(budget)?;
        }
        self.isolate_terminals(1);
        Ok(())
    }

    /// Substitutes corners until none is a nonterminal. There must be no left recursion.
    fn expose_terminals(&mut self, budget: &mut Budget) -> Result<(), Refusal> {
        self.remove_epsilon(budget)?;
        for rule in self.rules.indices().rev() {
            let mut alternative = 0;
            while let Some(next) = self.rules[rule].get(alternative) {
                match next.corner() {
                    Some(_) => {
                        self.substitute(Site { rule, alternative, position: 0 }, budget)?;
                    }
                    None => alternative += 1,
                }
            }
            self.remove_duplicates(rule);
        }
        self.tidy()
    }
}

/// Every way to leave out some of the nullable symbols of `rhs`, starting with none.
fn with_and_without_nullable(
    rhs: &[Symbol],
    usefulness: &Usefulness,
    budget: &mut Budget,
) -> Result<Vec<Vec<Symbol>>, GaveUp> {
    let mut bodies = vec![Vec::new()];
    for &symbol in rhs {
        let without = if usefulness.is_nullable(symbol) { bodies.clone() } else { Vec::new() };
        for body in &mut bodies {
            body.push(symbol);
        }
        bodies.extend(without);
        budget.spend(bodies.len())?;
    }
    Ok(bodies)
}
