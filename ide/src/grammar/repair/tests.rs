use expect_test::{Expect, expect};
use model::edit;

use crate::testing::{Fixture, listed_actions};
use crate::{ActionKind, Effect, Resolve};

/// The titles of the quick fixes at the cursor, and the text after the one whose title begins so.
#[track_caller]
fn check(title: &str, text: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    let mut fixes = listed_actions(&fixture, &Resolve::None);
    fixes.retain(|it| it.kind == ActionKind::QuickFix);
    let mut shown: String = fixes
        .iter()
        .map(|it| format!("{}{}\n", if it.is_preferred { "* " } else { "- " }, it.title))
        .collect();
    if let Some(Effect::Edit(edits)) =
        fixes.iter().find(|it| it.title.starts_with(title)).map(|it| &it.effect)
    {
        shown += &format!("\n{}\n", edit::apply(&fixture.text, edits).trim_end());
    }
    expected.assert_eq(&shown);
}

#[test]
fn a_fix_that_loses_input_says_so_and_comes_last() {
    check(
        "Inline",
        "%token NAME OPTIONAL\n%%\nfield: need type NAME ;\nneed: $0%empty | OPTIONAL ;\ntype: NAME | OPTIONAL ;",
        expect![[r#"
            * Inline `need` into `field`, then inline `type` into `field` (keeps every sentence)
            - Add `%prec` so that shifting `OPTIONAL` is declared (still rejects some input, such as `OPTIONAL NAME`)
            - Set `%expect` to accept 1 conflict (still rejects some input, such as `OPTIONAL NAME`)

            %token NAME OPTIONAL
            %%
            field: NAME NAME | OPTIONAL NAME | OPTIONAL type NAME ;
            type: NAME | OPTIONAL ;
        "#]],
    );
}

#[test]
fn if_every_fix_loses_input_none_is_preferred() {
    check(
        "Add",
        "%%\ns: 'i' s | 'x' | 't' s 'e' 'z' | p ;\np: $0'y' | 'y' 'e' ;",
        expect![[r#"
            - Add `%prec` so that shifting `'e'` is declared (still rejects some input, such as `'t' 'y' 'e' 'z'`)
            - Set `%expect` to accept 1 conflict (still rejects some input, such as `'t' 'y' 'e' 'z'`)

            %nonassoc LOWER_THAN_E
            %nonassoc 'e'
            %%
            s: 'i' s | 'x' | 't' s 'e' 'z' | p ;
            p: 'y' %prec LOWER_THAN_E | 'y' 'e' ;
        "#]],
    );
}

#[test]
fn a_dangling_else_gets_prec_and_expect_follows() {
    check(
        "Add `%prec`",
        "%token IF ELSE\n%expect 1\n%%\ns: $0IF s { f(); }\n | IF s ELSE s\n | ;",
        expect![[r#"
            * Add `%prec` so that shifting `ELSE` is declared (picks one of two trees: `IF (IF s ELSE)`)
            - Rewrite `s` with matched and unmatched forms (picks one of two trees: `IF (IF s ELSE)`)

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
fn an_operator_behind_a_unit_rule_gets_a_level() {
    check(
        "Put",
        "%left '+'\n%left '*'\n%%\ne: b | 'n' ;\nb: e '+' e | e '*' e | $0e '%' e ;",
        expect![[r#"
            * Put `'%'` on the level of `'*'` (picks one of two trees: `((e '*' e) '%' e) '*' e`)
            - Declare `'%'` right-associative (picks one of two trees: `e '%' (e '%' e)`)
            - Give `'%'` a level tighter than `'*'` (picks one of two trees: `e '*' (e '%' e)`)
            - Give `'%'` a level between `'+'` and `'*'` (picks one of two trees: `e '+' (e '%' (e '*' e))`)
            - Give `'%'` a level looser than `'+'` (picks one of two trees: `e '%' (e '+' e)`)
            - Put `'%'` on the level of `'+'` (picks one of two trees: `((e '+' e) '%' e) '+' e`)
            - Set `%expect` to accept 5 conflicts (picks one of two trees: `e '%' (e '%' e)`)

            %left '+'
            %left '*' '%'
            %%
            e: b | 'n' ;
            b: e '+' e | e '*' e | e '%' e ;
        "#]],
    );
}

#[test]
fn a_level_that_brings_nonassociative_operators_together_loses_input() {
    check(
        "Give",
        "%left OR\n%left AND\n%nonassoc '='\n%token XOR\n%%\ne: e OR e | e AND e | e '=' e | $0e XOR e | 'n' ;",
        expect![[r#"
            * Give `XOR` a level between `OR` and `AND` (picks one of two trees: `e OR (e XOR (e AND e))`)
            - Give `XOR` a level looser than `OR` (picks one of two trees: `e XOR (e OR e)`)
            - Give `XOR` a level between `AND` and `'='` (picks one of two trees: `e AND (e XOR (e '=' e))`)
            - Put `XOR` on the level of `AND` (picks one of two trees: `((e AND e) XOR e) AND e`)
            - Put `XOR` on the level of `OR` (picks one of two trees: `((e OR e) XOR e) OR e`)
            - Set `%expect` to accept 7 conflicts (picks one of two trees: `e XOR (e XOR e)`)
            - Declare `XOR` left-associative (rejects some input, such as `'n' '=' 'n' XOR 'n' '=' 'n'`)
            - Declare `XOR` right-associative (rejects some input, such as `'n' '=' 'n' XOR 'n' '=' 'n'`)
            - Put `XOR` on the level of `'='` (rejects some input, such as `'n' '=' 'n' XOR 'n'`)

            %left OR
            %left XOR
            %left AND
            %nonassoc '='
            %token XOR
            %%
            e: e OR e | e AND e | e '=' e | e XOR e | 'n' ;
        "#]],
    );
}

#[test]
fn operators_in_a_rule_of_their_own_are_inlined_and_declared() {
    check(
        "Inline",
        "%%\ne: $0e op e | 'n' ;\nop: '+' | '*' ;",
        expect![[r#"
            * Inline `op` into `e`, then declare the usual precedences for `'+'` and `'*'` (picks one of two trees: `(e op e) '+' e`)
            - Add `%prec` so that shifting `'+'` and `'*'` is declared (picks one of two trees: `e op (e '+' e)`)
            - Add `%prec` so that reducing before `'+'` and `'*'` is declared (picks one of two trees: `(e op e) '+' e`)
            - Make `e` branch to the left only (picks one of two trees: `(e op e) '+' e`)
            - Set `%expect` to accept 2 conflicts (picks one of two trees: `e op (e '+' e)`)

            %left '+'
            %left '*'
            %%
            e: e '+' e | e '*' e | 'n' ;
        "#]],
    );
}

#[test]
fn an_inlined_constant_goes_into_the_last_action_and_expect_is_not_offered() {
    check(
        "Inline",
        "%union { int n; }\n%token DROP NAME FORCE NOW\n%type <n> now\n%%\nstmt: DROP NAME\n    | DROP now NAME FORCE { force($2); } ;\nnow: $0%empty { $$ = 0; } | NOW { $$ = 1; } ;",
        expect![[r#"
            * Inline `now` into `stmt` (keeps every sentence)

            %union { int n; }
            %token DROP NAME FORCE NOW
            %%
            stmt: DROP NAME
                | DROP NAME FORCE { force(0); }
                | DROP NOW NAME FORCE { force(1); } ;
        "#]],
    );
}

#[test]
fn other_inlined_values_get_a_variable_of_their_type() {
    let rules = "%token <s> NAME\n%type <l> with\n%%\nstmt: 'd' NAME\n    | 'd' with NAME '!' { use($2, $3); } ;\nwith: $0%empty { $$ = NIL; } | '(' NAME ')' { log(); $$ = list($2); } ;";
    check(
        "Inline",
        &format!("%union {{ List *l; char *s; }}\n{rules}"),
        expect![[r#"
        * Inline `with` into `stmt` (keeps every sentence; the actions of `with` then run later)

        %union { List *l; char *s; }
        %token <s> NAME
        %%
        stmt: 'd' NAME
            | 'd' NAME '!' { List *with_value = NIL; use(with_value, $2); }
            | 'd' '(' NAME ')' NAME '!' { List *with_value; { log(); with_value = list($3); } use(with_value, $5); } ;
    "#]],
    );
    check(
        "Inline",
        &format!("%{{\npackage p\n%}}\n%union {{\n  l []string\n  s string\n}}\n{rules}"),
        expect![[r#"
            * Inline `with` into `stmt` (keeps every sentence; the actions of `with` then run later)

            %{
            package p
            %}
            %union {
              l []string
              s string
            }
            %token <s> NAME
            %%
            stmt: 'd' NAME
                | 'd' NAME '!' { var with_value []string = NIL; _ = with_value; use(with_value, $2); }
                | 'd' '(' NAME ')' NAME '!' { var with_value []string; _ = with_value; { log(); with_value = list($3); } use(with_value, $5); } ;
        "#]],
    );
}

#[test]
fn an_action_that_looks_at_the_next_token_is_not_delayed() {
    check(
        "",
        "%%\ns: 'd' 'n' | 'd' o 'n' '!' ;\no: $0%empty { yyclearin; } | 'w' ;",
        expect![[""]],
    );
}

#[test]
fn the_empty_alternative_of_a_list_is_written_out() {
    check(
        "Write",
        "%%\ns: 'a' 'b' | 'a' l 'b' 'c' ;\nl: $0%empty | l 'x' ;",
        expect![[r#"
            * Write out `l: ε` wherever `l` is used (keeps every sentence)
            - Add `%prec` so that shifting `'b'` is declared (still rejects some input, such as `'a' 'b' 'c'`)
            - Set `%expect` to accept 1 conflict (still rejects some input, such as `'a' 'b' 'c'`)

            %%
            s: 'a' 'b' | 'a' 'b' 'c' | 'a' l 'b' 'c' ;
            l: 'x' | l 'x' ;
        "#]],
    );
}

#[test]
fn a_mid_rule_action_moves_as_little_as_it_must() {
    check(
        "Move",
        "%%\ns: 'm' 't' 'n'\n | 'm' $0{ $$ = enter($1); } 't' 'n' 'a' 'n' { leave($2, $4, $6); } ;",
        expect![[r#"
            * Move the action behind `'t' 'n'` (keeps every sentence; the action then runs later)

            %%
            s: 'm' 't' 'n'
             | 'm' 't' 'n' { $$ = enter($1); } 'a' 'n' { leave($4, $3, $6); } ;
        "#]],
    );
}

#[test]
fn equal_mid_rule_actions_are_shared() {
    check(
        "Share",
        "%%\ns: 'm' { enter(); } 'x' 'y'\n | 'm' $0{ enter(); } 'x' 'z' ;",
        expect![[r#"
            * Share the equal actions in a rule `s_action` (keeps every sentence)

            %%
            s: 'm' s_action 'x' 'y'
             | 'm' s_action 'x' 'z' ;

            s_action: /* empty */ { enter(); } ;
        "#]],
    );
}

#[test]
fn a_list_is_turned_around_or_takes_its_separator() {
    check(
        "Turn",
        "%%\ns: l ',' 'e' ;\nl: $0'x' | 'x' ',' l ;",
        expect![[r#"
        * Turn the list `l` around (keeps every sentence)
        - Move `','` to the end of `l` (keeps every sentence)

        %%
        s: l ',' 'e' ;
        l: 'x' | l ',' 'x' ;
    "#]],
    );
    check(
        "Move",
        "%%\ns: l ',' 'e' { f($1, $3); } ;\nl: $0'x' { $$ = one($1); } | 'x' ',' l { $$ = cons($1, $3); } ;",
        expect![[r#"
            * Move `','` to the end of `l` (keeps every sentence; the actions of `l` then run later)

            %%
            s: l 'e' { f($1, $2); } ;
            l: 'x' ',' { $$ = one($1); } | 'x' ',' l { $$ = cons($1, $3); } ;
        "#]],
    );
}

#[test]
fn rules_that_are_the_same_are_factored_into_one() {
    check(
        "Merge",
        "%%\ns: a 'c' 'x' | b 'c' 'y' ;\na: 'a' | a 'a' ;\nb: $0'a' | b 'a' ;",
        expect![[r#"
            * Merge `b` with the rules that are identical (keeps every sentence)

            %%
            s: a 'c' 'x' | a 'c' 'y' ;
            a: 'a' | a 'a' ;
        "#]],
    );
}

#[test]
fn a_conflict_from_merging_gets_ielr() {
    let rules = "%%\ns: 'a' e 'c' | 'a' f 'd' | 'b' f 'c' | 'b' e 'd' ;\ne: 'e' ;\nf: $0'e' ;";
    check(
        "Switch",
        rules,
        expect![[r#"
        * Switch to an IELR(1) parser (keeps every sentence)
        - Inline `f` and `e` into `s` (keeps every sentence)
        - Inline `f` into `s` (keeps every sentence)
        - Inline `e` into `s` (keeps every sentence)

        %define lr.type ielr
        %%
        s: 'a' e 'c' | 'a' f 'd' | 'b' f 'c' | 'b' e 'd' ;
        e: 'e' ;
        f: 'e' ;
    "#]],
    );
    check(
        "Switch",
        "%parser LALR(1)\nS -> a E c | a F d | b F c | b E d\nE -> e\nF -> $0e",
        expect![[r#"
            * Switch to an IELR(1) parser (keeps every sentence)
            - Inline `F` and `E` into `S` (keeps every sentence)
            - Inline `F` into `S` (keeps every sentence)
            - Inline `E` into `S` (keeps every sentence)

            %parser IELR(1)
            S -> a E c | a F d | b F c | b E d
            E -> e
            F -> e
        "#]],
    );
}

#[test]
fn an_alternative_that_adds_nothing_can_go() {
    check(
        "Remove",
        "%%\nl: $0%empty | l 'x' | 'x' ;",
        expect![[r#"
        * Add `%prec` so that shifting `'x'` is declared (picks one of two trees: `'x'` with `l: 'x'`)
        - Remove `l: 'x'`, which other alternatives cover (picks one of two trees: `'x'` with `l: ε`)
        - Set `%expect` to accept 1 conflict (picks one of two trees: `'x'` with `l: 'x'`)

        %%
        l: %empty | l 'x' ;
    "#]],
    );
}

#[test]
fn a_repair_leaves_other_conflicts_alone() {
    check(
        "Inline",
        "%expect 1\n%%\ns: 'i' s | 'i' s 'e' s | 'd' 'n' | 'd' o 'n' '!' ;\no: $0%empty | 'w' ;",
        expect![[r#"
            * Inline `o` into `s` (keeps every sentence)

            %expect 1
            %%
            s: 'i' s | 'i' s 'e' s | 'd' 'n' | 'd' 'n' '!' | 'd' 'w' 'n' '!' ;
        "#]],
    );
}

#[test]
fn two_actions_are_never_delayed_past_each_other() {
    check(
        "Inline",
        "%%\ns: a b 'x' 'y' | 'x' 'z' ;\na: $0%empty { f(); } | 'a' ;\nb: %empty { g(); } | 'b' ;",
        expect![[r#"
            - Add `%prec` so that shifting `'x'` is declared (still rejects some input, such as `'x' 'y'`)
            - Set `%expect` to accept 1 conflict (still rejects some input, such as `'x' 'y'`)
        "#]],
    );
}

#[test]
fn a_variant_starts_as_its_default_and_a_comment_stays() {
    let head = "%language \"c++\"\n%define api.value.type variant\n%token <int> N\n%type <std::vector<int>> o\n%%\n";
    let rules = "s: o 'a' N { use($1); } | 'a' 'b' ;\no: $0%empty { /* none */ } | 'x' N { $$.push_back($2); } ;";
    check(
        "Inline",
        &format!("{head}{rules}"),
        expect![[r#"
        * Inline `o` into `s` (keeps every sentence; the actions of `o` then run later)

        %language "c++"
        %define api.value.type variant
        %token <int> N
        %%
        s: 'a' N { { /* none */ } std::vector<int> o_value{}; use(o_value); }
         | 'x' N 'a' N { std::vector<int> o_value{}; { o_value.push_back($2); } use(o_value); } | 'a' 'b' ;
    "#]],
    );
}

#[test]
fn a_literal_does_not_enter_an_expression_and_a_variable_is_read_later() {
    let rules =
        "s: o 'a' 'c' { f(&($1)); } | 'a' 'b' ;\no: $0%empty { $$ = 1; } | 'x' { $$ = line; } ;";
    check(
        "Inline",
        &format!("%union {{ int n; }}\n%type <n> o\n%%\n{rules}"),
        expect![[r#"
        * Inline `o` into `s` (keeps every sentence; the actions of `o` then run later)

        %union { int n; }
        %%
        s: 'a' 'c' { int o_value = 1; f(&(o_value)); }
         | 'x' 'a' 'c' { int o_value = line; f(&(o_value)); } | 'a' 'b' ;
    "#]],
    );
}

#[test]
fn an_ambiguity_in_any_group_of_the_cause_makes_it_a_choice_of_trees() {
    check(
        "",
        "%%\ns: 'a' x 'a' | 'a' 'a' 'a' ;\nx: 'c' | x 'c' | $0%empty ;",
        expect![[r#"
        * Remove `x: 'c'`, which other alternatives cover, then write out `x: ε` wherever `x` is used (picks one of two trees: `'c'` with `x: 'c'`)
        - Write out `x: ε` wherever `x` is used, then remove the second `x: 'c'` (picks one of two trees: `'c'` with `x: 'c'`)
        - Write out `x: ε` wherever `x` is used, then turn the list `x` around, then remove the second `x: 'c'` (picks one of two trees: `'c'` with `x: 'c'`)
        - Write out `x: ε` wherever `x` is used, then write out `x: 'c'` wherever `x` is used, then write out `x: 'c'` wherever `x` is used, then remove the second `s: 'a' 'c' 'a'` (picks one of two trees: `'c'`)
        - Remove `x: 'c'`, which other alternatives cover, then add `%prec` so that shifting `'a'` is declared (still rejects some input, such as `'a' 'a'`)

        %%
        s: 'a' 'a' | 'a' x 'a' | 'a' 'a' 'a' ;
        x: 'c' | x 'c' ;
    "#]],
    );
}
