//! The item sets of Earley's parser, with its steps of prediction and completion.

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use crate::lr::{ItemId, Items};
use crate::{Budget, GaveUp, NonterminalId};

define_index_type! { pub(super) struct EntryId = u32; }
define_index_type! { pub(super) struct SpanId = u32; }

/// An item that began at `origin` and has got to `end`.
pub(super) struct Entry {
    pub item: ItemId,
    pub origin: u32,
    pub end: u32,
    pub links: Vec<Link>,
}

/// One way in which an entry came about.
#[derive(Clone, Copy)]
pub(super) enum Link {
    /// The entry before the dot moved, and what it moved over, unless that is a token.
    Step(EntryId, Option<SpanId>),
    /// The span at the foot of a skipped chain.
    Shortcut(SpanId),
}

/// A nonterminal over one part of the input, with the complete entries that derive it.
pub(super) struct Span {
    pub rule: NonterminalId,
    pub origin: u32,
    pub entries: Vec<EntryId>,
}

impl Span {
    /// The goal that it fulfils.
    pub fn goal(&self) -> Goal {
        Goal { position: self.origin, rule: self.rule }
    }
}

/// A nonterminal that is expected at a position of the input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    position: u32,
    rule: NonterminalId,
}

pub(super) struct Chart {
    pub items: Items,
    pub entries: IndexVec<EntryId, Entry>,
    pub spans: IndexVec<SpanId, Span>,
    /// The entries whose dot stands before each goal.
    pub waiting: FxHashMap<Goal, Vec<EntryId>>,
    /// By item, origin and end.
    entry_ids: FxHashMap<(ItemId, u32, u32), EntryId>,
    /// By rule, origin and end.
    span_ids: FxHashMap<(NonterminalId, u32, u32), SpanId>,
    /// For each goal, the waiting entry at the top of its chain of completions.
    tops: FxHashMap<Goal, EntryId>,
}

impl Chart {
    pub fn new(items: Items) -> Self {
        Chart {
            items,
            entries: IndexVec::new(),
            spans: IndexVec::new(),
            waiting: FxHashMap::default(),
            entry_ids: FxHashMap::default(),
            span_ids: FxHashMap::default(),
            tops: FxHashMap::default(),
        }
    }

    /// Adds `link` to an entry. Returns the entry, and whether it is new.
    pub fn add(
        &mut self,
        item: ItemId,
        origin: u32,
        end: u32,
        link: Option<Link>,
    ) -> (EntryId, bool) {
        let fresh = self.entries.next_idx();
        let id = *self
            .entry_ids
            .entry((item, origin, end))
            .or_insert_with(|| self.entries.push(Entry { item, origin, end, links: Vec::new() }));
        let links = &mut self.entries[id].links;
        // Nearly every entry has one link, and a vector would make room for four.
        links.reserve_exact(usize::from(links.is_empty() && link.is_some()));
        links.extend(link);
        (id, id == fresh)
    }

    /// Moves the dot of `entry` over a span, or else over a token. Returns what [`Chart::add`]
    /// does.
    pub fn advance(&mut self, entry: EntryId, over: Option<SpanId>, end: u32) -> (EntryId, bool) {
        let Entry { item, origin, .. } = self.entries[entry];
        self.add(item + 1, origin, end, Some(Link::Step(entry, over)))
    }

    /// Files a complete entry under its span. Returns the span if that is new.
    pub fn file(&mut self, entry: EntryId) -> Option<SpanId> {
        let Entry { item, origin, end, .. } = self.entries[entry];
        let rule = self.items.lhs(item);
        let span = *self
            .span_ids
            .entry((rule, origin, end))
            .or_insert_with(|| self.spans.push(Span { rule, origin, entries: Vec::new() }));
        self.spans[span].entries.push(entry);
        (self.spans[span].entries.len() == 1).then_some(span)
    }

    pub fn predict(
        &mut self,
        entry: EntryId,
        rule: NonterminalId,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let here = self.entries[entry].end;
        let waiting = self.waiting.entry(Goal { position: here, rule }).or_default();
        waiting.push(entry);
        let count = if waiting.len() == 1 { self.items.alternatives(rule).len() } else { 0 };
        for at in 0..count {
            self.add(self.items.first(self.items.alternatives(rule)[at]), here, here, None);
        }
        // If the rule was already completed as empty here, that completion missed this entry.
        if let Some(&empty) = self.span_ids.get(&(rule, here, here)) {
            self.advance(entry, Some(empty), here);
        }
        budget.spend(1 + count)
    }

    pub fn complete(&mut self, entry: EntryId, budget: &mut Budget) -> Result<(), GaveUp> {
        let Some(span) = self.file(entry) else { return Ok(()) };
        let goal = self.spans[span].goal();
        let end = self.entries[entry].end;
        if goal.position < end
            && let Some(top) = self.top(goal)
        {
            let Entry { item, origin, .. } = self.entries[top];
            self.add(item + 1, origin, end, Some(Link::Shortcut(span)));
            return budget.spend(1);
        }
        let count = self.waiting.get(&goal).map_or(0, Vec::len);
        for at in 0..count {
            self.advance(self.waiting[&goal][at], Some(span), end);
        }
        budget.spend(1 + count)
    }

    /// Leo's shortcut: the last entry in the chain of completions that fulfilling `goal` sets off.
    /// The chain goes on while just one entry waits, and the goal is its last symbol.
    fn top(&mut self, mut goal: Goal) -> Option<EntryId> {
        let mut chain = Vec::new();
        let mut top = None;
        loop {
            if let Some(&known) = self.tops.get(&goal) {
                top = Some(known);
                break;
            }
            let Some(&[only]) = self.waiting.get(&goal).map(Vec::as_slice) else { break };
            let Entry { item, origin, .. } = self.entries[only];
            if self.items.next(item + 1).is_some() {
                break;
            }
            chain.push(goal);
            top = Some(only);
            goal = Goal { position: origin, rule: self.items.lhs(item) };
        }
        let top = top?;
        self.tops.extend(chain.into_iter().map(|goal| (goal, top)));
        Some(top)
    }
}
