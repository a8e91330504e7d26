//! Every transformation against the brute-force words, on the model. The `ide` crate repeats this
//! through the text.

use std::collections::BTreeSet;

use super::*;
use crate::lr::Outcome;
use crate::recursion::left_recursions;
use crate::testing::{Analysed, grammar, random_grammars, words_by_nonterminal};
use crate::{Budget, Grammar, Symbol, Usefulness, Word};

fn words(grammar: &Grammar, bound: usize) -> BTreeSet<Word> {
    words_by_nonterminal(grammar, bound)[grammar.start_symbols().next().unwrap()].clone()
}

/// The result, once its words are checked. `None` only for an empty language or a stuck search.
fn apply(
    before: &Grammar,
    bound: usize,
    change: impl Fn(&mut Draft, &mut Budget) -> Result<(), Refusal>,
) -> Option<Grammar> {
    let mut draft = Draft::new(before);
    match change(&mut draft, &mut Budget::steps(2_000_000)).and_then(|()| draft.tidy()) {
        Ok(()) => assert_eq!(words(&draft.grammar(), bound), words(before, bound), "{before:?}"),
        Err(Refusal::ConflictRemains { .. }) => return None,
        Err(refusal) => {
            assert_eq!(
                (refusal, words(before, 6).len()),
                (Refusal::EmptyLanguage, 0),
                "{before:?}"
            );
            return None;
        }
    }
    Some(draft.grammar())
}

fn has_left_recursion(grammar: &Grammar) -> bool {
    !left_recursions(grammar, &Usefulness::new(grammar)).is_empty()
}

fn is_greibach(grammar: &Grammar) -> bool {
    grammar.productions().iter().all(|it| match &it.rhs[..] {
        [] => {
            Symbol::from(it.lhs) == grammar.entries[0].symbol && grammar.uses()[it.lhs].is_empty()
        }
        [first, rest @ ..] => {
            first.terminal().is_some() && rest.iter().all(|it| it.nonterminal().is_some())
        }
    })
}

/// Each rule doubles what substitution makes of the one before, and all lie in one knot.
fn doubling_knot() -> Grammar {
    let rules: String =
        (1..14).map(|n| format!("A{n} -> A{0} a | A{0} b | A{0} N\n", n - 1)).collect();
    grammar(&format!("A0 -> A13 c | d\n{rules}N -> | n"))
}

#[test]
fn left_recursion_goes() {
    for before in random_grammars(3000).chain([doubling_knot()]) {
        let after = apply(&before, 4, |draft, budget| draft.remove_left_recursion(None, budget));
        assert!(!after.is_some_and(|it| has_left_recursion(&it)), "{before:?}");
    }
}

#[test]
fn the_left_corner_transform_agrees_on_its_own() {
    for before in random_grammars(1000) {
        let after = apply(&before, 4, |draft, budget| {
            draft.remove_useless()?;
            draft.remove_epsilon(budget)?;
            let usefulness = Usefulness::new(&draft.grammar());
            let members: Vec<_> =
                draft.rules.indices().filter(|&it| !usefulness.is_nullable(it)).collect();
            Ok(draft.left_corner_transform(
                &members,
                &mut non_empty::NonEmpty::new(draft, &usefulness),
                budget,
            )?)
        });
        assert!(!after.is_some_and(|it| has_left_recursion(&it)), "{before:?}");
    }
}

#[test]
fn greibach_form() {
    for before in random_grammars(1000).chain([doubling_knot()]) {
        let after = apply(&before, 4, |draft, budget| draft.convert_to_greibach(budget));
        assert!(
            after.is_none_or(|it| is_greibach(&it) && it.productions().len() < 5000),
            "{before:?}"
        );
    }
}

#[test]
fn thirty_nullable_symbols_stay_small() {
    let names: Vec<_> = (0..30).map(|n| format!("A{n}")).collect();
    let rules: String = names.iter().map(|name| format!("\n{name} -> a{name} |")).collect();
    let before = grammar(&format!("S -> {}{rules}", names.join(" ")));
    let cnf = apply(&before, 2, |draft, budget| draft.convert_to_cnf(budget)).unwrap();
    let without_epsilon = apply(&before, 2, |draft, budget| draft.remove_epsilon(budget)).unwrap();
    assert!(cnf.productions().len() < 1000 && without_epsilon.productions().len() < 150);
}

#[test]
fn the_search_ends_in_ll1_or_names_a_conflict() {
    let mut solved = 0;
    for before in random_grammars(400) {
        let search = |draft: &mut Draft, _: &mut Budget| {
            draft.make_ll1(&mut Budget::steps(100_000)).map(drop)
        };
        if let Some(after) = apply(&before, 5, search).map(Analysed::new) {
            assert_eq!(crate::ll1::conflicts(&after.grammar, &after.usefulness, &after.sets), []);
            solved += 1;
        }
    }
    assert!(solved > 200, "{solved}");
}

#[test]
fn levels_keep_every_word_and_leave_no_conflict() {
    let before = grammar("E -> E + E | E * E | - E | not E | E ! | E ? E : E | n");
    let rule = before.start_symbols().next().unwrap();
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let levels: Vec<_> = before.terminals.iter().map(|_| random.u8(..4)).collect();
        let decide = |production, token: crate::TerminalId| {
            let own = levels[before[production].precedence.unwrap().index()];
            let other = levels[token.index()];
            if own > other || own == other && own % 2 == 0 {
                Outcome::Reduce
            } else {
                Outcome::Shift
            }
        };
        let after = apply(&before, 6, |draft, budget| {
            Ok(draft.introduce_levels(rule, &draft.operators(rule).unwrap(), decide, budget)?)
        });
        let after = Analysed::new(after.unwrap());
        let table = after.table();
        // Two levels that share an operand may need LR(1), but no word has two trees.
        let mut explainer = crate::counterexample::Explainer::new(after.facts(), &table);
        for group in crate::lr::group_conflicts(&table, &after.usefulness) {
            let example = explainer.explain(&group, 2000, &mut Budget::steps(1_000_000)).unwrap();
            assert_ne!(example.kind, crate::counterexample::Kind::Ambiguity, "{levels:?}");
        }
    }
}

#[test]
fn matched_statements_have_no_conflict() {
    for rules in [
        "S -> i S | i S e S | w S | x",
        "S -> I | W | x | { S }\nI -> i S | i S e S | u S | u S e S\nW -> w S",
        "S -> i S T | x\nT -> | e S",
    ] {
        let before = grammar(rules);
        let rule =
            before.nonterminals().find(|&it| Draft::new(&before).has_dangling_tail(it)).unwrap();
        let after = apply(&before, 7, |draft, budget| Ok(draft.match_dangling_tail(rule, budget)?));
        assert_eq!(Analysed::new(after.unwrap()).table().counts().total(), 0, "{rules}");
    }
}
