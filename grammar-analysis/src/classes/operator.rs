//! Operator precedence, after Floyd (1963).

use index_vec::{IndexVec, index_vec};

use super::{Column, Dispute, Disputes, Entry, Objection, Row, RowHead, word_of};
use crate::graph::Edges;
use crate::token_set::SetPool;
use crate::{
    Budget, END, GaveUp, Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TokenSet,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    Yields,
    Equals,
    Takes,
}

impl Relation {
    pub fn sign(self) -> char {
        ['⋖', '≐', '⋗'][self as usize]
    }
}

#[derive(Debug)]
pub struct OperatorTable {
    /// For each left token, the right one and the relation, with an alternative that brings it.
    pub(crate) rows: IndexVec<
        TerminalId,
        std::collections::BTreeMap<(TerminalId, Relation), Option<ProductionId>>,
    >,
    pub(super) disputes: Vec<Dispute>,
}

/// LEADING and TRAILING of every nonterminal.
pub fn leading_and_trailing(grammar: &Grammar) -> [IndexVec<NonterminalId, TokenSet>; 2] {
    [false, true].map(|is_mirrored| {
        let mut direct = grammar.per_nonterminal(TokenSet::default());
        let mut includes = Edges::default();
        for production in grammar.productions() {
            let at = |offset: usize| {
                production.rhs.get(if is_mirrored {
                    production.rhs.len().wrapping_sub(1 + offset)
                } else {
                    offset
                })
            };
            if let Some(Symbol::Nonterminal(outermost)) = at(0) {
                includes.add(production.lhs.index(), outermost.index());
            }
            if let (Some(&Symbol::Terminal(token)), _) | (_, Some(&Symbol::Terminal(token))) =
                (at(0), at(1))
            {
                direct[production.lhs].insert(token);
            }
        }
        let mut pool = SetPool::new();
        let mut sets: Vec<_> = direct.iter().map(|set| pool.intern(set)).collect();
        pool.propagate(&includes.into_graph(sets.len()), &mut sets);
        sets.into_iter().map(|set| pool[set].clone()).collect()
    })
}

impl OperatorTable {
    pub(super) fn new(grammar: &Grammar, budget: &mut Budget) -> Result<Self, GaveUp> {
        let [leading, trailing] = leading_and_trailing(grammar);
        let mut rows = index_vec![std::collections::BTreeMap::new(); grammar.terminals.len()];
        let mut disputes = Disputes::default();
        let framed: Vec<_> =
            grammar.entries.iter().map(|it| [END.into(), it.symbol, END.into()]).collect();
        let bodies =
            grammar.productions().iter_enumerated().map(|(id, it)| (Some(id), &it.rhs[..]));
        for (id, rhs) in bodies.chain(framed.iter().map(|it| (None, &it[..]))) {
            let mut object = |objection| {
                id.into_iter().for_each(|id| disputes.add(objection, [id, id], &[], Vec::new))
            };
            let mut relate = |left: TerminalId, relation, right| {
                budget.spend(1).map(|()| _ = rows[left].entry((right, relation)).or_insert(id))
            };
            if rhs.is_empty() {
                object(Objection::IsEmpty);
            }
            for at in 0..rhs.len() {
                match rhs[at..] {
                    [Symbol::Terminal(left), Symbol::Terminal(right), ..] => {
                        relate(left, Relation::Equals, right)?
                    }
                    [Symbol::Terminal(left), Symbol::Nonterminal(inner), ref rest @ ..] => {
                        leading[inner]
                            .iter()
                            .try_for_each(|right| relate(left, Relation::Yields, right))?;
                        let next =
                            rest.first().and_then(|it| it.terminal()).filter(|_| id.is_some());
                        next.into_iter()
                            .try_for_each(|right| relate(left, Relation::Equals, right))?;
                    }
                    [Symbol::Nonterminal(inner), Symbol::Terminal(right), ..] => {
                        trailing[inner]
                            .iter()
                            .try_for_each(|left| relate(left, Relation::Takes, right))?;
                    }
                    [Symbol::Nonterminal(_), Symbol::Nonterminal(_), ..] => {
                        object(Objection::AdjacentNonterminals)
                    }
                    _ => {}
                }
            }
        }
        // Relations mean nothing until the grammar has the right shape.
        for (left, row) in
            rows.iter_enumerated().take(if disputes.0.is_empty() { usize::MAX } else { 0 })
        {
            for ((&(right, first), &rival), (&(other, second), &at_fault)) in
                row.iter().zip(row.iter().skip(1))
            {
                if let Some((at_fault, rival)) = at_fault.zip(rival).filter(|_| right == other) {
                    disputes.add(
                        Objection::Relations(second, first),
                        [at_fault, rival],
                        &[left, right],
                        Vec::new,
                    );
                }
            }
        }
        Ok(OperatorTable { rows, disputes: disputes.finish() })
    }

    pub(super) fn token_count(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn row(&self, at: usize) -> Row {
        let entries = self.rows[at].keys().map(|&(right, relation)| {
            (Column::Lookahead(word_of(right)), Entry::Relation(relation))
        });
        (RowHead::Token(TerminalId::new(at)), entries.collect())
    }
}
