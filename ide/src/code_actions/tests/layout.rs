use expect_test::expect;

use crate::code_actions::{Effect, Resolve};
use crate::testing::{Fixture, action_outcome, check_action, check_not_offered, listed_actions};

#[test]
fn comments_travel_with_their_alternatives() {
    check_action(
        "Left-factor",
        "// head\n$0S  → a b   // first\n   // about c\n   | c     // second\n   | a d   // third\nT  → t // kept\n",
        expect![[r#"
            Left-factor `S` (LL(1) conflicts: 1 → 0)
            // head
            S  → a S'
               // about c
               | c     // second
            S' → b   // first
               | d   // third
            T  → t // kept
        "#]],
    );
}

#[test]
fn comments_of_a_removed_rule_stay() {
    check_action(
        "Remove `",
        "%%\ns: 'a' ;\n\n$0u: /* why */ 'b' // because\n | /* empty */ ;\n\nv: s ;\n",
        expect![[r#"
        Remove `u` (still no conflicts)
        %%
        s: 'a' ;

        /* why */
        // because

        v: s ;
    "#]],
    );
}

#[test]
fn line_ends_and_indentation_are_kept() {
    let result =
        action_outcome("Left-factor", "grammar G {\r\n\t$0S ::= a b\r\n\t\t| a c\r\n}\r\n");
    assert!(
        result.ends_with("\ngrammar G {\r\n\tS ::= a S'\r\n\tS' ::= b\r\n\t\t| c\r\n}\r\n"),
        "{result:?}"
    );
}

#[test]
fn fresh_names_avoid_terminals_and_keep_brackets() {
    check_action(
        "Left-factor",
        "$0S -> a S' | a S'' | <x y>\nS' -> b\n<x y> -> c d | c",
        expect![[r#"
        Left-factor `S` (LL(1) conflicts: 2 → 1)
        S -> a S''' | <x y>
        S''' -> S' | S''
        S' -> b
        <x y> -> c d | c
    "#]],
    );
    check_action(
        "Left-factor",
        "<x y> -> c d $0| c",
        expect![[r#"
        Left-factor `<x y>` (LL(1) conflicts: 1 → 0)
        <x y> -> c <x y'>
        <x y'> -> d | ε
    "#]],
    );
}

#[test]
fn compact_stays_compact() {
    check_action(
        "Convert to Chomsky",
        "%compact\n$0S -> aSb | +S | ε",
        expect![[r#"
        Convert to Chomsky normal form (CNF)
        %compact
        S_0 -> AS_1 | <T_plus>S | + | ε
        S -> AS_1 | <T_plus>S | +
        A -> a
        B -> b
        <T_plus> -> +
        S_1 -> SB | b
    "#]],
    );
}

#[test]
fn a_new_start_symbol_is_declared() {
    check_action(
        "Remove ε",
        "%start S\nA -> a\n$0S -> A S | ε",
        expect![[r#"
        Remove ε-rules
        %start S_0
        A -> a
        S -> A S | A
        S_0 -> S | ε
    "#]],
    );
}

#[test]
fn yacc_with_the_colon_on_its_own_line() {
    check_action(
        "Left-factor",
        "%%\n$0stmt\n\t: 'a' 'b'\n\t| 'a'\n\t;\n\nother\n\t: stmt\n\t;\n",
        expect![[r#"
        Left-factor `stmt` (still no conflicts)
        %%
        stmt
        	: 'a' stmt_tail
        	;

        stmt_tail
        	: 'b'
        	| /* empty */
        	;

        other
        	: stmt
        	;
    "#]],
    );
}

#[test]
fn the_edit_is_small() {
    let middle: String = (0..50).map(|n| format!("  | t{n}\n")).collect();
    let fixture = Fixture::new(&format!("$0S -> a b\n{middle}  | a c\n  | z\n"));
    let Effect::Edit(edits) = &listed_actions(&fixture, &Resolve::None)[0].effect else { panic!() };
    assert!(
        edits.iter().map(|it| usize::from(it.range.len()) + it.text.len()).sum::<usize>() < 40,
        "{edits:?}"
    );
}

#[test]
fn an_empty_language_is_reported() {
    check_action(
        "Convert to Chomsky",
        "$0S -> a S",
        expect![[r#"
        Convert to Chomsky normal form (CNF)
        Disabled: The language is empty, so no rule would be left.
    "#]],
    );
}

#[test]
fn nothing_is_offered_where_it_does_nothing_or_text_is_broken() {
    check_not_offered("Left-factor", "$0F -> id | num");
    check_not_offered("Convert to Chomsky", "$0S -> A A\nA -> a");
    check_not_offered("Left-factor", "$0S -> a b | a 'c");
    check_not_offered("Inline", "S -> A\n$0A -> a A | b");
}

#[test]
fn comments_follow_left_recursion_into_the_tail() {
    check_action(
        "Remove left",
        "$0E -> E + T // add\n   | E - T // subtract\n   | T     // base\nT -> id",
        expect![[r#"
            Remove left recursion from `E` (LL(1) conflicts: 2 → 0)
            E -> T E'     // base
            E' -> + T E' // add
                | - T E' // subtract
                | ε
            T -> id
        "#]],
    );
}
