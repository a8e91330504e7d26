//! Gives the operators in a conflict the precedence and the associativity that they usually have.
//!
//! ```text
//! E -> $0E + E | E * E | id
//! ```
//!
//! becomes
//!
//! ```text
//! %left +
//! %left *
//! E -> E + E | E * E | id
//! ```

use super::repair_conflict;
use crate::assist::{Assist, Context, Offer};
use crate::grammar::repair;

/// For the command line. In the editor, the same repair stands among the others for its conflict.
pub(crate) struct DeclarePrecedence;

pub(crate) const ASSIST: DeclarePrecedence = DeclarePrecedence;

impl Assist for DeclarePrecedence {
    fn name(&self) -> &'static str {
        "declare-precedence"
    }

    fn is_listed(&self) -> bool {
        false
    }

    fn is_fix(&self) -> bool {
        true
    }

    fn offers<'a>(&'a self, context: &'a Context) -> Vec<Offer<'a>> {
        let diagnostics = context.diagnostics.iter().enumerate();
        let offers = diagnostics.filter_map(|(place, diagnostic)| {
            let (view, cause) = repair_conflict::cause_of(context.db, context.file, diagnostic)?;
            Some(repair_conflict::offer(&repair::usual_precedences(view, &cause)?, place))
        });
        offers.collect()
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::ASSIST;
    use crate::TransformScope;
    use crate::testing::{Fixture, check_action, check_not_offered_by};

    #[test]
    fn a_conflict_without_operators_gets_none() {
        check_not_offered_by(&ASSIST, "%%\ns: $0'i' s | 'i' s 'e' s | 'x' ;");
    }

    #[test]
    fn operators_join_the_declared_ones_in_the_usual_order() {
        check_action(
            "Declare",
            "%left '+'\n%right '^'\n%%\ne: e '+' e | $0e '*' e | e '-' e | e '^' e | e '<' e | 'n' ;",
            expect![[r#"
                Declare the usual precedences for `'*'`, `'-'` and `'<'` (picks one of two trees: `(e '*' e) '*' e`)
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
        check_action(
            "Declare `+` right",
            "grammar G {\n  E -> $0E + E | n\n}",
            expect![[r#"
                Declare `+` right-associative (picks one of two trees: `E + (E + E)`)
                grammar G {
                  %right +
                  E -> E + E | n
                }
            "#]],
        );
        check_action(
            "Make `+` left",
            "%precedence +\nE -> $0E + E | n",
            expect![[r#"
                Make `+` left-associative (picks one of two trees: `(E + E) + E`)
                %left +
                E -> E + E | n
            "#]],
        );
    }

    #[test]
    fn the_command_line_declares_only_the_usual_associativity() {
        let fixture = Fixture::new("E -> E + E | n");
        let scope = TransformScope::default();
        let result = fixture.analysis().transform(fixture.file, "declare-precedence", &scope);
        assert_eq!(result.unwrap().unwrap().text, "%left +\nE -> E + E | n");
    }

    #[test]
    fn a_sign_binds_tighter_than_a_product() {
        check_action(
            "Declare",
            "%%\ne: $0e '-' e | '-' e | e '*' e | e '^' e | 'n' ;",
            expect![[r#"
                Declare the usual precedences for `'-'`, `'*'` and `'^'` (picks one of two trees: `(e '-' e) '-' e`)
                %left '-'
                %left '*'
                %right UNARY_SIGN
                %right '^'
                %%
                e: e '-' e | '-' e %prec UNARY_SIGN | e '*' e | e '^' e | 'n' ;
            "#]],
        );
    }
}
