//! Replaces a nonterminal by its alternatives.
//!
//! ```text
//! S -> A x
//! $0A -> a | b
//! ```
//!
//! becomes
//!
//! ```text
//! S -> a x | b x
//! ```

use grammar_analysis::NonterminalId;
use model::grammar::source_map::Origin;

use crate::grammar::refactoring::sites::{
    bodies, is_named, rules, site, substitution, with_operators,
};
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::keeping_actions("inline", proposals);

/// On a rule's name it replaces every use, and on a use only that one. Without a cursor, it takes
/// the nonterminals that are used once.
fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let uses = view.grammar.uses();
    let fits = |&rule: &NonterminalId| {
        !uses[rule].is_empty()
            && !view.grammar.alternatives(rule).is_empty()
            && with_operators(view, rule)
                .into_iter()
                .all(|it| bodies(view, it).all(|rhs| !rhs.contains(&rule.into())))
    };
    let all_uses = |rule| {
        let title = format!("Inline {}", view.quoted(rule));
        Proposal::new(title, &[], move |draft, budget| match view.writes_groups() {
            true => draft.inline_as_group(rule, None, budget),
            false => draft.inline(rule, budget),
        })
    };
    let Some(cursor) = cursor else {
        return rules(view, None)
            .into_iter()
            .filter(|&it| uses[it].len() == 1 && !is_prose(view, it))
            .filter(fits)
            .map(all_uses)
            .collect();
    };
    let Some(production) = cursor.alternative else {
        return Some(cursor.rule).filter(fits).map(all_uses).into_iter().collect();
    };
    let used =
        view.grammar[production].rhs[cursor.span.clone()].last().and_then(|it| it.nonterminal());
    let used = used.filter(|it| {
        fits(it) && is_named(view, *it) && (cursor.span.len() == 1 || !cursor.is_selection)
    });
    Vec::from_iter(used.map(|rule| {
        let title = format!("Inline {} here", view.quoted(rule));
        let position = cursor.span.end - 1;
        match view.writes_groups() {
            true => Proposal::new(title, &[], move |draft, budget| {
                draft.inline_as_group(rule, site(draft, production, position), budget)
            }),
            false => substitution(title, &[], production, position),
        }
    }))
}

/// Whether `rule` contains prose, as in `? any letter ?`. Inlining would lose the name for it.
fn is_prose(view: GrammarView, rule: NonterminalId) -> bool {
    let mut tokens = bodies(view, rule).flatten().filter_map(|it| it.terminal());
    view.operators().is_some() && tokens.any(|it| view.source.symbol(it).origin == Origin::Invented)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::ASSIST;
    use crate::testing::{check_action, check_not_offered_by};

    #[test]
    fn a_recursive_rule_stays() {
        check_not_offered_by(&ASSIST, "S -> A x\n$0A -> a A | b");
    }

    #[test]
    fn inlining_keeps_values_through_mid_rule_actions() {
        check_action(
            "Inline",
            "%token <n> N\n%type <n> s\n%type <d> v\n%%\ns: '(' v ')' N { $$ = $v + $4; } ;\n$0v: N '.' N { $$ = real($1, $3); }\n | '+' N { $$ = $2; }\n ;\n",
            expect![[r#"
                Inline `v` (still no conflicts)
                %token <n> N
                %type <n> s
                %%
                s: '(' N '.' N { $<d>$ = real($2, $4); } ')' N { $$ = $<d>5 + $7; }
                 | '(' '+' N { $<d>$ = $3; } ')' N { $$ = $<d>4 + $6; } ;
            "#]],
        );
        check_action(
            "Inline",
            "%define api.value.type variant\n%token <int> N\n%nterm <int> s v\n%%\ns: v ';' | v ;\n$0v: '-' N { $$ = -$2; } | '+' N { $$ = $2; } ;\n",
            expect![[r#"
                Inline `v` (still no conflicts)
                %define api.value.type variant
                %token <int> N
                %nterm <int> s
                %%
                s: '-' N <int>{ $$ = -$2; } ';' { $$ = std::move($3); }
                 | '+' N ';' { $$ = std::move($2); } | '-' N { $$ = -$2; }
                 | '+' N { $$ = $2; } ;
            "#]],
        );
    }

    #[test]
    fn inlining_operators_lets_precedence_work() {
        check_action(
            "Inline",
            "%expect 2\n%left '+'\n%left '*'\n%%\ne: e op e | 'n' ;\n$0op: '+' | '*' ;",
            expect![[r#"
            Inline `op` (conflicts: 2 → 0)
            %expect 0
            %left '+'
            %left '*'
            %%
            e: e '+' e | e '*' e | 'n' ;
        "#]],
        );
    }

    #[test]
    fn a_description_goes_with_its_name() {
        check_action(
            "Inline",
            "%type <n>\n\ta \"an a\"\n\ts \"an s\"\n%%\ns: a ;\n%nterm a;\n$0a: 'x' { $$ = 1; } ;",
            expect![[r#"
                Inline `a` (still no conflicts)
                %type <n>
                	s "an s"
                %%
                s: 'x' { $$ = 1; } ;
            "#]],
        );
    }

    #[test]
    fn names_that_still_hold_and_the_columns_of_declarations_stay() {
        check_action(
            "Inline",
            "%union { int n; }\n%token <n> NUM\n%type <n>      sign value\n%%\n\
             value: sign NUM[digits] { $value = $sign * $digits; } ;\n$0sign: '+' { $$ = 1; } | '-' NUM[digits] { $$ = -$digits; } ;\n",
            expect![[r#"
                Inline `sign` (still no conflicts)
                %union { int n; }
                %token <n> NUM
                %type <n>      value
                %%
                value: '+' { $<n>$ = 1; } NUM[digits] { $value = $<n>2 * $digits; }
                     | '-' NUM[digits] { $<n>$ = -$2; } NUM[digits] { $value = $<n>3 * $4; } ;
            "#]],
        );
    }

    #[test]
    fn a_printer_goes_with_the_last_symbol_of_its_type() {
        check_action(
            "Inline",
            "%type <d> x\n%type <n> s\n%printer { show($$); } <d> <n>\n%%\ns: x ';' { $$ = $1; } ;\n$0x: 'a' { $$ = 1; } ;\n",
            expect![[r#"
                Inline `x` (still no conflicts)
                %type <n> s
                %printer { show($$); } <n>
                %%
                s: 'a' { $<d>$ = 1; } ';' { $$ = $<d>2; } ;
            "#]],
        );
    }

    #[test]
    fn inlining_adds_brackets_only_where_they_are_needed() {
        let text = "%notation w3c\na ::= b+ 'x' /* stays */\n      b (b) | b\n$0b ::= 'y' | 'z'\n";
        check_action(
            "Inline",
            text,
            expect![[r#"
            Inline `b` (LL(1) conflicts: 1 → 2)
            %notation w3c
            a ::= ('y' | 'z')+ 'x' /* stays */
                  ('y' | 'z') ('y' | 'z') | 'y' | 'z'
        "#]],
        );
        check_action(
            "Inline",
            "%notation w3c\na ::= $0b+ b\nb ::= 'y' 'z'\n",
            expect![[r#"
            Inline `b` here (conflicts unchanged)
            %notation w3c
            a ::= ('y' 'z')+ b
            b ::= 'y' 'z'
        "#]],
        );
    }
}
