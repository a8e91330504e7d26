//! Finds a prefix after which the conflict's token really follows the reductions.
//!
//! The search walks backwards from the conflict through the LR(0) automaton, carrying the items
//! whose lookahead is still unexplained. It is exact: canonical LR(1) has the conflict if and only
//! if one prefix serves both sides. So it recognises the conflicts that come from merging states
//! without building the canonical automaton.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::clashes::Clashes;
use crate::derivation::leaves;
use crate::lr::{Automaton, Clash, ItemId, StateId};
use crate::trail::Trail;
use crate::{Budget, Derivation, Event, GaveUp, TerminalId};

pub(super) struct Context {
    token: TerminalId,
    /// The states along the prefix, from the start to the conflict.
    path: Vec<StateId>,
    /// For each side, its item in the conflict and then the enclosing items that were chosen.
    spines: [Vec<ItemId>; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    state: StateId,
    /// The items that the token must still be shown to follow.
    unexplained: [Option<ItemId>; 2],
}

#[derive(Clone, Copy)]
enum Move {
    /// To a predecessor state, with the dots one symbol earlier.
    Back,
    /// From an item with its dot at the start to `parent`, which predicts it.
    Enclose { side: usize, parent: ItemId },
}

#[derive(Clone, Copy)]
struct Visit {
    place: Place,
    reached_by: Move,
}

/// Side 0 is the clash's winner and side 1 its loser. `needs_token` tells which to explain.
pub(super) fn search(
    clashes: &Clashes,
    clash: Clash,
    needs_token: [bool; 2],
    budget: &mut Budget,
) -> Result<Option<Context>, GaveUp> {
    let automaton = &clashes.table.automaton;
    let items = &automaton.skeleton;
    let innermost = [clashes.winning_items(clash)[0], items.last(clash.loser)];
    let unexplained = [0, 1].map(|side| needs_token[side].then_some(innermost[side]));
    let mut trail = Trail::new();
    trail.push(
        None,
        Visit { place: Place { state: clash.state, unexplained }, reached_by: Move::Back },
    );
    // A*: the distance from the start state is exactly what remains once both are explained.
    let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
    let mut seen = FxHashSet::default();
    while let Some(Reverse((_, steps_back, index))) = queue.pop() {
        let place = trail.step(index).place;
        if place.unexplained == [None, None] {
            return Ok(Some(Context::new(automaton, clash.token, innermost, &trail, index)));
        }
        if !seen.insert(place) {
            continue;
        }
        let mut go = |next: Place, how: Move, steps_back: u32| {
            let visit = trail.push(Some(index), Visit { place: next, reached_by: how });
            let estimate = steps_back + automaton.depth(next.state);
            queue.push(Reverse((estimate, steps_back, visit)));
            budget.spend(1)
        };
        let at_its_start = (0..2).find_map(|side| {
            place.unexplained[side].filter(|&item| items.dot(item) == 0).map(|item| (side, item))
        });
        let Some((side, item)) = at_its_start else {
            let unexplained = place.unexplained.map(|item| item.map(|item| item - 1));
            for state in clashes.predecessors.of(place.state) {
                go(Place { state, unexplained }, Move::Back, steps_back + 1)?;
            }
            continue;
        };
        for parent in automaton.items_before(place.state, items.lhs(item).into()) {
            let mut next = place;
            if clashes.facts.position_beginning(items.after(parent + 1), clash.token).is_some() {
                next.unexplained[side] = None;
            } else if items.tail_is_nullable(parent) {
                next.unexplained[side] = Some(parent);
            } else {
                continue;
            }
            go(next, Move::Enclose { side, parent }, steps_back)?;
        }
    }
    Ok(None)
}

impl Context {
    fn new(
        automaton: &Automaton,
        token: TerminalId,
        innermost: [ItemId; 2],
        trail: &Trail<Visit>,
        last: usize,
    ) -> Self {
        let before = automaton.parent(trail.step(last).place.state);
        let mut path: Vec<_> =
            std::iter::successors(before, |&state| automaton.parent(state)).collect();
        path.reverse();
        let mut spines = [Vec::new(), Vec::new()];
        for visit in trail.backwards(Some(last)) {
            match visit.reached_by {
                Move::Back => path.push(visit.place.state),
                Move::Enclose { side, parent } => spines[side].push(parent),
            }
        }
        for (spine, item) in spines.iter_mut().zip(innermost) {
            spine.push(item);
            spine.reverse();
        }
        Context { token, path, spines }
    }

    /// A tree from `$accept`, whose leaves are the prefix, the dot, the token and a continuation.
    pub(super) fn derivation(&self, clashes: &Clashes, side: usize) -> Result<Derivation, GaveUp> {
        let facts = clashes.facts;
        let items = clashes.table.items();
        let spine = self.whole_spine(&clashes.table.automaton, side)?;
        let mut events = Vec::new();
        for &item in spine.iter().rev() {
            events.push(Event::Open(items.production(item)));
            events.extend(leaves(items.before(item)));
        }
        events.push(Event::Dot);
        // The token is the first leaf after the dot, so whatever comes before it must vanish.
        let mut owes_token = true;
        for (level, &item) in spine.iter().enumerate() {
            let mut rest = items.after(if level == 0 { item } else { item + 1 });
            if owes_token {
                let position = facts.position_beginning(rest, self.token);
                let vanishing;
                (vanishing, rest) = rest.split_at(position.unwrap_or(rest.len()));
                facts.vanish(vanishing, &mut events)?;
                if let Some((&first, others)) = rest.split_first() {
                    facts.begin_with(first, self.token, &mut events)?;
                    rest = others;
                    owes_token = false;
                }
            }
            events.extend(leaves(rest));
            events.push(Event::Close);
        }
        if events.len() > Derivation::MAX_EVENTS { Err(GaveUp) } else { Ok(Derivation(events)) }
    }

    /// The spine of `side`, continued outwards along the path until it reaches `$accept`.
    fn whole_spine(&self, automaton: &Automaton, side: usize) -> Result<Vec<ItemId>, GaveUp> {
        let items = &automaton.skeleton;
        let symbols_read =
            |chain: &[ItemId]| chain.iter().map(|&item| items.dot(item)).sum::<usize>();
        let mut spine = self.spines[side].clone();
        let mut position = self.path.len() - 1 - symbols_read(&spine);
        while let Some(&outermost) = spine.last()
            && !items.is_accepting(items.production(outermost))
        {
            let chain =
                enclose_in_kernel(automaton, self.path[position], outermost).ok_or(GaveUp)?;
            position -= symbols_read(&chain);
            spine.extend(chain);
        }
        Ok(spine)
    }
}

/// The items of `state` that lead from the rule of `item` out to a kernel item, leaving the
/// fewest symbols to come.
fn enclose_in_kernel(automaton: &Automaton, state: StateId, item: ItemId) -> Option<Vec<ItemId>> {
    let items = &automaton.skeleton;
    let mut trail = Trail::new();
    let mut queue = BinaryHeap::from([Reverse((0, None))]);
    let mut seen = FxHashSet::default();
    while let Some(Reverse((cost, last))) = queue.pop() {
        let inner = last.map_or(item, |index| trail.step(index));
        if last.is_some() && automaton.kernel(state).binary_search(&inner).is_ok() {
            return Some(trail.path(last));
        }
        if seen.insert(items.lhs(inner)) {
            for parent in automaton.items_before(state, items.lhs(inner).into()) {
                let path = trail.push(last, parent);
                queue.push(Reverse((cost + items.after(parent + 1).len(), Some(path))));
            }
        }
    }
    None
}
