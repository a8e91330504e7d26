use expect_test::{Expect, expect};
use grammar_syntax::{TextSize, line_start};

use crate::testing::Fixture;
use crate::{Code, Dialect, Settings};

fn edited(old: &str, new: &str) -> Fixture {
    let mut fixture = Fixture::new(new);
    fixture.host.set_baseline(fixture.file, "the last commit", Dialect::guess(old), old.to_owned());
    fixture
}

/// The conflicts as an editor first shows them, each with its text and its first sentence.
fn shown(fixture: &Fixture) -> String {
    let mut found = fixture.analysis().folded_diagnostics(fixture.file).unwrap();
    found.retain(|it| matches!(it.code, Code::ShiftReduceConflict | Code::ReduceReduceConflict));
    let lines = found.iter().map(|it| {
        let line =
            fixture.text[..line_start(&fixture.text, it.range.start().into())].lines().count() + 1;
        let gist = it.message.split(": the parser").next().unwrap();
        format!("{line} {} [{}] {gist}\n", it.severity.name(), &fixture.text[it.range])
    });
    lines.collect()
}

#[track_caller]
fn check(old: &str, new: &str, expected: Expect) {
    expected.assert_eq(&shown(&edited(old, new)));
}

const FIELD: &str =
    "%token NAME OPTIONAL\n%%\nfield: need type NAME ;\nneed: %empty | OPTIONAL ;\ntype: NAME\n;";

#[test]
fn a_new_conflict_stands_on_the_new_alternative() {
    check(
        FIELD,
        &FIELD.replace("NAME\n;", "NAME\n| OPTIONAL\n;"),
        expect![[r#"
        6 warning [OPTIONAL] This new alternative adds a shift/reduce conflict on `OPTIONAL`
    "#]],
    );
}

#[test]
fn innocent_changes_are_passed_over() {
    let new = FIELD
        .replace("NAME\n;", "NAME\n| OPTIONAL\n| '*' type\n;")
        .replace("type NAME ;", "type NAME | '.' ;");
    check(
        FIELD,
        &new.replace("need", "modifier"),
        expect![[r#"
        6 warning [OPTIONAL] This new alternative adds a shift/reduce conflict on `OPTIONAL`
    "#]],
    );
}

#[test]
fn expected_conflicts_stay_quiet_when_a_new_one_comes() {
    let old = "%token IF ELSE X Y\n%expect 2\n%%\ns: IF s | IF s ELSE s | list | Y pair ;\nlist: X | list list ;\npair: Y ;";
    let new = old.replace("pair: Y ;", "pair: Y | Y ELSE ;");
    check(
        old,
        &new,
        expect![[r#"
        4 hint [IF s] Shift/reduce conflict on `ELSE`
        5 hint [list list] Shift/reduce conflict on `X`
        6 error [Y ELSE] This new alternative adds a shift/reduce conflict on `ELSE`
    "#]],
    );
    check(
        old,
        &new.replace("%expect 2", "%expect 3"),
        expect![[r#"
        4 hint [IF s] Shift/reduce conflict on `ELSE`
        5 hint [list list] Shift/reduce conflict on `X`
        6 hint [Y ELSE] This new alternative adds a shift/reduce conflict on `ELSE`
    "#]],
    );
}

#[test]
fn a_deletion_is_blamed_where_it_was() {
    let old = "%left '+'\n%left '*'\n%left '^'\n%%\ne: e '+' e | e '*' e | e '^' e | 'n' ;";
    check(
        old,
        &old.replace("%left '*'\n", ""),
        expect![[r#"
            2 warning [%left '^'] Removing the precedence of `'*'` adds 5 shift/reduce conflicts. On `'*'`
        "#]],
    );
    check(
        old,
        &old.replace("%left '*'", "%precedence '*'"),
        expect![[r#"
        2 warning ['*'] The new precedence of `'*'` adds a shift/reduce conflict on `'*'`
    "#]],
    );
    let old = "%left '+'\n%%\ne: e '+' e\n | e e %prec '+'\n | '(' e ')' | '(' ')' ;";
    check(
        &format!("%left '('\n{old}"),
        &format!("%left '('\n{}", old.replace(" %prec '+'", "")),
        expect![[r#"
            5 warning [e e] The change to this alternative adds 2 shift/reduce conflicts. On `'('`
        "#]],
    );
}

#[test]
fn dropping_ielr_is_a_change() {
    let rules = "%%\ns: 'a' e 'c' | 'a' f 'd' | 'b' f 'c' | 'b' e 'd' ;\ne: 'e' ;\nf: 'e' ;";
    check(
        &format!("%define lr.type ielr\n{rules}"),
        rules,
        expect![[r#"
        1 warning [%%] The change to how the parser is built adds 2 reduce/reduce conflicts. On `'c'`
    "#]],
    );
}

#[test]
fn a_new_action_does_not_make_the_conflicts_of_later_ones_new() {
    let old = "%%\ns: 'a' 'b' | t ;\nt: 'm' 'x' | 'm' { f(); } 'x' 'y' ;";
    check(
        old,
        &old.replace("'a' 'b'", "'a' { g(); } 'b'"),
        expect![[r#"
        3 warning [{ f(); }] Shift/reduce conflict on `'x'`
    "#]],
    );
}

#[test]
fn ebnf_and_named_grammars_are_blamed_too() {
    let old = "%notation w3c\n%parser LALR(1)\ns ::= item+\nitem ::= 'a' 'b'?\n  | 'c'\n";
    check(
        old,
        &old.replace("'c'", "'c'\n  | 'b'"),
        expect![[r#"
        6 error ['b'] This new alternative adds a shift/reduce conflict on `'b'`
    "#]],
    );
    let old = "grammar A {\n  S -> S S | a\n}\ngrammar B {\n  S -> i S | x\n}";
    check(
        old,
        &old.replace("| x", "| x | i S e S"),
        expect![[r#"
        2 warning [S S] Shift/reduce conflict on `a`
        5 warning [i S e S] This new alternative adds a shift/reduce conflict on `e`
    "#]],
    );
}

const OPERATORS: &str = "%left '+'\n%%\ne: b | 'n' ;\nb: e '+' e\n | e '%' e ;";

#[test]
fn without_a_baseline_an_operator_is_one_cause_unless_folding_is_off() {
    let mut fixture = Fixture::new(OPERATORS);
    expect![[r#"
        5 warning [e '%' e] `'%'` has no precedence, which causes 3 shift/reduce conflicts. On `'%'`
    "#]]
    .assert_eq(&shown(&fixture));
    fixture
        .host
        .configure(fixture.file, Settings { unfolds_conflicts: true, ..Settings::default() });
    assert_eq!(shown(&fixture).lines().count(), 3);
}

#[test]
fn silenced_conflicts_do_not_come_back_on_their_cause() {
    let rules = "%%\nl: t | l t ;\nt: 'a' | 'a' 'b' | 'b' | 'c' | 'c' 'a' ;";
    assert_eq!(shown(&Fixture::new(rules)).lines().count(), 1);
    assert_eq!(
        shown(&Fixture::new(&format!("{rules} // sentential: allow shift-reduce-conflict"))),
        ""
    );
}

#[test]
fn the_hover_of_the_edit_has_the_trees() {
    let new = FIELD.replace("NAME\n;", "NAME\n| $0OPTIONAL\n;");
    let fixture = edited(FIELD, &new);
    fixture.analysis().find_shown_examples(fixture.file, &mut || ()).unwrap();
    let hover = fixture.analysis().hover(fixture.file, fixture.selection.start()).unwrap();
    expect![[r#"
        **Two inputs that look alike at the dot** · new since the last commit · 1 conflict in state 0

        ```text
        Shift OPTIONAL
              •    OPTIONAL type NAME
            └─── need ────┘
            └──────── field ────────┘
        Reduce need: ε
          ε   •    OPTIONAL NAME
          └ need ┘ └ type ┘
          └────── field ───────┘
        Tokens  • OPTIONAL NAME NAME
                • OPTIONAL NAME
        ```

        ---

        **Token** `OPTIONAL`

        It has no precedence.

        ---

        **In full:** This new alternative adds a shift/reduce conflict on `OPTIONAL`: at the dot, one token of lookahead cannot tell `• OPTIONAL type NAME` from `• OPTIONAL NAME`. The parser shifts to go on with `need: • OPTIONAL`, and does not finish `need: ε`. No ambiguity was found within the search budget."#]].assert_eq(&hover.unwrap().markdown);
}

#[test]
fn a_hover_names_a_lost_sentence_unless_nonassoc_means_to_lose_it() {
    let hover = |text: &str, at: &str| {
        let fixture = Fixture::new(text);
        let offset = TextSize::new(text.find(at).unwrap() as u32);
        fixture.analysis().hover(fixture.file, offset).unwrap().unwrap().markdown
    };
    let lossy = "%precedence LOW\n%precedence 'o'\n%%\nf: n t 'x' ;\nn: %empty %prec LOW | 'o' ;\nt: 'x' | 'o' ;";
    for place in ["%empty", "'o'"] {
        assert!(hover(lossy, place).contains("**The parser rejects** `'o' 'x'`"), "{place}");
    }
    let operators = "%nonassoc '='\n%left '+'\n%%\ne: e '=' e | e '+' e | 'n' ;";
    for place in ["'='", "'+'", "| e '+'", ": e '='"] {
        assert!(!hover(operators, place).contains("rejects"), "{place}");
    }
}

#[test]
fn a_new_conflict_cannot_hide_in_the_place_of_an_expected_one() {
    let old = "%expect 1\n%%\ns: 'i' s | 'i' s 'e' s | 'x' ;";
    check(
        old,
        "%expect 1\n%%\ns: 'i' s | 'x' | 'y' 'z' | 'y' { f(); } 'z' 'z' ;",
        expect![[r#"
        3 warning ['y' { f(); } 'z' 'z'] This new alternative adds a shift/reduce conflict on `'z'`
    "#]],
    );
}

#[test]
fn the_old_part_of_a_group_has_an_example_of_its_own() {
    let old = "%token A B\n%%\ns: 'i' s | 'i' s t s | 'x' ;\nt: B ;";
    let fixture = edited(old, &old.replace("t: B", "t: B | A"));
    fixture.analysis().find_examples(fixture.file, &mut || ()).unwrap();
    let shown = shown(&fixture);
    let [old, new] = shown.lines().collect::<Vec<_>>()[..] else { panic!("{shown}") };
    assert!(old.contains("• B") && new.contains("• A"), "{shown}");
}

#[test]
fn a_glr_parser_loses_only_what_no_choice_accepts() {
    let rules = "%left LOW\n%left 'x'\n%%\ns: p u | q 'c' 'x' ;\np: 'a' ;\nq: 'a' ;\nu: a 'x' | 'c' 'x' 'y' | 'd' a 'w' ;\na: $0'c' %prec LOW ;";
    let loses = |text: &str| {
        let fixture = Fixture::new(text);
        fixture
            .analysis()
            .hover(fixture.file, fixture.selection.start())
            .unwrap()
            .unwrap()
            .markdown
            .contains("rejects")
    };
    assert_eq!([loses(rules), loses(&format!("%glr-parser\n{rules}"))], [true, false]);
}
