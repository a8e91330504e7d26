//! Gives the selected symbols a rule of their own.
//!
//! ```text
//! S -> a $0b c$0 d
//! ```
//!
//! becomes
//!
//! ```text
//! S -> a S_1 d
//! S_1 -> b c
//! ```

use model::wording::code;

use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring =
    Refactoring::keeping_actions("extract", proposals).of_selection();

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let Some(&Cursor { alternative: Some(production), ref span, is_selection: true, .. }) = cursor
    else {
        return Vec::new();
    };
    let span = span.clone();
    let symbols = &view.grammar[production].rhs[span.clone()];
    let title = format!("Extract {} into a rule", code(&view.form(symbols)));
    Vec::from_iter((!symbols.is_empty()).then(|| {
        Proposal::infallible(title, &[], move |draft| draft.extract(production, span.clone()))
    }))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::ASSIST;
    use crate::testing::{check_action, check_not_offered_by};

    #[test]
    fn it_needs_a_selection() {
        check_not_offered_by(&ASSIST, "S -> a $0b c d");
    }

    #[test]
    fn extracting_hands_one_value_back() {
        let rules = "%token <n> N\n%type <s> s\n%%\ns: 'f' $0'(' N ')'$0 N { $$ = f($3, $5); } ;\n";
        check_action(
            "Extract",
            rules,
            expect![[r#"
            Extract `'(' N ')'` into a rule (still no conflicts)
            %token <n> N
            %type <s> s
            %type <n> s_part
            %%
            s: 'f' s_part N { $$ = f($2, $3); } ;
            s_part: '(' N ')' { $$ = $2; } ;
        "#]],
        );
        check_action(
            "Extract",
            &rules.replace("$5", "$2"),
            expect![[r#"
            Extract `'(' N ')'` into a rule
            Disabled: The action of `s: 'f' '(' N ')' N` reads more of the selection than one symbol's value.
        "#]],
        );
        check_action(
            "Extract",
            "%type <s> s\n%%\ns: $0'a' 'b'$0 { $s = f($<n>2); } | 'c' { $$ = 0; } ;\n",
            expect![[r#"
            Extract `'a' 'b'` into a rule (still no conflicts)
            %type <s> s s_part
            %%
            s: s_part | 'c' { $$ = 0; } ;
            s_part: 'a' 'b' { $$ = f($<n>2); } ;
        "#]],
        );
    }

    #[test]
    fn a_new_conflict_disables_it() {
        check_action(
            "Extract",
            "%%\ns: $0'a' 'b'$0 'c' { f(); } | 'a' 'b' 'c' 'd' ;",
            expect![[r#"
            Extract `'a' 'b'` into a rule
            Disabled: The result would have 1 shift/reduce and 0 reduce/reduce conflicts, up from 0 and 0, so the parser could change.
        "#]],
        );
    }
}
