use expect_test::expect;

use super::*;

#[test]
fn operators_join_the_declared_ones_in_the_usual_order() {
    check(
        "Declare",
        "%left '+'\n%right '^'\n%%\ne: e '+' e | $0e '*' e | e '-' e | e '^' e | e '<' e | 'n' ;",
        expect![[r#"
        Declare the usual precedences for `'*'`, `'-'` and `'<'`
        %left '<'
        %left '+' '-'
        %left '*'
        %right '^'
        %%
        e: e '+' e | e '*' e | e '-' e | e '^' e | e '<' e | 'n' ;
    "#]],
    );
}

#[test]
fn a_lone_operator_gets_both_associativities() {
    check(
        "Declare `+` right",
        "grammar G {\n  E -> $0E + E | n\n}",
        expect![[r#"
        Declare `+` right-associative
        grammar G {
          %right +
          E -> E + E | n
        }
    "#]],
    );
    check(
        "Make `+` left",
        "%precedence +\nE -> $0E + E | n",
        expect![[r#"
        Make `+` left-associative
        %left +
        E -> E + E | n
    "#]],
    );
}

#[test]
fn a_dangling_else_gets_prec_and_expect_follows() {
    check(
        "Add `%prec`",
        "%token IF ELSE\n%expect 1\n%%\ns: $0IF s { f(); }\n | IF s ELSE s\n | ;",
        expect![[r#"
        Add `%prec` so that shifting `ELSE` is declared
        %token IF ELSE
        %nonassoc LOWER_THAN_ELSE
        %nonassoc ELSE
        %expect 0
        %%
        s: IF s %prec LOWER_THAN_ELSE { f(); }
         | IF s ELSE s
         | ;
    "#]],
    );
}

#[test]
fn a_fix_that_would_kill_an_alternative_is_not_offered() {
    check_not_offered("Add `%prec`", "%%\ns: a 'x' 'y' | 'a' 'x' 'z' ;\na: $0'a' ;");
    check_not_offered("Set `%expect`", "%%\ns: a | b ;\na: 'x' ;\nb: $0'x' ;");
}

#[test]
fn expect_is_set_from_its_own_line() {
    check(
        "Set",
        "%expect $03\n%%\ne: e e | 'n' ;",
        expect![[r#"
        Set `%expect` to accept 1 conflict
        %expect 1
        %%
        e: e e | 'n' ;
    "#]],
    );
}

#[test]
fn a_state_goes_with_all_its_mentions() {
    check(
        "Remove the state",
        "nfa N {\n  start p\n  final x, p\n  p a -> x, p, x // loop\n  $0y a -> y // lost\n  y b -> p\n}",
        expect![[r#"
        Remove the state `y`
        nfa N {
          start p
          final x, p
          p a -> x, p, x // loop
          // lost
        }
    "#]],
    );
    check(
        "Remove the state",
        "nfa N {\n  start p\n  final p\n  p a -> $0x, p, x // loop\n  p b -> x\n}",
        expect![[r#"
        Remove the state `x`
        nfa N {
          start p
          final p
          p a -> p // loop
        }
    "#]],
    );
}

#[test]
fn blanks_keep_words_whole() {
    check(
        "Put blanks",
        "E -> $0E+T | T\nT -> (E) | id",
        expect![[r#"
        Put blanks between the symbols
        E -> E + T | T
        T -> ( E ) | id
    "#]],
    );
}

#[test]
fn a_sign_binds_tighter_than_a_product() {
    check(
        "Declare",
        "%%\ne: $0e '-' e | '-' e | e '*' e | e '^' e | 'n' ;",
        expect![[r#"
        Declare the usual precedences for `'-'`, `'*'` and `'^'`
        %left '-'
        %left '*'
        %right UNARY_SIGN
        %right '^'
        %%
        e: e '-' e | '-' e %prec UNARY_SIGN | e '*' e | e '^' e | 'n' ;
    "#]],
    );
}
