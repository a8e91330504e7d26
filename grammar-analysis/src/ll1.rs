//! LL(1) conflicts, and for each the shortest input that runs into it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use index_vec::index_vec;

use crate::recursion::Step;
use crate::trail::Trail;
use crate::{
    END, Facts, Grammar, NonterminalId, ProductionId, Sets, Symbol, TerminalId, Usefulness,
};

/// Two alternatives of one rule that are predicted by the same tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub earlier: ProductionId,
    pub later: ProductionId,
    /// The tokens that begin both.
    pub first_first: Vec<TerminalId>,
    /// The other tokens: those that predict at least one side because they follow the rule.
    pub first_follow: Vec<TerminalId>,
    /// Both derive the empty word, so ε is in both FIRST sets.
    pub both_nullable: bool,
}

/// The earliest alternatives that one token predicts.
#[derive(Clone, Copy, Default)]
struct Claims {
    /// The token begins this one.
    by_first: Option<ProductionId>,
    /// This one can vanish, and the token follows its rule.
    by_follow: Option<ProductionId>,
}

/// An alternative is paired only with the earliest rival on each token, once for FIRST and once for
/// FOLLOW. Listing every pair would make the result quadratic in the size of the rule.
pub fn conflicts(grammar: &Grammar, usefulness: &Usefulness, sets: &Sets) -> Vec<Conflict> {
    let mut conflicts = BTreeMap::new();
    let mut claims = index_vec![Claims::default(); grammar.terminals.len()];
    for nonterminal in grammar.nonterminals() {
        for &later in grammar.alternatives(nonterminal) {
            let first = sets.first_of(&grammar[later].rhs, usefulness);
            for token in sets.predict(&grammar[later], usefulness).iter() {
                let begins = first.contains(token);
                let claims = &mut claims[token];
                for (claim, earlier_begins) in
                    [(&mut claims.by_first, true), (&mut claims.by_follow, false)]
                {
                    // Claims are not reset between rules, so drop those of an earlier rule.
                    *claim = claim.filter(|&earlier| grammar[earlier].lhs == nonterminal);
                    let Some(earlier) = *claim else { continue };
                    let conflict = conflicts.entry((later, earlier)).or_insert_with(|| Conflict {
                        earlier,
                        later,
                        first_first: Vec::new(),
                        first_follow: Vec::new(),
                        both_nullable: [earlier, later]
                            .iter()
                            .all(|&it| usefulness.all_nullable(&grammar[it].rhs)),
                    });
                    if begins && earlier_begins {
                        conflict.first_first.push(token);
                    } else {
                        conflict.first_follow.push(token);
                    }
                }
                let claim = if begins { &mut claims.by_first } else { &mut claims.by_follow };
                claim.get_or_insert(later);
            }
        }
    }
    conflicts.into_values().collect()
}

/// Why a token predicts an alternative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// From the alternative itself down to the production that holds the token.
    Begins(Vec<Step>),
    /// The alternative can vanish, and the token can follow its rule.
    Follows {
        /// From a use of the rule out to the production in which something follows it. If the
        /// token is [`END`], out to the start symbol.
        uses: Vec<Step>,
        /// How that something begins with the token.
        begins: Vec<Step>,
    },
}

/// An input that runs into a conflict, and why its next token predicts both alternatives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    /// What the parser has read, once each symbol is replaced by its shortest word.
    pub read: Vec<Symbol>,
    pub token: TerminalId,
    /// For the earlier and the later alternative.
    pub reasons: [Reason; 2],
}

/// `None` if no input reaches the conflict, which happens behind unproductive symbols.
pub fn explain(facts: Facts, conflict: &Conflict) -> Option<Explanation> {
    let rule = facts.grammar[conflict.later].lhs;
    // A token that begins both sides needs no special context, so nothing is shorter.
    let (token, path) = match conflict.first_first.first() {
        Some(&token) => (token, shortest_path(facts, rule, None)?),
        None => {
            let path_for = |&token| Some((token, shortest_path(facts, rule, Some(token))?));
            let paths = conflict.first_follow.iter().filter_map(path_for);
            paths.min_by_key(|(_, path)| path.input_length)?
        }
    };
    let before = |step: &Step| &facts.grammar[step.production].rhs[..step.position];
    Some(Explanation {
        read: path.steps.iter().flat_map(before).copied().collect(),
        token,
        reasons: [conflict.earlier, conflict.later]
            .map(|production| reason(facts, production, token, &path.steps)),
    })
}

fn reason(facts: Facts, production: ProductionId, token: TerminalId, path: &[Step]) -> Reason {
    let rhs = &facts.grammar[production].rhs;
    if let Some(position) = facts.position_beginning(rhs, token) {
        let mut chain = vec![Step { production, position }];
        chain.extend(facts.first_chain(rhs[position], token));
        return Reason::Begins(chain);
    }
    let mut uses = Vec::new();
    for &step in path.iter().rev() {
        uses.push(step);
        let rest = &facts.grammar[step.production].rhs[step.position + 1..];
        if let Some(position) = facts.position_beginning(rest, token) {
            return Reason::Follows { uses, begins: facts.first_chain(rest[position], token) };
        }
    }
    Reason::Follows { uses, begins: Vec::new() }
}

/// The productions from a start symbol down to some rule.
struct Path {
    steps: Vec<Step>,
    /// The fewest tokens that the parser reads before it gets to the rule.
    input_length: u64,
}

/// The path to `goal` with the least input before it, in a context where `follower` comes next.
/// This is Dijkstra's algorithm. A node is a nonterminal, and whether `follower` follows it.
fn shortest_path(facts: Facts, goal: NonterminalId, follower: Option<TerminalId>) -> Option<Path> {
    let Facts { grammar, usefulness, shortest, .. } = facts;
    let mut trail = Trail::new();
    let mut seen = grammar.per_nonterminal([false; 2]);
    let at_start = follower.is_none_or(|token| token == END);
    let mut queue: BinaryHeap<_> =
        grammar.start_symbols().map(|start| Reverse((0u64, None, start, at_start))).collect();
    while let Some(Reverse((length, last, nonterminal, is_followed))) = queue.pop() {
        if nonterminal == goal && is_followed {
            return Some(Path { steps: trail.path(last), input_length: length });
        }
        if std::mem::replace(&mut seen[nonterminal][usize::from(is_followed)], true) {
            continue;
        }
        for &production in grammar.alternatives(nonterminal) {
            let rhs = &grammar[production].rhs;
            if !usefulness.all_productive(rhs) {
                continue;
            }
            let mut length = length;
            for (position, &symbol) in rhs.iter().enumerate() {
                if let Symbol::Nonterminal(inner) = symbol {
                    let rest = &rhs[position + 1..];
                    let is_followed = follower.is_none_or(|token| {
                        facts.position_beginning(rest, token).is_some()
                            || is_followed && usefulness.all_nullable(rest)
                    });
                    let path = trail.push(last, Step { production, position });
                    queue.push(Reverse((length, Some(path), inner, is_followed)));
                }
                length = length.saturating_add(shortest.length(&[symbol])?);
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Analysed, grammar, random_grammars, show};

    #[test]
    fn tells_the_two_kinds_apart() {
        let it = Analysed::new(grammar("S -> A a\nA -> | a x | a y"));
        let kinds: Vec<_> = conflicts(&it.grammar, &it.usefulness, &it.sets)
            .iter()
            .map(|c| {
                (c.earlier.index(), c.later.index(), c.first_first.len(), c.first_follow.len())
            })
            .collect();
        assert_eq!(kinds, [(1, 2, 0, 1), (1, 3, 0, 1), (2, 3, 1, 0)]);
    }

    #[test]
    fn reports_exactly_the_alternatives_whose_predict_sets_meet() {
        for grammar in random_grammars(500) {
            let it = Analysed::new(grammar);
            let found = conflicts(&it.grammar, &it.usefulness, &it.sets);
            let predict = |id: ProductionId| it.sets.predict(&it.grammar[id], &it.usefulness);
            for (later, production) in it.grammar.productions().iter_enumerated() {
                let mut earlier = it.grammar.alternatives(production.lhs).iter();
                let meets =
                    earlier.any(|&id| id < later && predict(id).intersects(&predict(later)));
                assert_eq!(found.iter().any(|conflict| conflict.later == later), meets);
            }
            if it.grammar.nonterminals().all(|rule| it.usefulness.is_useful(rule)) {
                assert!(found.iter().all(|conflict| explain(it.facts(), conflict).is_some()));
            }
        }
    }

    #[test]
    fn the_input_leads_to_a_context_in_which_the_token_really_follows() {
        let it = Analysed::new(grammar("S -> A b | x y B C\nB -> z A\nC -> a\nA -> a |"));
        let conflict = conflicts(&it.grammar, &it.usefulness, &it.sets).pop().unwrap();
        let explanation = explain(it.facts(), &conflict).unwrap();
        let read: Vec<_> = explanation.read.iter().map(|&symbol| it.grammar.name(symbol)).collect();
        assert_eq!(read, ["x", "y", "z"]);
        let Reason::Follows { uses, begins } = &explanation.reasons[1] else { panic!() };
        let chain: Vec<_> =
            uses.iter().chain(begins).map(|s| show(&it.grammar, s.production)).collect();
        assert_eq!(chain, ["B -> z A", "S -> x y B C", "C -> a"]);
    }
}
