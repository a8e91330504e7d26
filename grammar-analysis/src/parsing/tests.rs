use std::collections::BTreeSet;

use super::*;
use crate::ParserClass::*;
use crate::testing::{Analysed, grammar, random_grammars, words_by_nonterminal};
use crate::transform::Draft;
use crate::{Budget, Derivation, Event, GaveUp, Grammar, Symbol, TerminalId, Word};

fn all_words(grammar: &Grammar, longest: usize) -> Vec<Word> {
    let longer = |words: &Vec<Word>| {
        Some(
            words
                .iter()
                .flat_map(|word| {
                    grammar.terminals.indices().skip(1).map(|it| [&word[..], &[it]].concat())
                })
                .collect(),
        )
    };
    std::iter::successors(Some(vec![Word::new()]), longer).take(longest + 1).flatten().collect()
}

fn plenty() -> Budget<'static> {
    Budget::steps(usize::MAX)
}

#[track_caller]
fn assert_derives(grammar: &Grammar, tree: &Derivation, word: &[TerminalId]) {
    assert_eq!(
        tree,
        &Derivation::from_expansions(grammar, grammar.entries[0].symbol, &tree.leftmost())
    );
    assert!(tree.leaves().0.into_iter().eq(word.iter().map(|&it| Symbol::from(it))));
}

/// By the definition. Without ε-rules and cycles, it ends.
fn count(grammar: &Grammar, symbols: &[Symbol], word: &[TerminalId]) -> u128 {
    match *symbols {
        [] => u128::from(word.is_empty()),
        [Symbol::Terminal(token)] => u128::from(word == [token]),
        [Symbol::Nonterminal(rule)] => grammar
            .alternatives(rule)
            .iter()
            .map(|&it| count(grammar, &grammar[it].rhs, word))
            .sum(),
        _ => (1..word.len())
            .map(|cut| {
                count(grammar, &symbols[..1], &word[..cut])
                    * count(grammar, &symbols[1..], &word[cut..])
            })
            .sum(),
    }
}

#[test]
fn earley_finds_every_word_and_every_tree() {
    let mut counted = 0;
    for it in random_grammars(1500).map(Analysed::new) {
        let grammar = &it.grammar;
        let language = words_by_nonterminal(&it.grammar, 4).swap_remove(0.into());
        let is_proper = grammar.productions().iter().all(|it| !it.rhs.is_empty())
            && crate::recursion::cycles(grammar, &it.usefulness).is_empty();
        for word in all_words(grammar, 4) {
            let result = earley(grammar, &it.usefulness, &word, &mut plenty()).unwrap();
            assert_eq!(result.is_ok(), language.contains(&word), "{word:?} {grammar:?}");
            let Ok(mut forest) = result else { continue };
            let trees = forest.trees(6, &mut Budget::steps(100_000)).unwrap();
            let total = forest.count(&mut plenty()).unwrap();
            trees.iter().for_each(|tree| assert_derives(grammar, tree, &word));
            let distinct = BTreeSet::from_iter(trees.iter().map(Derivation::leftmost)).len();
            assert_eq!(
                distinct as u128,
                if let TreeCount::Exactly(total) = total { total.min(6) } else { 6 }
            );
            if is_proper {
                assert_eq!(
                    total,
                    TreeCount::Exactly(count(grammar, &[grammar.entries[0].symbol], &word)),
                    "{word:?} {grammar:?}"
                );
                counted += usize::from(distinct > 1);
            }
        }
    }
    assert!(counted > 20, "{counted}");
}

#[test]
fn every_method_agrees_with_the_general_parser() {
    let classes = [
        Ll(1),
        Ll(2),
        StrongLl(2),
        Lr(0),
        Slr(1),
        Lalr(1),
        Ielr,
        Lr(1),
        Slr(2),
        Lalr(2),
        Lr(2),
        Simple,
        OperatorPrecedence,
    ];
    let mut used = BTreeSet::new();
    for it in random_grammars(400)
        .map(Analysed::new)
        .filter(|it| it.usefulness.is_productive(it.grammar.entries[0].symbol))
    {
        let grammar = &it.grammar;
        let mut cnf = Draft::new(&it.grammar);
        cnf.convert_to_cnf(&mut plenty()).unwrap();
        let parsers = classes.map(|class| (class, it.parser(class)));
        for word in all_words(grammar, 4) {
            let expected = earley(grammar, &it.usefulness, &word, &mut plenty()).unwrap().is_ok();
            let mut check = |name: String, verdict: Result<Verdict, GaveUp>| {
                let Ok(verdict) = verdict else { return assert!(name.contains('-'), "{name}") };
                assert_eq!(verdict.is_ok(), expected, "{name} {word:?} {grammar:?}");
                verdict.iter().flatten().for_each(|tree| assert_derives(grammar, tree, &word));
                used.extend(expected.then_some(name));
            };
            let trace = &mut Trace::default();
            let little = || Budget::steps(3000);
            for (class, parser) in
                parsers.iter().filter(|parser| parser.1.disputes(&it.usefulness).is_empty())
            {
                check(
                    class.to_string(),
                    parser.run(grammar, &word, false, trace, &mut Budget::steps(100_000)),
                );
            }
            check("g-l-r".to_owned(), parsers[5].1.run(grammar, &word, true, trace, &mut little()));
            check(
                "top-down".to_owned(),
                top_down(grammar, &it.usefulness, &word, trace, &mut little()),
            );
            check("bottom-up".to_owned(), bottom_up(grammar, &word, trace, &mut little()));
            assert_eq!(cyk(&cnf.grammar(), &word, &mut plenty()).unwrap().0, expected);
        }
    }
    assert_eq!(used.len(), classes.len() + 3);
}

#[test]
fn earley_takes_linear_steps_on_either_recursion() {
    for rules in
        ["S -> S a | a", "S -> a S | a", "S -> a T\nT -> S |", "S -> A T\nT -> A T |\nA -> a"]
    {
        let it = Analysed::new(grammar(rules));
        let word = vec![TerminalId::new(1); 100_000];
        let budget = &mut Budget::steps(60 * word.len());
        let mut forest = earley(&it.grammar, &it.usefulness, &word, budget).unwrap().unwrap();
        assert_eq!(forest.count(budget), Ok(TreeCount::Exactly(1)));
        assert_eq!(
            forest.trees(2, budget).unwrap()[0]
                .0
                .iter()
                .filter(|it| matches!(it, Event::Leaf(_)))
                .count(),
            word.len()
        );
    }
}
