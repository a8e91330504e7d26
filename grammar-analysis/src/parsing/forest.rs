//! All the trees of one word: how many there are, and the first few.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::earley::{Chart, EntryId, Link, SpanId};
use crate::{Budget, Derivation, Event, GaveUp, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeCount {
    Exactly(u128),
    /// Finite, but beyond 128 bits.
    Astronomical,
    Infinite,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Entry(EntryId),
    Span(SpanId),
}

pub struct Forest {
    chart: Chart,
    /// The added start rule, just before the end of input.
    root: EntryId,
    count: Option<TreeCount>,
}

impl Forest {
    pub(super) fn new(chart: Chart, root: EntryId) -> Self {
        Forest { chart, root, count: None }
    }

    /// Replaces the shortcuts of `top` by the completions that they skipped. Nothing else leads
    /// to those, so they are whole before anyone sees them.
    fn unfold(&mut self, top: EntryId) {
        let chart = &mut self.chart;
        if chart.entries[top].links.iter().all(|link| matches!(link, Link::Step(..))) {
            return;
        }
        let end = chart.entries[top].end;
        for link in std::mem::take(&mut chart.entries[top].links) {
            let Link::Shortcut(foot) = link else {
                chart.entries[top].links.push(link);
                continue;
            };
            let mut next = Some(foot);
            while let Some(span) = next {
                let waiting = chart.waiting[&(chart.spans[span].origin, chart.spans[span].rule)][0];
                let (entry, is_new) = chart.advance(waiting, Some(span), end);
                next = is_new.then(|| chart.file(entry)).flatten();
            }
        }
    }

    fn ways(&mut self, node: Node) -> usize {
        match node {
            Node::Span(span) => self.chart.spans[span].entries.len(),
            Node::Entry(entry) => {
                self.unfold(entry);
                self.chart.entries[entry].links.len().max(1)
            }
        }
    }

    /// The parts of one of the [`Forest::ways`] of `node`, from left to right.
    fn parts(&self, node: Node, way: usize) -> [Option<Node>; 2] {
        match node {
            Node::Span(span) => [Some(Node::Entry(self.chart.spans[span].entries[way])), None],
            Node::Entry(entry) => match self.chart.entries[entry].links.get(way) {
                Some(&Link::Step(before, over)) => {
                    [Some(Node::Entry(before)), over.map(Node::Span)]
                }
                _ => [None, None],
            },
        }
    }

    pub fn count(&mut self, budget: &mut Budget) -> Result<TreeCount, GaveUp> {
        let count = self.count.map_or_else(|| self.count_anew(budget), Ok)?;
        Ok(*self.count.insert(count))
    }

    /// In a forest with cycles, puts first in each node a way that does not lead back to it.
    fn put_exits_first(&mut self, budget: &mut Budget) -> Result<(), GaveUp> {
        let mut users = FxHashMap::<Node, Vec<(Node, usize)>>::default();
        let mut missing = FxHashMap::default();
        let mut ready = VecDeque::new();
        let mut pending = vec![Node::Entry(self.root)];
        while let Some(node) = pending.pop() {
            for way in 0..self.ways(node) {
                budget.spend(1)?;
                let parts: Vec<_> = self.parts(node, way).into_iter().flatten().collect();
                missing.insert((node, way), parts.len());
                ready.extend(parts.is_empty().then_some((node, way)));
                for part in parts {
                    let users = users.entry(part).or_insert_with(|| {
                        pending.push(part);
                        Vec::new()
                    });
                    users.push((node, way));
                }
            }
        }
        let mut done = FxHashSet::default();
        while let Some((node, way)) = ready.pop_front() {
            match node {
                _ if !done.insert(node) => continue,
                Node::Span(span) => self.chart.spans[span].entries.swap(0, way),
                Node::Entry(entry) if way > 0 => self.chart.entries[entry].links.swap(0, way),
                Node::Entry(_) => {}
            }
            for user in users.remove(&node).unwrap_or_default() {
                ready.extend(
                    (*missing.entry(user).and_modify(|it| *it -= 1).or_default() == 0)
                        .then_some(user),
                );
            }
        }
        Ok(())
    }

    fn count_anew(&mut self, budget: &mut Budget) -> Result<TreeCount, GaveUp> {
        // `None` while a node is being counted: to meet it then is to have found a cycle.
        let mut counts = FxHashMap::<Node, Option<u128>>::default();
        let mut pending = vec![(Node::Entry(self.root), false)];
        while let Some((node, is_ready)) = pending.pop() {
            match counts.get(&node) {
                Some(None) if !is_ready => return Ok(TreeCount::Infinite),
                Some(Some(_)) => continue,
                _ => {}
            }
            let ways = self.ways(node);
            budget.spend(ways)?;
            let parts = (0..ways).map(|way| self.parts(node, way).into_iter().flatten());
            if is_ready {
                let products = parts
                    .map(|parts| parts.filter_map(|it| counts[&it]).fold(1, u128::saturating_mul));
                counts.insert(node, Some(products.fold(0, u128::saturating_add)));
            } else {
                counts.insert(node, None);
                pending.push((node, true));
                pending.extend(parts.flatten().map(|part| (part, false)));
            }
        }
        Ok(counts[&Node::Entry(self.root)]
            .filter(|&it| it < u128::MAX)
            .map_or(TreeCount::Astronomical, TreeCount::Exactly))
    }

    /// Up to `most` different trees. Each is a list of choices, and the lists count like an odometer.
    pub fn trees(&mut self, most: usize, budget: &mut Budget) -> Result<Vec<Derivation>, GaveUp> {
        if self.count(budget)? == TreeCount::Infinite {
            self.put_exits_first(budget)?;
        }
        let mut trees = Vec::new();
        let mut choices = Vec::new();
        while trees.len() < most {
            trees.push(self.tree(&mut choices, budget)?);
            choices.truncate(
                choices.iter().rposition(|&(way, ways)| way + 1 < ways).map_or(0, |at| at + 1),
            );
            let Some(last) = choices.last_mut() else { break };
            last.0 += 1;
        }
        Ok(trees)
    }

    fn tree(
        &mut self,
        choices: &mut Vec<(usize, usize)>,
        budget: &mut Budget,
    ) -> Result<Derivation, GaveUp> {
        // From the right, since links lead leftwards. `Err` is an event that is due.
        let mut events = Vec::new();
        let mut pending = vec![Ok(Node::Entry(self.root))];
        let mut made = 0;
        while let Some(next) = pending.pop() {
            budget.spend(1)?;
            let node = match next {
                Ok(node) => node,
                Err(event) => {
                    events.push(event);
                    continue;
                }
            };
            let ways = self.ways(node);
            choices.extend((ways > 1 && made == choices.len()).then_some((0, ways)));
            let way = if ways > 1 { choices[made].0 } else { 0 };
            made += usize::from(ways > 1);
            let parts = self.parts(node, way);
            let items = &self.chart.items;
            match (node, parts) {
                (Node::Span(_), [Some(Node::Entry(entry)), _]) => {
                    events.push(Event::Close);
                    pending
                        .push(Err(Event::Open(items.production(self.chart.entries[entry].item))));
                }
                (_, [Some(Node::Entry(before)), None]) => {
                    events.extend(
                        items
                            .next(self.chart.entries[before].item)
                            .and_then(Symbol::terminal)
                            .map(|it| Event::Leaf(it.into())),
                    );
                }
                _ => {}
            }
            pending.extend(parts.into_iter().flatten().map(Ok));
        }
        events.reverse();
        Ok(Derivation(events))
    }
}
