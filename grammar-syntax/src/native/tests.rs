use expect_test::{Expect, expect};

use super::{is_one_word, parse, unquote};
use crate::testing::{outline, survives_any_order};

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&outline(parse, text));
}

#[test]
fn rules_as_textbooks_print_them() {
    check(
        "# A title\nE->E + T|T // note\nT → T * F\n\n  | F -> x\n      y %prec z\nF ::= ( E' ) | '|' <two words>; | eps |\n\
         let -> a < b > c # \"//\" '\\'' '\\'\n",
        expect![[r#"
            Rule(E·->·[E·+·T]·|·[T])
            Rule(T·→·[T·*·F]·|·[F·->·x·y·Annotation(%prec·z)])
            Rule(F·::=·[(·E'·)]·|·['|'·<two words>·;]·|·[ε]·|·[])
            Rule(let·->·[a·<·b·>·c·#·"//"·'\''·'\'])
        "#]],
    );
}

#[test]
fn compact_holds_until_its_block_ends() {
    check(
        "grammar G {\n%compact\nS->aS'b|A₁A_12<ab>[Aa]'id'|a'id'|ε|-S %prec NEG\n}\nS -> aSb",
        expect![[r#"
            Block(grammar·G·{·Declaration(%compact)·Rule(S·->·[a·S'·b]·|·[A₁·A_12·<ab>·[Aa]·'id']·|·[a·'id']·|·[ε]·|·[-·S·Annotation(%prec·NEG)])·})
            Rule(S·->·[aSb])
        "#]],
    );
}

#[test]
fn automata_and_other_definitions() {
    check(
        "nfa N{\n start p\n start a,b -> {p,q}, r\n r ε, ',' -> r\n}\npda P {\n p a Z -> p\n}\n\
         let H = map(N, a -> \"x\")\nmso M over a = exists x:\n  Q_a(x)\n%token N = [0-9]+ | x // c\n",
        expect![[r#"
            Block(nfa·N·{·Declaration(start·p)·Transition(start·a·,·b·->·{p,q}·,·r)·Transition(r·ε·,·','·->·r)·})
            Block(pda·P·{·Transition(p·a·Z·->·p)·})
            Statement(let·H = map(N, a -> "x"))
            Statement(mso·M over a = exists x:·Q_a(x))
            Declaration(%token·N·=·[0-9]+ | x)
        "#]],
    );
}

#[test]
fn half_typed_text_costs_only_itself() {
    check(
        "S -> 'a\nT\n-> x\n%lef +\ndfa D {\n p -> q\n p a ->\ngrammar G {\n A -> b\n}\n}\ngrammar H { S -> a }",
        expect![[r#"
            Rule(S·->·['a])
            Error(T)
            Error(->·x)
            Error(%lef·+)
            Block(dfa·D·{·Error(p·->·q)·Error(p·a·->))
            Block(grammar·G·{·Rule(A·->·[b])·})
            Error(})
            Block(grammar·H·{ S -> a })
            error at "'a": This quote is not closed on its line.
            error at "T": Expected a rule, such as `S -> a b`. Its arrow is `->`, `→` or `::=`.
            error at "-> x": A rule needs a name before its arrow.
            warning at "%lef": There is no directive `%lef`. It is skipped.
            error at "dfa": This block needs a line that holds only `}` to end it.
            error at "p -> q": A transition needs a state and an input before its arrow. Write `ε` for no input.
            error at "p a ->": A transition needs a state after its arrow.
            error at "}": This `}` has no block to end.
            error at "grammar H { S -> a }": A block begins with `grammar H {` on a line of its own.
        "#]],
    );
}

#[test]
fn quoting() {
    assert_eq!([r"'\''", r"'\'", r"'\\'", r#""a\n""#].map(unquote), ["'", "\\", "\\", "a\\n"]);
    assert!(["E'", "+", "%", "<="].iter().all(|name| is_one_word(name, false)));
    assert!(
        !["|", "a b", "eps", "->", "//", "#", "<a>", "'", "%prec", ""]
            .iter()
            .any(|name| is_one_word(name, false))
    );
}

#[test]
fn no_text_loses_a_byte() {
    let pieces = "grammar dfa pda mso let start %compact %token %skip %prec = -> → | , { } < > [ ] ' \" \\ // # a B _ 1 ε 😀 \u{feff} \n \n \r \t \t";
    survives_any_order(parse, &pieces.split(' ').collect::<Vec<_>>());
}
