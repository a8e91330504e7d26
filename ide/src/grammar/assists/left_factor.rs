//! Lets alternatives with a common prefix share it.
//!
//! ```text
//! $0S -> id = E | id : S
//! E -> num
//! ```
//!
//! becomes
//!
//! ```text
//! S -> id S'
//! S' -> = E | : S
//! E -> num
//! ```

use grammar_analysis::NonterminalId;
use rustc_hash::FxHashSet;

use crate::Code::*;
use crate::grammar::refactoring::sites::{bodies, rules, share_prefixes, with_operators};
use crate::grammar::refactoring::{Cursor, Proposal, Reach, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring =
    Refactoring::keeping_actions("left-factor", proposals).always_in_reach();

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let fits = |&rule: &NonterminalId| {
        with_operators(view, rule).into_iter().any(|rule| {
            let mut seen = FxHashSet::default();
            bodies(view, rule)
                .filter_map(|rhs| rhs.first())
                .any(|&it| !seen.insert(view.model.look(it)))
        })
    };
    let proposal = |rule| {
        let title = format!("Left-factor {}", view.quoted(rule));
        Proposal::new(title, &[LlConflict], move |draft, budget| {
            with_operators(view, rule).into_iter().try_for_each(|rule| {
                share_prefixes(view, draft, rule);
                draft.left_factor(rule, budget)
            })
        })
    };
    let mut proposals: Vec<_> =
        rules(view, cursor).into_iter().filter(fits).map(proposal).collect();
    if cursor.is_some()
        && !proposals.is_empty()
        && rules(view, None).into_iter().filter(fits).nth(1).is_some()
    {
        proposals.push(Proposal {
            reach: Reach::Everywhere,
            ..Proposal::infallible("Left-factor every rule".to_owned(), &[], |_| ())
        });
    }
    proposals
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::ASSIST;
    use crate::testing::{action_outcome, check_action, check_not_offered_by};

    #[test]
    fn alternatives_that_begin_differently_stay() {
        check_not_offered_by(&ASSIST, "$0F -> id | num");
    }

    #[test]
    fn factoring_moves_actions_type_and_precedence() {
        check_action(
            "Left-factor",
            "%token <n> N\n%type <n> s other\n%precedence LOW\n%precedence 'e'\n%%\n\
             $0s[out]: 'i' 'c' s %prec LOW { $out = -1; }\n    | 'i' 'c' s 'e' { m(); } s[last] { $$ = f($6, $last, @4, \"$6\"); }\n    | N\n    ;\nother: N ;\n",
            expect![[r#"
                Left-factor `s` (still no conflicts)
                %token <n> N
                %type <n> s s_tail other
                %precedence LOW
                %precedence 'e'
                %%
                s[out]: 'i' 'c' s s_tail { $$ = $4; }
                    | N
                    ;
                s_tail: /* empty */ %prec LOW { $$ = -1; }
                    | 'e' { m(); } s[last] { $$ = f($3, $last, @1, "$6"); }
                    ;
                other: N ;
            "#]],
        );
    }

    #[test]
    fn factoring_reads_the_prefix_from_the_stack() {
        check_action(
            "Left-factor",
            "%token <n> A\n%type <n> s\n%%\n$0s: A 'b' 'c' {\n    if (g(@2)) $$ = $A;\n  }\n | A 'b' 'd'\n | A ;",
            expect![[r#"
                Left-factor `s` (still no conflicts)
                %token <n> A
                %type <n> s s_tail s_tail_2
                %%
                s: A s_tail { $$ = $2; } ;

                s_tail: 'b' s_tail_2 { $$ = $2; }
                      | /* empty */ { $$ = $<n>0; } ;

                s_tail_2: 'c' {
                    $$ = $<n>-1;
                    if (g(@0)) $$ = $<n>-1;
                  }
                        | 'd' { $$ = $<n>-1; } ;
            "#]],
        );
        check_action(
            "Left-factor",
            "%%\ntop: s { f($1); } ;\n$0s: 'a' 'b' | 'a' 'c' ;",
            expect![[r#"
            Left-factor `s` (still no conflicts)
            %%
            top: s { f($1); } ;
            s: 'a' s_tail ;
            s_tail: 'b' | 'c' ;
        "#]],
        );
    }

    #[test]
    fn factoring_refuses_where_the_stack_cannot_be_read() {
        let rules = "%glr-parser\n%%\n$0s: 'a' 'b' { f($1); } | 'a' 'c' ;";
        check_action(
            "Left-factor",
            rules,
            expect![[r#"
            Left-factor `s`
            Disabled: The action of `s: 'a' 'b'` uses `$1`, which is in the shared prefix.
        "#]],
        );
        check_action(
            "Left-factor `s`, in a new file",
            rules,
            expect![[r#"
            Left-factor `s`, in a new file without actions
            %start s

            s -> a s'

            s' -> b
              | c
        "#]],
        );
        check_action(
            "Left-factor",
            "%{\npackage p\n%}\n%%\ntop: s { f($1) } ;\n$0s: 'a' 'b' | 'a' 'c' { $$ = 1 } ;",
            expect![[r#"
            Left-factor `s`
            Disabled: `s: 'a' 'b'` hands on `$1`, which is in the shared prefix.
        "#]],
        );
        check_action(
            "Left-factor",
            "%%\n$0s: 'a' 'b' { f(@$); } | 'a' 'c' ;",
            expect![[r#"
            Left-factor `s`
            Disabled: The action of `s: 'a' 'b'` uses `@$`, which would cover less.
        "#]],
        );
    }

    #[test]
    fn a_value_is_handed_on_only_if_it_can_be_assigned() {
        let rules = "%type <text> s\n%%\n$0s: 'a' 'b' { fill($$); } | 'a' 'c' { fill($$); } ;";
        check_action(
            "Left-factor",
            &format!("%union {{ int n; char text[80]; }}\n{rules}"),
            expect![[r#"
            Left-factor `s`
            Disabled: The value of `s` is an array, so `$$ = …` cannot hand it on.
        "#]],
        );
        check_action(
            "Left-factor",
            &format!("{rules}\ntop: s {{ f($<n>1); }} ;"),
            expect![[r#"
            Left-factor `s`
            Disabled: The value of `s` is also used with another type, so `$$ = …` cannot hand it on.
        "#]],
        );
    }

    #[test]
    fn a_files_own_locations_get_no_new_empty_rule() {
        check_action(
            "Left-factor",
            "%{\n#define YYLLOC_DEFAULT(to, rhs, n) to = n ? rhs[n] : 0\n%}\n%%\ntop: s { f(@1); } ;\n$0s: 'a' | 'a' 'c' ;",
            expect![[r#"
                Left-factor `s`
                Disabled: The file's `YYLLOC_DEFAULT` could give `s: 'a'` another location.
            "#]],
        );
    }

    #[test]
    fn an_action_that_ends_the_parse_does_not_recover() {
        let result = action_outcome("Left-factor", "%%\n$0s: 'a' 'b' { YYACCEPT; } | 'a' error ;");
        assert!(result.contains("s_tail: 'b' { YYACCEPT; }"), "{result}");
    }

    #[test]
    fn factoring_writes_brackets_in_the_manner_of_the_file() {
        check_action(
            "Left-factor",
            "%notation w3c\n[1] $0a ::= 'x'* b /* one */ | 'x'* c | 'x'*\n[2] b ::= 'b'\n",
            expect![[r#"
                Left-factor `a` (LL(1) conflicts: 2 → 0)
                %notation w3c
                [1] a ::= 'x'* (b | c)? /* one */
                [2] b ::= 'b'
            "#]],
        );
        check_action(
            "Left-factor",
            "$0a = {'x', 'b' | 'x', 'c'}, 'end';\n",
            expect![[r#"
            Left-factor `a` (LL(1) conflicts: 1 → 0)
            a = {'x', ('b' | 'c')}, 'end';
        "#]],
        );
        check_action(
            "Left-factor",
            "%notation bnf\n$0<a> ::= ( x ) | ( y )\n",
            expect![[r#"
            Left-factor `<a>` (LL(1) conflicts: 1 → 0)
            %notation bnf
            <a> ::= ( <a_tail>
            <a_tail> ::= x ) | y )
        "#]],
        );
        check_action(
            "Left-factor",
            "%notation extended-bnf\n$0<a> ::= ( x ) | ( y )\n",
            expect![[r#"
            Left-factor `<a>` (LL(1) conflicts: 1 → 0)
            %notation extended-bnf
            <a> ::= "(" ( x ")" | y ")" )
        "#]],
        );
    }
}
