//! The suite's `same_parser` runs such results through Bison and gcc.

use expect_test::expect;

use crate::testing::{action_outcome, check_action, check_not_offered};

#[test]
fn nothing_changes_under_an_action_that_reads_the_stack() {
    let rules = "%%\ns: 't' pair names ;\npair: 'a' 'b' ;\nnames: 'n' { declare($-1); } ;";
    check_action(
        "Inline",
        &rules.replace("pair:", "$0pair:"),
        expect![[r#"
        Inline `pair`
        Disabled: `names` reads the stack under it with `$0` or below.
    "#]],
    );
    check_action(
        "Extract",
        &rules.replace("'t' pair", "$0't' pair$0"),
        expect![[r#"
        Extract `'t' pair` into a rule
        Disabled: `names` reads the stack under it with `$0` or below.
    "#]],
    );
}

#[test]
fn the_implicit_copy_counts_across_types_and_inside_an_assignment() {
    check_action(
        "Inline",
        "%token <n> 'a'\n%type <m> x s\n%%\ns: x 'b' { $$ = $1; } ;\n$0x: 'a' { g++; } ;",
        expect![[r#"
            Inline `x` (still no conflicts)
            %token <n> 'a'
            %type <m> s
            %%
            s: 'a' { g++; } 'b' { $$ = $<m>1; } ;
        "#]],
    );
    check_action(
        "Left-factor",
        "%type <n> s 'a'\n%%\n$0s: 'a' 'b' { $$ = $$ + 1; } | 'a' 'c' { $$ = 1; } ;",
        expect![[r#"
            Left-factor `s` (still no conflicts)
            %type <n> s s_tail 'a'
            %%
            s: 'a' s_tail { $$ = $2; } ;
            s_tail: 'b' { $$ = $<n>0; $$ = $$ + 1; }
                  | 'c' { $$ = 1; } ;
        "#]],
    );
}

#[test]
fn code_that_depends_on_its_place_stays_there() {
    check_action(
        "Left-factor",
        "%%\n$0s: 'a' 'b' { YYERROR; } | 'a' error 'c' | error 'c' ;",
        expect![[r#"
            Left-factor `s`
            Disabled: `YYERROR` in `s: 'a' 'b'` could then recover from another place.
        "#]],
    );
    check_action(
        "Inline",
        "%%\ns: x x ;\n$0x: 'a' { static int calls; calls++; } ;",
        expect![[r#"
        Inline `x`
        Disabled: The action of `x: 'a'` has a `static` or a label, so it cannot be copied.
    "#]],
    );
    check_action(
        "Inline",
        "%%\ns: x 'b' { f(@$); } ;\n$0x: 'a' | ;",
        expect![[r#"
        Inline `x`
        Disabled: Actions read locations, and that of `s: x 'b'` would begin elsewhere.
    "#]],
    );
    check_not_offered(
        "Merge",
        "%%\ns: 'x' a | 'y' b ;\n$0a: 'n' { f(\"a b\"); } ;\nb: 'n' { f(\"a  b\"); } ;",
    );
}

#[test]
fn levels_leave_no_alternative_that_is_never_reduced() {
    check_action(
        "Rewrite `cond` as levels",
        "%left '|'\n%left '&'\n%%\ntop: cond | num ;\n\
         $0cond: 'p' | cond '&' cond | cond '&' num | num '&' cond | cond '|' cond | cond '|' num | num '|' cond ;\n\
         num: 'n' | num '&' num | num '|' num ;\n",
        expect![[r#"
            Rewrite `cond` as levels, by its declared precedences
            Disabled: Precedence would never let the parser use one alternative of the new `cond_1`.
        "#]],
    );
}

#[test]
fn with_variants_no_reduction_of_a_value_with_a_destructor_comes_or_goes() {
    let head = "%define api.value.type variant\n%type <int*> e\n%destructor { delete $$; } <int*>\n%left '+'\n%left '*'\n%%\n\
                s: e { f($1); } ;\n";
    let atoms = "'n' 'a' { $$ = g(); } | 'n' 'b' { $$ = h(); }";
    let operators = "e '+' e { $$ = add($1, $3); } | e '*' e { $$ = mul($1, $3); }";
    for (title, rule) in [
        ("Left-factor", format!("$0e: {atoms} ;")),
        ("Inline", format!("$0e: {atoms} ;")),
        ("Extract", "e: $0'n' 'a'$0 { $$ = g(); } ;".to_owned()),
        ("Rewrite `e` as levels", format!("$0e: {operators} | {atoms} ;")),
    ] {
        let result = action_outcome(title, &format!("{head}{rule}"));
        assert!(result.contains("Disabled: With variants, each reduction runs"), "{result}");
    }
}
