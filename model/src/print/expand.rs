//! Gives operators rules of their own.

use grammar_analysis::transform::{Alternative, Draft, Role};
use grammar_analysis::{NonterminalId, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::GrammarModel;
use crate::grammar::operators::OperatorKind;
use crate::grammar::operators::OperatorKind::*;

/// The end at which the rule for a repetition uses itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recursion {
    /// An LR parser then needs no stack for a long list.
    Left,
    /// It adds no LL(1) conflict.
    Right,
}

/// Operators that are written alike share a rule. One that is the whole right side of a rule needs
/// no new rule, and is expanded in place. `draft` must have no edits yet.
pub fn expand(
    draft: &mut Draft,
    model: &GrammarModel,
    operators: &[NonterminalId],
    recursion: Recursion,
) {
    let chosen = operators.iter().copied().collect();
    let mut expansion = Expansion { model, chosen, recursion, homes: FxHashMap::default() };
    let mut shared = FxHashMap::default();
    for &operator in operators {
        let Some(kind) = expansion.kind(operator.into()).filter(|&it| it != More) else { continue };
        let owner = model.owner(operator);
        let is_whole = matches!(&draft.rules[owner][..], [only] if only.rhs == [operator.into()]);
        let wording = model.wording(operator).filter(|_| !is_whole);
        let home = match wording.and_then(|it| shared.get(&it)) {
            Some(&twin) => twin,
            None => expansion.write(draft, operator, kind, is_whole.then_some(owner)),
        };
        shared.extend(wording.map(|it| (it, home)));
        expansion.homes.insert(operator, home);
    }
    for rule in model.grammar.nonterminals().filter(|&it| !model.is_invented(it)) {
        draft.rules[rule] = expansion.spliced(draft, &draft.rules[rule]);
    }
    draft.redirect(|it| expansion.homes.get(&it).copied().unwrap_or(it));
}

pub fn expand_all(draft: &mut Draft, model: &GrammarModel, recursion: Recursion) {
    let operators: Vec<_> =
        model.grammar.nonterminals().filter(|&it| model.is_invented(it)).collect();
    expand(draft, model, &operators, recursion);
    operators.into_iter().for_each(|it| draft.rules[it].clear());
}

struct Expansion<'a> {
    model: &'a GrammarModel,
    chosen: FxHashSet<NonterminalId>,
    recursion: Recursion,
    /// The rule that takes the place of each operator.
    homes: FxHashMap<NonterminalId, NonterminalId>,
}

impl Expansion<'_> {
    fn kind(&self, symbol: Symbol) -> Option<OperatorKind> {
        Some(self.model.operator(symbol)?.kind)
    }

    /// A group that is a whole alternative needs no rule.
    fn spliced(&self, draft: &Draft, alternatives: &[Alternative]) -> Vec<Alternative> {
        let splice = |outer: &Alternative| match outer.rhs[..] {
            [symbol @ Symbol::Nonterminal(inner)]
                if self.chosen.contains(&inner)
                    && matches!(self.kind(symbol), Some(Group | Class | Times | Exception)) =>
            {
                let inner = self.spliced(draft, &draft.rules[inner]);
                inner.into_iter().map(|it| outer.rewritten(it.rhs)).collect()
            }
            _ => vec![outer.clone()],
        };
        alternatives.iter().flat_map(splice).collect()
    }

    /// The alternatives of what an operator applies to.
    fn operand(
        &self,
        draft: &Draft,
        operator: NonterminalId,
        kind: OperatorKind,
    ) -> Vec<Alternative> {
        let mut items = draft.rules[operator].clone();
        if matches!(kind, Optional | ZeroOrMore) {
            items.pop();
        }
        if matches!(kind, ZeroOrMore | OneOrMore) {
            items.iter_mut().for_each(|it| _ = it.rhs.pop());
        }
        match &items[..] {
            [Alternative { rhs, .. }] if rhs.len() == 1 && self.kind(rhs[0]) == Some(Group) => {
                rhs[0].nonterminal().map_or(items.clone(), |it| draft.rules[it].clone())
            }
            _ => items,
        }
    }

    /// Returns the rule that stands for `operator`, which is `home` if there is one.
    fn write(
        &self,
        draft: &mut Draft,
        operator: NonterminalId,
        kind: OperatorKind,
        home: Option<NonterminalId>,
    ) -> NonterminalId {
        let items = self.operand(draft, operator, kind);
        let symbol = match &items[..] {
            [only] if only.rhs.len() == 1 => Some(only.rhs[0]),
            _ => None,
        };
        let place = draft.rules[home.unwrap_or(operator)][0].clone();
        let mut new_rule = |role| draft.invent(operator, role, Vec::new());
        let home = home.unwrap_or_else(|| {
            new_rule(match kind {
                Optional => Role::Option(symbol),
                ZeroOrMore => Role::List(symbol),
                OneOrMore => Role::Items(symbol),
                _ => Role::Part,
            })
        });
        let needs_tail = kind == OneOrMore && self.recursion == Recursion::Right;
        let again = if needs_tail { new_rule(Role::List(symbol)) } else { home };
        let items = match kind {
            ZeroOrMore | OneOrMore => items,
            _ => self.spliced(draft, &items),
        };
        let once = || items.iter().map(|it| it.rhs.clone());
        let rounds = || {
            once().map(|item| match self.recursion {
                Recursion::Left => [vec![again.into()], item].concat(),
                Recursion::Right => [item, vec![again.into()]].concat(),
            })
        };
        let mut set = |rule, bodies: Vec<Vec<Symbol>>| {
            draft.rules[rule] = bodies.into_iter().map(|it| place.rewritten(it)).collect::<Vec<_>>()
        };
        match kind {
            Optional => set(home, once().chain([Vec::new()]).collect()),
            ZeroOrMore => set(home, rounds().chain([Vec::new()]).collect()),
            OneOrMore if needs_tail => {
                set(home, rounds().collect());
                set(again, rounds().chain([Vec::new()]).collect());
            }
            OneOrMore => set(home, once().chain(rounds()).collect()),
            _ => set(home, once().collect()),
        }
        home
    }
}
