//! The lookaheads on which keywords are reduced.
//!
//! A move on a keyword gets its lookaheads from every state that does not hide it, and most
//! keywords are hidden somewhere. An edge from each state to each keyword would outnumber all the
//! others. But a keyword's item is complete and hands nothing on, so this can wait until the Follow
//! sets are known, and few of those have a token that the others lack.

use index_vec::IndexVec;

use super::automaton::Keywords;
use super::relations::{KeywordUsers, Solution};
use super::{Automaton, StateId};
use crate::set_pool::{SetId, SetPool};
use crate::{TerminalId, TokenSet};

/// `hidden` has the tokens on which each state has a move that hides that of its keywords.
pub(super) fn add_lookaheads(
    automaton: &Automaton,
    hidden: &IndexVec<StateId, SetId>,
    solution: &mut Solution,
    pool: &mut SetPool,
) {
    let all_users = std::mem::take(&mut solution.keyword_users);
    for (keywords, users) in automaton.keywords.iter().zip(&all_users) {
        for (&rule, items) in keywords.rules.iter().zip(items_by_rule(automaton, keywords)) {
            let context = |users: &KeywordUsers| Context {
                follow: solution.follow_among(users, rule),
                hidden: hidden[users.example],
            };
            let mut lookaheads =
                ListLookaheads::new(users.iter().map(context).collect(), &items, pool);
            for KeywordItem { token, index } in items {
                let gained = lookaheads.of(token, pool);
                solution.set_kernel_item(index, pool.union(solution.of_kernel_item(index), gained));
            }
        }
    }
}

/// An item that the move on `token` leads to.
#[derive(Clone)]
struct KeywordItem {
    token: TerminalId,
    /// Among the kernels of all states.
    index: usize,
}

/// In the order of the rules of `keywords`.
fn items_by_rule(automaton: &Automaton, keywords: &Keywords) -> Vec<Vec<KeywordItem>> {
    let mut found = vec![Vec::new(); keywords.rules.len()];
    for shared in automaton.shared(keywords.moves) {
        let Some((token, target)) = shared.symbol.terminal().zip(shared.target) else { continue };
        for index in automaton.states[target].kernel.range() {
            let rule = automaton.skeleton.lhs(automaton.kernels[index]);
            found[keywords.rules.partition_point(|&other| other < rule)]
                .push(KeywordItem { token, index });
        }
    }
    found
}

/// Some states that predict a list of keywords.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Context {
    /// What follows the list there.
    follow: SetId,
    /// The keywords that do not get those tokens, since the states have other moves on them.
    hidden: SetId,
}

/// The lookaheads of the keywords of one rule.
struct ListLookaheads {
    /// From the contexts that hide none of the keywords.
    common: SetId,
    /// The contexts that hide some, and have a token that `common` lacks.
    partial: Vec<Context>,
    /// The tokens that any of `partial` hides.
    exceptions: TokenSet,
    /// From all the contexts, for a keyword that is no exception.
    all: SetId,
    scratch: TokenSet,
}

impl ListLookaheads {
    fn new(mut contexts: Vec<Context>, items: &[KeywordItem], pool: &mut SetPool) -> Self {
        let keywords = pool.of_tokens(items.iter().map(|item| item.token));
        contexts.sort_unstable();
        contexts.dedup();
        let mut union = TokenSet::default();
        contexts.retain(|context| {
            let is_partial = pool[context.hidden].intersects(&pool[keywords]);
            if !is_partial {
                union.union_with(&pool[context.follow]);
            }
            is_partial
        });
        let common = pool.intern(&union);
        contexts.retain(|context| !pool[context.follow].is_subset(&union));
        let mut exceptions = TokenSet::default();
        for context in &contexts {
            exceptions.union_with(&pool[context.hidden]);
            union.union_with(&pool[context.follow]);
        }
        ListLookaheads {
            common,
            partial: contexts,
            exceptions,
            all: pool.intern(&union),
            scratch: union,
        }
    }

    fn of(&mut self, keyword: TerminalId, pool: &mut SetPool) -> SetId {
        if !self.exceptions.contains(keyword) {
            return self.all;
        }
        self.scratch.clear();
        self.scratch.union_with(&pool[self.common]);
        for context in self.partial.iter().filter(|it| !pool[it.hidden].contains(keyword)) {
            self.scratch.union_with(&pool[context.follow]);
        }
        pool.intern(&self.scratch)
    }
}
