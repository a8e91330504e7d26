//! Runs a machine on all its choices at once. Equal stacks are stored once, so a set of them is a
//! short list of numbers, which a search can compare and remember.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::rc::Rc;

use index_vec::{IndexVec, define_index_type, index_vec};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::machine::{Choices, LONGEST_SENTENCE, Machine, Name};
use crate::lr::{Action, Automaton, ItemId, StateId};
use crate::trail::Trail;
use crate::{Budget, END, GaveUp, ProductionId, Symbol, TerminalId};

/// How often one state may be pushed without reading a token. Hidden left recursion has no end.
const MOST_REPEATS: usize = 2;
/// A rule can name the end of input, so it may have to be read more than once.
const MOST_ENDS: usize = 4;

define_index_type! { pub(super) struct StackId = u32; }

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Top {
    below: Option<StackId>,
    state: StateId,
    /// How many children the symbol gives its parent: none if it is empty, and those of its own if
    /// it is an inner rule. Always 0 unless trees are compared.
    width: u32,
}

struct Stack {
    top: Top,
    height: usize,
    /// The same for stacks of two machines that hold the same symbols.
    shape: Name,
}

/// The stacks that a machine can have after some input.
#[derive(Clone, Default)]
pub(super) struct Front {
    pub stacks: Vec<StackId>,
    /// Some were left out, so a rejection proves nothing.
    pub is_cut: bool,
    /// It met the error that `%nonassoc` asks for.
    pub is_forbidden: bool,
    /// A hash of the nodes that the last token completed.
    pub nodes: u64,
    has_accepted: bool,
}

impl Front {
    fn without_stacks(&self) -> Front {
        Front { is_cut: self.is_cut, is_forbidden: self.is_forbidden, ..Front::default() }
    }
}

pub(super) struct Stacks<'a> {
    pub machine: &'a Machine<'a>,
    tracks_trees: bool,
    stacks: IndexVec<StackId, Stack>,
    ids: FxHashMap<Top, StackId>,
    completions: FxHashMap<StackId, Rc<[Symbol]>>,
}

impl<'a> Stacks<'a> {
    pub fn new(machine: &'a Machine<'a>, tracks_trees: bool) -> Self {
        let top = Top { below: None, state: Automaton::START, width: 0 };
        Stacks {
            machine,
            tracks_trees,
            stacks: index_vec![Stack { top, height: 0, shape: 0 }],
            ids: FxHashMap::default(),
            completions: FxHashMap::default(),
        }
    }

    pub fn start(&self) -> Front {
        Front { stacks: vec![StackId::new(0)], ..Front::default() }
    }

    pub fn state(&self, stack: StackId) -> StateId {
        self.stacks[stack].top.state
    }

    pub fn shape(&self, stack: StackId) -> Name {
        self.stacks[stack].shape
    }

    /// Makes the reductions that `token` allows, and shifts it.
    pub fn advance(
        &mut self,
        front: &Front,
        token: TerminalId,
        budget: &mut Budget,
    ) -> Result<Front, GaveUp> {
        let mut next = front.without_stacks();
        // Each stack comes with the least height that it has had since the last shift.
        let mut pending: Vec<_> =
            front.stacks.iter().map(|&it| (it, self.stacks[it].height)).collect();
        let mut seen = front.stacks.clone();
        while let Some((stack, floor)) = pending.pop() {
            budget.spend(1 + seen.len() / 32)?;
            for action in self.machine.actions(self.state(stack), token) {
                match action {
                    Action::Error => {
                        next.is_forbidden = true;
                        break;
                    }
                    Action::Accept => next.has_accepted = true,
                    Action::Shift(state) => {
                        let width = u32::from(self.tracks_trees);
                        let top = Top { below: Some(stack), state, width };
                        next.stacks.push(self.push(top, token.into()));
                    }
                    Action::Reduce(production) => {
                        let Some(reduced) = self.reduce(stack, production, &mut next.nodes) else {
                            continue;
                        };
                        let floor = floor.min(self.stacks[reduced].height);
                        if self.repeats(reduced, floor) > MOST_REPEATS {
                            // A parser without choices would really never come back.
                            next.is_cut |= !matches!(self.machine.choices, Choices::First);
                        } else if !seen.contains(&reduced) {
                            seen.push(reduced);
                            pending.push((reduced, floor));
                        }
                    }
                }
            }
        }
        next.stacks.sort_unstable();
        next.stacks.dedup();
        Ok(next)
    }

    /// Reads the end of input. The result has no stacks unless the input is accepted.
    pub fn finish(&mut self, front: &Front, budget: &mut Budget) -> Result<Front, GaveUp> {
        let mut ended = self.advance(front, END, budget)?;
        let nodes = ended.nodes;
        for _ in 0..MOST_ENDS {
            if ended.has_accepted {
                return Ok(Front { nodes, is_cut: ended.is_cut, ..self.start() });
            }
            ended = self.advance(&ended, END, budget)?;
        }
        Ok(ended.without_stacks())
    }

    /// The stacks after the reductions that need no lookahead. Hundreds of keywords that can all be
    /// a name lead to one such front.
    pub fn essence(&mut self, front: &Front) -> Front {
        let mut essence = front.without_stacks();
        for &(mut stack) in &front.stacks {
            for _ in 0..LONGEST_SENTENCE {
                let only = self.machine.table.only_action(self.state(stack));
                match only.and_then(|it| self.reduce(stack, it, &mut essence.nodes)) {
                    Some(reduced) => stack = reduced,
                    None => break,
                }
            }
            essence.stacks.push(stack);
        }
        essence.stacks.sort_unstable();
        essence.stacks.dedup();
        essence
    }

    /// The symbols with the shortest word that the rules allow after `start`. Precedence may forbid it.
    pub fn completion(
        &mut self,
        start: StackId,
        budget: &mut Budget,
    ) -> Result<Option<Rc<[Symbol]>>, GaveUp> {
        let machine = self.machine;
        let items = machine.table.items();
        let mut trail = Trail::<(StackId, ItemId)>::new();
        // In place of a stack, `None` stands for the end of a path.
        let mut queue = BinaryHeap::from([Reverse((0u64, None, Some(start)))]);
        let mut seen = FxHashSet::default();
        let mut known_rests = FxHashMap::default();
        while let Some(Reverse((length, last, stack))) = queue.pop() {
            let Some(stack) = stack else {
                let mut rest = known_rests.remove(&last).unwrap_or_else(|| Rc::from([]));
                for (stack, item) in trail.backwards(last) {
                    rest = [items.after(item), &rest].concat().into();
                    self.completions.insert(stack, Rc::clone(&rest));
                }
                return Ok(Some(rest));
            };
            if !seen.insert(stack) {
                continue;
            }
            let longer = |symbols: &[Symbol]| {
                machine.shortest.length(symbols).map(|more| length.saturating_add(more))
            };
            if let Some(rest) = self.completions.get(&stack) {
                known_rests.insert(last, Rc::clone(rest));
                queue.extend(longer(rest).map(|length| Reverse((length, last, None))));
                continue;
            }
            let kernel = machine.table.kernel(self.state(stack));
            budget.spend(1 + kernel.len() / 4)?;
            for &item in kernel {
                let Some(length) = longer(items.after(item)) else { continue };
                let is_last = items.is_accepting(items.production(item));
                let next = self.replace(stack, items.dot(item), items.lhs(item).into(), 0);
                if is_last || next.is_some_and(|next| !seen.contains(&next)) {
                    queue.push(Reverse((length, Some(trail.push(last, (stack, item))), next)));
                }
            }
        }
        Ok(None)
    }

    fn reduce(&mut self, stack: StackId, id: ProductionId, nodes: &mut u64) -> Option<StackId> {
        let production = &self.machine.grammar()[id];
        let length = production.rhs.len();
        let children: u32 = self.downwards(stack).take(length).map(|it| it.top.width).sum();
        let is_inner = self.machine.version.is_inner(production.lhs);
        if children > 0 && !is_inner {
            *nodes = FxBuildHasher.hash_one((*nodes, self.machine.name(production.lhs), children));
        }
        let width = if is_inner { children } else { children.min(1) };
        self.replace(stack, length, production.lhs.into(), width)
    }

    /// Pops `length` symbols, and pushes `symbol`.
    fn replace(
        &mut self,
        stack: StackId,
        length: usize,
        symbol: Symbol,
        width: u32,
    ) -> Option<StackId> {
        let below = (0..length).try_fold(stack, |it, _| self.stacks[it].top.below)?;
        let state = self.machine.goto(self.state(below), symbol)?;
        Some(self.push(Top { below: Some(below), state, width }, symbol))
    }

    fn push(&mut self, top: Top, symbol: Symbol) -> StackId {
        *self.ids.entry(top).or_insert_with(|| {
            let below = &self.stacks[top.below.unwrap_or(StackId::new(0))];
            let shape = FxBuildHasher.hash_one((below.shape, self.machine.name(symbol)));
            self.stacks.push(Stack { top, height: below.height + 1, shape })
        })
    }

    fn downwards(&self, stack: StackId) -> impl Iterator<Item = &Stack> {
        let ids = std::iter::successors(Some(stack), |&it| self.stacks[it].top.below);
        ids.map(|it| &self.stacks[it])
    }

    /// How often the state on top of `stack` stands above the height `floor`.
    fn repeats(&self, stack: StackId, floor: usize) -> usize {
        let above = self.downwards(stack).take_while(|it| it.height > floor);
        above.filter(|it| it.top.state == self.state(stack)).count()
    }
}
