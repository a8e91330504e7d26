//! All the trees of one word: how many there are, and the first few.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::chart::{Chart, EntryId, Link, SpanId};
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

/// Which way a tree takes at a node that has several.
struct Choice {
    way: usize,
    ways: usize,
}

/// What is still to be done while a tree is written out.
enum Task {
    Visit(Node),
    Emit(Event),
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

    /// Replaces the shortcuts of `top` by the completions that they skipped. Those entries can be
    /// reached only through `top`, so they have all their links before anything visits them.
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
                let waiting = chart.waiting[&chart.spans[span].goal()][0];
                let (entry, is_new) = chart.advance(waiting, Some(span), end);
                next = if is_new { chart.file(entry) } else { None };
            }
        }
    }

    /// In how many ways `node` came about.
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

    /// Reorders the ways of each node so that the first does not lead back to it. In a forest with
    /// cycles, this makes a tree finite if it takes the first way from some point on.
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
                if parts.is_empty() {
                    ready.push_back((node, way));
                }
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
                let missing_parts =
                    missing.entry(user).and_modify(|count| *count -= 1).or_default();
                if *missing_parts == 0 {
                    ready.push_back(user);
                }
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
                let products = parts.map(|parts| {
                    parts.filter_map(|part| counts[&part]).fold(1, u128::saturating_mul)
                });
                counts.insert(node, Some(products.fold(0, u128::saturating_add)));
            } else {
                counts.insert(node, None);
                pending.push((node, true));
                pending.extend(parts.flatten().map(|part| (part, false)));
            }
        }
        Ok(match counts[&Node::Entry(self.root)] {
            Some(count) if count < u128::MAX => TreeCount::Exactly(count),
            _ => TreeCount::Astronomical,
        })
    }

    /// Up to `most` different trees. A tree is a list of choices, and the next one comes from
    /// advancing the last choice that has a way left.
    pub fn trees(&mut self, most: usize, budget: &mut Budget) -> Result<Vec<Derivation>, GaveUp> {
        if self.count(budget)? == TreeCount::Infinite {
            self.put_exits_first(budget)?;
        }
        let mut trees = Vec::new();
        let mut choices: Vec<Choice> = Vec::new();
        while trees.len() < most {
            trees.push(self.tree(&mut choices, budget)?);
            while choices.pop_if(|choice| choice.way + 1 == choice.ways).is_some() {}
            let Some(last) = choices.last_mut() else { break };
            last.way += 1;
        }
        Ok(trees)
    }

    /// The tree that makes the given `choices`, and then takes the first way everywhere. Those
    /// further choices are appended.
    fn tree(
        &mut self,
        choices: &mut Vec<Choice>,
        budget: &mut Budget,
    ) -> Result<Derivation, GaveUp> {
        // The events come out from right to left, since links lead leftwards.
        let mut events = Vec::new();
        let mut pending = vec![Task::Visit(Node::Entry(self.root))];
        let mut made = 0;
        while let Some(task) = pending.pop() {
            budget.spend(1)?;
            let node = match task {
                Task::Visit(node) => node,
                Task::Emit(event) => {
                    events.push(event);
                    continue;
                }
            };
            let ways = self.ways(node);
            let mut way = 0;
            if ways > 1 {
                if made == choices.len() {
                    choices.push(Choice { way: 0, ways });
                }
                way = choices[made].way;
                made += 1;
            }
            let parts = self.parts(node, way);
            let Chart { items, entries, .. } = &self.chart;
            match (node, parts) {
                (Node::Span(_), [Some(Node::Entry(entry)), _]) => {
                    events.push(Event::Close);
                    pending.push(Task::Emit(Event::Open(items.production(entries[entry].item))));
                }
                (_, [Some(Node::Entry(before)), None]) => {
                    if let Some(token @ Symbol::Terminal(_)) = items.next(entries[before].item) {
                        events.push(Event::Leaf(token));
                    }
                }
                _ => {}
            }
            pending.extend(parts.into_iter().flatten().map(Task::Visit));
        }
        events.reverse();
        Ok(Derivation(events))
    }
}
