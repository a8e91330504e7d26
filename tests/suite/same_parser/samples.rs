//! Programs that show one hazard each. A refusal counts only if the change that it refuses would
//! really make the parser do something else.

use super::*;

/// It parses `input`, in which each character is a token with its position as its value.
fn program(declarations: &str, rules: &str, input: &str) -> String {
    format!(
        r#"%code {{
#include <stdio.h>
int yylex(void);
int at;
void yyerror(const char *message) {{ puts(message); }}
#define SAY(value) printf("%d\n", value)
#define FAIL YYABORT
}}
%union {{ int n; }}
{declarations}
%%
{rules}
%%
int yylex(void) {{ yylval.n = at + 1; return "{input}"[at] ? "{input}"[at++] : 0; }}
int main(void) {{ SAY(yyparse()); return 0; }}
"#
    )
}

fn at_rule(rule: &str) -> TransformScope {
    TransformScope { rule: Some(rule.to_owned()), ..TransformScope::default() }
}

/// `careless` is what the refactoring of the rule `x` would have made.
#[track_caller]
fn check_refused(name: &str, reason: &str, original: &str, careless: &str) {
    let refusal = refactored(original, name, &at_rule("x")).expect_err("it was not refused");
    assert!(refusal.contains(reason), "{refusal}");
    if has_program("bison") && has_program("gcc") {
        let folder = Folder::new();
        assert_ne!(output(&folder, original).unwrap(), output(&folder, careless).unwrap());
    }
}

#[track_caller]
fn check_kept(name: &str, original: &str, expected: &str) {
    let result = refactored(original, name, &at_rule("x")).unwrap();
    assert_ne!(result, original);
    if has_program("bison") && has_program("gcc") {
        let folder = Folder::new();
        assert_eq!(output(&folder, original).unwrap(), expected);
        assert_eq!(output(&folder, &result).unwrap(), expected, "{result}");
    }
}

#[test]
fn inlining_would_leak_under_any_kind_of_destructor() {
    for target in ["x", "<n>", "<*>"] {
        let declarations = format!("%type <n> x\n%destructor {{ SAY(-$$); }} {target}");
        check_refused(
            "inline",
            "`%destructor` of `x`",
            &program(&declarations, "s: x ';' { SAY($1); } ;\nx: 'h' { $$ = 7; } ;", "h?"),
            &program("", "s: 'h' { $<n>$ = 7; } ';' { SAY($<n>2); } ;", "h?"),
        );
    }
}

#[test]
fn inlining_would_free_twice() {
    let declarations = "%token <n> 'h'\n%destructor { SAY(-$$); } 'h'";
    check_refused(
        "inline",
        "`%destructor` of `'h'`",
        &program(declarations, "s: x ';' ;\nx: 'h' { SAY(-$1); } ;", "h?"),
        &program(declarations, "s: 'h' { SAY(-$1); } ';' {} ;", "h?"),
    );
}

#[test]
fn inlining_would_recover_inside_what_is_finished() {
    check_refused(
        "inline",
        "Recovery",
        &program("", "s: x ';' ;\nx: '(' item ')' ;\nitem: 'a' | error ;", "(a)?);"),
        &program("", "s: '(' item ')' ';' ;\nitem: 'a' | error ;", "(a)?);"),
    );
}

#[test]
fn inlining_would_read_a_token_too_early() {
    check_refused(
        "inline",
        "wait for the next token",
        &program("", "s: x 'b' | x 'c' ;\nx: 'a' { SAY(at); } ;", "ab"),
        &program("", "s: 'a' { SAY(at); } 'b' | 'a' { SAY(at); } 'c' ;", "ab"),
    );
}

#[test]
fn factoring_would_free_the_prefix_after_an_exit_in_a_macro() {
    let declarations = "%token <n> 'a'\n%destructor { SAY(-$$); } 'a'";
    check_refused(
        "left-factor",
        "`YYABORT`",
        &program(declarations, "x: 'a' 'b' { SAY($1); FAIL; } | 'a' 'c' ;", "ab"),
        &program(declarations, "x: 'a' t ;\nt: 'b' { SAY($<n>0); FAIL; } | 'c' ;", "ab"),
    );
}

#[test]
fn levels_would_run_an_action_before_the_error_of_nonassoc() {
    check_refused(
        "precedence-levels",
        "`%nonassoc`",
        &program("%nonassoc '<'", "x: x '<' x { SAY(9); } | 'n' ;", "n<n<n"),
        &program("", "x: y '<' y { SAY(9); } | y ;\ny: 'n' ;", "n<n<n"),
    );
}

#[test]
fn levels_would_run_the_action_of_an_outer_rule_too() {
    check_refused(
        "precedence-levels",
        "`%nonassoc`",
        &program("%nonassoc '<'", "s: x { SAY(9); } ;\nx: x '<' x | 'n' ;", "n<n<n"),
        &program("", "s: x { SAY(9); } ;\nx: y '<' y | y ;\ny: 'n' ;", "n<n<n"),
    );
}

#[test]
fn inlining_would_change_the_default_reduction() {
    let other = "y: 'a' { SAY(1); } ;";
    check_refused(
        "inline",
        "before a syntax error",
        &program("", &format!("s: x 'b' | y 'c' ;\nx: 'a' ;\n{other}"), "a?"),
        &program("", &format!("s: 'a' 'b' | y 'c' ;\n{other}"), "a?"),
    );
}

#[test]
fn levels_would_not_recover_after_a_left_operand() {
    let start = "s: x ';' | x error { SAY(9); } ;";
    check_refused(
        "precedence-levels",
        "Recovery",
        &program("%right '+'", &format!("{start}\nx: x '+' x | 'n' ;"), "n+"),
        &program("", &format!("{start}\nx: y '+' x | y ;\ny: 'n' ;"), "n+"),
    );
}

#[test]
fn merging_would_change_the_default_after_a_mid_rule_action() {
    let body = "'a' { SAY(1); } {}";
    let users = |name: &str| format!("t: {name} {{ SAY(2); }} ;\ns: t 'c' | y ;\ny: {body} ;");
    check_refused(
        "merge-identical",
        "before a syntax error",
        &program("%start s", &format!("{}\nx: {body} ;", users("x")), "a?"),
        &program("%start s", &users("y"), "a?"),
    );
}

#[test]
fn merging_would_share_a_static() {
    let action = "{ static int calls; SAY(++calls); }";
    check_refused(
        "merge-identical",
        "`static`",
        &program("", &format!("s: x y ;\nx: 'a' {action} ;\ny: 'a' {action} ;"), "aa"),
        &program("", &format!("s: x x ;\nx: 'a' {action} ;"), "aa"),
    );
}

#[test]
fn a_value_that_is_set_only_sometimes_starts_out_as_before() {
    let declarations = "%token <n> 'a' 'b' 'c'\n%type <n> x";
    let rules =
        "s: 'c' x { SAY($2); } ;\nx: 'a' 'b' { if ($2 > 9) $$ = 0; } | 'a' 'c' { $$ = $1 + $2; } ;";
    for name in ["left-factor", "inline"] {
        check_kept(name, &program(declarations, rules, "cab"), "2\n0\n");
        check_kept(name, &program(declarations, rules, "cac"), "5\n0\n");
    }
}

#[test]
fn levels_get_the_destructor_of_their_rule() {
    let declarations = "%type <n> x\n%destructor { SAY(-$$); } x\n%left '+'\n%left '*'";
    let rules = "x: x '+' x { $$ = $1 + $3; } | x '*' x { $$ = $1 * $3; } | 'n' { $$ = at; } ;";
    check_kept(
        "precedence-levels",
        &program(declarations, rules, "n+n*?"),
        "syntax error\n-3\n-1\n1\n",
    );
}

#[test]
fn a_factored_prefix_is_freed_and_located_as_before() {
    let declarations = "%locations\n%token <n> 'a'\n%destructor { SAY(-$$); } 'a'";
    let rules = "x: 'c' 'a' 'b' { SAY($2 + @1.first_line); } | 'c' 'a' 'c' { SAY($2); } ;";
    check_kept("left-factor", &program(declarations, rules, "cab"), "3\n0\n");
    check_kept("left-factor", &program(declarations, rules, "ca?"), "syntax error\n-2\n1\n");
}

#[test]
fn a_mid_rule_action_is_never_substituted_away() {
    let text = program("", "s: x { SAY(1); } 'a' ;\nx: %empty | 'a' 'b' ;", "a");
    let refusal =
        refactored(&text, "extract-right-context", &TransformScope::default()).unwrap_err();
    assert!(refusal.contains("mid-rule action"), "{refusal}");
}

#[test]
fn moving_an_alternative_would_change_the_default_reduction() {
    let start = "s: x 'b' | y 'c' ;";
    let other = "y: 'a' { SAY(1); } ;";
    check_refused(
        "merge-rules",
        "before a syntax error",
        &program("", &format!("{start}\nx: 'd' ;\n{other}\nx: 'a' ;"), "a?"),
        &program("", &format!("{start}\nx: 'd' | 'a' ;\n{other}"), "a?"),
    );
}

#[test]
fn inlining_would_make_an_earlier_action_wait() {
    check_refused(
        "inline",
        "wait for the next token",
        &program("", "s: 'a' { SAY(at); } x ;\nx: 'b' | 'c' ;", "ab"),
        &program("", "s: 'a' { SAY(at); } 'b' | 'a' { SAY(at); } 'c' ;", "ab"),
    );
}

#[test]
fn extracting_would_move_a_mid_rule_action_past_its_rival() {
    let text = program("", "s: 'a' { SAY(1); } 'c' | 'a' { SAY(2); } ;", "a?");
    let start = text.find("'a' { SAY(1); }").unwrap();
    let selection = Some(grammar_syntax::span(start, start + "'a' { SAY(1); }".len()));
    let refusal =
        refactored(&text, "extract", &TransformScope { selection, ..TransformScope::default() });
    assert!(refusal.unwrap_err().contains("before a syntax error"));
}

#[test]
fn inlining_twice_in_a_row_would_make_the_first_action_wait() {
    let first = "'a' { SAY(at); }";
    check_refused(
        "inline",
        "wait for the next token",
        &program("", &format!("s: x x ;\nx: {first} | 'b' ;"), "ab"),
        &program("", &format!("s: {first} {first} | {first} 'b' | 'b' {first} | 'b' 'b' ;"), "ab"),
    );
}
