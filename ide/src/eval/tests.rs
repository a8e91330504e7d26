use expect_test::{Expect, expect};

use crate::testing::Fixture;

fn check(text: &str, expected: Expect) {
    let fixture = Fixture::plain(text);
    let found = fixture.analysis().assertions(fixture.file).unwrap();
    expected.assert_eq(
        &found
            .iter()
            .map(|it| format!("{} at {}\n  {}\n", it.code.name(), &text[it.range], it.message))
            .collect::<String>(),
    );
}

#[test]
fn a_failure_carries_its_witness() {
    check(
        "E -> E + E | id\nassert accepts \"id+id\"\nassert accepts \"id + + id\"\nassert accepts \"id ? id\"\nassert rejects \"id\"\n\
         assert is not ambiguous\nassert is finite\nassert is empty\nassert is universal\nassert is LR(2)\nassert is CNF\nassert is operator-precedence",
        expect![[r#"
            assertion-failed at assert accepts "id + + id"
              The assertion fails. The word is rejected at token 3, `+`. Expected `id`.
            assertion-failed at assert accepts "id ? id"
              The assertion fails. `?` is not a token of the language.
            assertion-failed at assert rejects "id"
              The assertion fails. The word is accepted.
            assertion-failed at assert is not ambiguous
              The assertion fails. `id + id + id` is a shortest word with two trees.
            assertion-failed at assert is finite
              The assertion fails. `E` derives itself with tokens around it.
            assertion-failed at assert is empty
              The assertion fails. It derives `id`.
            assertion-failed at assert is universal
              The assertion fails. It does not derive `ε`.
            assertion-failed at assert is LR(2)
              The assertion fails. It is not LR(2): after `id + id`, with `+ id` next, the parser can finish `E -> E + E` or go on with `E -> E • + E`.
            assertion-failed at assert is CNF
              The assertion fails. `E -> E + E` is not of that form.
            assertion-failed at assert is operator-precedence
              The assertion fails. It is not operator-precedence: `E -> E + E` gives `+ ⋗ +`, but `E -> E + E` gives `+ ⋖ +`.
        "#]],
    );
}

#[test]
fn comparisons_refute_and_confirm_only_what_they_can() {
    check(
        "grammar G {\n S -> a S b | ε\n}\ngrammar H {\n S -> a T | ε\n T -> S b\n}\ngrammar F {\n S -> a b | a a b b\n}\n\
         nfa N {\n start p\n final q\n p a -> p\n p ε -> q\n q b -> q\n}\n\
         assert G == H up to 10\nassert G != N\nassert F <= G\nassert G <= F\nassert G == N\nassert G != H up to 3\nassert G == H\n\
         let R = reverse(concat(G, star(H[T])))\nassert R accepts \"b b a\"\nassert union(F, G) == G up to 6\nassert N[q] rejects \"a\"\nassert N has 2 states",
        expect![[r#"
            assertion-failed at assert G <= F
              The assertion fails. `ε` is in the language on the left, but not in that on the right.
            assertion-failed at assert G == N
              The assertion fails. `a` is in the language on the right, but not in that on the left.
            assertion-failed at assert G != H up to 3
              The assertion fails. No word of at most 3 tokens tells the two apart.
            assertion-undecided at assert G == H
              The assertion is undecided. No word of fewer than 1382 tokens tells the two apart. Longer ones were not tried.
        "#]],
    );
}

#[test]
fn mistakes_are_named_where_they_are() {
    check(
        "grammar G {\n S -> a\n}\ngrammar B {\n S -> <x>\n}\nregex R = a\nlet L = union(L, G)\n\
         assert X is LL(1)\nassert G[T] is LL(1)\nassert G is big\nassert is LL(1)\nassert B is LL(1)\nassert star(G, G) is empty",
        expect![[r#"
            invalid-declaration at L
              `L` is defined through itself.
            undefined-symbol at X
              `X` is not defined.
            undefined-symbol at T
              There is no rule `T`.
            invalid-declaration at big
              `big` is no property. There are parser classes such as `LL(1)`, and cnf, reduced, left-recursive, ambiguous, right-linear, context-free, context-sensitive, empty, finite, universal, deterministic, complete, minimal, normed, first-order.
            undefined-symbol at is
              This file has no bare rules. Name a definition after `assert`.
            assertion-undecided at assert B is LL(1)
              The assertion is undecided. What it names has an error.
            invalid-declaration at star
              `star` takes one operand.
        "#]],
    );
}

#[test]
fn general_grammars_are_searched() {
    check(
        "S -> a S B C | a B C\nC B -> B C\na B -> a b\nb B -> b b\nb C -> b c\nc C -> c c\n\
         assert accepts \"aabbcc\"\nassert rejects \"aabbc\"\nassert is context-sensitive\nassert is context-free\nassert is empty\nassert is finite",
        expect![[r#"
            assertion-failed at assert is context-free
              The assertion fails. `C B -> B C` has several symbols on its left.
            assertion-failed at assert is empty
              The assertion fails. It derives `a b c`.
            assertion-undecided at assert is finite
              The assertion is undecided. For a general grammar this is undecidable, and a bounded search found no witness.
        "#]],
    );
    check(
        "S -> A S | a\nA A -> ε\nassert accepts \"a\"\nassert rejects \"aa\"\nassert is context-sensitive",
        expect![[r#"
            assertion-undecided at assert rejects "aa"
              The assertion is undecided. The search for a derivation ran out of budget. The setting `limits.scale`, or `--limits-scale`, raises the limit.
            assertion-failed at assert is context-sensitive
              The assertion fails. `A A -> ε` shortens.
        "#]],
    );
}
