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
use crate::{NonterminalId, TerminalId, TokenSet};

/// `hiding` has the tokens on which each state has a move above its keywords.
pub(super) fn add_lookaheads(
    automaton: &Automaton,
    hiding: &IndexVec<StateId, SetId>,
    solution: &mut Solution,
    pool: &mut SetPool,
) {
    let all_users = std::mem::take(&mut solution.keyword_users);
    for (keywords, users) in automaton.keywords.iter().zip(&all_users) {
        for &rule in &keywords.rules {
            let offer = |users: &KeywordUsers| Offer {
                lookaheads: solution.follow_among(users, rule),
                hidden: hiding[users.example],
            };
            let offers = users.iter().map(offer).collect();
            let items = kernel_items(automaton, keywords, rule);
            let mut sorted = Offers::new(offers, &items, pool);
            for KeywordItem { token, index } in items {
                let offered = sorted.on(token, pool);
                solution
                    .set_kernel_item(index, pool.union(solution.of_kernel_item(index), offered));
            }
        }
    }
}

/// The item that a move on `token` leads to.
struct KeywordItem {
    token: TerminalId,
    /// Among the kernels of all states.
    index: usize,
}

fn kernel_items(
    automaton: &Automaton,
    keywords: &Keywords,
    rule: NonterminalId,
) -> Vec<KeywordItem> {
    let mut found = Vec::new();
    for shared in automaton.shared(keywords.moves) {
        let Some((token, target)) = shared.symbol.terminal().zip(shared.target) else { continue };
        for index in automaton.states[target].kernel.range() {
            if automaton.items.lhs(automaton.kernels[index]) == rule {
                found.push(KeywordItem { token, index });
            }
        }
    }
    found
}

/// What follows a list of keywords in some states, and the tokens that do not come from there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    lookaheads: SetId,
    hidden: SetId,
}

struct Offers {
    /// What all the keywords get.
    common: SetId,
    /// The offers that have more than that, for some of the keywords.
    partial: Vec<Offer>,
    /// The keywords that miss one of those.
    hidden: TokenSet,
    /// What the others get.
    all: SetId,
    scratch: TokenSet,
}

impl Offers {
    fn new(mut offers: Vec<Offer>, items: &[KeywordItem], pool: &mut SetPool) -> Self {
        let keywords = pool.of_tokens(items.iter().map(|item| item.token));
        offers.sort_unstable();
        offers.dedup();
        let mut union = TokenSet::default();
        offers.retain(|offer| {
            let is_partial = pool[offer.hidden].intersects(&pool[keywords]);
            if !is_partial {
                union.union_with(&pool[offer.lookaheads]);
            }
            is_partial
        });
        let common = pool.intern(&union);
        offers.retain(|offer| !pool[offer.lookaheads].is_subset(&union));
        let mut hidden = TokenSet::default();
        for offer in &offers {
            hidden.union_with(&pool[offer.hidden]);
            union.union_with(&pool[offer.lookaheads]);
        }
        Offers { common, partial: offers, hidden, all: pool.intern(&union), scratch: union }
    }

    fn on(&mut self, keyword: TerminalId, pool: &mut SetPool) -> SetId {
        if !self.hidden.contains(keyword) {
            return self.all;
        }
        self.scratch.clear();
        self.scratch.union_with(&pool[self.common]);
        for offer in self.partial.iter().filter(|it| !pool[it.hidden].contains(keyword)) {
            self.scratch.union_with(&pool[offer.lookaheads]);
        }
        pool.intern(&self.scratch)
    }
}
