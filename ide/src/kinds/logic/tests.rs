//! Sentences as the user meets them.

use expect_test::expect;

use crate::kinds::finite::tests::{actions, evaluate, findings, hover};
use crate::kinds::omega::tests::{formatted, renamed};
use crate::testing::{dialect, page};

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
    expect![[r#"
        free-variable at «x»
          `x` is free. Bind it with `exists` or `forall`.
        free-variable at «x»
          `x` is free. Bind it with `exists` or `forall`.
        unused-variable at «x»
          `x` is never used.
        wrong-sort at «y»
          `y` is a position, but a set is needed here. Sets begin in upper case.
        wrong-sort at «X»
          `X` is a set, but a position is needed here. Positions begin in lower case.
        wrong-sort at «X»
          `X` is a set, but a position is needed here. Positions begin in lower case.
        undefined-symbol at «c»
          `c` is not in the alphabet.
        unsatisfiable-sentence at «M»
          No word satisfies this sentence.
        valid-sentence at «M»
          Every word satisfies this sentence.
        syntax-error at «and»
          Expected a formula after this. A formula continues on indented lines.
        syntax-error at «Other»
          `Other` is no formula. To combine sentences, use `intersect`, `union` and `complement`.
    "#]]
    .assert_eq(&found.concat());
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
    expect![[r#"
        **Sentence** `Even`, a minimal DFA of 2 states

        - Shortest word that satisfies it: `ε`, with `X = {}`
        - Shortest word that breaks it: `a`
        - First-order definable: no, since its minimal DFA has a counter: it counts repetitions of `a` modulo 2

        **Sentence** `Answered`, a minimal DFA of 2 states

        - Shortest word that satisfies it: `ε`
        - Shortest word that breaks it: `a`, with `x = 1`
        - First-order definable: yes

        **Sentence** `M`, a minimal DFA of 3 states

        - Shortest word that satisfies it: `a b`, with `x = 1`, `y = 2` and `X = {1, 2}`
        - Shortest word that breaks it: `ε`
        - First-order definable: yes, since its minimal DFA is counter-free

        **Sentence** `M`, a minimal DFA of 1 state

        - Shortest word that satisfies it: `ε`, with `X = {}`
        - Shortest word that breaks it: none
        - First-order definable: yes, since its minimal DFA is counter-free

        **Set of positions** `X`"#]].assert_eq(&texts.map(|it| hover(&it)).join("\n\n"));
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
    expect![[r#"
        Even accepts "abab": yes. The word satisfies the sentence, with `X = {1, 3}`.
        Answered accepts "aba": no. The word breaks the sentence, with `x = 3`.
        Answered accepts "c": no. `c` is not a token of the language.
        Even <= Answered: no. `a a` is in the language on the left, but not in that on the right.
        Even has 2 states: yes. It has 2 states.
        Even is minimal: yes. No deterministic automaton with fewer states has its language.
        Even is first-order: no. Its minimal DFA has a counter: it counts repetitions of `a` modulo 2.
        Answered is first-order: yes. The sentence has no set variable.
        Late is first-order: no. Its minimal DFA has a counter: after `b` it counts repetitions of `a` modulo 3.
        Pairs is first-order: yes. Its minimal DFA is counter-free.
        regex Result = (a*b)*
        dfa Result {
          start q0_q0
          final q0_q0
          q0_q0 a, b -> {q1_q1,q1_q0}
          {q1_q1,q1_q0} a -> q0_q1
          {q1_q1,q1_q0} b -> q0_q0
          q0_q1 a, b -> {q1_q1,q1_q0}
        }
    "#]].assert_eq(&evaluate(&text, &claims));
}

#[test]
fn pages_show_the_values() {
    let pages = [
        page(dialect("gram"), EVEN, "", "Overview", &[]),
        page(dialect("gram"), EVEN, "", "Playground", &[("word", "abba")]),
    ];
    expect![[r#"
        A shortest word that
        satisfies it  ε  X = {}
        breaks it     a

        First-order definable
        no  Its minimal DFA has a counter: it counts repetitions of `a` modulo 2.

        Alphabet     a b
        Size         2 states, 4 transitions
        Minimal DFA  2 states

        Properties
        deterministic  yes  It never has a choice.
        complete       yes  Every state has a transition on every letter.
        minimal        yes  No deterministic automaton with fewer states has its language.
        empty          no   It accepts `ε`.
        finite         no   It accepts `a a`, where `a a` at its start can repeat.
        universal      no   It rejects `a`.

        Shortest words
        ε
        a a
        a b
        b a
        b b
        a a a a
        a a a b
        a a b a
        a a b b
        a b a a
        a b a b
        a b b a

        The word is accepted.

        → q0 *
            a, b → q1
        q1
            a, b → q0

        Run
        States  Input    Next
        {q0}    a b b a  read a
        {q1}    b b a    read b
        {q0}    b a      read b
        {q1}    a        read a
        {q0}    ε        accept

        Values that satisfy it
           a  b  b  a
        X  •     •
    "#]]
    .assert_eq(&pages.join("\n"));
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
    expect![[r#"
        mso M over a b = (exists z: Q_a(z)) and forall x: not Q_a(x) or last(x)
        `Z` would not be read as one name here.
        `not` would not be read as one name here.
        mso M over c b = (exists x: Q_c(x)) and forall x: not Q_c(x) or last(x)"#]]
    .assert_eq(&results.join("\n"));
}

#[test]
fn formatting_spaces_a_formula_and_keeps_its_lines() {
    let text = "mso   M  over a,b  'x  y'=exists x,X :Q_a( x )&&X(x)   and // why\n    ¬ ( ∀ y (y<x) ) or not  last (x)";
    expect![[r#"
        mso M over a, b 'x  y' = exists x, X: Q_a(x) && X(x) and // why
            ¬(∀y (y < x)) or not last(x)
    "#]]
    .assert_eq(&formatted(text));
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
            actions(&text).into_iter().find(|it| it.kind == "refactor.rewrite.mso").unwrap().result;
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
