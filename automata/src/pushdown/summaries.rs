//! The grammar of a machine that pops one symbol at a time. Its nonterminal `[p,A,q]` derives what
//! the machine reads from `p`, with `A` on top, until it has got rid of `A` and is in `q`.
//!
//! The textbook writes down every triple, and every choice of states within a rule. Here they are
//! found on demand, as in the tabulation of Reps, Horwitz and Sagiv (1995), and only useful ones
//! are kept. Where the states within a long rule can be chosen in several ways, `[p,A,B,q]` stands
//! for its beginning, so the cost is cubic in the number of states and not exponential in the rule.

use std::hash::Hash;

use grammar_analysis::{
    Budget, Entry, GaveUp, Grammar, NonterminalId, Production, ProductionId, Symbol,
};
use index_vec::{IndexVec, define_index_type};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::names::Names;
use crate::finite::letters;
use crate::{LetterId, TransitionId};

define_index_type! { struct GoalId = u32; }
define_index_type! { struct RuleId = u32; }
define_index_type! { struct ItemId = u32; }
define_index_type! { struct TripleId = u32; }

/// What an item and its link cost, in steps, since they stay in memory.
const LINK_COST: usize = 2;

/// A pushdown machine each of whose rules pops exactly one symbol. Its rules are asked for on
/// demand.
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

/// A move of a [`Machine`], which replaces the top of the stack with `push`.
pub(super) struct Rule<M: Machine + ?Sized> {
    pub letter: Option<LetterId>,
    pub target: M::State,
    pub push: Vec<M::Symbol>,
    /// The move of the original automaton that this stands for. A triple needs no nonterminal if it
    /// has just one rule, which stands for no move and pushes nothing.
    pub step: Option<TransitionId>,
}

impl<M: Machine> Rule<M> {
    pub fn silent(target: M::State, push: Vec<M::Symbol>) -> Self {
        Rule { letter: None, target, push, step: None }
    }
}

/// The grammar of a machine, and how its productions relate to the moves.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Summary {
    pub grammar: Grammar,
    /// The [`Rule::step`] of each production.
    pub steps: IndexVec<ProductionId, Option<TransitionId>>,
    /// The moves that some accepting run makes. That includes those whose production was left out
    /// as a duplicate.
    pub useful_steps: FxHashSet<TransitionId>,
}

pub(super) fn summarize<M: Machine>(machine: &M, budget: &mut Budget) -> Result<Summary, GaveUp> {
    let chart = Chart::saturated(machine, budget)?;
    let mut grammar = Grammar::default();
    for letter in machine.letters() {
        grammar.add_terminal(letter.clone());
    }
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

/// The task of getting rid of one symbol on top of the stack, starting in one state.
struct Goal {
    /// The ways found so far, one for each state in which they end.
    triples: Vec<TripleId>,
    /// The items that go on once the symbol is gone.
    waiting: Vec<ItemId>,
}

/// A rule in progress: the first `dot` of the symbols that it pushed are gone again, and the
/// machine is in `state`.
struct Item<M: Machine> {
    rule: RuleId,
    dot: usize,
    state: M::State,
    links: Vec<Link>,
}

/// One way in which an item came about.
#[derive(Clone, Copy)]
struct Link {
    /// The item before the dot moved.
    before: ItemId,
    /// What the dot moved over.
    over: TripleId,
}

/// A goal that can be achieved, ending in the state `end`.
struct Triple<M: Machine> {
    end: M::State,
    /// The items that have got to the end of their rules.
    items: Vec<ItemId>,
}

/// A rule that was tried for a goal.
struct Attempt<M: Machine> {
    /// `None` for an opening.
    goal: Option<GoalId>,
    rule: Rule<M>,
}

/// All the goals, items and triples that the openings lead to.
struct Chart<M: Machine> {
    goals: IndexVec<GoalId, Goal>,
    attempts: IndexVec<RuleId, Attempt<M>>,
    items: IndexVec<ItemId, Item<M>>,
    triples: IndexVec<TripleId, Triple<M>>,
    /// The items that have got to the end of an opening.
    accepting: Vec<ItemId>,
    goal_ids: FxHashMap<(M::State, M::Symbol), GoalId>,
    item_ids: FxHashMap<(RuleId, usize, M::State), ItemId>,
    triple_ids: FxHashMap<(GoalId, M::State), TripleId>,
}

impl<M: Machine> Chart<M> {
    /// Processes each item once, in the order in which they are found.
    fn saturated(machine: &M, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut chart = Chart {
            goals: IndexVec::new(),
            attempts: IndexVec::new(),
            items: IndexVec::new(),
            triples: IndexVec::new(),
            accepting: Vec::new(),
            goal_ids: FxHashMap::default(),
            item_ids: FxHashMap::default(),
            triple_ids: FxHashMap::default(),
        };
        chart.begin(None, machine.openings(), budget)?;
        let mut next = ItemId::new(0);
        while let Some(&Item { rule, dot, state, .. }) = chart.items.get(next) {
            let Attempt { goal, rule } = &chart.attempts[rule];
            match (rule.push.get(dot), *goal) {
                (Some(&top), _) => chart.wait(machine, next, (state, top), budget)?,
                (None, Some(goal)) => chart.complete(next, goal, budget)?,
                (None, None) => chart.accepting.push(next),
            }
            next += 1;
        }
        Ok(chart)
    }

    /// Adds an item at the beginning of each rule.
    fn begin(
        &mut self,
        goal: Option<GoalId>,
        rules: Vec<Rule<M>>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        for rule in rules {
            budget.spend(LINK_COST + rule.push.len())?;
            let state = rule.target;
            let rule = self.attempts.push(Attempt { goal, rule });
            self.items.push(Item { rule, dot: 0, state, links: Vec::new() });
        }
        Ok(())
    }

    /// Makes `item` wait for a goal, which is begun if it is new, and advances it over the goal's
    /// known triples.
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
        for at in 0..self.goals[goal].triples.len() {
            self.advance(item, self.goals[goal].triples[at], budget)?;
        }
        Ok(())
    }

    /// Records that `item` achieves its goal. If that makes a new triple, the waiting items
    /// advance.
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
        for at in 0..self.goals[goal].waiting.len() {
            self.advance(self.goals[goal].waiting[at], triple, budget)?;
        }
        Ok(())
    }

    fn advance(&mut self, item: ItemId, over: TripleId, budget: &mut Budget) -> Result<(), GaveUp> {
        let rule = self.items[item].rule;
        let dot = self.items[item].dot + 1;
        let state = self.triples[over].end;
        let advanced = *self
            .item_ids
            .entry((rule, dot, state))
            .or_insert_with(|| self.items.push(Item { rule, dot, state, links: Vec::new() }));
        self.items[advanced].links.push(Link { before: item, over });
        budget.spend(LINK_COST)
    }

    fn rule(&self, item: ItemId) -> &Rule<M> {
        &self.attempts[self.items[item].rule].rule
    }

    /// The last links of the ways to `item`. At the beginning of a rule there is one way and no
    /// link.
    fn ways(&self, item: ItemId) -> impl Iterator<Item = Option<Link>> {
        let links = &self.items[item].links;
        links.iter().copied().map(Some).chain(links.is_empty().then_some(None))
    }
}

/// What a nonterminal of the summary derives.
#[derive(Clone, Copy)]
enum Meaning {
    Start,
    Triple(TripleId),
    /// What an item has got rid of so far.
    Beginning(ItemId),
}

/// What a nonterminal is named after: from one state, some symbols are popped, ending in another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Route<'c, State, StackSymbol> {
    from: State,
    popped: &'c [StackSymbol],
    to: State,
}

/// Walks the chart back from the accepting items, so it meets only what is useful.
struct Writer<'c, M: Machine> {
    machine: &'c M,
    chart: &'c Chart<M>,
    summary: Summary,
    names: Names,
    nonterminals: FxHashMap<Route<'c, M::State, M::Symbol>, NonterminalId>,
    meanings: IndexVec<NonterminalId, Meaning>,
}

impl<'c, M: Machine> Writer<'c, M> {
    /// Adds the productions of `lhs`, and the nonterminals that they are the first to mention.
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
            if let Some(step) = step {
                self.summary.useful_steps.insert(step);
            }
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

    /// Follows the links back from `last` for as long as there is no choice. Whatever comes before
    /// that is covered by one nonterminal.
    fn right_side(&mut self, letter: Option<LetterId>, last: Option<Link>) -> Vec<Symbol> {
        let chart = self.chart;
        let earlier = |link: &Link| match chart.items[link.before].links[..] {
            [only] => Some(only),
            _ => None,
        };
        let links: Vec<_> = std::iter::successors(last, earlier).collect();
        let mut rhs = Vec::from_iter(letter.map(|it| Symbol::from(letters::to_terminal(it))));
        if let Some(&Link { before: first, .. }) = links.last()
            && chart.items[first].dot > 0
        {
            let item = &chart.items[first];
            let rule = chart.rule(first);
            let route = Route { from: rule.target, popped: &rule.push[..item.dot], to: item.state };
            rhs.push(self.nonterminal(route, Meaning::Beginning(first)));
        }
        rhs.extend(links.into_iter().rev().filter_map(|link| self.symbol(link)));
        rhs
    }

    /// The symbol for what a link moved over, or `None` if that is trivially the empty word.
    fn symbol(&mut self, Link { before, over: triple }: Link) -> Option<Symbol> {
        let chart = self.chart;
        if let [only] = chart.triples[triple].items[..]
            && let Rule { letter, push, step: None, .. } = chart.rule(only)
            && push.is_empty()
        {
            return letter.map(|it| letters::to_terminal(it).into());
        }
        let Item { dot, state, .. } = chart.items[before];
        let popped = &chart.rule(before).push[dot..=dot];
        let route = Route { from: state, popped, to: chart.triples[triple].end };
        Some(self.nonterminal(route, Meaning::Triple(triple)))
    }

    fn nonterminal(&mut self, route: Route<'c, M::State, M::Symbol>, meaning: Meaning) -> Symbol {
        const MOST_NAMED: usize = 4;
        let add = || {
            let named = route.popped.iter().take(MOST_NAMED);
            let mut shown: Vec<_> = named.map(|&it| self.machine.symbol_name(it)).collect();
            if route.popped.len() > MOST_NAMED {
                shown.push("…");
            }
            let from = self.machine.state_name(route.from);
            let to = self.machine.state_name(route.to);
            self.meanings.push(meaning);
            let name = self.names.fresh(&format!("[{from},{},{to}]", shown.join(",")));
            self.summary.grammar.add_nonterminal(name)
        };
        (*self.nonterminals.entry(route).or_insert_with(add)).into()
    }
}
