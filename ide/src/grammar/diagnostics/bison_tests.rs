//! The suite's `bison_verdicts` asks Bison itself about each kind of finding. These are the fixes,
//! and what Bison has no say in.

use expect_test::expect;
use model::edit;

use crate::testing::Fixture;
use crate::{Diagnostic, Severity};

fn findings(text: &str) -> Vec<Diagnostic> {
    let fixture = Fixture::plain(text);
    let mut found = fixture.analysis().diagnostics(fixture.file).unwrap();
    found.retain(|it| it.severity <= Severity::Warning);
    found
}

fn summary(text: &str) -> Vec<(&'static str, Severity)> {
    findings(text).iter().map(|it| (it.code.name(), it.severity)).collect()
}

#[test]
fn the_fixes_leave_nothing_to_report() {
    let text = "%pure_parser\n%error-verbose\n%output=\"p.c\"\n%name-prefix \"p\"\n%no_lines\n%lex_param {int a}\n\
                %define parse.trac\n%define api.push_pull both\n%define lr.type \"ielr\"\n%define api.token.prefix T_\n\
                %define parse.lac ful\n%code require {}\n%%\n\
                s:\u{a0}t 'a' = f(); | 'b' = { g(); } | %empty ;\n%token C\nt: C | ;\n";
    let edits = findings(text).into_iter().flat_map(|it| it.fixes[0].edits.clone());
    let fixed = edit::apply(text, &edit::normalize(edits.collect()));
    expect![[r#"
        %define api.pure
        %define parse.error verbose
        %output "p.c"
        %define api.prefix {p}
        %no-lines
        %lex-param {int a}
        %define parse.trace
        %define api.push-pull both
        %define lr.type ielr
        %define api.token.prefix {T_}
        %define parse.lac full
        %code requires {}
        %%
        s: t 'a' { f(); } | 'b' { g(); } | %empty ;
        %token C;
        t: C | %empty ;
    "#]]
    .assert_eq(&fixed);
    assert_eq!(findings(&fixed), []);
}

#[test]
fn a_grammar_for_go_or_rust_is_not_held_to_bison() {
    let rules =
        "%type <n> s \"a sum\" t \"a sum\"\n%yydebug\n%%\ns: t 'é' ;\nt: 'a' = { f('\\'', @x) } ;";
    for prologue in ["package sums", "use std::fmt;"] {
        let text = format!("%{{\n{prologue}\n%}}\n{rules}");
        assert_eq!(summary(&text), [("syntax-error", Severity::Warning)], "{prologue}");
    }
}

#[test]
fn another_tools_directives_get_one_error() {
    let text = "%avoid_insert \"INT\"\n%epp PLUS \"+\"\n%%\ns: \"INT\" ;";
    assert_eq!(summary(text), [("unsupported-feature", Severity::Error)]);
}

#[test]
fn a_skeleton_of_ones_own_may_read_any_variable() {
    let text = "%skeleton \"./own.c\"\n%define colour blue\n%code extra {}\n%%\ns: ;";
    assert_eq!(findings(text), []);
    assert_eq!(
        summary(&text.replace("colour", "lr.default-reduction")),
        [("invalid-declaration", Severity::Error)]
    );
}

#[test]
fn the_grammar_is_analysed_despite_them() {
    let fixture = Fixture::plain("%define colour blue\n%frobnicate\n%%\ns: 'a' = f(); ;");
    assert!(fixture.analysis().table(fixture.file, None, None).unwrap().is_ok());
}

#[test]
fn a_built_in_token_that_was_given_rules_can_still_be_used() {
    for name in ["YYerror", "YYEOF", "YYUNDEF"] {
        let mut host = crate::Host::default();
        let text = format!("%%\ns: {name} a;\n{name}: 'x';\na: {name};\n");
        let file = host.open(crate::testing::dialect("y"), text);
        let found = host.analysis().diagnostics(file).unwrap();
        assert!(
            found.iter().any(|it| it.message.ends_with("is a token, so it cannot have rules.")),
            "{name}"
        );
    }
}

#[test]
fn a_token_in_code_that_belongs_to_no_rule_is_not_unused() {
    let mut host = crate::Host::default();
    let text = "%token A B C\n%%\ns: A;\nt { B }\n".to_owned();
    let file = host.open(crate::testing::dialect("y"), text);
    let mut found = host.analysis().diagnostics(file).unwrap();
    found.retain(|it| it.code == crate::Code::UnusedToken);
    assert_eq!(Vec::from_iter(found.iter().map(|it| &it.message)), ["No rule uses the token `C`."]);
}
