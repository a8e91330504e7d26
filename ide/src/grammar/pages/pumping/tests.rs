use expect_test::expect;

use crate::testing::{dialect, page};

const NESTED: &str = "S -> a S b | ε";

fn show(text: &str, inputs: &[(&str, &str)]) -> String {
    page(dialect("gram"), text, "", "pumping", inputs)
}

#[test]
fn a_run_or_a_tree_gives_the_split() {
    let cycle = "dfa D {\n start p\n final r\n p a -> q\n q b -> r\n r c -> q\n}";
    let ogden = |marks| {
        show(
            "S -> A B\nA -> a A | a\nB -> b B | b",
            &[("word", "aabb"), ("lemma", "ogden"), ("marks", marks), ("exponent", "0")],
        )
    };
    let pages = [show(cycle, &[]), show(NESTED, &[("word", "aabb")]), ogden("1-2"), ogden("3 4")];
    expect![[r#"
        `a b c b` is in the language. An accepting run is in `q` both before and after v.

        Split
        u  v    w
        a  b c  b

        Pumped words
        i  Word
        0  a b              accepted
        1  a b c b          accepted
        2  a b c b c b      accepted
        3  a b c b c b c b  accepted
        Give a constant `n` to try every split that the lemma allows.

        `a a b b` is in the language. In its tree, `S` derives v `S` x, and that `S` derives w.

        Split
        u  v  w  x  y
        a  a  ε  b  b

        Pumped words
        i  Word
        0  a b              accepted
        1  a a b b          accepted
        2  a a a b b b      accepted
        3  a a a a b b b b  accepted
        Give a constant `n` to try every split that the lemma allows.

        `a a b b` is in the language. In its tree, `A` derives v `A` x, and that `A` derives w.

        Split
        u  v  w  x  y
        ε  a  a  ε  b b

        Pumped words
        i  Word
        0  a b b  accepted
        Give a constant `n` to try every split that the lemma allows.

        `a a b b` is in the language. In its tree, `B` derives v `B` x, and that `B` derives w.

        Split
        u    v  w  x  y
        a a  b  b  ε  ε

        Pumped words
        i  Word
        0  a a b  accepted
        Give a constant `n` to try every split that the lemma allows.
    "#]]
    .assert_eq(&pages.join("\n"));
}

#[test]
fn each_allowed_split_is_listed_with_its_way_out() {
    let pages = [
        show(NESTED, &[("word", "aabb"), ("lemma", "regular"), ("n", "2")]),
        show("regex R = a*b", &[("word", "ab"), ("n", "2"), ("exponent", "2")]),
    ];
    expect![[r#"
        `a a b b` is in the language. There is no finite automaton here whose run could split it.

        Splits for n = 2
        Every split leaves the language, so 2 is no pumping constant for it.

        u  v    w      i  Leaves with
        ε  a    a b b  0  a b b
        ε  a a  b b    0  b b
        a  a    b b    0  a b b

        `a b` is in the language. An accepting run is in `q0` both before and after v.

        Split
        u  v  w
        ε  a  b

        Pumped words
        i  Word
        0  b      accepted
        1  a b    accepted
        2  a a b  accepted

        Splits for n = 2
        With exponents up to 2, 1 of 3 splits stays in the language, so this does not refute n = 2.

        u  v    w  i  Leaves with
        ε  a    b  –  stays
        ε  a b  ε  0  ε
        a  b    ε  0  a
    "#]]
    .assert_eq(&pages.join("\n"));
}

#[test]
fn without_a_word_one_is_found_that_pumps_and_is_long_enough() {
    let first_line =
        |text, inputs: &[_]| show(text, inputs).lines().next().unwrap().to_owned() + "\n";
    let lines = [
        first_line("regex R = [ab]{6}c*", &[]),
        first_line(NESTED, &[("n", "5")]),
        first_line("regex R = ab|c", &[]),
        first_line("S -> S", &[]),
    ];
    expect![[r#"
        `a a a a a a c` is in the language. An accepting run is in `q6` both before and after v.
        `a a a b b b` is in the language. In its tree, `S` derives v `S` x, and that `S` derives w.
        `a b` is in the language. Its run repeats no state. That of every word of 3 tokens or more does.
        The language is empty, so there is no word to pump.
    "#]].assert_eq(&lines.concat());
}

#[test]
fn a_request_that_the_lemmas_do_not_cover_is_answered() {
    let last_line = |inputs: &[_]| show(NESTED, inputs).lines().last().unwrap().to_owned() + "\n";
    let long = "a".repeat(150) + &"b".repeat(150);
    let lines = [
        last_line(&[("word", "aab")]),
        last_line(&[("word", "ac")]),
        last_line(&[("word", "ab"), ("n", "3")]),
        last_line(&[("word", "ab"), ("lemma", "ogden"), ("marks", "2-3")]),
        last_line(&[("exponent", "101")]),
        last_line(&[("word", &long), ("n", "300")]),
    ];
    expect![[r#"
        `a a b` is not in the language, so the lemmas say nothing of it.
        Usage("`c` is not a token of the language.")
        The word has 2 tokens, fewer than n, so the lemma says nothing of it.
        Usage("`2-3` is no position from 1 to 2, nor a range of them such as `1-3`.")
        Usage("Exponents go up to 100 at most.")
        GaveUp("There are too many splits to try. The setting `limits.scale`, or `--limits-scale`, raises the limit.")
    "#]].assert_eq(&lines.concat());
}
