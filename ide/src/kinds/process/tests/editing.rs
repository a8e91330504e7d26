use expect_test::{Expect, expect};

use super::{CHOICE, holds};
use crate::testing::Fixture;
use crate::{Effect, Resolve, TextEdit};

fn hover(marked: &str) -> String {
    let fixture = Fixture::new(marked);
    fixture.analysis().hover(fixture.file, fixture.selection.start()).unwrap().unwrap().markdown
        + "\n"
}

#[test]
fn hovers() {
    let doubling: String = (0..200).map(|it| format!("X{} = a X{it} X{it}\n", it + 1)).collect();
    let texts = [
        &CHOICE.replacen("stop", "$0stop", 1),
        &CHOICE.replace("L", "$0L"),
        "des (0, 2, 2)\n($00, \"`a`\", 1)\n(1, b, 0)",
        "bpa P {\n $0X = a (X + b) c + Y Y\n Y = d d d\n}",
        "bpp $0P {\n X = a X\n}",
        &format!("bpa P {{\n X0 = a\n{doubling} $0Top = a X200\n}}"),
    ];
    expect![[r#"
        **State** `stop`

        - Bisimilar to: `end`
        - Moves: none

        **Transition system** with 7 states and 7 transitions

        Its collapse has 6 states.

        **State** `0`

        - Bisimilar to: no other state
        - Moves: `` `a` → 1 ``

        **Variable** `X`

        - Norm: 3
        - Shortest word: `a b c`
        - Moves: `a → (X + b) c` and `d → d d Y`

        **BPP** with 1 variable, not normed

        **Variable** `Top`

        - Norm: at least 2^201
        - Moves: `a → X200`
    "#]]
    .assert_eq(&texts.map(hover).join("\n"));
}

/// The text after the action whose title begins with `title`, or why there is none.
fn act(title: &str, marked: &str) -> String {
    let fixture = Fixture::new(marked);
    let actions = fixture.analysis().code_actions(fixture.file, fixture.selection, &Resolve::All);
    match actions.unwrap().into_iter().find(|it| it.title.starts_with(title)).map(|it| it.effect) {
        Some(Effect::Edit(edits)) => crate::apply(&fixture.text, &edits),
        other => format!("{other:?}"),
    }
}

#[track_caller]
fn check(title: &str, marked: &str, expected: Expect) {
    expected.assert_eq(&act(title, marked));
}

#[test]
fn collapsing_keeps_the_assertions_about_merged_states() {
    check(
        "Collapse",
        &format!("$0{CHOICE}assert L[end] !~ L[e2]\n"),
        expect![[r#"
        lts L {
          late a -> l
          l b -> stop
          l c -> stop
          early a -> e1
          early a -> e2
          e1 b -> stop
          e2 c -> stop
        }
        assert L[stop] !~ L[e2]
    "#]],
    );
    assert_eq!(act("Collapse", "$0lts L {\n p a -> q\n}"), "None");
}

#[test]
fn any_grammar_in_greibach_form_becomes_a_bpa_and_back() {
    let grammar = "$0grammar G {\n %start <an item>\n an_item -> x\n <an item> -> ( <an item> ) an_item | ID e\n e -> '+' 'e'\n}\n";
    let with_process = act("Write as a BPA", grammar);
    expect![[r#"
        grammar G {
         %start <an item>
         an_item -> x
         <an item> -> ( <an item> ) an_item | ID e
         e -> '+' 'e'
        }

        bpa GProcess {
          start an_item'
          an_item = x
          an_item' = '(' an_item' ')' an_item + 'ID' e
          e = '+' 'e'
        }
    "#]]
    .assert_eq(&with_process);
    let with_both = act("Write as a grammar", &with_process.replace("bpa", "$0bpa"));
    holds(&with_both, &["G == GProcess up to 12", "GProcessGrammar == GProcess up to 12"]);
    check(
        "Write as a BPA",
        "$0S -> a S | ε",
        expect![[
            r#"Some(Disabled("`S` has an empty alternative, but a process ends only by an action. `greibach` removes it, unless the language has the empty word."))"#
        ]],
    );
    assert_eq!(act("Write as a BPA", "$0S -> S a | a"), "None");
}

#[test]
fn a_variable_that_cannot_move_does_not_become_a_token() {
    let both = act("Write as a grammar", "$0bpa P {\n X = a + b Stuck\n Stuck = ∅\n}\n");
    holds(&both, &["P == PGrammar"]);
}

#[test]
fn quick_fixes() {
    check(
        "Put blanks",
        "bpa P {\n X = $0aXB + c\n B = bB' + b\n B' = b\n}",
        expect![[r#"
        bpa P {
         X = a X B + c
         B = b B' + b
         B' = b
        }"#]],
    );
    check(
        "Put all",
        "bpp P {\n X = a.X | $0B + c\n B = b\n}",
        expect![[r#"
        bpp P {
         X = a.(X | B) + c
         B = b
        }"#]],
    );
    check(
        "Quote",
        "bpa P {\n X = $0Send X + Send\n}",
        expect![[r#"
        bpa P {
         X = 'Send' X + 'Send'
        }"#]],
    );
}

#[test]
fn formatting_changes_only_blanks() {
    let fixture = Fixture::plain(
        "bpp P {\nX  =  a.( X|B )+c // note\n+ d(B)\n   B b,c->X|B\n}\nlts L {\np a,b->q\n}",
    );
    let edits = fixture.analysis().format(fixture.file).unwrap().unwrap();
    expect![[r#"
        bpp P {
          X = a.(X | B) + c // note
          + d (B)
          B b, c -> X | B
        }
        lts L {
          p a, b -> q
        }
    "#]]
    .assert_eq(&crate::apply(&fixture.text, &edits));
}

#[test]
fn a_variable_is_renamed_in_assertions_too() {
    let fixture = Fixture::new("bpp P {\n $0X = a (X | B)\n B b -> X\n}\nassert P[X | B] ~ P[B X]");
    let rename = |new| {
        let edits = fixture.analysis().rename(
            fixture.file,
            fixture.selection.start(),
            new,
            &[fixture.file],
        );
        let edits: Vec<TextEdit> = edits.unwrap().ok()?.into_iter().map(|(_, edit)| edit).collect();
        Some(crate::apply(&fixture.text, &edits))
    };
    assert_eq!(rename("Top"), Some(fixture.text.replace('X', "Top")));
    assert_eq!(["B", "a", "X+Y"].map(rename), [None, None, None]);
}
