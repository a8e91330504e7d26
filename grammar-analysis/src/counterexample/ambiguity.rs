//! The search for one sentential form with two trees.
//!
//! As in Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts" (PLDI 2015), two
//! parsers start from the conflicting items and read the same symbols until they finish the same
//! nonterminal. We depart from the paper in three ways, which together make it fast:
//!
//! - The parsers are left-corner parsers. They agree on the largest symbol that both can begin
//!   with and climb from it, so left recursion is never expanded blindly.
//! - A parser asks what encloses it only when it has finished, by which time the other one's next
//!   symbol rules out most answers.
//! - The shared prefix is tracked as a set of states (see [`super::prefixes`]), and all the clashes
//!   of a group are searched at once.
//!
//! Precedence plays no part: what is found is an ambiguity of the rules.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, define_index_type};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::clashes::Clashes;
use super::corners::Corners;
use super::prefixes::{Prefix, Prefixes};
use super::replay::{Step, replay};
use crate::lr::{Cause, Clash, ConflictGroup, ItemId, Items, StateId};
use crate::{Budget, Derivation, Facts, GaveUp, Symbol, TokenSet};

// What an example costs. Short ones win, and among those the ones with small trees.
const SYMBOL_COST: u32 = 8;
const NODE_COST: u32 = 1;
/// For each symbol that is still to be matched, on top of its own cost. It makes the search finish
/// productions before it starts new ones.
const UNMATCHED_COST: u32 = 4;
/// For taking apart a symbol on which both parsers agree.
const INNER_MEETING_COST: u32 = 16;

pub(super) struct Ambiguity {
    pub clash: Clash,
    pub derivations: [Derivation; 2],
}

/// Where a search starts: two conflicting items, and all the states in which they conflict.
struct Seed {
    items: [ItemId; 2],
    /// The first clash between them.
    clash: Clash,
    states: Vec<StateId>,
}

define_index_type! { struct FrameId = u32; }

/// A production in progress, on a stack that is shared among configurations.
struct Frame {
    item: ItemId,
    below: Option<FrameId>,
    /// How many symbols the whole stack still needs, at least.
    needs: u32,
}

impl Frame {
    /// How many symbols the stack still needs once it has the one that it waits for.
    fn needs_after_goal(&self, items: &Items, facts: Facts) -> u32 {
        let goal = items.next(self.item);
        self.needs - u32::from(goal.is_some_and(|goal| !facts.usefulness.is_nullable(goal)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Parser {
    /// `None` once the outermost known production is complete.
    stack: Option<FrameId>,
    /// A symbol that was just read or completed, and that has no place in the tree yet.
    found: Option<Symbol>,
}

/// A state of the search: the input before the conflict, and how far each parser has got.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    prefix: Prefix,
    parsers: [Parser; 2],
    /// Inner meetings are many and rarely help, so they wait in the queue as one entry.
    meets_inside: bool,
}

struct Node {
    configuration: Configuration,
    cost: u32,
    origin: Origin,
}

#[derive(Clone, Copy)]
enum Origin {
    /// The index of a [`Seed`].
    Seed(usize),
    /// The index of the node before, and the step from it.
    After(usize, Option<Step>),
}

struct Search<'a, 'e> {
    facts: Facts<'e>,
    items: &'e Items,
    corners: &'a mut Corners<'e>,
    prefixes: Prefixes<'a>,
    frames: IndexVec<FrameId, Frame>,
    frame_ids: FxHashMap<(ItemId, Option<FrameId>), FrameId>,
    nodes: Vec<Node>,
    /// The estimated cost and the index of each node that is still to be expanded.
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    seen: FxHashSet<Configuration>,
}

/// `Ok(None)` if every configuration was tried.
pub(super) fn search<'e>(
    clashes: &Clashes<'e>,
    corners: &mut Corners<'e>,
    group: &ConflictGroup,
    budget: &mut Budget,
) -> Result<Option<Ambiguity>, GaveUp> {
    let items = clashes.table.items();
    let seeds = seeds(clashes, group);
    let mut search = Search {
        facts: clashes.facts,
        items,
        corners,
        prefixes: Prefixes::new(&clashes.table.automaton, &clashes.predecessors),
        frames: IndexVec::new(),
        frame_ids: FxHashMap::default(),
        nodes: Vec::new(),
        queue: BinaryHeap::new(),
        seen: FxHashSet::default(),
    };
    for (index, seed) in seeds.iter().enumerate() {
        let prefix = search.prefixes.start(seed.states.clone(), seed.items, budget)?;
        let parsers = seed.items.map(|item| search.enter(item, None));
        let configuration = Configuration { prefix, parsers, meets_inside: false };
        search.push(configuration, seed.cost(group, items), Origin::Seed(index));
    }

    while let Some(Reverse((_, index))) = search.queue.pop() {
        let index = index as usize;
        let Configuration { prefix, parsers: [first, second], .. } =
            search.nodes[index].configuration;
        if first == second && first.stack.is_none() && prefix.behind.is_none() {
            let (seed, steps) = search.steps_to(index);
            let derivations = replay(search.facts, items, seeds[seed].items, &steps)?;
            return Ok(Some(Ambiguity { clash: seeds[seed].clash, derivations }));
        }
        search.expand(index, budget)?;
    }
    Ok(None)
}

fn seeds(clashes: &Clashes, group: &ConflictGroup) -> Vec<Seed> {
    let mut seeds = IndexMap::<_, _, FxBuildHasher>::default();
    for clash in clashes.clearest_first(group) {
        for winner in clashes.winning_items(clash) {
            let items = [winner, clashes.table.items().last(clash.loser)];
            let seed = seeds.entry(items).or_insert(Seed { items, clash, states: Vec::new() });
            seed.states.push(clash.state);
        }
    }
    seeds.into_values().collect()
}

impl Seed {
    fn cost(&self, group: &ConflictGroup, items: &Items) -> u32 {
        let [winner, loser] = self.items;
        let length = items.dot(winner).max(items.dot(loser)) as u32;
        // An example about other alternatives than the blamed ones is a last resort.
        let is_operator = matches!(group.cause, Cause::NoPrecedence | Cause::NoAssociativity);
        let strays = u32::from(winner != self.clash.winner)
            + u32::from(self.clash.loser != group.at_fault)
            + u32::from(is_operator && items.production(winner) != group.at_fault);
        (length + 2 * strays) * SYMBOL_COST
    }
}

impl Search<'_, '_> {
    /// Queues the successors of a node. A symbol that has no place yet is placed before all else.
    fn expand(&mut self, index: usize, budget: &mut Budget) -> Result<(), GaveUp> {
        budget.spend(1)?;
        let Configuration { prefix, parsers, meets_inside } = self.nodes[index].configuration;
        for (side, parser) in parsers.into_iter().enumerate() {
            if let (Some(frame), Some(found)) = (parser.stack, parser.found) {
                return self.climb(index, side, frame, found, budget);
            }
        }
        if let [Some(first), Some(second)] = parsers.map(|parser| self.expected(parser)) {
            self.meet(index, [first, second], budget)?;
        }
        if meets_inside {
            return Ok(());
        }
        let both_finished = parsers.iter().all(|parser| parser.stack.is_none());
        for (side, parser) in parsers.into_iter().enumerate() {
            match parser.stack {
                Some(frame) => self.skip(index, side, frame),
                // The side that is behind has to catch up in any case, so it goes first.
                None if both_finished && prefix.behind == Some(1 - side as u8) => {}
                None => self.enclose(index, side, budget)?,
            }
        }
        Ok(())
    }

    /// Places `found`: as the symbol that the parser waits for, or as the corner of a larger one.
    fn climb(
        &mut self,
        index: usize,
        side: usize,
        frame: FrameId,
        found: Symbol,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let Frame { item, below, .. } = self.frames[frame];
        let Some(goal) = self.items.next(item) else { return Ok(()) };
        if found == goal {
            self.go_on(index, side, item + 1, below, Step::Attach(side), 0);
        }
        let projections = self.corners.projections(found, goal);
        for &parent in projections.iter() {
            let step = Step::Project(side, parent);
            self.go_on(index, side, parent + 1, Some(frame), step, NODE_COST);
        }
        budget.spend(projections.len())
    }

    /// Lets the symbol that `side` waits for vanish, if it can.
    fn skip(&mut self, index: usize, side: usize, frame: FrameId) {
        let Frame { item, below, .. } = self.frames[frame];
        if self.items.next(item).is_some_and(|next| self.facts.usefulness.is_nullable(next)) {
            self.go_on(index, side, item + 1, below, Step::Vanish(side), NODE_COST);
        }
    }

    /// Puts the finished tree of `side` into each production that can stand around it.
    fn enclose(&mut self, index: usize, side: usize, budget: &mut Budget) -> Result<(), GaveUp> {
        let Node { configuration, cost, .. } = self.nodes[index];
        let Some(Symbol::Nonterminal(root)) = configuration.parsers[side].found else {
            return Ok(());
        };
        let enclosures = self.prefixes.enclosures(configuration.prefix, side, root, budget)?;
        for enclosure in enclosures.iter() {
            if self.can_agree(enclosure.parent + 1, configuration.parsers[1 - side]) {
                let (prefix, gained) =
                    self.prefixes.enclose(configuration.prefix, side, enclosure, budget)?;
                let mut next = Configuration { prefix, ..configuration };
                next.parsers[side] = self.enter(enclosure.parent + 1, None);
                let cost = cost + NODE_COST + gained as u32 * SYMBOL_COST;
                let step = Step::Enclose(side, enclosure.parent);
                self.push(next, cost, Origin::After(index, Some(step)));
            }
        }
        budget.spend(enclosures.len())
    }

    /// Both parsers read one symbol with which their `goals` can begin.
    fn meet(
        &mut self,
        index: usize,
        goals: [Symbol; 2],
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let Node { configuration, cost, .. } = self.nodes[index];
        let meetings = self.corners.meetings(goals);
        let symbols = if configuration.meets_inside { &meetings.inner } else { &meetings.topmost };
        for &symbol in symbols {
            let parsers =
                configuration.parsers.map(|parser| Parser { found: Some(symbol), ..parser });
            let next = Configuration { parsers, meets_inside: false, ..configuration };
            self.push(next, cost + SYMBOL_COST, Origin::After(index, Some(Step::Read(symbol))));
        }
        if !configuration.meets_inside && !meetings.inner.is_empty() {
            let later = Configuration { meets_inside: true, ..configuration };
            self.push(later, cost + INNER_MEETING_COST, Origin::After(index, None));
        }
        budget.spend(symbols.len())
    }

    /// Queues the configuration in which `side` has come to `item`.
    fn go_on(
        &mut self,
        index: usize,
        side: usize,
        item: ItemId,
        below: Option<FrameId>,
        step: Step,
        price: u32,
    ) {
        let Node { mut configuration, cost, .. } = self.nodes[index];
        if self.can_agree(item, configuration.parsers[1 - side]) {
            configuration.parsers[side] = self.enter(item, below);
            self.push(configuration, cost + price, Origin::After(index, Some(step)));
        }
    }

    /// A quick test that a parser at `item` and the `other` one can read the same token next.
    fn can_agree(&self, item: ItemId, other: Parser) -> bool {
        let Facts { usefulness, sets, .. } = self.facts;
        let solid = |symbol: &Symbol| !usefulness.is_nullable(*symbol);
        let meets = |symbol: Symbol, set: &TokenSet| match symbol {
            Symbol::Terminal(token) => set.contains(token),
            Symbol::Nonterminal(nonterminal) => sets.first(nonterminal).intersects(set),
        };
        let Some(theirs) = self.expected(other).filter(solid) else { return true };
        match self.items.next(item) {
            None if self.items.is_accepting(self.items.production(item)) => false,
            None => meets(theirs, sets.follow(self.items.lhs(item))),
            Some(Symbol::Terminal(token)) => sets.can_begin(theirs, token),
            Some(ours @ Symbol::Nonterminal(rule)) => {
                !solid(&ours) || meets(theirs, sets.first(rule))
            }
        }
    }

    /// The symbol that `parser` waits for, unless it has one to place first.
    fn expected(&self, parser: Parser) -> Option<Symbol> {
        match parser {
            Parser { stack: Some(frame), found: None } => self.items.next(self.frames[frame].item),
            _ => None,
        }
    }

    /// The parser that is at `item`, on top of the stack `below`. A complete item is reduced at
    /// once.
    fn enter(&mut self, item: ItemId, below: Option<FrameId>) -> Parser {
        if self.items.next(item).is_none() {
            return Parser { stack: below, found: Some(self.items.lhs(item).into()) };
        }
        let frame = *self.frame_ids.entry((item, below)).or_insert_with(|| {
            let is_solid = |symbol: &&Symbol| !self.facts.usefulness.is_nullable(**symbol);
            let own_needs = self.items.after(item).iter().filter(is_solid).count() as u32;
            let needs_below = below
                .map_or(0, |below| self.frames[below].needs_after_goal(self.items, self.facts));
            let needs = own_needs + needs_below;
            self.frames.push(Frame { item, below, needs })
        });
        Parser { stack: Some(frame), found: None }
    }

    fn push(&mut self, configuration: Configuration, cost: u32, origin: Origin) {
        if !self.seen.insert(configuration) {
            return;
        }
        let [first, second] =
            configuration.parsers.map(|parser| match (parser.stack, parser.found) {
                (None, _) => 0,
                (Some(frame), None) => self.frames[frame].needs,
                (Some(frame), Some(_)) => {
                    self.frames[frame].needs_after_goal(self.items, self.facts)
                }
            });
        let unmatched = first.max(second) + self.prefixes.gap_length(configuration.prefix) as u32;
        let estimate = cost + first.max(second) * SYMBOL_COST + unmatched * UNMATCHED_COST;
        self.queue.push(Reverse((estimate, self.nodes.len() as u32)));
        self.nodes.push(Node { configuration, cost, origin });
    }

    /// The index of the seed from which a node descends, and the steps from there.
    fn steps_to(&self, mut index: usize) -> (usize, Vec<Step>) {
        let mut steps = Vec::new();
        loop {
            match self.nodes[index].origin {
                Origin::After(earlier, step) => {
                    steps.extend(step);
                    index = earlier;
                }
                Origin::Seed(seed) => {
                    steps.reverse();
                    return (seed, steps);
                }
            }
        }
    }
}
