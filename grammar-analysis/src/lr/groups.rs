//! Turns the cells of a table into a list that a person can work through: one entry per cause.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Conflict, ItemId, Items, StateId, Table};
use crate::graph::Edges;
use crate::set_pool::{SetId, SetPool};
use crate::sets::beginnings;
use crate::{Production, ProductionId, Symbol, TerminalId, Usefulness};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ConflictKind {
    ShiftReduce,
    ReduceReduce,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// A nested construct has an optional tail, which either level could take.
    DanglingTail,
    /// The operator of the alternative at fault has no precedence.
    NoPrecedence,
    /// It has a level, but no associativity to break a tie.
    NoAssociativity,
    /// Two parts that can be empty stand side by side in this production.
    NullableNeighbours(ProductionId),
    Other,
}

/// Two actions in one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Clash {
    pub state: StateId,
    pub token: TerminalId,
    /// The reduction that the parser passes over.
    pub loser: ProductionId,
    /// What it does instead: a completed item, or the item on whose behalf it shifts.
    pub winner: ItemId,
}

/// The clashes that have one cause, and so probably one fix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConflictGroup {
    pub kind: ConflictKind,
    pub cause: Cause,
    pub at_fault: ProductionId,
    pub clashes: Vec<Clash>,
}

impl ConflictGroup {
    pub fn tokens(&self) -> Vec<TerminalId> {
        sorted(self.clashes.iter().map(|clash| clash.token))
    }

    /// The other party of each clash, which may be the alternative at fault itself.
    pub fn rivals(&self, items: &Items) -> Vec<ProductionId> {
        sorted(self.clashes.iter().map(|clash| {
            if clash.loser == self.at_fault { items.production(clash.winner) } else { clash.loser }
        }))
    }
}

fn sorted<T: Ord>(values: impl Iterator<Item = T>) -> Vec<T> {
    let mut values: Vec<_> = values.collect();
    values.sort_unstable();
    values.dedup();
    values
}

/// Clashes between the same two alternatives form one group, whatever their tokens and states.
/// So do all the clashes of an operator that lacks a precedence, whoever it meets.
pub fn group_conflicts(table: &Table, usefulness: &Usefulness) -> Vec<ConflictGroup> {
    if table.conflicts().is_empty() {
        return Vec::new();
    }
    let judge = Judge::new(table, usefulness);
    let items = table.items();
    let mut groups = IndexMap::<_, ConflictGroup, FxBuildHasher>::default();
    let mut add = |kind, cause, at_fault, rival: Option<ProductionId>, clash| {
        let new = || ConflictGroup { kind, cause, at_fault, clashes: Vec::new() };
        groups.entry((kind, at_fault, rival)).or_insert_with(new).clashes.push(clash);
    };
    for &Conflict { state, token, shifts, ref reductions } in table.conflicts() {
        // One reduction stands for the cell's shift/reduce conflict, as in Bison's count. The
        // others are reported against that one.
        let first = reductions[0];
        if shifts && let Some(winner) = judge.shifter(state, token, first) {
            let clash = Clash { state, token, loser: first, winner };
            let (cause, at_fault) = judge.cause(clash);
            let rival = match cause {
                Cause::NoPrecedence | Cause::NoAssociativity => None,
                // The rivals of an empty alternative within its own rule count as one.
                _ if items.dot(winner) == 0 && items.lhs(winner) == items.grammar()[first].lhs => {
                    Some(first)
                }
                _ => Some(items.production(winner)),
            };
            add(ConflictKind::ShiftReduce, cause, at_fault, rival, clash);
        }
        for &loser in &reductions[1..] {
            let clash = Clash { state, token, loser, winner: items.last(first) };
            add(ConflictKind::ReduceReduce, Cause::Other, loser, Some(first), clash);
        }
    }
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.sort_by_key(|group| group.at_fault);
    groups
}

/// Joins the groups whose parties have the same `owner`, as the pieces of one EBNF alternative do.
/// An empty piece takes the blame, since it tells which operator is at fault.
pub fn regroup_conflicts(
    groups: Vec<ConflictGroup>,
    items: &Items,
    owner: impl Fn(ProductionId) -> ProductionId,
) -> Vec<ConflictGroup> {
    let mut joined = IndexMap::<_, ConflictGroup, FxBuildHasher>::default();
    for mut group in groups {
        let key = (group.kind, owner(group.at_fault), owner(group.rivals(items)[0]));
        let Some(earlier) = joined.get_mut(&key) else {
            joined.insert(key, group);
            continue;
        };
        let is_empty = |it: &ConflictGroup| items.grammar()[it.at_fault].rhs.is_empty();
        if is_empty(&group) && !is_empty(earlier) {
            std::mem::swap(earlier, &mut group);
        }
        earlier.clashes.append(&mut group.clashes);
    }
    joined.sort_by_key(|&(_, owner_at_fault, _), _| owner_at_fault);
    joined.into_values().collect()
}

/// Decides which alternative to blame for a shift/reduce conflict, and why.
struct Judge<'a> {
    table: &'a Table,
    usefulness: &'a Usefulness,
    pool: SetPool,
    /// The tokens that each nonterminal can shift first, with no reduction before.
    shifted_first: Vec<SetId>,
    /// Nonterminals share a number if each can end with the other.
    right_components: Vec<usize>,
}

impl<'a> Judge<'a> {
    fn new(table: &'a Table, usefulness: &'a Usefulness) -> Self {
        let grammar = table.items().grammar();
        let mut pool = SetPool::new();
        let shifted_first = beginnings(grammar, &mut pool, |rhs| &rhs[..rhs.len().min(1)]);
        let mut ends_with = Edges::default();
        for production in grammar.productions() {
            if let Some(Symbol::Nonterminal(last)) = production.rhs.last() {
                ends_with.add(production.lhs.index(), last.index());
            }
        }
        let right_components =
            ends_with.into_graph(grammar.nonterminals().len()).component_numbers();
        Judge { table, usefulness, pool, shifted_first, right_components }
    }

    /// The item to blame for a shift. The predicted item that holds the token is often an
    /// innocent keyword list, so we look for the alternative that the parser is in the middle of.
    fn shifter(&self, state: StateId, token: TerminalId, loser: ProductionId) -> Option<ItemId> {
        let items = self.table.items();
        let kernel = self.table.kernel(state).iter().copied();
        let loser = &items.grammar()[loser];
        let siblings = if loser.rhs.is_empty() { items.alternatives(loser.lhs) } else { &[] };
        let siblings = siblings.iter().map(|&production| items.first(production));
        let holders = || self.table.automaton.items_before(state, token.into());
        let is_sibling = |&item: &ItemId| loser.rhs.is_empty() && items.lhs(item) == loser.lhs;
        let leads_to = |item: &ItemId| {
            let next = items.next(*item).and_then(Symbol::nonterminal);
            next.is_some_and(|next| self.pool[self.shifted_first[next.index()]].contains(token))
        };
        // An item that holds the token itself is a better culprit than one that leads to it.
        holders()
            .find(|&item| !items.is_predicted(item))
            .or_else(|| holders().find(is_sibling))
            .or_else(|| siblings.chain(kernel).find(leads_to))
    }

    /// The cause of a shift/reduce `clash`, and the alternative at fault.
    fn cause(&self, clash: Clash) -> (Cause, ProductionId) {
        let items = self.table.items();
        let grammar = items.grammar();
        if self.is_between_operators(clash) {
            let token_precedence = grammar.terminals[clash.token].precedence;
            return match (grammar.precedence(clash.loser), token_precedence) {
                (None, _) => (Cause::NoPrecedence, clash.loser),
                (_, None) => (Cause::NoPrecedence, items.production(clash.winner)),
                _ => (Cause::NoAssociativity, clash.loser),
            };
        }
        let cause = if self.is_dangling_tail(clash) {
            Cause::DanglingTail
        } else {
            self.nullable_neighbours(clash).map_or(Cause::Other, Cause::NullableNeighbours)
        };
        (cause, clash.loser)
    }

    /// As between `E -> E + E •` and `E -> E • * E`.
    fn is_between_operators(&self, clash: Clash) -> bool {
        let items = self.table.items();
        let reduced = &items.grammar()[clash.loser];
        let operand = Symbol::from(items.lhs(clash.winner));
        items.next(clash.winner) == Some(clash.token.into())
            && items.before(clash.winner) == [operand]
            && reduced.rhs.last() == Some(&operand)
            && reduced.precedence.is_some()
    }

    /// As between `S -> i S •` and `S -> i S • e S`, or `T -> •` and `T -> • e S`.
    fn is_dangling_tail(&self, clash: Clash) -> bool {
        let items = self.table.items();
        let reduced = &items.grammar()[clash.loser];
        let shifted = &items.grammar()[items.production(clash.winner)];
        let nests = |production: &Production| {
            let last = production.rhs.last().and_then(|last| last.nonterminal());
            last.is_some_and(|last| {
                self.right_components[last.index()] == self.right_components[production.lhs.index()]
            })
        };
        let extends = reduced.lhs == shifted.lhs && items.before(clash.winner) == reduced.rhs;
        let dangles = match reduced.rhs.len() {
            0 => items.next(clash.winner) == Some(clash.token.into()) && nests(shifted),
            length => length > 1 && nests(reduced),
        };
        extends && dangles
    }

    /// If the loser is empty, a production in which a nullable symbol follows its rule.
    fn nullable_neighbours(&self, clash: Clash) -> Option<ProductionId> {
        let items = self.table.items();
        let reduced = &items.grammar()[clash.loser];
        if !reduced.rhs.is_empty() {
            return None;
        }
        let has_nullable_neighbour = |&item: &ItemId| {
            items.after(item + 1).first().is_some_and(|&next| self.usefulness.is_nullable(next))
        };
        let mut users = self.table.automaton.items_before(clash.state, reduced.lhs.into());
        users.find(has_nullable_neighbour).map(|item| items.production(item))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Analysed, grammar, random_grammars, show};

    fn causes(rules: &str) -> Vec<String> {
        let it = Analysed::new(grammar(rules));
        let groups = group_conflicts(&it.table(), &it.usefulness);
        groups
            .iter()
            .map(|group| format!("{:?}: {}", group.cause, show(&it.grammar, group.at_fault)))
            .collect()
    }

    #[test]
    fn recognises_the_usual_causes() {
        assert_eq!(causes("S -> i S | i S e S | x"), ["DanglingTail: S -> i S"]);
        assert_eq!(causes("S -> i S T | x\nT -> | e S"), ["DanglingTail: T ->"]);
        assert_eq!(
            causes("E -> E + E | E * E | n"),
            ["NoPrecedence: E -> E + E", "NoPrecedence: E -> E * E"]
        );
        assert_eq!(causes("S -> A B\nA -> a |\nB -> a |")[0], "NullableNeighbours(0): A ->");
    }

    #[test]
    fn every_counted_conflict_is_in_one_group() {
        for grammar in random_grammars(500) {
            let it = Analysed::new(grammar);
            let table = it.table();
            let groups = group_conflicts(&table, &it.usefulness);
            assert_eq!(
                groups.iter().map(|group| group.clashes.len()).sum::<usize>(),
                table.counts().total()
            );
        }
    }
}
