//! Operator precedence, after Floyd (1963). The table relates pairs of tokens, so its size is at
//! most quadratic in their number.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};

use super::dispute::{Dispute, Disputes, Objection};
use super::rows::{Column, Entry, Relation, Row, RowHead, word_of};
use crate::graph::Edges;
use crate::set_pool::SetPool;
use crate::{
    Budget, END, GaveUp, Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TokenSet,
};

/// The relations of one left token to right ones, each with the first alternative that causes it.
/// That is `None` for a relation with the end of input.
type Relations = BTreeMap<(TerminalId, Relation), Option<ProductionId>>;

#[derive(Debug)]
pub struct OperatorTable {
    rows: IndexVec<TerminalId, Relations>,
    pub(super) disputes: Vec<Dispute>,
}

/// LEADING and TRAILING of every nonterminal.
pub fn leading_and_trailing(grammar: &Grammar) -> [IndexVec<NonterminalId, TokenSet>; 2] {
    [
        outermost_tokens(grammar, |rhs, offset| rhs.get(offset)),
        outermost_tokens(grammar, |rhs, offset| rhs.iter().nth_back(offset)),
    ]
}

/// The tokens that can stand at one end of each nonterminal, with at most one nonterminal further
/// out. `from_end` picks a symbol by its distance from that end.
fn outermost_tokens(
    grammar: &Grammar,
    from_end: fn(&[Symbol], usize) -> Option<&Symbol>,
) -> IndexVec<NonterminalId, TokenSet> {
    let mut direct = grammar.per_nonterminal(TokenSet::default());
    let mut includes = Edges::default();
    for production in grammar.productions() {
        let at = |offset| from_end(&production.rhs, offset);
        if let Some(Symbol::Nonterminal(outermost)) = at(0) {
            includes.add(production.lhs.index(), outermost.index());
        }
        if let Some(token) = (0..2).find_map(|offset| at(offset)?.terminal()) {
            direct[production.lhs].insert(token);
        }
    }
    let mut pool = SetPool::new();
    let mut sets: Vec<_> = direct.iter().map(|set| pool.intern(set)).collect();
    pool.propagate(&includes.into_graph(sets.len()), &mut sets);
    sets.into_iter().map(|set| pool[set].clone()).collect()
}

impl OperatorTable {
    pub(super) fn new(grammar: &Grammar, budget: &mut Budget) -> Result<Self, GaveUp> {
        let [leading, trailing] = leading_and_trailing(grammar);
        let mut rows = index_vec![Relations::new(); grammar.terminals.len()];
        let mut disputes = Disputes::default();
        // Each start symbol stands between two end markers.
        let framed: Vec<_> =
            grammar.entries.iter().map(|it| [END.into(), it.symbol, END.into()]).collect();
        let bodies =
            grammar.productions().iter_enumerated().map(|(id, it)| (Some(id), &it.rhs[..]));
        for (id, rhs) in bodies.chain(framed.iter().map(|it| (None, &it[..]))) {
            let mut object = |objection| {
                if let Some(id) = id {
                    disputes.add(objection, [id, id], &[], Vec::new);
                }
            };
            let mut relate = |left: TerminalId, relation, right| {
                budget.spend(1)?;
                rows[left].entry((right, relation)).or_insert(id);
                Ok(())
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
                        for right in leading[inner].iter() {
                            relate(left, Relation::Yields, right)?;
                        }
                        // The two end markers are not related to each other.
                        if id.is_some()
                            && let [Symbol::Terminal(right), ..] = *rest
                        {
                            relate(left, Relation::Equals, right)?;
                        }
                    }
                    [Symbol::Nonterminal(inner), Symbol::Terminal(right), ..] => {
                        for left in trailing[inner].iter() {
                            relate(left, Relation::Takes, right)?;
                        }
                    }
                    [Symbol::Nonterminal(_), Symbol::Nonterminal(_), ..] => {
                        object(Objection::AdjacentNonterminals)
                    }
                    _ => {}
                }
            }
        }
        // Relations mean nothing until the grammar has the right shape.
        if disputes.is_empty() {
            for (left, row) in rows.iter_enumerated() {
                add_contradictions(left, row, &mut disputes);
            }
        }
        Ok(OperatorTable { rows, disputes: disputes.finish() })
    }

    pub(super) fn token_count(&self) -> usize {
        self.rows.len()
    }

    /// The relation between two tokens, or the first if there are several.
    pub(crate) fn relation(&self, left: TerminalId, right: TerminalId) -> Option<Relation> {
        let mut all = self.rows[left].range((right, Relation::Yields)..=(right, Relation::Takes));
        all.next().map(|(&(_, relation), _)| relation)
    }

    pub(super) fn row(&self, at: usize) -> Row {
        let entries = self.rows[at].keys().map(|&(right, relation)| {
            (Column::Lookahead(word_of(right)), Entry::Relation(relation))
        });
        Row { head: RowHead::Token(TerminalId::new(at)), entries: entries.collect() }
    }
}

/// Adds a dispute for each token to which `left` has more than one relation.
fn add_contradictions(left: TerminalId, row: &Relations, disputes: &mut Disputes) {
    // The row is sorted by the right token, so relations to the same one are neighbours.
    for (earlier, later) in row.iter().zip(row.iter().skip(1)) {
        let (&(right, first), &rival) = earlier;
        let (&(next_right, second), &at_fault) = later;
        if right == next_right
            && let Some(at_fault) = at_fault
            && let Some(rival) = rival
        {
            let objection = Objection::Relations(second, first);
            disputes.add(objection, [at_fault, rival], &[left, right], Vec::new);
        }
    }
}
