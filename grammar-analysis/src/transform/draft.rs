//! A grammar in the middle of a transformation.

use std::ops::Range;

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::Refusal;
use crate::usefulness::reach;
use crate::{
    Budget, Entry, GaveUp, Grammar, NonterminalId, Production, ProductionId, Symbol, TerminalId,
    Usefulness,
};

/// How an alternative relates to the original production `of`. Ranges are positions in that.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    Same(ProductionId),
    /// Each symbol stands where it stood, but a nonterminal may be another.
    Renamed {
        of: ProductionId,
        needs_precedence: bool,
    },
    /// One nonterminal, whose value is handed on.
    Link,
    /// A shared prefix, and then the nonterminal that yields the value.
    Head {
        of: ProductionId,
        span: Range<usize>,
    },
    /// What is left after a shared prefix.
    Tail {
        of: ProductionId,
        from: usize,
    },
    /// One nonterminal stands for `span`.
    Outer {
        of: ProductionId,
        span: Range<usize>,
    },
    /// The body of that nonterminal.
    Inner {
        of: ProductionId,
        span: Range<usize>,
    },
    /// At each listed position, the right side of another production stands for its left side.
    Inlined {
        of: ProductionId,
        inner: Vec<(usize, ProductionId)>,
    },
    /// Only the language is kept.
    Lost,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alternative {
    pub rhs: Vec<Symbol>,
    /// In an original rule, the production whose place in the text it takes.
    pub place: ProductionId,
    pub meaning: Meaning,
}

impl Alternative {
    /// An alternative in the same place. It keeps the meaning only if `rhs` is unchanged.
    pub fn rewritten(&self, rhs: Vec<Symbol>) -> Self {
        let meaning = if rhs == self.rhs { self.meaning.clone() } else { Meaning::Lost };
        Alternative { rhs, place: self.place, meaning }
    }

    /// An alternative in the same place that has lost its meaning, whatever `rhs` is.
    pub(super) fn replaced(&self, rhs: Vec<Symbol>) -> Self {
        Alternative { rhs, place: self.place, meaning: Meaning::Lost }
    }

    /// The alternative that consists of `target` alone, and hands on its value.
    pub(super) fn link(target: NonterminalId, place: ProductionId) -> Self {
        Alternative { rhs: vec![target.into()], place, meaning: Meaning::Link }
    }

    /// With `meaning` if this is still an original production. Meanings do not compose.
    pub(super) fn derived(
        &self,
        rhs: Vec<Symbol>,
        meaning: impl FnOnce(ProductionId) -> Meaning,
    ) -> Self {
        let meaning =
            if let Meaning::Same(of) = self.meaning { meaning(of) } else { Meaning::Lost };
        Alternative { rhs, place: self.place, meaning }
    }

    /// With `inner`, the right side of `body`, at `position`. Earlier calls were for later positions.
    pub(super) fn with_inlined(
        &self,
        position: usize,
        body: ProductionId,
        inner: &[Symbol],
    ) -> Self {
        let rhs = [&self.rhs[..position], inner, &self.rhs[position + 1..]].concat();
        let meaning = match &self.meaning {
            &Meaning::Same(of) => Meaning::Inlined { of, inner: vec![(position, body)] },
            Meaning::Inlined { of, inner } => {
                Meaning::Inlined { of: *of, inner: [&[(position, body)], &inner[..]].concat() }
            }
            _ => Meaning::Lost,
        };
        Alternative { rhs, place: self.place, meaning }
    }

    /// The first symbol, if that is a nonterminal.
    pub(super) fn corner(&self) -> Option<NonterminalId> {
        self.rhs.first()?.nonterminal()
    }
}

/// What a new nonterminal is for, from which a dialect makes its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Tail,
    Part,
    Start,
    NonEmpty,
    Token(TerminalId),
    Absorbing(TerminalId),
    Level,
    Item,
    Matched,
    Unmatched,
    /// What an option of EBNF stood for, with its operand if that is one symbol.
    Option(Option<Symbol>),
    /// Likewise for zero or more.
    List(Option<Symbol>),
    /// Likewise for one or more.
    Items(Option<Symbol>),
    /// Alternatives that EBNF writes in brackets, where they are used.
    Group,
}

/// A new nonterminal: the one that it was made from, and what it is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Invention {
    pub origin: NonterminalId,
    pub role: Role,
}

#[derive(Clone, Debug)]
pub struct Draft<'a> {
    pub original: &'a Grammar,
    pub entries: Vec<Entry>,
    /// New nonterminals follow the original ones. A removed one has no alternatives.
    pub rules: IndexVec<NonterminalId, Vec<Alternative>>,
    inventions: Vec<Invention>,
    /// The rules whose alternatives were copied elsewhere without their meaning.
    opened: FxHashSet<NonterminalId>,
}

impl<'a> Draft<'a> {
    pub fn new(original: &'a Grammar) -> Self {
        let same = |&id: &ProductionId| Alternative {
            rhs: original[id].rhs.clone(),
            place: id,
            meaning: Meaning::Same(id),
        };
        let rules = original
            .nonterminals()
            .map(|it| original.alternatives(it).iter().map(same).collect())
            .collect();
        Draft {
            original,
            entries: original.entries.clone(),
            rules,
            inventions: Vec::new(),
            opened: FxHashSet::default(),
        }
    }

    /// `None` for a nonterminal of the original grammar.
    pub fn invention(&self, nonterminal: NonterminalId) -> Option<Invention> {
        Some(self.inventions[nonterminal.index().checked_sub(self.original.nonterminals().len())?])
    }

    /// The original nonterminal that this one descends from.
    pub fn ancestor(&self, mut nonterminal: NonterminalId) -> NonterminalId {
        while let Some(invention) = self.invention(nonterminal) {
            nonterminal = invention.origin;
        }
        nonterminal
    }

    /// Whether its alternatives were copied elsewhere without their meaning.
    pub fn was_opened(&self, nonterminal: NonterminalId) -> bool {
        self.opened.contains(&nonterminal)
    }

    /// Whether an original rule is as it was.
    pub fn keeps(&self, nonterminal: NonterminalId) -> bool {
        let before =
            self.original.alternatives(nonterminal).iter().map(|&id| (id, Meaning::Same(id)));
        self.rules[nonterminal].iter().map(|it| (it.place, it.meaning.clone())).eq(before)
    }

    pub fn is_changed(&self) -> bool {
        self.entries != self.original.entries
            || !self.original.nonterminals().all(|it| self.keeps(it))
    }

    /// The draft as a model. New nonterminals have no names there.
    pub fn grammar(&self) -> Grammar {
        let mut grammar = Grammar::default();
        grammar.terminals = self.original.terminals.clone();
        grammar.entries = self.entries.clone();
        for (lhs, rule) in self.rules.iter_enumerated() {
            let name = if self.invention(lhs).is_some() { "" } else { self.original.name(lhs) };
            grammar.add_nonterminal(name);
            for alternative in rule {
                grammar.add_production(Production::new(lhs, alternative.rhs.clone()));
            }
        }
        grammar
    }

    /// Removes what the transformation made useless. What was useless before is the user's affair.
    pub fn tidy(&mut self) -> Result<(), Refusal> {
        let before = Usefulness::new(self.original);
        let now = Usefulness::new(&self.grammar());
        let is_dead = |&rule: &NonterminalId| match self.invention(rule) {
            Some(_) => !now.is_productive(rule),
            None if self.original.alternatives(rule).is_empty() => false,
            None => {
                self.rules[rule].is_empty()
                    || before.is_productive(rule) && !now.is_productive(rule)
            }
        };
        self.remove(self.rules.indices().filter(is_dead).collect())?;
        self.clear_newly_unreachable();
        Ok(())
    }

    /// Keeps the rules that were unreachable in the original, and all that they use.
    fn clear_newly_unreachable(&mut self) {
        let was_reached = reach(self.original, |rhs| rhs);
        let strays = self.original.nonterminals().filter(|&it| !was_reached[it]);
        let mut pending: Vec<_> = self.starts().chain(strays).collect();
        let mut is_kept: IndexVec<NonterminalId, _> = self.rules.iter().map(|_| false).collect();
        while let Some(nonterminal) = pending.pop() {
            if !std::mem::replace(&mut is_kept[nonterminal], true) {
                pending.extend(self.symbols(nonterminal).filter_map(Symbol::nonterminal));
            }
        }
        for (rule, is_kept) in self.rules.iter_mut().zip(is_kept) {
            if !is_kept {
                rule.clear();
            }
        }
    }

    /// Removes rules, the alternatives that use them, and any rule that this leaves empty.
    pub fn remove(&mut self, mut pending: Vec<NonterminalId>) -> Result<(), Refusal> {
        if pending.is_empty() {
            return Ok(());
        }
        let mut users: IndexVec<NonterminalId, _> = self.rules.iter().map(|_| Vec::new()).collect();
        for user in self.rules.indices() {
            for used in self.symbols(user).filter_map(Symbol::nonterminal) {
                users[used].push(user);
            }
        }
        while let Some(dead) = pending.pop() {
            if self.is_start(dead) {
                return Err(Refusal::EmptyLanguage);
            }
            self.rules[dead].clear();
            let mut users = std::mem::take(&mut users[dead]);
            users.dedup();
            for user in users {
                let had_any = !self.rules[user].is_empty();
                self.rules[user].retain(|it| !it.rhs.contains(&dead.into()));
                if had_any && self.rules[user].is_empty() {
                    pending.push(user);
                }
            }
        }
        Ok(())
    }

    /// Drops nonterminals that derive only the empty word, such as mid-rule actions.
    pub fn erase(&mut self, is_erased: impl Fn(NonterminalId) -> bool) {
        for (rule, alternatives) in self.rules.iter_mut_enumerated() {
            alternatives.retain(|_| !is_erased(rule));
            for alternative in alternatives {
                let kept =
                    alternative.rhs.iter().filter(|it| !it.nonterminal().is_some_and(&is_erased));
                *alternative = alternative.rewritten(kept.copied().collect());
            }
        }
    }

    pub fn remove_duplicates(&mut self, rule: NonterminalId) {
        let mut seen = FxHashSet::default();
        self.rules[rule].retain(|alternative| seen.insert(alternative.rhs.clone()));
    }

    /// Adds a nonterminal with the alternatives in `rule`.
    pub fn invent(
        &mut self,
        origin: NonterminalId,
        role: Role,
        rule: Vec<Alternative>,
    ) -> NonterminalId {
        self.inventions.push(Invention { origin, role });
        self.rules.push(rule)
    }

    /// A copy of a rule's alternatives, to be rewritten for use elsewhere.
    pub(super) fn open(
        &mut self,
        rule: NonterminalId,
        budget: &mut Budget,
    ) -> Result<Vec<Alternative>, GaveUp> {
        budget.spend(size(&self.rules[rule]))?;
        self.opened.insert(rule);
        Ok(self.rules[rule].iter().map(|it| it.replaced(it.rhs.clone())).collect())
    }

    pub(super) fn starts(&self) -> impl Iterator<Item = NonterminalId> {
        self.entries.iter().filter_map(|entry| entry.symbol.nonterminal())
    }

    pub(super) fn is_start(&self, rule: NonterminalId) -> bool {
        self.starts().any(|start| start == rule)
    }

    /// The symbols in all the alternatives of `rule`.
    pub fn symbols(&self, rule: NonterminalId) -> impl Iterator<Item = Symbol> {
        self.rules[rule].iter().flat_map(|alternative| alternative.rhs.iter().copied())
    }

    pub(super) fn size(&self) -> usize {
        self.rules.iter().map(|rule| size(rule)).sum()
    }
}

/// The number of symbols, counting one left side for each alternative.
pub(super) fn size(rule: &[Alternative]) -> usize {
    rule.iter().map(|alternative| 1 + alternative.rhs.len()).sum()
}

/// `symbols` and then one more.
pub(super) fn followed_by(symbols: &[Symbol], last: impl Into<Symbol>) -> Vec<Symbol> {
    [symbols, &[last.into()]].concat()
}

/// `symbols`, with `rename` applied to each nonterminal.
pub(super) fn renamed(
    symbols: &[Symbol],
    rename: impl Fn(NonterminalId) -> NonterminalId,
) -> Vec<Symbol> {
    symbols
        .iter()
        .map(|&symbol| symbol.nonterminal().map_or(symbol, |rule| rename(rule).into()))
        .collect()
}
