//! Tells the conflicts that are new since an earlier version from the old ones, and finds the
//! change that made each.
//!
//! With several changes, they are put in an order and made one after another. Bisection finds the
//! step at which each conflict appears, so `m` guilty changes among `n` cost about `m log n` tables.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ledger::{Ledger, Rivalry, fingerprint};
use super::roots::{by_operator, sort_for_showing};
use super::{Blame, Conflicted, RootCause, Share};
use crate::lr::{Clash, ConflictGroup, Table};
use crate::revision::{Change, Revision, Version};
use crate::{Budget, GaveUp, ProductionId, Symbol, TerminalId, Usefulness};

/// New rules with up to this many alternatives are taken to be helpers of the edit that uses them.
const LARGEST_HELPERS: usize = 4;

#[derive(Debug)]
pub struct News {
    pub revision: Revision,
    pub old: Vec<Share>,
    pub new: Vec<Share>,
    before: Ledger,
}

struct NewShares {
    /// Those that a change must answer for.
    of_changes: Vec<Share>,
    in_new_rules: Vec<Share>,
}

/// A clash in the ids of the new grammar. Without `state`, it stands for those of any state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ClashKey {
    token: TerminalId,
    loser: ProductionId,
    state: Option<u64>,
}

impl News {
    pub fn new(old: &Version, old_table: &Table, now: &Conflicted) -> Self {
        let revision = Revision::new(old, &now.version);
        let before = Ledger::new(
            old_table,
            |token| revision.new_symbol(token)?.terminal(),
            |production| revision.new_production(production),
        );
        let fresh = fresh_clashes(&before, now);
        let is_fresh = |clash: &Clash| fresh.contains(clash);
        let (new, old) = split(now.shares(), is_fresh);
        News { revision, old, new, before }
    }

    /// Whether [`News::at_once`] can only guess.
    pub fn needs_trials(&self, now: &Conflicted) -> bool {
        self.revision.changes.len() > 1 && !self.set_apart_new_rules(now).of_changes.is_empty()
    }

    /// The causes of the new conflicts, as far as they can be told without building a table.
    pub fn at_once(&self, now: &Conflicted) -> Vec<RootCause> {
        let NewShares { of_changes: shares, in_new_rules } = self.set_apart_new_rules(now);
        let mut causes = by_operator(now, in_new_rules);
        if let Some(&change) = self.by_suspicion(now).last().filter(|_| !shares.is_empty()) {
            let blame = match self.revision.changes.len() {
                1 => Blame::Change(change.clone()),
                among => Blame::Suspect { change: change.clone(), among },
            };
            causes.push(cause(now, blame, change, shares));
        }
        causes
    }

    /// The causes of the new conflicts, found by trying subsets of the changes.
    pub fn by_trials(
        &self,
        old: &Version,
        now: &Conflicted,
        budget: &mut Budget,
    ) -> Result<Vec<RootCause>, GaveUp> {
        let NewShares { of_changes: mut shares, in_new_rules } = self.set_apart_new_rules(now);
        let order = self.by_suspicion(now);
        let clashes = shares.iter().flat_map(|share| &share.group.clashes);
        let rivalries: FxHashSet<_> = clashes.map(|it| Rivalry::of(now.table, it)).collect();
        let mut guilty = BTreeMap::new();
        // Each rivalry is absent after the changes before its range, and there after those in it.
        let mut pending = vec![(0..order.len(), rivalries)];
        while let Some((steps, rivalries)) = pending.pop() {
            if rivalries.is_empty() {
                continue;
            }
            if steps.len() == 1 {
                guilty.insert(steps.start, rivalries);
                continue;
            }
            let middle = steps.start + steps.len() / 2;
            let halfway = self.ledger_without(&order[middle..], old, now, budget)?;
            let is_there = |&it: &Rivalry| halfway.states(it).len() > self.before.states(it).len();
            let (early, late) = rivalries.into_iter().partition(is_there);
            pending.extend([(steps.start..middle, early), (middle..steps.end, late)]);
        }
        let mut causes = by_operator(now, in_new_rules);
        for (step, rivalries) in guilty {
            let own;
            (own, shares) = split(shares, |it| rivalries.contains(&Rivalry::of(now.table, it)));
            causes.push(cause(now, Blame::Change(order[step].clone()), order[step], own));
        }
        Ok(causes)
    }

    /// Groups the old conflicts as `earlier`, the causes in the old version, did. So they stay
    /// where they were while new ones come and go.
    pub fn old_causes(
        &self,
        old_table: &Table,
        earlier: &[RootCause],
        now: &Conflicted,
    ) -> Vec<RootCause> {
        let mut owners = FxHashMap::default();
        for cause in earlier {
            let Blame::Alternative(alternative) = cause.blame else { continue };
            let Some(alternative) = self.revision.new_production(alternative) else { continue };
            for clash in cause.shares.iter().flat_map(|share| &share.group.clashes) {
                let token = self.revision.new_symbol(clash.token).and_then(Symbol::terminal);
                let loser = self.revision.new_production(clash.loser);
                let Some((token, loser)) = token.zip(loser) else { continue };
                let state =
                    fingerprint(old_table, clash.state, |it| self.revision.new_production(it));
                owners.insert(ClashKey { token, loser, state: Some(state) }, alternative);
                owners.entry(ClashKey { token, loser, state: None }).or_insert(alternative);
            }
        }
        let mut by_owner = BTreeMap::<_, Vec<_>>::new();
        let mut rest = Vec::new();
        for share in &self.old {
            let clash = share.group.clashes[0];
            let states = [Some(fingerprint(now.table, clash.state, Some)), None];
            let owner = states.iter().find_map(|&state| {
                owners.get(&ClashKey { token: clash.token, loser: clash.loser, state })
            });
            match owner {
                Some(&owner) => by_owner.entry(owner).or_default().push(share.clone()),
                None => rest.push(share.clone()),
            }
        }
        let mut causes = by_operator(now, rest);
        for (owner, mut shares) in by_owner {
            sort_for_showing(now, &[owner], &mut shares);
            causes.push(RootCause { blame: Blame::Alternative(owner), shares });
        }
        causes
    }

    fn ledger_without(
        &self,
        undone: &[&Change],
        old: &Version,
        now: &Conflicted,
        budget: &mut Budget,
    ) -> Result<Ledger, GaveUp> {
        let hybrid = self.revision.undoing(old, &now.version, undone);
        let builder = if undone.contains(&&Change::Parser) { old } else { &now.version };
        let table = builder.table_of(
            now.table,
            &hybrid.grammar,
            &Usefulness::new(&hybrid.grammar),
            budget,
        )?;
        Ok(Ledger::new(&table, Some, |production| *hybrid.origins.get(production)?))
    }

    /// The line that first uses a large new part of the grammar is not to blame for its conflicts.
    fn set_apart_new_rules(&self, now: &Conflicted) -> NewShares {
        let alternatives = &self.revision.of_new_rules;
        let new: FxHashSet<_> = alternatives.iter().flat_map(|&it| now.version.parts(it)).collect();
        let is_outside = |share: &Share| {
            let rivals = share.group.rivals(now.table.items());
            rivals.iter().chain([&share.group.at_fault]).any(|it| !new.contains(it))
        };
        let has_outside = self.new.iter().any(is_outside);
        let are_helpers = has_outside && alternatives.len() <= LARGEST_HELPERS;
        let has_changes = !self.revision.changes.is_empty();
        let (of_changes, in_new_rules) =
            self.new.iter().cloned().partition(|it| has_changes && (are_helpers || is_outside(it)));
        NewShares { of_changes, in_new_rules }
    }

    /// The changes, with the likeliest cause last. Where two changes make a conflict together, the
    /// later one in this order is blamed.
    fn by_suspicion(&self, now: &Conflicted) -> Vec<&Change> {
        let grammar = now.version.grammar;
        let items = now.table.items();
        let mut parties = FxHashSet::default();
        let mut symbols = FxHashSet::<Symbol>::default();
        for clash in self.new.iter().flat_map(|share| &share.group.clashes) {
            parties.extend([clash.loser, items.production(clash.winner)]);
            symbols.extend([Symbol::from(clash.token), grammar[clash.loser].lhs.into()]);
        }
        let suspicion = |change: &&Change| {
            let parts = change.alternative().map_or(Vec::new(), |it| now.version.parts(it));
            let is_party = parts.iter().any(|part| parties.contains(part));
            let is_near = match change {
                Change::Precedence(tokens) => tokens.iter().any(|&it| symbols.contains(&it.into())),
                _ => parts.iter().flat_map(|&it| &grammar[it].rhs).any(|it| symbols.contains(it)),
            };
            (is_party, is_near, change.alternative())
        };
        let mut order: Vec<_> = self.revision.changes.iter().collect();
        order.sort_by_cached_key(suspicion);
        order
    }
}

fn cause(now: &Conflicted, blame: Blame, change: &Change, mut shares: Vec<Share>) -> RootCause {
    let parts: Vec<ProductionId> =
        change.alternative().map_or(Vec::new(), |it| now.version.parts(it));
    sort_for_showing(now, &parts, &mut shares);
    RootCause { blame, shares }
}

/// The clashes of each rivalry beyond the number that it had before. Those in states that had no
/// such clash are the ones that count as new.
fn fresh_clashes(before: &Ledger, now: &Conflicted) -> FxHashSet<Clash> {
    let mut by_rivalry = FxHashMap::<_, Vec<_>>::default();
    for &clash in now.groups.iter().flat_map(|group| &group.clashes) {
        by_rivalry.entry(Rivalry::of(now.table, &clash)).or_default().push(clash);
    }
    let mut fresh = FxHashSet::default();
    for (rivalry, mut clashes) in by_rivalry {
        let old_states = before.states(rivalry);
        if (1..clashes.len()).contains(&old_states.len()) {
            clashes.sort_by_cached_key(|clash| {
                !old_states.contains(&fingerprint(now.table, clash.state, Some))
            });
        }
        fresh.extend(clashes.into_iter().skip(old_states.len()));
    }
    fresh
}

/// The shares of the clashes that are `chosen`, and those of the others.
fn split(shares: Vec<Share>, is_chosen: impl Fn(&Clash) -> bool) -> (Vec<Share>, Vec<Share>) {
    let mut chosen = Vec::new();
    let mut others = Vec::new();
    for Share { whole, group } in shares {
        let (own, rest): (Vec<_>, Vec<_>) = group.clashes.iter().partition(|it| is_chosen(it));
        for (side, clashes) in [(&mut chosen, own), (&mut others, rest)] {
            if !clashes.is_empty() {
                side.push(Share { whole, group: ConflictGroup { clashes, ..group } });
            }
        }
    }
    (chosen, others)
}
