use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::lr::{ItemId, group_conflicts};
use crate::testing::{Analysed, grammar, random_grammars};
use crate::{END, Grammar, ProductionId, Symbol, TerminalId};

fn examples(it: &Analysed, table: &Table) -> Vec<(ConflictGroup, Counterexample)> {
    let mut explainer = Explainer::new(it.facts(), table);
    let explain = |group: ConflictGroup| {
        let example = explainer.explain(&group, 5_000, &mut Budget::steps(1_000_000)).unwrap();
        (group, example)
    };
    group_conflicts(table, &it.usefulness).into_iter().map(explain).collect()
}

fn bracketed(grammar: &Grammar, derivation: &Derivation) -> String {
    let words = derivation.0.iter().map(|event| match *event {
        Event::Open(production) => format!("{}[", grammar.name(grammar[production].lhs)),
        Event::Leaf(symbol) => grammar.name(symbol).to_owned(),
        Event::Dot => "•".to_owned(),
        Event::Close => "]".to_owned(),
    });
    words.collect::<Vec<_>>().join(" ").replace("[ ", "[").replace(" ]", "]")
}

#[track_caller]
fn check(rules: &str, kind: Kind, expected: [&str; 2]) {
    let it = Analysed::new(grammar(rules));
    let table = it.table();
    let example = examples(&it, &table).remove(0).1;
    assert_eq!(example.derivations.map(|tree| bracketed(table.items().grammar(), &tree)), expected);
    assert_eq!(example.kind, kind);
}

#[test]
fn dangling_else() {
    check("S -> i S | i S e S | x", Kind::Ambiguity, ["S[i S[i S • e S]]", "S[i S[i S •] e S]"]);
}

#[test]
fn an_operator_is_shown_against_itself() {
    check("E -> E + E | E ! | n", Kind::Ambiguity, ["E[E + E[E • + E]]", "E[E[E + E •] + E]"]);
}

#[test]
fn merged_states() {
    let rules = "S -> a X d | b Y d | a Y e | b X e\nX -> c\nY -> c";
    check(rules, Kind::Merge, ["S[a X[c •] d]", "S[b Y[c •] d]"]);
}

#[test]
fn a_second_token_would_decide() {
    check(
        "S -> X a b | Y a c\nX -> x\nY -> x",
        Kind::Lookahead,
        ["S[X[x •] a b]", "S[Y[x •] a c]"],
    );
}

#[test]
fn a_conflict_with_accepting_keeps_the_added_rule() {
    check("S -> S | a", Kind::Ambiguity, ["$accept[S • $end]", "$accept[S[S •] $end]"]);
}

/// The pairs of reductions that share a lookahead in some state of the canonical automaton.
fn canonical_reduce_conflicts(
    it: &Analysed,
    items: &Items,
) -> BTreeSet<(Vec<ItemId>, ProductionId, ProductionId, TerminalId)> {
    let start: BTreeSet<_> =
        items.accepting().iter().map(|&rule| (items.first(rule), END)).collect();
    let mut pending = vec![start];
    let mut seen = BTreeSet::new();
    let mut conflicts = BTreeSet::new();
    while let Some(kernel) = pending.pop() {
        if !seen.insert(kernel.clone()) {
            continue;
        }
        let mut state = BTreeSet::new();
        let mut open = Vec::from_iter(kernel.clone());
        let mut moves = BTreeMap::<Symbol, BTreeSet<_>>::new();
        while let Some((item, token)) = open.pop() {
            let (true, Some(next)) = (state.insert((item, token)), items.next(item)) else {
                continue;
            };
            moves.entry(next).or_default().insert((item + 1, token));
            let followers = it
                .sets
                .first_of(&[items.after(item + 1), &[token.into()]].concat(), &it.usefulness);
            for &production in next.nonterminal().map_or(&[][..], |next| items.alternatives(next)) {
                open.extend(followers.iter().map(|follower| (items.first(production), follower)));
            }
        }
        let core = Vec::from_iter(BTreeSet::from_iter(kernel.iter().map(|&(item, _)| item)));
        state.retain(|&(item, _)| items.next(item).is_none());
        for &(first, token) in &state {
            for &(second, _) in state.iter().filter(|other| other.1 == token) {
                conflicts.insert((
                    core.clone(),
                    items.production(first),
                    items.production(second),
                    token,
                ));
            }
        }
        pending.extend(moves.into_values());
    }
    conflicts
}

#[test]
fn merge_means_that_the_canonical_automaton_has_no_such_conflict() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut pick = |options: &[&'static str]| *random.choice(options).unwrap();
    // Merge conflicts are too rare in plain random grammars.
    let prone: Vec<_> = (0..300)
        .map(|_| {
            let contexts = ["a X d", "b Y d", "a Y e", "b X e"].map(|usual| {
                let other =
                    [&usual[..1], pick(&["X", "Y", "Z"]), pick(&["d", "e", "", "N"])].join(" ");
                pick(&["usual", "usual", "other"]).replace("usual", usual).replace("other", &other)
            });
            let contexts = contexts.join(" | ");
            grammar(&format!(
                "S -> {contexts}\nX -> c\nY -> c\nZ -> {}\nN -> d |",
                pick(&["X N", "Y", "a S"])
            ))
        })
        .collect();
    let mut merges = 0;
    for grammar in random_grammars(300).chain(prone) {
        let it = Analysed::new(grammar);
        let table = it.table();
        let canonical = canonical_reduce_conflicts(&it, table.items());
        for (group, example) in examples(&it, &table) {
            let is_real = |clash: &Clash| {
                let winner = table.items().production(clash.winner);
                canonical.contains(&(
                    table.kernel(clash.state).to_vec(),
                    winner,
                    clash.loser,
                    clash.token,
                ))
            };
            let is_merge =
                group.kind == ConflictKind::ReduceReduce && !group.clashes.iter().any(is_real);
            assert_eq!(example.kind == Kind::Merge, is_merge, "{:?}", it.grammar);
            merges += usize::from(is_merge);
        }
    }
    assert!(merges >= 10, "only {merges} merge conflicts were generated");
}
