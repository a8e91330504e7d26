//! Finds a prefix after which the conflict's token really follows the reductions.
//!
//! The search walks backwards from the conflict through the LR(0) automaton, carrying the items
//! whose lookahead is still unexplained. It is exact: canonical LR(1) has the conflict if and only
//! if one prefix serves both sides. So it decides `merge` without building that automaton.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::Explainer;
use crate::derivation::leaves;
use crate::lr::{Automaton, Clash, ItemId, StateId};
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
    Back,
    Enclose { side: usize, parent: ItemId },
}

/// Side 0 is the clash's winner and side 1 its loser. `needs_token` tells which to explain.
pub(super) fn search(
    explainer: &Explainer,
    clash: Clash,
    needs_token: [bool; 2],
    budget: &mut Budget,
) -> Result<Option<Context>, GaveUp> {
    let automaton = &explainer.table.automaton;
    let items = &automaton.items;
    let innermost = [explainer.winning_items(clash)[0], items.last(clash.loser)];
    let unexplained = [0, 1].map(|side| needs_token[side].then_some(innermost[side]));
    let mut trail = vec![(Place { state: clash.state, unexplained }, Move::Back, None)];
    // A*: the distance from the start state is exactly what remains once both are explained.
    let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
    let mut seen = FxHashSet::default();
    while let Some(Reverse((_, steps_back, index))) = queue.pop() {
        let place: Place = trail[index].0;
        if place.unexplained == [None, None] {
            return Ok(Some(Context::new(automaton, clash.token, innermost, &trail, index)));
        }
        if !seen.insert(place) {
            continue;
        }
        let mut go = |next: Place, how: Move, steps_back: u32| {
            queue.push(Reverse((
                steps_back + automaton.depth(next.state),
                steps_back,
                trail.len(),
            )));
            trail.push((next, how, Some(index)));
            budget.spend(1)
        };
        let at_its_start = (0..2).find_map(|side| {
            place.unexplained[side].filter(|&item| items.dot(item) == 0).map(|item| (side, item))
        });
        let Some((side, item)) = at_its_start else {
            let unexplained = place.unexplained.map(|item| item.map(|item| item - 1));
            for state in explainer.predecessors.of(place.state) {
                go(Place { state, unexplained }, Move::Back, steps_back + 1)?;
            }
            continue;
        };
        for parent in automaton.items_before(place.state, items.lhs(item).into()) {
            let mut next = place;
            if explainer.facts.position_beginning(items.after(parent + 1), clash.token).is_some() {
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
        trail: &[(Place, Move, Option<usize>)],
        last: usize,
    ) -> Self {
        let mut path: Vec<_> =
            std::iter::successors(automaton.parent(trail[last].0.state), |&it| {
                automaton.parent(it)
            })
            .collect();
        path.reverse();
        let mut spines = [Vec::new(), Vec::new()];
        for index in std::iter::successors(Some(last), |&index| trail[index].2) {
            match trail[index] {
                (place, Move::Back, _) => path.push(place.state),
                (_, Move::Enclose { side, parent }, _) => spines[side].push(parent),
            }
        }
        for (spine, item) in spines.iter_mut().zip(innermost) {
            spine.push(item);
            spine.reverse();
        }
        Context { token, path, spines }
    }

    /// A tree from `$accept`, whose leaves are the prefix, the dot, the token and a continuation.
    pub(super) fn derivation(
        &self,
        explainer: &Explainer,
        side: usize,
    ) -> Result<Derivation, GaveUp> {
        let facts = explainer.facts;
        let automaton = &explainer.table.automaton;
        let items = &automaton.items;
        let mut spine = self.spines[side].clone();
        let mut position =
            self.path.len() - 1 - spine.iter().map(|&item| items.dot(item)).sum::<usize>();
        while let Some(&outermost) =
            spine.last().filter(|&&it| !items.is_accepting(items.production(it)))
        {
            let chain =
                enclose_in_kernel(automaton, self.path[position], outermost).ok_or(GaveUp)?;
            position -= chain.iter().map(|&item| items.dot(item)).sum::<usize>();
            spine.extend(chain);
        }

        let mut events = Vec::new();
        for &item in spine.iter().rev() {
            events.push(Event::Open(items.production(item)));
            events.extend(leaves(items.before(item)));
        }
        events.push(Event::Dot);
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
}

/// The items of `state` that lead from the rule of `item` out to a kernel item, leaving the
/// fewest symbols to come.
fn enclose_in_kernel(automaton: &Automaton, state: StateId, item: ItemId) -> Option<Vec<ItemId>> {
    let items = &automaton.items;
    let mut trail = vec![(item, 0)];
    let mut queue = BinaryHeap::from([Reverse((0, 0))]);
    let mut seen = FxHashSet::default();
    while let Some(Reverse((cost, mut index))) = queue.pop() {
        let inner = trail[index].0;
        if index > 0 && automaton.kernel(state).binary_search(&inner).is_ok() {
            let mut chain = Vec::new();
            while index > 0 {
                chain.push(trail[index].0);
                index = trail[index].1;
            }
            chain.reverse();
            return Some(chain);
        }
        if seen.insert(items.lhs(inner)) {
            for parent in automaton.items_before(state, items.lhs(inner).into()) {
                queue.push(Reverse((cost + items.after(parent + 1).len(), trail.len())));
                trail.push((parent, index));
            }
        }
    }
    None
}
