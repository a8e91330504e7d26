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

use super::corners::Corners;
use super::prefixes::{Prefix, Prefixes};
use super::replay::{Step, replay};
use super::{Counterexample, Explainer, Kind};
use crate::lr::{Cause, Clash, ConflictGroup, ItemId, Items};
use crate::{Budget, Facts, GaveUp, Symbol, TokenSet};

// What an example costs. Short ones win, and among those the ones with small trees.
const SYMBOL_COST: u32 = 8;
const NODE_COST: u32 = 1;
/// For each symbol that is still to be matched, on top of its own cost: finish before starting.
const UNMATCHED_COST: u32 = 4;
/// For taking apart a symbol on which both parsers agree.
const INNER_MEETING_COST: u32 = 16;

define_index_type! { struct FrameId = u32; }

/// A production in progress, on a stack that is shared among configurations.
struct Frame {
    item: ItemId,
    below: Option<FrameId>,
    /// How many symbols the whole stack still needs, at least.
    needs: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Parser {
    /// `None` once the outermost known production is complete.
    stack: Option<FrameId>,
    /// A symbol that was just read or completed, and that has no place in the tree yet.
    found: Option<Symbol>,
}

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
    Seed(usize),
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
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    seen: FxHashSet<Configuration>,
}

/// `Ok(None)` if every configuration was tried.
pub(super) fn search(
    explainer: &mut Explainer,
    group: &ConflictGroup,
    budget: &mut Budget,
) -> Result<Option<Counterexample>, GaveUp> {
    let items = explainer.table.items();
    let mut seeds = IndexMap::<[ItemId; 2], (Clash, Vec<_>), FxBuildHasher>::default();
    for clash in explainer.telling_first(group) {
        for winner in explainer.winning_items(clash) {
            let seed = seeds.entry([winner, items.last(clash.loser)]);
            seed.or_insert((clash, Vec::new())).1.push(clash.state);
        }
    }
    let mut search = Search {
        facts: explainer.facts,
        items,
        corners: &mut explainer.corners,
        prefixes: Prefixes::new(&explainer.table.automaton, &explainer.predecessors),
        frames: IndexVec::new(),
        frame_ids: FxHashMap::default(),
        nodes: Vec::new(),
        queue: BinaryHeap::new(),
        seen: FxHashSet::default(),
    };
    for (index, (&pair, (clash, states))) in seeds.iter().enumerate() {
        let prefix = search.prefixes.start(states.clone(), pair, budget)?;
        let parsers = pair.map(|item| search.enter(item, None));
        let length = items.dot(pair[0]).max(items.dot(pair[1])) as u32;
        // An example about other alternatives than the blamed ones is a last resort.
        let is_operator = matches!(group.cause, Cause::NoPrecedence | Cause::NoAssociativity);
        let strays = u32::from(pair[0] != clash.winner)
            + u32::from(clash.loser != group.at_fault)
            + u32::from(is_operator && items.production(pair[0]) != group.at_fault);
        let cost = (length + 2 * strays) * SYMBOL_COST;
        search.push(
            Configuration { prefix, parsers, meets_inside: false },
            cost,
            Origin::Seed(index),
        );
    }

    while let Some(Reverse((_, index))) = search.queue.pop() {
        let Configuration { prefix, parsers: [first, second], .. } =
            search.nodes[index as usize].configuration;
        if first == second && first.stack.is_none() && prefix.behind.is_none() {
            let (seed, steps) = search.steps_to(index as usize);
            let (pair, clash) =
                (seeds.get_index(seed).map(|(&pair, seed)| (pair, seed.0))).ok_or(GaveUp)?;
            let derivations = replay(search.facts, items, pair, &steps)?;
            return Ok(Some(Counterexample { kind: Kind::Ambiguity, clash, derivations }));
        }
        search.expand(index as usize, budget)?;
    }
    Ok(None)
}

impl Search<'_, '_> {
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
            self.go_on(
                index,
                side,
                parent + 1,
                Some(frame),
                Step::Project(side, parent),
                NODE_COST,
            );
        }
        budget.spend(projections.len())
    }

    fn skip(&mut self, index: usize, side: usize, frame: FrameId) {
        let Frame { item, below, .. } = self.frames[frame];
        if self.items.next(item).is_some_and(|next| self.facts.usefulness.is_nullable(next)) {
            self.go_on(index, side, item + 1, below, Step::Vanish(side), NODE_COST);
        }
    }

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
                self.push(
                    next,
                    cost,
                    Origin::After(index, Some(Step::Enclose(side, enclosure.parent))),
                );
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
            Some(ours @ Symbol::Nonterminal(it)) => !solid(&ours) || meets(theirs, sets.first(it)),
        }
    }

    fn expected(&self, parser: Parser) -> Option<Symbol> {
        parser
            .stack
            .filter(|_| parser.found.is_none())
            .and_then(|frame| self.items.next(self.frames[frame].item))
    }

    fn enter(&mut self, item: ItemId, below: Option<FrameId>) -> Parser {
        if self.items.next(item).is_none() {
            return Parser { stack: below, found: Some(self.items.lhs(item).into()) };
        }
        let frame = *self.frame_ids.entry((item, below)).or_insert_with(|| {
            let solid =
                self.items.after(item).iter().filter(|&&it| !self.facts.usefulness.is_nullable(it));
            let needs = solid.count() as u32
                + below.map_or(0, |below| {
                    needs_after_goal(&self.frames[below], self.items, self.facts)
                });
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
                    needs_after_goal(&self.frames[frame], self.items, self.facts)
                }
            });
        let unmatched = first.max(second) + self.prefixes.gap_length(configuration.prefix) as u32;
        let estimate = cost + first.max(second) * SYMBOL_COST + unmatched * UNMATCHED_COST;
        self.queue.push(Reverse((estimate, self.nodes.len() as u32)));
        self.nodes.push(Node { configuration, cost, origin });
    }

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

fn needs_after_goal(frame: &Frame, items: &Items, facts: Facts) -> u32 {
    frame.needs
        - u32::from(items.next(frame.item).is_some_and(|goal| !facts.usefulness.is_nullable(goal)))
}
