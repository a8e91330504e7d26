//! Grammars whose left sides may have several symbols, and Chomsky's types.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use crate::{Budget, GaveUp, Grammar, Symbol};

/// The Chomsky hierarchy, ordered from the narrowest type to the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ChomskyType {
    RightLinear,
    ContextFree,
    ContextSensitive,
    General,
}

/// A sentential form. Each symbol is an index into [`GeneralGrammar::symbols`].
pub type Form = Vec<usize>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GeneralGrammar {
    pub symbols: Vec<GeneralSymbol>,
    pub rules: Vec<GeneralRule>,
    pub start: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct GeneralSymbol {
    pub name: SmolStr,
    pub is_nonterminal: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GeneralRule {
    pub lhs: Form,
    pub rhs: Form,
}

/// The sentential forms that a search found.
pub struct Forms {
    /// Each form, with the index of the form from which it was derived.
    found: IndexMap<Form, usize, FxBuildHasher>,
    /// No word within the bound is missing.
    pub is_complete: bool,
    /// No form of any length is missing.
    pub is_exhaustive: bool,
}

impl Grammar {
    pub fn chomsky_type(&self) -> ChomskyType {
        let is_right_linear =
            |rhs: &[Symbol]| rhs.iter().rev().skip(1).all(|it| it.terminal().is_some());
        if self.productions().iter().all(|it| is_right_linear(&it.rhs)) {
            ChomskyType::RightLinear
        } else {
            ChomskyType::ContextFree
        }
    }
}

impl GeneralGrammar {
    /// The first rule that shortens, but for `S -> ε` with the start symbol on no right side.
    pub fn shortening_rule(&self) -> Option<usize> {
        let may_vanish = self.rules.iter().all(|rule| !rule.rhs.contains(&self.start));
        self.rules.iter().position(|GeneralRule { lhs, rhs }| {
            rhs.len() < lhs.len() && !(may_vanish && *lhs == [self.start])
        })
    }

    pub fn chomsky_type(&self) -> ChomskyType {
        if self.shortening_rule().is_none() {
            ChomskyType::ContextSensitive
        } else {
            ChomskyType::General
        }
    }

    /// Derives forms breadth first, until `goal` is found. If no rule shortens a form, those longer
    /// than `longest` cannot matter. Otherwise they can, so the search goes up to a larger bound
    /// and may be incomplete.
    pub fn search(&self, longest: usize, goal: Option<&Form>, budget: &mut Budget) -> Forms {
        let bound = if self.shortening_rule().is_none() { longest } else { 2 * longest + 8 };
        let mut forms = Forms {
            found: IndexMap::from_iter([(vec![self.start], 0)]),
            is_complete: true,
            is_exhaustive: true,
        };
        for at in 0.. {
            let Some((form, _)) = forms.found.get_index(at) else { break };
            if goal.is_some_and(|goal| forms.found.contains_key(goal)) {
                break;
            }
            let form = form.clone();
            for GeneralRule { lhs, rhs } in &self.rules {
                for start in (0..form.len()).filter(|&it| form[it..].starts_with(lhs)) {
                    if let Err(GaveUp) = budget.spend(8 + 2 * form.len()) {
                        return Forms { is_complete: false, is_exhaustive: false, ..forms };
                    }
                    let next = [&form[..start], rhs, &form[start + lhs.len()..]].concat();
                    forms.is_complete &= next.len() <= bound || bound == longest;
                    forms.is_exhaustive &= next.len() <= bound;
                    if next.len() <= bound {
                        forms.found.entry(next).or_insert(at);
                    }
                }
            }
        }
        forms
    }
}

impl Forms {
    /// A shortest derivation, from the start symbol on.
    pub fn derivation(&self, form: &Form) -> Option<Vec<&Form>> {
        let backwards = std::iter::successors(Some(self.found.get_index_of(form)?), |&at| {
            (at > 0).then(|| self.found[at])
        });
        let mut forms: Vec<_> =
            backwards.filter_map(|at| self.found.get_index(at)).map(|(form, _)| form).collect();
        forms.reverse();
        Some(forms)
    }

    /// The forms that consist of terminals only.
    pub fn words<'a>(&'a self, grammar: &'a GeneralGrammar) -> impl Iterator<Item = &'a Form> {
        let is_terminal = |&symbol: &usize| {
            let is_nonterminal = grammar.symbols[symbol].is_nonterminal;
            !is_nonterminal
        };
        self.found.keys().filter(move |form| form.iter().all(is_terminal))
    }
}
