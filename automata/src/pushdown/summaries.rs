//! The grammar of a machine that pops one symbol at a time. Its nonterminal `[p,A,q]` derives what
//! the machine reads from `p`, with `A` on top, until it has got rid of `A` and is in `q`.
//!
//! The textbook writes down every triple, and every choice of states within a rule. Here they are
//! found on demand, as in the tabulation of Reps, Horwitz and Sagiv (1995), and only useful ones are
//! kept. Where the states within a long rule can be chosen in several ways, `[p,A,B,q]` stands for
//! its beginning, so the cost is cubic in the number of states and not exponential in the rule.

use std::hash::Hash;

use grammar_analysis::{
    Budget, Entry, GaveUp, Grammar, NonterminalId, Production, ProductionId, Symbol, TerminalId,
};
use index_vec::{IndexVec, define_index_type};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::names::Names;
use crate::{LetterId, TransitionId};

define_index_type! { struct GoalId = u32; }
define_index_type! { struct RuleId = u32; }
define_index_type! { struct ItemId = u32; }
define_index_type! { struct TripleId = u32; }

/// What an item and its link cost, in steps, since they stay in memory.
const LINK_COST: usize = 2;

pub(super) trait Machine {
    type State: Copy + Eq + Hash;
    type Symbol: Copy + Eq + Hash;

    fn letters(&self) -> &[SmolStr];
    /// The ways to begin. A word is accepted when all that one of them pushed is gone.
    fn openings(&self) -> Vec<Rule<Self>>;
    fn rules(&self, state: Self::State, top: Self::Symbol) -> Vec<Rule<Self>>;
    fn state_name(&self, state: Self::State) -> SmolStr;
    fn symbol_name(&self, symbol: Self::Symbol) -> &str;
}

/// Replaces the top of the stack.
pub(super) struct Rule<M: Machine + ?Sized> {
    pub letter: Option<LetterId>,
    pub target: M::State,
    pub push: Vec<M::Symbol>,
    /// The move that a run makes here. A triple with just one rule, which makes no move and pushes
    /// nothing, needs no nonterminal.
    pub step: Option<TransitionId>,
}

impl<M: Machine> Rule<M> {
    pub fn silent(target: M::State, push: Vec<M::Symbol>) -> Self {
        Rule { letter: None, target, push, step: None }
    }
}

/// The terminal of a letter in the grammars that are made here.
pub(super) fn terminal(letter: LetterId) -> TerminalId {
    TerminalId::new(letter.index() + 1)
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Summary {
    pub grammar: Grammar,
    pub steps: IndexVec<ProductionId, Option<TransitionId>>,
    /// Also those whose productions would only have repeated another's.
    pub useful_steps: FxHashSet<TransitionId>,
}

pub(super) fn summarize<M: Machine>(machine: &M, budget: &mut Budget) -> Result<Summary, GaveUp> {
    let chart = Chart::saturated(machine, budget)?;
    let mut grammar = Grammar::default();
    machine.letters().iter().for_each(|it| _ = grammar.add_terminal(it.clone()));
    let mut names = Names::taken(machine.letters());
    let start = grammar.add_nonterminal(names.fresh("S"));
    grammar.entries.push(Entry { selector: None, symbol: start.into() });
    let summary = Summary { grammar, steps: IndexVec::new(), useful_steps: FxHashSet::default() };
    let mut writer = Writer {
        machine,
        chart: &chart,
        summary,
        names,
        nonterminals: FxHashMap::default(),
        meanings: IndexVec::from_iter([Meaning::Start]),
    };
    let mut next = start;
    while next < writer.meanings.len() {
        writer.define(next, budget)?;
        next += 1;
    }
    Ok(writer.summary)
}

/// A state with a symbol on top.
struct Goal {
    triples: Vec<TripleId>,
    waiting: Vec<ItemId>,
}

/// A rule of which `dot` pushed symbols are gone, with the machine in `state`.
struct Item<M: Machine> {
    rule: RuleId,
    dot: usize,
    state: M::State,
    links: Vec<Link>,
}

/// The item before the dot moved, and what it moved over.
type Link = (ItemId, TripleId);

struct Triple<M: Machine> {
    end: M::State,
    /// The items that have got to the end of their rules.
    items: Vec<ItemId>,
}

struct Chart<M: Machine> {
    goals: IndexVec<GoalId, Goal>,
    /// An opening has no goal.
    rules: IndexVec<RuleId, (Option<GoalId>, Rule<M>)>,
    items: IndexVec<ItemId, Item<M>>,
    triples: IndexVec<TripleId, Triple<M>>,
    accepting: Vec<ItemId>,
    goal_ids: FxHashMap<(M::State, M::Symbol), GoalId>,
    item_ids: FxHashMap<(RuleId, usize, M::State), ItemId>,
    triple_ids: FxHashMap<(GoalId, M::State), TripleId>,
}

impl<M: Machine> Chart<M> {
    fn saturated(machine: &M, budget: &mut Budget) -> Result<Self, GaveUp> {
        let (goals, rules, items, triples, accepting, goal_ids, item_ids, triple_ids) =
            Default::default();
        let mut chart =
            Chart { goals, rules, items, triples, accepting, goal_ids, item_ids, triple_ids };
        chart.begin(None, machine.openings(), budget)?;
        let mut next = ItemId::new(0);
        while let Some(&Item { rule, dot, state, .. }) = chart.items.get(next) {
            let (goal, rule) = &chart.rules[rule];
            match (rule.push.get(dot), *goal) {
                (Some(&top), _) => chart.wait(machine, next, (state, top), budget)?,
                (None, Some(goal)) => chart.complete(next, goal, budget)?,
                (None, None) => chart.accepting.push(next),
            }
            next += 1;
        }
        Ok(chart)
    }

    fn begin(
        &mut self,
        goal: Option<GoalId>,
        rules: Vec<Rule<M>>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        for rule in rules {
            budget.spend(LINK_COST + rule.push.len())?;
            let state = rule.target;
            let rule = self.rules.push((goal, rule));
            self.items.push(Item { rule, dot: 0, state, links: Vec::new() });
        }
        Ok(())
    }

    fn wait(
        &mut self,
        machine: &M,
        item: ItemId,
        (state, top): (M::State, M::Symbol),
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let goal = *self.goal_ids.entry((state, top)).or_insert(self.goals.next_idx());
        if goal == self.goals.next_idx() {
            self.goals.push(Goal { triples: Vec::new(), waiting: Vec::new() });
            self.begin(Some(goal), machine.rules(state, top), budget)?;
        }
        self.goals[goal].waiting.push(item);
        (0..self.goals[goal].triples.len())
            .try_for_each(|at| self.advance(item, self.goals[goal].triples[at], budget))
    }

    fn complete(&mut self, item: ItemId, goal: GoalId, budget: &mut Budget) -> Result<(), GaveUp> {
        let end = self.items[item].state;
        let triple = *self
            .triple_ids
            .entry((goal, end))
            .or_insert_with(|| self.triples.push(Triple { end, items: Vec::new() }));
        self.triples[triple].items.push(item);
        if self.triples[triple].items.len() > 1 {
            return Ok(());
        }
        self.goals[goal].triples.push(triple);
        (0..self.goals[goal].waiting.len())
            .try_for_each(|at| self.advance(self.goals[goal].waiting[at], triple, budget))
    }

    fn advance(&mut self, item: ItemId, over: TripleId, budget: &mut Budget) -> Result<(), GaveUp> {
        let rule = self.items[item].rule;
        let dot = self.items[item].dot + 1;
        let state = self.triples[over].end;
        let advanced = *self
            .item_ids
            .entry((rule, dot, state))
            .or_insert_with(|| self.items.push(Item { rule, dot, state, links: Vec::new() }));
        self.items[advanced].links.push((item, over));
        budget.spend(LINK_COST)
    }

    fn rule(&self, item: ItemId) -> &Rule<M> {
        &self.rules[self.items[item].rule].1
    }

    /// The last links of the ways to `item`. At the beginning of a rule there is one way and no link.
    fn ways(&self, item: ItemId) -> impl Iterator<Item = Option<Link>> {
        let links = &self.items[item].links;
        links.iter().copied().map(Some).chain(links.is_empty().then_some(None))
    }
}

#[derive(Clone, Copy)]
enum Meaning {
    Start,
    Triple(TripleId),
    /// What an item has got rid of so far.
    Beginning(ItemId),
}

/// A state, the symbols that are popped from there, and the state after that.
type Route<'c, M> = (<M as Machine>::State, &'c [<M as Machine>::Symbol], <M as Machine>::State);

/// Walks the chart back from the accepting items, so it meets only what is useful.
struct Writer<'c, M: Machine> {
    machine: &'c M,
    chart: &'c Chart<M>,
    summary: Summary,
    names: Names,
    nonterminals: FxHashMap<Route<'c, M>, NonterminalId>,
    meanings: IndexVec<NonterminalId, Meaning>,
}

impl<'c, M: Machine> Writer<'c, M> {
    fn define(&mut self, lhs: NonterminalId, budget: &mut Budget) -> Result<(), GaveUp> {
        let chart = self.chart;
        let meaning = self.meanings[lhs];
        let mut items = match meaning {
            Meaning::Start => chart.accepting.clone(),
            Meaning::Triple(triple) => chart.triples[triple].items.clone(),
            Meaning::Beginning(item) => vec![item],
        };
        items.sort_by_key(|&it| chart.items[it].rule);
        let mut alternatives = IndexSet::with_hasher(FxBuildHasher);
        for item in items {
            let whole = (!matches!(meaning, Meaning::Beginning(_))).then(|| chart.rule(item));
            let step = whole.and_then(|it| it.step);
            self.summary.useful_steps.extend(step);
            for last in chart.ways(item) {
                budget.spend(LINK_COST + chart.items[item].dot)?;
                let rhs = self.right_side(whole.and_then(|it| it.letter), last);
                if alternatives.insert(rhs) {
                    self.summary.steps.push(step);
                }
            }
        }
        for rhs in alternatives {
            self.summary.grammar.add_production(Production::new(lhs, rhs));
        }
        Ok(())
    }

    fn right_side(&mut self, letter: Option<LetterId>, last: Option<Link>) -> Vec<Symbol> {
        let chart = self.chart;
        let earlier = |&(item, _): &Link| match chart.items[item].links[..] {
            [only] => Some(only),
            _ => None,
        };
        let links: Vec<_> = std::iter::successors(last, earlier).collect();
        let mut rhs = Vec::from_iter(letter.map(|it| Symbol::from(terminal(it))));
        if let Some(&(first, _)) = links.last().filter(|it| chart.items[it.0].dot > 0) {
            let item = &chart.items[first];
            let rule = chart.rule(first);
            let route = (rule.target, &rule.push[..item.dot], item.state);
            rhs.push(self.nonterminal(route, Meaning::Beginning(first)));
        }
        rhs.extend(links.into_iter().rev().filter_map(|link| self.symbol(link)));
        rhs
    }

    fn symbol(&mut self, (before, triple): Link) -> Option<Symbol> {
        let chart = self.chart;
        if let [only] = chart.triples[triple].items[..]
            && let Rule { letter, push, step: None, .. } = chart.rule(only)
            && push.is_empty()
        {
            return letter.map(|it| terminal(it).into());
        }
        let Item { dot, state, .. } = chart.items[before];
        let route = (state, &chart.rule(before).push[dot..=dot], chart.triples[triple].end);
        Some(self.nonterminal(route, Meaning::Triple(triple)))
    }

    fn nonterminal(&mut self, route: Route<'c, M>, meaning: Meaning) -> Symbol {
        const MOST_NAMED: usize = 4;
        let add = || {
            let (from, symbols, to) = route;
            let shown = symbols.iter().take(MOST_NAMED).map(|&it| self.machine.symbol_name(it));
            let shown: Vec<_> = shown.chain((symbols.len() > MOST_NAMED).then_some("…")).collect();
            let [from, to] = [from, to].map(|it| self.machine.state_name(it));
            self.meanings.push(meaning);
            let name = self.names.fresh(&format!("[{from},{},{to}]", shown.join(",")));
            self.summary.grammar.add_nonterminal(name)
        };
        (*self.nonterminals.entry(route).or_insert_with(add)).into()
    }
}
