//! Finds what many conflicts have in common: an operator without precedence, or one alternative.
//!
//! Each group nominates the alternatives that it could depend on. The one with the most
//! nominations is taken out and the table is built again, to see which groups really go. This is
//! repeated on what is left, as in the greedy method for set cover.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ledger::{Ledger, Rivalry};
use super::{Blame, Conflicted, RootCause, Share};
use crate::graph::{Edges, Graph};
use crate::lr::{Clash, Predecessors, Table};
use crate::{Budget, GaveUp, ParserClass, ProductionId, TerminalId, Usefulness};

/// If `clash` is between two operators of which one has no precedence, that one and its
/// alternative. Their operands need only be the same symbol, so unit rules may lie in between.
pub fn lacking_precedence(table: &Table, clash: &Clash) -> Option<(TerminalId, ProductionId)> {
    let items = table.items();
    let grammar = items.grammar();
    let reduced = &grammar[clash.loser];
    let &[operand] = items.before(clash.winner) else { return None };
    let is_between_operators = items.next(clash.winner) == Some(clash.token.into())
        && operand.nonterminal().is_some()
        && reduced.rhs.len() > 1
        && reduced.rhs.last() == Some(&operand);
    let lender = reduced.precedence.filter(|_| is_between_operators)?;
    let operators = [(lender, clash.loser), (clash.token, items.production(clash.winner))];
    operators.into_iter().find(|&(token, _)| grammar.terminals[token].precedence.is_none())
}

/// Joins the shares of each operator that has no precedence. Every other share is its own cause.
pub fn by_operator(now: &Conflicted, shares: Vec<Share>) -> Vec<RootCause> {
    let mut causes = Vec::new();
    let mut of_operators = BTreeMap::<_, RootCause>::new();
    for share in shares {
        let mut lacking = share.group.clashes.iter().map(|it| lacking_precedence(now.table, it));
        let first = lacking.next().flatten();
        let is_alone =
            |&(token, _): &_| lacking.all(|it| it.is_some_and(|(other, _)| other == token));
        match first.filter(is_alone) {
            Some((token, alternative)) => {
                let blame = Blame::Operator { token, alternative };
                let cause = RootCause { blame, shares: Vec::new() };
                of_operators.entry(token).or_insert(cause).shares.push(share);
            }
            None => causes.push(RootCause { blame: Blame::Itself, shares: vec![share] }),
        }
    }
    for mut cause in of_operators.into_values() {
        match cause.blame {
            Blame::Operator { alternative, .. } if cause.shares.len() > 1 => {
                sort_for_showing(now, &[alternative], &mut cause.shares);
            }
            _ => cause.blame = Blame::Itself,
        }
        causes.push(cause);
    }
    causes
}

/// Like [`by_operator`], and also joins the groups that go if one alternative does. When `budget`
/// runs out, the groups that are left stay apart.
pub fn by_root(now: &Conflicted, budget: &mut Budget) -> Vec<RootCause> {
    let is_operator = |cause: &RootCause| {
        let clashes = &cause.shares[0].group.clashes;
        clashes.iter().all(|clash| lacking_precedence(now.table, clash).is_some())
    };
    let (mut causes, loose): (Vec<_>, Vec<_>) =
        by_operator(now, now.shares()).into_iter().partition(is_operator);
    let nominator = Nominator::new(now);
    // Nominating is a pass over the grammar, which is far quicker than a table.
    let cost = now.version.grammar.productions().len() / 8;
    let nominate = |share| {
        let nominees = budget.spend(cost).map(|()| nominator.nominees(&share));
        Open { nominees: nominees.unwrap_or_default(), share }
    };
    let mut open: Vec<_> = loose.into_iter().flat_map(|it| it.shares).map(nominate).collect();
    let mut removed = FxHashSet::default();
    while let Some(Root { alternative, explained }) = best_root(now, &open, &removed, budget) {
        removed.insert(alternative);
        let gone = open.extract_if(.., |it| explained.contains(&it.share.whole));
        let mut shares: Vec<_> = gone.map(|it| it.share).collect();
        sort_for_showing(now, &[alternative], &mut shares);
        causes.push(RootCause { blame: Blame::Alternative(alternative), shares });
    }
    let alone = |it: Open| RootCause { blame: Blame::Itself, shares: vec![it.share] };
    causes.extend(open.into_iter().map(alone));
    causes
}

/// Puts first the shares in which one of `blamed` takes part, and then those nearest to the start.
pub(super) fn sort_for_showing(now: &Conflicted, blamed: &[ProductionId], shares: &mut [Share]) {
    let items = now.table.items();
    shares.sort_by_cached_key(|Share { group, .. }| {
        let clash = group.clashes[0];
        let parties = [clash.loser, items.production(clash.winner)];
        let bystanders = parties.iter().filter(|party| !blamed.contains(party)).count();

        (bystanders, now.table.automaton.depth(clash.state))
    });
}

/// A group that has no cause yet.
struct Open {
    share: Share,
    nominees: FxHashSet<ProductionId>,
}

struct Root {
    alternative: ProductionId,
    /// The indices of the groups that go with it.
    explained: FxHashSet<usize>,
}

/// The alternative that explains the most groups, if that is at least two.
fn best_root(
    now: &Conflicted,
    open: &[Open],
    removed: &FxHashSet<ProductionId>,
    budget: &mut Budget,
) -> Option<Root> {
    let mut votes = FxHashMap::<_, usize>::default();
    for &nominee in open.iter().flat_map(|it| &it.nominees) {
        *votes.entry(nominee).or_default() += 1;
    }
    // The alternative that is reduced too soon is a symptom. One that lets the token follow says why.
    let is_reduced = |nominee| open.iter().any(|it| it.share.group.at_fault == nominee);
    let mut ranking: Vec<_> = votes.into_iter().filter(|&(_, votes)| votes > 1).collect();
    ranking.sort_by_cached_key(|&(nominee, votes)| (Reverse(votes), is_reduced(nominee), nominee));
    let mut best = None::<Root>;
    for (alternative, votes) in ranking {
        let to_beat = best.as_ref().map_or(1, |it| it.explained.len());
        if votes <= to_beat {
            break;
        }
        let Ok(explained) = explained_by(alternative, now, open, removed, budget) else { break };
        if explained.len() > to_beat {
            best = Some(Root { alternative, explained });
        }
    }
    best
}

/// The groups that go with `alternative`, although their own alternatives stay in use.
fn explained_by(
    alternative: ProductionId,
    now: &Conflicted,
    open: &[Open],
    removed: &FxHashSet<ProductionId>,
    budget: &mut Budget,
) -> Result<FxHashSet<usize>, GaveUp> {
    let whole = now.version.grammar;
    let mut grammar = whole.filter_productions(|_| false);
    let is_kept = |id: &ProductionId| *id != alternative && !removed.contains(id);
    let origins: IndexVec<ProductionId, _> =
        whole.productions().indices().filter(is_kept).collect();
    for &id in &origins {
        grammar.add_production(whole[id].clone());
    }
    let usefulness = Usefulness::new(&grammar);
    budget.spend(origins.len())?;
    let keeps_parties = |share: &Share| {
        let mut parties = share.group.rivals(now.table.items());
        parties.push(share.group.at_fault);
        let mut others = parties.iter().filter(|&&it| it != alternative);
        others.all(|&it| {
            whole.productions().get(it).is_none_or(|it| usefulness.is_useful_production(it))
        })
    };
    let nominating = open.iter().filter(|it| it.nominees.contains(&alternative));
    let candidates: Vec<_> =
        nominating.map(|it| &it.share).filter(|it| keeps_parties(it)).collect();
    if candidates.len() < 2 {
        return Ok(FxHashSet::default());
    }
    // Splitting states adds no rivals, so what is gone in LALR(1) is gone in the stronger classes,
    // whose tables take far longer. A group that only they would lose stays a cause of its own.
    let table = Table::after(
        Some(now.table),
        &grammar,
        &usefulness,
        ParserClass::Lalr(1),
        now.version.options,
        budget,
    )?;
    let left = Ledger::new(&table, Some, |production| origins.get(production).copied());
    let is_gone = |clash| left.states(Rivalry::of(now.table, clash)).is_empty();
    let gone = candidates.into_iter().filter(|share| share.group.clashes.iter().all(is_gone));
    Ok(gone.map(|share| share.whole).collect())
}

struct Nominator<'a> {
    now: &'a Conflicted<'a>,
    /// From a rule to those that can end with it.
    endings: Graph,
    predecessors: Predecessors<'a>,
}

impl<'a> Nominator<'a> {
    fn new(now: &'a Conflicted<'a>) -> Self {
        let grammar = now.version.grammar;
        let mut endings = Edges::default();
        for production in grammar.productions() {
            let rhs = &production.rhs;
            let last_solid = rhs.iter().rposition(|&it| !now.facts.usefulness.is_nullable(it));
            for last in rhs[last_solid.unwrap_or(0)..].iter().filter_map(|it| it.nonterminal()) {
                endings.add(last.index(), production.lhs.index());
            }
        }
        Nominator {
            now,
            predecessors: Predecessors::new(&now.table.automaton),
            endings: endings.into_graph(now.table.items().grammar().nonterminals().len()),
        }
    }

    /// The parties of the first clash, and the alternatives that could put its token after the
    /// reduction: those that begin with the token, and those in which it can follow the rule.
    fn nominees(&self, share: &Share) -> FxHashSet<ProductionId> {
        let Conflicted { version, facts, table, .. } = self.now;
        let clash = share.group.clashes[0];
        let can_end_with_loser = self.endings.reachable(version.grammar[clash.loser].lhs.index());
        let parties = [clash.loser, table.items().production(clash.winner)];
        let productions = version.grammar.productions().iter_enumerated();
        let nominees = productions.filter(|&(id, production)| {
            let rhs = &production.rhs;
            let is_followed = |at: usize| {
                rhs[at].nonterminal().is_some_and(|rule| can_end_with_loser[rule.index()])
                    && facts.position_beginning(&rhs[at + 1..], clash.token).is_some()
            };
            parties.contains(&id)
                || rhs.first() == Some(&clash.token.into())
                || (0..rhs.len()).any(is_followed)
        });
        nominees.map(|(id, _)| id).chain(self.predictors(clash)).collect()
    }

    /// For two reductions, the alternatives under way that are waiting for what ends in one of them.
    fn predictors(&self, clash: Clash) -> Vec<ProductionId> {
        let table = self.now.table;
        let items = table.items();
        if items.next(clash.winner).is_some() {
            return Vec::new();
        }
        let mut predictors = Vec::new();
        for reduced in [clash.loser, items.production(clash.winner)].map(|it| &items.grammar()[it])
        {
            let can_end_with_it = self.endings.reachable(reduced.lhs.index());
            let origins = self.predecessors.at_distance(clash.state, reduced.rhs.len());
            let waiting =
                origins.first().map_or(&[][..], |&it| table.kernel(it)).iter().filter(|&&item| {
                    let next = items.next(item).and_then(|it| it.nonterminal());
                    next.is_some_and(|rule| can_end_with_it[rule.index()])
                });
            predictors.extend(
                waiting.map(|&item| items.production(item)).filter(|&it| !items.is_accepting(it)),
            );
        }
        predictors
    }
}
