//! Beginnings of sentences that lead a parser to the places that a search is aimed at.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::aims::Aim;
use super::machine::{Machine, Name};
use crate::lr::{Automaton, ItemId, Predecessors, StateId};
use crate::trail::Trail;
use crate::{Budget, END, Facts, GaveUp, NonterminalId, ProductionId, Symbol, TerminalId};

/// The rules around one rule are looked for from this many of its uses. Going on from all of them
/// would visit every state in which an expression can stand, for every operator.
const VISITS_PER_RULE: usize = 3;
/// Of the tokens that can follow in a later context.
const TOKENS_PER_CONTEXT: usize = 6;
/// Of the alternatives of each symbol in an alternative that is varied.
const VARIANTS_PER_SYMBOL: usize = 12;
const LEAST_STEPS_PER_AIM: usize = 500;

/// It holds names, so it serves both of the parsers that are compared.
pub struct Seed {
    pub(super) tokens: Vec<Name>,
    /// Seeds with a lower rank are tried first.
    pub(super) rank: usize,
    /// The same for the seeds of one alternative.
    pub(super) topic: Name,
}

impl Seed {
    /// One that is tried before all others.
    pub fn of(machine: &Machine, word: &[TerminalId]) -> Self {
        Seed { tokens: word.iter().map(|&token| machine.name(token)).collect(), rank: 0, topic: 0 }
    }
}

/// An item that takes the reduced rule, itself or at the end of others, and the symbols that lead
/// to the reduced alternative there.
struct Context {
    parent: ItemId,
    before: Vec<Symbol>,
}

/// As many as `budget` pays for. `facts` are those of the machine's grammar.
pub fn seeds(machine: &Machine, facts: Facts, aims: &[Aim], budget: &mut Budget) -> Vec<Seed> {
    let mut seeds = Vec::new();
    let predecessors = Predecessors::new(&machine.table.automaton);
    let mut varied = FxHashSet::default();
    for (index, aim) in aims.iter().enumerate() {
        let steps = LEAST_STEPS_PER_AIM.max(budget.left() / (aims.len() - index));
        let Ok(mut allowance) = budget.split_off(steps) else { break };
        let mut contexts = Vec::new();
        // Those that were found before the allowance ran out are the nearest.
        _ = find_contexts(
            &machine.table.automaton,
            &predecessors,
            aim,
            &mut contexts,
            &mut allowance,
        );
        budget.give_back(allowance);
        let mut sower = Sower { machine, aim, seeds: &mut seeds };
        sower.sow_in(&contexts, facts);
        if let Some(nearest) = contexts.first().filter(|_| varied.insert(aim.production)) {
            sower.vary(nearest);
        }
    }
    seeds
}

struct Sower<'a> {
    machine: &'a Machine<'a>,
    aim: &'a Aim,
    seeds: &'a mut Vec<Seed>,
}

impl Sower<'_> {
    /// The contexts in which a token of the aim can follow come first. In the others the reduction
    /// is wrong, so a parser that prefers it fails there.
    fn sow_in(&mut self, contexts: &[Context], facts: Facts) {
        let items = self.machine.table.items();
        let body = &self.machine.grammar()[self.aim.production].rhs;
        let tokens = &self.aim.tokens;
        let mut fitting_contexts = 0;
        for (rank, context) in contexts.iter().enumerate() {
            let symbols = [&context.before[..], body].concat();
            let rest = items.after(context.parent + 1);
            let can_follow =
                |&&token: &&TerminalId| facts.position_beginning(rest, token).is_some();
            let most = if fitting_contexts == 0 { tokens.len() } else { TOKENS_PER_CONTEXT };
            let fitting: Vec<_> = tokens.iter().filter(can_follow).take(most).collect();
            for (later, &token) in fitting.iter().enumerate() {
                self.sow(&symbols, Some(*token), fitting_contexts + later);
            }
            fitting_contexts += usize::from(!fitting.is_empty());
            let most = if rank == 0 { tokens.len() } else { 1 };
            for (later, &token) in tokens.iter().take(most).enumerate() {
                self.sow(&symbols, Some(token), rank + later);
            }
            if tokens.is_empty() {
                self.sow(&symbols, None, rank);
            }
        }
    }

    /// Lets each symbol of the alternative take each of its own alternatives. The shortest words
    /// alone often make a sentence that another alternative has too.
    fn vary(&mut self, context: &Context) {
        let grammar = self.machine.grammar();
        let body = &grammar[self.aim.production].rhs;
        for (at, symbol) in body.iter().enumerate() {
            let Some(rule) = symbol.nonterminal() else { continue };
            let alternatives = self.machine.table.items().alternatives(rule);
            for (rank, &inner) in alternatives.iter().take(VARIANTS_PER_SYMBOL).enumerate() {
                let symbols =
                    [&context.before, &body[..at], &grammar[inner].rhs, &body[at + 1..]].concat();
                self.sow(&symbols, self.aim.tokens.first().copied(), 1 + rank);
            }
        }
    }

    fn sow(&mut self, symbols: &[Symbol], next: Option<TerminalId>, rank: usize) {
        let Some(word) = self.machine.word(symbols) else { return };
        let tokens = word.into_iter().chain(next.filter(|&token| token != END));
        self.seeds.push(Seed {
            tokens: tokens.map(|token| self.machine.name(token)).collect(),
            rank,
            topic: self.machine.production_name(self.aim.production),
        });
    }
}

/// Walks backwards from the aim, and finds one context for each item that can take its rule.
fn find_contexts(
    automaton: &Automaton,
    predecessors: &Predecessors,
    aim: &Aim,
    contexts: &mut Vec<Context>,
    budget: &mut Budget,
) -> Result<(), GaveUp> {
    /// The dot of `item` is reached in `state`, and `inner` leads from there to the aim.
    struct Place {
        state: StateId,
        item: ItemId,
        inner: Vec<Symbol>,
    }
    let items = &automaton.skeleton;
    let start = Place { state: aim.state, item: items.last(aim.production), inner: Vec::new() };
    let mut pending = VecDeque::from([start]);
    let mut met = FxHashSet::default();
    let mut visits = FxHashMap::<_, usize>::default();
    let mut is_aim = true;
    while let Some(Place { state, item, inner }) = pending.pop_front() {
        let own = if std::mem::take(&mut is_aim) { &[] } else { items.before(item) };
        let inner = [own, &inner].concat();
        let rule = Symbol::from(items.lhs(item));
        let mut targets = FxHashSet::default();
        let mut origins = predecessors.at_distance(state, items.dot(item));
        // The walk is cheap beside the run of a parser, which is what a step stands for.
        budget.spend(origins.len() / 8)?;
        origins.sort_by_key(|&it| automaton.depth(it));
        for origin in origins {
            if !targets.insert(automaton.goto(origin, rule)) {
                continue;
            }
            for parent in automaton.items_before(origin, rule) {
                budget.spend(1)?;
                if !met.insert(parent) {
                    continue;
                }
                let before = [automaton.prefix(origin), inner.clone()].concat();
                budget.spend(before.len())?;
                contexts.push(Context { parent, before });
                let visits = visits.entry(items.lhs(parent)).or_default();
                if items.tail_is_nullable(parent) && *visits < VISITS_PER_RULE {
                    *visits += 1;
                    pending.push_back(Place { state: origin, item: parent, inner: inner.clone() });
                }
            }
        }
    }
    Ok(())
}

/// The symbols before and after `rule` in a shortest sentential form that holds it.
pub fn surroundings(machine: &Machine, rule: NonterminalId) -> Option<[Vec<Symbol>; 2]> {
    let grammar = machine.grammar();
    let items = machine.table.items();
    let accept = grammar[*items.accepting().first()?].lhs;
    let mut trail = Trail::<(ProductionId, usize)>::new();
    let mut queue = BinaryHeap::from([Reverse((0u64, None, accept))]);
    let mut seen = FxHashSet::default();
    while let Some(Reverse((length, last, outer))) = queue.pop() {
        if outer == rule {
            let path = trail.path(last);
            let before = path.iter().flat_map(|&(it, at)| &grammar[it].rhs[..at]);
            let after = path.iter().rev().flat_map(|&(it, at)| &grammar[it].rhs[at + 1..]);
            return Some([before.copied().collect(), after.copied().collect()]);
        }
        if !seen.insert(outer) {
            continue;
        }
        for &production in items.alternatives(outer) {
            let rhs = &grammar[production].rhs;
            let Some(whole) = machine.shortest.length(rhs) else { continue };
            for (at, symbol) in rhs.iter().enumerate() {
                if let Some(inner) = symbol.nonterminal().filter(|it| !seen.contains(it)) {
                    let around = whole - machine.shortest.length(&[*symbol]).unwrap_or(0);
                    let step = trail.push(last, (production, at));
                    queue.push(Reverse((length.saturating_add(around), Some(step), inner)));
                }
            }
        }
    }
    None
}
