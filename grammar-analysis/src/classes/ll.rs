//! Top-down tables. Strong LL(k) has a row per rule. LL(k) has one, T(A, L), per rule and set of
//! words that can follow it in some context (Aho and Ullman, 1972).

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Column, Dispute, Disputes, Entry, Objection, Row, RowHead};
use crate::sets_k::{Words, prepend};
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
        predict.into_iter().for_each(|word| self.cells.entry(word).or_default().push(production));
        self.uses.insert(production, uses);
    }
}

impl LlTable {
    pub(super) fn strong(grammar: &Grammar, k: usize, budget: &mut Budget) -> Result<Self, GaveUp> {
        let sets = SetsK::new(grammar, k, budget)?;
        Self::by_rule(grammar, k, |it| {
            sets.first_before(&grammar[it].rhs, sets.follow[grammar[it].lhs].clone(), budget)
        })
    }

    pub(super) fn simple(grammar: &Grammar) -> Self {
        let first = |it: ProductionId| grammar[it].rhs.first().and_then(|first| first.terminal());
        let Ok(mut table) = Self::by_rule::<std::convert::Infallible>(grammar, 1, |it| {
            Ok(first(it).map(|token| vec![token]).into_iter().collect())
        });
        let faults = grammar.productions().indices().filter(|&it| first(it).is_none());
        let objection = Objection::BeginsWithoutTerminal;
        table.disputes.extend(faults.map(|it| Dispute {
            objection,
            at_fault: it,
            rival: it,
            lookaheads: Vec::new(),
            read: Vec::new(),
        }));
        table
    }

    fn by_rule<E>(
        grammar: &Grammar,
        k: usize,
        mut predict: impl FnMut(ProductionId) -> Result<Words, E>,
    ) -> Result<Self, E> {
        let mut rows: Vec<_> = grammar.nonterminals().map(LlRow::new).collect();
        for (id, production) in grammar.productions().iter_enumerated() {
            rows[production.lhs.index()].add(
                id,
                predict(id)?,
                production.nonterminals().map(NonterminalId::index).collect(),
            );
        }
        Ok(Self::finish(
            grammar,
            k,
            rows,
            grammar.start_symbols().map(NonterminalId::index).collect(),
        ))
    }

    pub(super) fn local(grammar: &Grammar, k: usize, budget: &mut Budget) -> Result<Self, GaveUp> {
        let sets = SetsK::new(grammar, k, budget)?;
        let mut contexts: IndexSet<_, FxBuildHasher> =
            grammar.start_symbols().map(|it| (it, Words::from([Word::new()]))).collect();
        let starts = (0..contexts.len()).collect();
        let mut rows = Vec::new();
        while let Some((rule, follow)) = contexts.get_index(rows.len()).cloned() {
            let mut row = LlRow::new(rule);
            for &production in grammar.alternatives(rule) {
                let mut words = follow.clone();
                let mut inner = Vec::new();
                for &symbol in grammar[production].rhs.iter().rev() {
                    inner.extend(symbol.nonterminal().map(|it| (it, words.clone())));
                    words = prepend(symbol, &words, &sets.first, k, budget)?;
                }
                budget.spend(16 + follow.len())?;
                // After a symbol that derives no word, the parser gets nowhere.
                if !words.is_empty() {
                    row.add(
                        production,
                        words,
                        inner.into_iter().rev().map(|it| contexts.insert_full(it).0).collect(),
                    );
                }
            }
            rows.push(LlRow { follow: Some(follow), ..row });
        }
        Ok(Self::finish(grammar, k, rows, starts))
    }

    fn finish(grammar: &Grammar, k: usize, rows: Vec<LlRow>, starts: Vec<usize>) -> Self {
        // Breadth first: for each row, the row before it and what is read between them.
        let mut reached_by = vec![None::<(usize, &[Symbol])>; rows.len()];
        let mut order = starts.clone();
        for at in 0.. {
            let Some(&row) = order.get(at) else { break };
            for (&production, uses) in &rows[row].uses {
                let rhs = &grammar[production].rhs;
                for (position, &inner) in
                    (0..rhs.len()).filter(|&it| rhs[it].nonterminal().is_some()).zip(uses)
                {
                    if reached_by[inner].is_none() && !starts.contains(&inner) {
                        reached_by[inner] = Some((row, &rhs[..position]));
                        order.push(inner);
                    }
                }
            }
        }
        let mut disputes = Disputes::default();
        for (at, row) in rows.iter().enumerate() {
            let read = || {
                let backwards: Vec<_> =
                    std::iter::successors(reached_by[at], |it| reached_by[it.0]).collect();
                backwards.iter().rev().flat_map(|it| it.1).copied().collect()
            };
            for (word, cell) in &row.cells {
                cell[1..].iter().for_each(|&later| {
                    disputes.add(Objection::Expansions, [later, cell[0]], word, read)
                });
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
        (
            head,
            cells
                .iter()
                .flat_map(|(word, cell)| {
                    cell.iter().map(|&it| (Column::Lookahead(word.clone()), Entry::Expand(it)))
                })
                .collect(),
        )
    }
}
