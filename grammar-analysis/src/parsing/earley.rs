//! Earley's parser (1970) with Leo's shortcut (1991), which makes right recursion linear too.
//!
//! Each item remembers how it came about, so the chart is also the forest of all trees. A shortcut
//! skips a chain of completions, which [`Forest`] fills in only where a tree passes through it.

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use super::{Forest, Rejection};
use crate::lr::{ItemId, Items};
use crate::{Budget, END, GaveUp, Grammar, NonterminalId, Symbol, TerminalId, Usefulness};

define_index_type! { pub(super) struct EntryId = u32; }
define_index_type! { pub(super) struct SpanId = u32; }

/// An item that began at `origin` and has got to `end`.
pub(super) struct Entry {
    pub item: ItemId,
    pub origin: u32,
    pub end: u32,
    pub links: Vec<Link>,
}

#[derive(Clone, Copy)]
pub(super) enum Link {
    /// The entry before the dot moved, and what it moved over, unless that is a token.
    Step(EntryId, Option<SpanId>),
    /// The span at the foot of a skipped chain.
    Shortcut(SpanId),
}

/// A nonterminal from `origin` to `end`, with the complete entries that derive it.
pub(super) struct Span {
    pub rule: NonterminalId,
    pub origin: u32,
    pub entries: Vec<EntryId>,
}

pub(super) struct Chart {
    pub items: Items,
    pub entries: IndexVec<EntryId, Entry>,
    pub spans: IndexVec<SpanId, Span>,
    /// The entries of each set whose dot stands before each nonterminal.
    pub waiting: FxHashMap<(u32, NonterminalId), Vec<EntryId>>,
    entry_ids: FxHashMap<(ItemId, u32, u32), EntryId>,
    span_ids: FxHashMap<(NonterminalId, u32, u32), SpanId>,
    /// For a set and a nonterminal, the waiting entry at the top of its chain.
    tops: FxHashMap<(u32, NonterminalId), EntryId>,
}

/// Parses from the first start symbol.
pub fn earley(
    grammar: &Grammar,
    usefulness: &Usefulness,
    word: &[TerminalId],
    budget: &mut Budget,
) -> Result<Result<Forest, Rejection>, GaveUp> {
    let (entries, spans, waiting, entry_ids, span_ids, tops) = Default::default();
    let mut chart = Chart {
        items: Items::new(grammar, usefulness),
        entries,
        spans,
        waiting,
        entry_ids,
        span_ids,
        tops,
    };
    budget.spend(chart.items.len())?;
    let is_first = |it: &&crate::ProductionId| {
        chart.items.grammar()[**it].rhs.contains(&grammar.entries[0].symbol)
    };
    let Some(&root) = chart.items.accepting().first().filter(is_first) else {
        return Ok(Err(Rejection { position: 0, expected: Vec::new() }));
    };
    chart.add(chart.items.last(root) - 2, 0, 0, None);
    let mut next = EntryId::new(0);
    for position in 0.. {
        let mut scanning = Vec::new();
        while next < chart.entries.len() {
            match chart.items.next(chart.entries[next].item) {
                Some(Symbol::Terminal(token)) => scanning.push((token, next)),
                Some(Symbol::Nonterminal(rule)) => chart.predict(next, rule, budget)?,
                None => chart.complete(next, budget)?,
            }
            next += 1;
        }
        let token = word.get(position).copied();
        for &(_, entry) in scanning.iter().filter(|it| Some(it.0) == token) {
            chart.advance(entry, None, position as u32 + 1);
        }
        if next == chart.entries.len() {
            if let Some(&(_, accepted)) = scanning.iter().find(|it| {
                token.is_none()
                    && it.0 == END
                    && chart.entries[it.1].item == chart.items.last(root) - 1
            }) {
                return Ok(Ok(Forest::new(chart, accepted)));
            }
            let mut rejection = Rejection { position, expected: Vec::new() };
            super::furthest(&mut rejection, position, scanning.iter().map(|it| it.0));
            return Ok(Err(rejection));
        }
    }
    Err(GaveUp)
}

impl Chart {
    /// Also tells whether the entry is new.
    fn add(&mut self, item: ItemId, origin: u32, end: u32, link: Option<Link>) -> (EntryId, bool) {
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

    pub fn advance(&mut self, entry: EntryId, over: Option<SpanId>, end: u32) -> (EntryId, bool) {
        self.add(
            self.entries[entry].item + 1,
            self.entries[entry].origin,
            end,
            Some(Link::Step(entry, over)),
        )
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

    fn predict(
        &mut self,
        entry: EntryId,
        rule: NonterminalId,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let here = self.entries[entry].end;
        let waiting = self.waiting.entry((here, rule)).or_default();
        waiting.push(entry);
        let count = if waiting.len() == 1 { self.items.alternatives(rule).len() } else { 0 };
        for at in 0..count {
            self.add(self.items.first(self.items.alternatives(rule)[at]), here, here, None);
        }
        if let Some(&empty) = self.span_ids.get(&(rule, here, here)) {
            self.advance(entry, Some(empty), here);
        }
        budget.spend(1 + count)
    }

    fn complete(&mut self, entry: EntryId, budget: &mut Budget) -> Result<(), GaveUp> {
        let Some(span) = self.file(entry) else { return Ok(()) };
        let key = (self.spans[span].origin, self.spans[span].rule);
        let end = self.entries[entry].end;
        if let Some(top) = (key.0 < end).then(|| self.top(key)).flatten() {
            self.add(
                self.entries[top].item + 1,
                self.entries[top].origin,
                end,
                Some(Link::Shortcut(span)),
            );
            return budget.spend(1);
        }
        let count = self.waiting.get(&key).map_or(0, Vec::len);
        (0..count).for_each(|at| _ = self.advance(self.waiting[&key][at], Some(span), end));
        budget.spend(1 + count)
    }

    /// A chain goes on while just one entry waits, and this completion completes it too.
    fn top(&mut self, mut key: (u32, NonterminalId)) -> Option<EntryId> {
        let mut chain = Vec::new();
        let mut top = None;
        loop {
            if let Some(&known) = self.tops.get(&key) {
                top = Some(known);
                break;
            }
            let Some(&[only]) = self.waiting.get(&key).map(Vec::as_slice) else { break };
            let Entry { item, origin, .. } = self.entries[only];
            if self.items.next(item + 1).is_some() {
                break;
            }
            chain.push(key);
            top = Some(only);
            key = (origin, self.items.lhs(item));
        }
        let top = top?;
        self.tops.extend(chain.into_iter().map(|key| (key, top)));
        Some(top)
    }
}
