//! Top-down tables. Strong LL(k) has a row per rule. LL(k) has one, T(A, L), per rule and set of
//! words that can follow it in some context (Aho and Ullman, 1972).

use std::collections::{BTreeMap, VecDeque};
use std::convert::Infallible;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::dispute::{Dispute, Disputes, Objection};
use super::rows::{Column, Entry, Row, RowHead};
use crate::sets_k::{Words, only_empty_word, prepend};
use crate::{Budget, GaveUp, Grammar, NonterminalId, ProductionId, SetsK, Symbol, Word};

#[derive(Debug)]
pub struct LlTable {
    pub(crate) k: usize,
    pub(crate) rows: Vec<LlRow>,
    /// The row of the first start symbol.
    pub(crate) start: usize,
    pub(super) disputes: Vec<Dispute>,
}

#[derive(Debug)]
pub(crate) struct LlRow {
    rule: NonterminalId,
    /// The L of T(A, L). `None` in a table with one row per rule.
    follow: Option<Words>,
    pub cells: BTreeMap<Word, Vec<ProductionId>>,
    /// For each alternative, the rows of the nonterminals in it.
    pub uses: BTreeMap<ProductionId, Vec<usize>>,
}

impl LlRow {
    fn new(rule: NonterminalId) -> Self {
        LlRow { rule, follow: None, cells: BTreeMap::new(), uses: BTreeMap::new() }
    }

    fn add(&mut self, production: ProductionId, predict: Words, uses: Vec<usize>) {
        for word in predict {
            self.cells.entry(word).or_default().push(production);
        }
        self.uses.insert(production, uses);
    }
}

impl LlTable {
    pub(super) fn strong(grammar: &Grammar, k: usize, budget: &mut Budget) -> Result<Self, GaveUp> {
        let sets = SetsK::new(grammar, k, budget)?;
        Self::by_rule(grammar, k, |id| {
            let production = &grammar[id];
            sets.first_before(&production.rhs, sets.follow[production.lhs].clone(), budget)
        })
    }

    /// For a simple grammar, in which the alternatives of a rule begin with different terminals.
    pub(super) fn simple(grammar: &Grammar) -> Self {
        let first_token = |id: ProductionId| grammar[id].rhs.first()?.terminal();
        let Ok(mut table) = Self::by_rule::<Infallible>(grammar, 1, |id| {
            Ok(first_token(id).map(|token| vec![token]).into_iter().collect())
        });
        let faults = grammar.productions().indices().filter(|&id| first_token(id).is_none());
        table.disputes.extend(faults.map(|at_fault| Dispute {
            objection: Objection::BeginsWithoutTerminal,
            at_fault,
            rival: at_fault,
            lookaheads: Vec::new(),
            read: Vec::new(),
        }));
        table
    }

    /// A table with one row per rule. `predict` gives the lookaheads that choose a production.
    fn by_rule<E>(
        grammar: &Grammar,
        k: usize,
        mut predict: impl FnMut(ProductionId) -> Result<Words, E>,
    ) -> Result<Self, E> {
        let mut rows: Vec<_> = grammar.nonterminals().map(LlRow::new).collect();
        for (id, production) in grammar.productions().iter_enumerated() {
            let uses = production.nonterminals().map(NonterminalId::index).collect();
            rows[production.lhs.index()].add(id, predict(id)?, uses);
        }
        let starts = grammar.start_symbols().map(NonterminalId::index).collect();
        Ok(Self::finish(grammar, k, rows, starts))
    }

    /// The full LL(k) table, with a row for each rule and context.
    pub(super) fn local(grammar: &Grammar, k: usize, budget: &mut Budget) -> Result<Self, GaveUp> {
        let sets = SetsK::new(grammar, k, budget)?;
        let mut contexts: IndexSet<_, FxBuildHasher> =
            grammar.start_symbols().map(|start| (start, only_empty_word())).collect();
        let starts = (0..contexts.len()).collect();
        let mut rows = Vec::new();
        while let Some((rule, follow)) = contexts.get_index(rows.len()).cloned() {
            let mut row = LlRow::new(rule);
            for &production in grammar.alternatives(rule) {
                let mut words = follow.clone();
                let mut inner = Vec::new();
                for &symbol in grammar[production].rhs.iter().rev() {
                    if let Symbol::Nonterminal(used) = symbol {
                        inner.push((used, words.clone()));
                    }
                    words = prepend(symbol, &words, &sets.first, k, budget)?;
                }
                budget.spend(16 + follow.len())?;
                // After a symbol that derives no word, the parser gets nowhere.
                if !words.is_empty() {
                    let numbered =
                        inner.into_iter().rev().map(|context| contexts.insert_full(context));
                    row.add(production, words, numbered.map(|(index, _)| index).collect());
                }
            }
            rows.push(LlRow { follow: Some(follow), ..row });
        }
        Ok(Self::finish(grammar, k, rows, starts))
    }

    /// Finds the disputes.
    fn finish(grammar: &Grammar, k: usize, rows: Vec<LlRow>, starts: Vec<usize>) -> Self {
        let arrivals = arrivals(grammar, &rows, &starts);
        let mut disputes = Disputes::default();
        for (at, row) in rows.iter().enumerate() {
            let read = || {
                let backwards: Vec<_> =
                    std::iter::successors(arrivals[at], |arrival| arrivals[arrival.from]).collect();
                backwards.iter().rev().flat_map(|arrival| arrival.read).copied().collect()
            };
            for (word, cell) in &row.cells {
                for &later in &cell[1..] {
                    disputes.add(Objection::Expansions, [later, cell[0]], word, read);
                }
            }
        }
        LlTable { k, disputes: disputes.finish(), start: starts[0], rows }
    }

    pub(super) fn row(&self, at: usize) -> Row {
        let LlRow { rule, follow, cells, uses } = &self.rows[at];
        let head = follow.as_ref().map_or(RowHead::Rule(*rule), |follow| RowHead::Local {
            rule: *rule,
            follow: follow.iter().cloned().collect(),
            uses: uses.clone().into_iter().collect(),
        });
        let entries = cells.iter().flat_map(|(word, cell)| {
            cell.iter()
                .map(|&production| (Column::Lookahead(word.clone()), Entry::Expand(production)))
        });
        Row { head, entries: entries.collect() }
    }
}

/// How the parser gets to a row: it expands the row `from`, and then reads the symbols `read`.
#[derive(Clone, Copy)]
struct Arrival<'a> {
    from: usize,
    read: &'a [Symbol],
}

/// Searches breadth first. `None` for the rows in `starts`, and for those that are never reached.
fn arrivals<'a>(
    grammar: &'a Grammar,
    rows: &[LlRow],
    starts: &[usize],
) -> Vec<Option<Arrival<'a>>> {
    let mut arrivals = vec![None; rows.len()];
    let mut queue = VecDeque::from(starts.to_vec());
    while let Some(from) = queue.pop_front() {
        for (&production, uses) in &rows[from].uses {
            let rhs = &grammar[production].rhs;
            let positions = (0..rhs.len()).filter(|&at| rhs[at].nonterminal().is_some());
            for (position, &inner) in positions.zip(uses) {
                if arrivals[inner].is_none() && !starts.contains(&inner) {
                    arrivals[inner] = Some(Arrival { from, read: &rhs[..position] });
                    queue.push_back(inner);
                }
            }
        }
    }
    arrivals
}
