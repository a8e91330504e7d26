use expect_test::expect;

use crate::kinds::finite::tests::{actions, evaluate, findings, hover};

#[test]
fn a_doubtful_plus_has_a_fix_for_each_reading() {
    expect![[r#"
        ambiguous-plus at «+»
          This `+` is read as "one or more", but in many textbooks it is a union.
    "#]]
    .assert_eq(&findings("regex R = (a+b)*\nassert R accepts \"aab\"\nassert R rejects \"b\""));
    let fixes =
        actions("regex R = (a$0+b)*c(a+b) // note").into_iter().filter(|it| it.kind == "quickfix");
    expect![[r#"
        Make it a union: regex R = (a + b)*c(a+b) // note
        Make it a union, and the others in this expression: regex R = (a + b)*c(a + b) // note
        Make it "one or more": regex R = (a+ b)*c(a+b) // note
        Make it "one or more", and the others in this expression: regex R = (a+ b)*c(a+ b) // note
    "#]]
    .assert_eq(&fixes.map(|it| format!("{}: {}\n", it.title, it.result)).collect::<String>());
}

#[test]
fn what_books_raise_or_abbreviate_is_never_misread_in_silence() {
    let fixes = ["(ab)$0^*", "a$0^+ b^12", "a$0^{3}", "$0Σ*ab[0-1]"].map(|marked| {
        let fixes =
            actions(&format!("regex R = {marked}")).into_iter().filter(|it| it.kind == "quickfix");
        fixes.map(|it| format!("{}: {}\n", it.title, it.result)).collect::<String>()
    });
    expect![[r#"
        Make it a repetition: regex R = (ab)*
        Keep the symbol: regex R = (ab)\^*
        Make it a repetition: regex R = a+ b^12
        Make it a repetition, and the others in this expression: regex R = a+ b{12}
        Keep the symbol: regex R = a\^+ b^12
        Keep the symbol, and the others in this expression: regex R = a\^+ b\^12
        Make it a repetition: regex R = a{3}
        Keep the symbol: regex R = a\^{3}
        List the letters: regex R = ([0-1]|a|b)*ab[0-1]
        Keep the symbol: regex R = \Σ*ab[0-1]
    "#]]
    .assert_eq(&fixes.concat());
    let unambiguous =
        "regex R = a³(bc)¹⁰\nregex S = aaa(bc){10}\nassert R == S\nregex T = 1^x|'^'*'Σ'\n";
    assert_eq!(findings(unambiguous), "");
    assert_eq!(evaluate(unambiguous, &["T"]), "regex T = 1'^'x|'^'*'Σ'\n");
}

#[test]
fn an_expression_with_an_error_decides_nothing() {
    expect![[r#"
        syntax-error at «(»
          This `(` is not closed. For the symbol, write `'('`.
        assertion-undecided at «assert R is empty»
          The assertion is undecided. What it names has an error.
        assertion-undecided at «assert Huge is finite»
          The assertion is undecided. Converting it ran out of budget. The setting `limits.scale`, or `--limits-scale`, raises the limit.
        limit-exceeded at «Huge»
          The automaton of this expression is too large. The setting `limits.scale`, or `--limits-scale`, raises the limit.
    "#]].assert_eq(&findings(
        "regex R = (a|b\nassert R is empty\nregex Huge = a{4000000000}\nassert Huge is finite",
    ));
}

#[test]
fn a_hover_tells_of_the_part_under_the_cursor() {
    let hovers = ["regex $0R = (a|bc)*d", "regex R = (a|$0bc)*d", "regex R = (a|bc)$0*d"];
    expect![[r#"
        **Regular expression**

        - Words: `d`, `a d`, `a a d`, `b c d`, `a a a d`, `a b c d`, …
        - Minimal deterministic automaton: 3 states

        `bc`

        - Words: `b c`
        - Minimal deterministic automaton: 3 states

        `(a|bc)*`

        - Words: `ε`, `a`, `a a`, `b c`, `a a a`, `a b c`, …
        - Minimal deterministic automaton: 2 states"#]]
    .assert_eq(&hovers.map(hover).join("\n\n"));
}

#[test]
fn conversions_are_written_below() {
    let results = actions("regex $0R = (a|a|b*)*'id' // note\n");
    expect![[r#"
        # Convert to an automaton
        regex R = (a|a|b*)*'id' // note

        nfa RAutomaton {
          start q0
          final q2
          q0 ε -> q1
          q0 a -> q0
          q0 id -> q2
          q1 ε -> q0
          q1 b -> q1
        }
        # Convert to a right-linear grammar
        regex R = (a|a|b*)*'id' // note

        grammar RGrammar {
          q0 -> a q0 | id q2 | q1
          q1 -> b q1 | q0
          q2 -> ε
        }
        # Simplify the regular expression
        regex R = (a|b)*'id' // note
    "#]]
    .assert_eq(
        &results.iter().map(|it| format!("# {}\n{}", it.title, it.result)).collect::<String>(),
    );
    let results = actions("grammar $0G {\n  S -> a b S | b B\n  B -> b B | c\n}\n");
    let results = results
        .iter()
        .filter(|it| it.kind.ends_with("to-regex") || it.kind.ends_with("to-automaton"));
    expect![[r#"
        # Convert to an automaton
        grammar G {
          S -> a b S | b B
          B -> b B | c
        }

        dfa GAutomaton {
          start S
          final end
          S a -> q1
          S b -> B
          q1 b -> S
          B b -> B
          B c -> end
        }
        # Convert to a regular expression
        grammar G {
          S -> a b S | b B
          B -> b B | c
        }

        regex GRegex = (ab)*bb*c
    "#]]
    .assert_eq(&results.map(|it| format!("# {}\n{}", it.title, it.result)).collect::<String>());
}

#[test]
fn what_is_printed_reads_back() {
    let written = [
        r"(ab)+ c|[x-z\]]{2,}",
        r"'id' ('+' 'id')* \' \\ '/' '/'",
        "(a|)(b + ∅)?*",
        r"[a-z][a-z0-9]*\.\n",
    ];
    for pattern in written {
        let text = format!("regex R = {pattern}\n");
        let printed = evaluate(&text, &["R", "regex(reverse(reverse(R)))"]).replacen(
            "regex R ",
            "regex Same ",
            1,
        );
        assert_eq!(
            findings(&format!("{text}{printed}assert R == Same\nassert R == Result")),
            "",
            "{printed}"
        );
    }
}
