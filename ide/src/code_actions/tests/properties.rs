//! Every refactoring on seeded random grammars, through the text: print, edit, read again.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use grammar_analysis::{Grammar, Sets, Symbol, Usefulness, ll1, recursion};
use grammar_syntax::span;
use model::edit;

use super::refactoring_names;
use crate::assist::TransformScope;
use crate::code_actions::{ActionKind, Effect, Resolve};
use crate::testing::{Fixture, document, listed_actions, random_text};
use crate::{Dialect, Severity, TransformError};

const BOUND: usize = 4;

#[track_caller]
fn read(text: &str) -> Grammar {
    let dialect = Dialect::guess(text);
    let document = document(dialect, text);
    assert!(
        document.problems.iter().all(|it| it.severity != Severity::Error),
        "{text}\n{:?}",
        document.problems
    );
    document.grammars[0].model.grammar.clone()
}

/// By the definition: the least sets that are closed under the productions.
fn words(grammar: &Grammar) -> BTreeSet<Vec<&str>> {
    let mut words = grammar.per_nonterminal(BTreeSet::<Vec<&str>>::new());
    loop {
        let before = words.clone();
        for production in grammar.productions() {
            let derived =
                production.rhs.iter().fold(BTreeSet::from([Vec::new()]), |heads, &symbol| {
                    let tails = symbol
                        .nonterminal()
                        .map_or(BTreeSet::from([vec![grammar.name(symbol)]]), |it| {
                            words[it].clone()
                        });
                    let joined = heads.iter().flat_map(|head| {
                        tails
                            .iter()
                            .filter(|it| head.len() + it.len() <= BOUND)
                            .map(|tail| [&head[..], tail].concat())
                    });
                    joined.collect()
                });
            words[production.lhs].extend(derived);
        }
        if words == before {
            return words[grammar.start_symbols().next().unwrap()].clone();
        }
    }
}

#[track_caller]
pub(super) fn assert_equivalent(before: &str, after: &str, what: &str) {
    let context = format!("{what}\n{before}\n{after}");
    assert_eq!(words(&read(before)), words(&read(after)), "{context}");
    let comments = |text: &str| {
        text.split("// note ")
            .skip(1)
            .map(|it| it[..it.find('.').unwrap()].to_owned())
            .collect::<BTreeSet<_>>()
    };
    assert_eq!(comments(before), comments(after), "{context}");
    assert!(
        !before.contains('\r') || !after.replace("\r\n", "").contains(['\r', '\n']),
        "{context}"
    );
}

fn has_promised_form(name: &str, grammar: &Grammar) -> bool {
    let usefulness = Usefulness::new(grammar);
    let all = |test: &dyn Fn(&[Symbol]) -> bool| {
        grammar.productions().iter().all(|it| it.rhs.is_empty() || test(&it.rhs))
    };
    let start = grammar.start_symbols().next().unwrap();
    let only_start_vanishes = grammar
        .productions()
        .iter()
        .all(|it| !it.rhs.is_empty() || it.lhs == start && grammar.uses()[start].is_empty());
    match name {
        "left-factor" => grammar.nonterminals().all(|rule| {
            let firsts: Vec<_> = grammar
                .alternatives(rule)
                .iter()
                .filter_map(|&it| grammar[it].rhs.first())
                .collect();
            firsts.len() == BTreeSet::from_iter(&firsts).len()
        }),
        "remove-left-recursion" => recursion::left_recursions(grammar, &usefulness).is_empty(),
        "remove-useless" => {
            grammar.productions().iter().all(|it| usefulness.is_useful_production(it))
        }
        "remove-duplicates" => grammar.duplicates().is_empty(),
        "remove-epsilon" => only_start_vanishes,
        "remove-units" => all(&|rhs| !matches!(rhs, [Symbol::Nonterminal(_)])),
        "cnf" => {
            only_start_vanishes
                && all(&|rhs| {
                    matches!(
                        rhs,
                        [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)]
                    )
                })
        }
        "greibach" => {
            only_start_vanishes
                && all(&|rhs| {
                    rhs.iter().enumerate().all(|(at, it)| it.terminal().is_some() == (at == 0))
                })
        }
        "ll1" => ll1::conflicts(grammar, &usefulness, &Sets::new(grammar, &usefulness)).is_empty(),
        _ => true,
    }
}

#[test]
fn everywhere_keeps_the_words_and_gives_the_promised_form() {
    let mut changes = BTreeMap::<_, usize>::new();
    for seed in 0..500 {
        let fixture = Fixture::plain(&random_text(seed));
        let names = refactoring_names()
            .filter(|it| !["extract", "expand-operator", "fold-list"].contains(it))
            .filter(|&it| it != "ll1" || seed % 7 == 0);
        for name in names {
            match fixture
                .analysis()
                .transform(fixture.file, name, &TransformScope::default())
                .unwrap()
            {
                Ok(after) => {
                    assert_equivalent(&fixture.text, &after.text, name);
                    assert!(
                        has_promised_form(name, &read(&after.text)),
                        "{name}\n{}\n{}",
                        fixture.text,
                        after.text
                    );
                    *changes.entry(name).or_default() += usize::from(after.text != fixture.text);
                }
                Err(TransformError::Refused { reason, .. }) if reason.contains("is empty") => {
                    assert!(words(&read(&fixture.text)).is_empty())
                }
                Err(TransformError::Refused { reason, .. })
                    if reason.contains("remains in") || reason.contains("never end") => {}
                Err(error) => panic!("{name}: {error:?}\n{}", fixture.text),
            }
        }
    }
    assert!(changes.values().all(|&count| count > 0), "{changes:?}");
}

#[test]
fn every_action_at_any_selection_keeps_the_words() {
    let mut kinds = BTreeSet::new();
    for seed in 1000..1600 {
        let mut fixture = Fixture::plain(&random_text(seed));
        let random = &mut Rng::with_seed(seed);
        let start = random.usize(..fixture.text.len());
        fixture.selection = span(start, fixture.text.len().min(start + random.usize(..6)));
        for action in listed_actions(&fixture, &Resolve::None) {
            if let Effect::Edit(edits) = &action.effect
                && let ActionKind::Rewrite(name) = action.kind
            {
                assert_equivalent(&fixture.text, &edit::apply(&fixture.text, edits), &action.title);
                kinds.insert(name);
            }
        }
    }
    assert!(kinds.contains("extract") && kinds.len() > 12, "{kinds:?}");
}

#[test]
fn no_text_makes_a_feature_panic() {
    let pieces = "%% %token %left %type %start %prec %empty %expect %compact %nterm <t> 1 0 : -> | | ; { } {} {$1} {$$=$2;} {$0} [x] s s S a a 'a' \"a\" ε // /* */ \n \n \n grammar dfa start 😀";
    let pieces: Vec<_> = pieces.split(' ').collect();
    let random = &mut Rng::with_seed(1);
    for seed in 0..3000 {
        let mut words: Vec<_> = random_text(seed).split(' ').map(str::to_owned).collect();
        for _ in 0..random.usize(1..4) {
            words.insert(
                random.usize(..=words.len()),
                (*random.choice(&pieces).unwrap()).to_owned(),
            );
        }
        let mut fixture = Fixture::plain(&words.join(" "));
        let at = fixture.text.floor_char_boundary(random.usize(..=fixture.text.len()));
        fixture.selection = span(at, fixture.text.floor_char_boundary(at + random.usize(..8)));
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            fixture.analysis().hover(fixture.file, fixture.selection.start()).unwrap();
            for action in listed_actions(&fixture, &Resolve::None) {
                if let Effect::Edit(edits) = action.effect {
                    edit::apply(&fixture.text, &edits);
                }
            }
        }));
        assert!(outcome.is_ok(), "{:?} in\n{}", fixture.selection, fixture.text);
    }
}
