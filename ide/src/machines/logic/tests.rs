//! Sentences as the user meets them.

use expect_test::expect;

use crate::Dialect;
use crate::machines::finite::tests::{actions, evaluate, findings, hover};
use crate::machines::omega::tests::{formatted, renamed};
use crate::testing::page;

const EVEN: &str = "mso Even over a b = exists X: (forall x: first(x) => x in X)
  and (forall x, y: succ(x, y) => (x in X <=> y not in X))
  and (forall x: last(x) => x not in X)\n";
const ANSWERED: &str = "mso Answered = forall x: Q_a(x) -> exists y > x: Q_b(y)\n";

#[test]
fn mistakes_are_reported_once_and_in_place() {
    assert_eq!(findings(&format!("{EVEN}{ANSWERED}")), "");
    let formulas = [
        "Q_a(x) and Q_b(x)",
        "(exists x: Q_a(x)) and last(x)",
        "exists x: exists x: Q_a(x)",
        "exists x, y: x in y",
        "exists X: Q_a(X)",
        "exists x, X: x = X",
        "exists x: Q_c(x)",
        "exists x: x < x",
        "forall x: Q_a(x) or Q_b(x)",
        "exists x, y: Q_a(x) and",
        "not Other",
    ];
    let found = formulas.map(|it| findings(&format!("mso M over a b = {it}")));
    expect![[""]].assert_eq(&found.concat());
}

#[test]
fn hovers_give_words_and_values() {
    let texts = [
        EVEN.replace("Even", "$0Even"),
        ANSWERED.replace("Answered", "$0Answered"),
        "mso $0M = exists x, y, X: x < y and Q_a(x) and Q_b(y) and forall z: z in X".to_owned(),
        "mso $0M over a = exists X: forall x: x in X".to_owned(),
        EVEN.replace("exists ", "exists $0"),
    ];
    expect![[""]].assert_eq(&texts.map(|it| hover(&it)).join("\n\n"));
}

#[test]
fn a_sentence_is_a_regular_language() {
    let claims = [
        "Even accepts \"abab\"",
        "Answered accepts \"aba\"",
        "Answered accepts \"c\"",
        "Even <= Answered",
        "Even has 2 states",
        "Even is minimal",
        "Even is first-order",
        "Answered is first-order",
        "Late is first-order",
        "Pairs is first-order",
        "regex(Answered)",
        "minimize(intersect(Even, Answered))",
    ];
    let text = format!("{EVEN}{ANSWERED}regex Late = b(aaa)*\nregex Pairs = (ab)*");
    expect![[""]].assert_eq(&evaluate(&text, &claims));
}

#[test]
fn pages_show_the_values() {
    let pages = [
        page(Dialect::Native, EVEN, "", "Overview", &[]),
        page(Dialect::Native, EVEN, "", "Playground", &[("word", "abba")]),
    ];
    expect![[""]].assert_eq(&pages.join("\n"));
}

#[test]
fn rename_keeps_to_the_scope_and_the_sort() {
    let text = "mso M over a b = (exists $0x: Q_a(x)) and forall x: not Q_a(x) or last(x)";
    let results = [
        renamed(text, "z"),
        renamed(text, "Z"),
        renamed(text, "not"),
        renamed(&text.replace("$0", "").replace("over ", "over $0"), "c"),
    ];
    expect![[""]].assert_eq(&results.join("\n"));
}

#[test]
fn formatting_spaces_a_formula_and_keeps_its_lines() {
    let text = "mso   M  over a,b  'x  y'=exists x,X :Q_a( x )&&X(x)   and // why\n    ¬ ( ∀ y (y<x) ) or not  last (x)";
    expect![[""]].assert_eq(&formatted(text));
    assert_eq!(formatted(&formatted(text)), formatted(text));
    assert_eq!(formatted(EVEN), EVEN);
}

#[test]
fn the_sentence_of_an_automaton_has_its_language() {
    for seed in 0..100 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let names = &["p", "q", "0", "q'"][..random.usize(1..=4)];
        let mut pick = |all: &[&'static str]| *random.choice(all).unwrap();
        let mut text = format!("nfa $0N {{\n  start p {}\n  p a -> {}\n", pick(names), pick(names));
        for _ in 0..2 * names.len() {
            let letter = pick(&["a", "b", "'('", "'//'", "over", "ε"]);
            text += &format!("  {} {letter} -> {}\n", pick(names), pick(names));
        }
        text += &format!("  final {}\n}}\n", pick(names));
        let written =
            actions(&text).into_iter().find(|it| it.0 == "refactor.rewrite.mso").unwrap().2;
        let verdict = evaluate(&written, &["N == NSentence"]);
        assert!(verdict.starts_with("N == NSentence: yes"), "{written}{verdict}");
        assert!(!findings(&written).contains("variable"), "{written}");
        assert_eq!(formatted(&written), written);
    }
}

#[test]
fn a_word_is_decided_where_the_automaton_is_out_of_reach() {
    let steps: String =
        (1..40).map(|at| format!("exists x{at}: succ(x{}, x{at}) and ", at - 1)).collect();
    let text = format!("mso M over a b = exists x0: Q_a(x0) and {steps}last(x39)");
    let claim = format!("M accepts \"a{}\"", "b".repeat(39));
    let answers = evaluate(&text, &[&claim, "M is empty"]);
    let verdicts: Vec<_> = answers.lines().filter_map(|it| it.split([':', '.']).nth(1)).collect();
    assert_eq!(verdicts, [" yes", " undecided"]);
}
