//! Converts a grammar to Chomsky normal form.
//!
//! ```text
//! $0S -> a S b | c
//! ```
//!
//! becomes
//!
//! ```text
//! S -> A S_1 | c
//! A -> a
//! B -> b
//! S_1 -> S B
//! ```

use crate::db;
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::reshaping("cnf", proposals).always_in_reach();

fn proposals<'a>(view: GrammarView<'a>, _: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let fits = db::next_cnf_step(view.db, view.def).is_some();
    Proposal::normal_form(fits, "Convert to Chomsky normal form (CNF)", |draft, budget| {
        draft.convert_to_cnf(budget)
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::ASSIST;
    use crate::testing::{check_action, check_not_offered_by};

    #[test]
    fn a_grammar_in_that_form_stays() {
        check_not_offered_by(&ASSIST, "$0S -> A A\nA -> a");
    }

    #[test]
    fn normal_forms_never_drop_code() {
        check_action(
            "Convert to Chomsky",
            "%%\n$0s: 'a' s 'b' { f(); } | 'c' ;",
            expect![[r#"
            Convert to Chomsky normal form (CNF)
            Disabled: The action of `s: 'a' s 'b'` has no place in the result.
        "#]],
        );
        check_action(
            "Convert to Chomsky normal form (CNF), in",
            "%%\n$0s: 'a' { g(); } s '|' { f(); } | 'c' ;",
            expect![[r#"
            Convert to Chomsky normal form (CNF), in a new file without actions
            %start s

            s -> T_a s_1
              | c

            T_a -> a

            T_bar -> '|'

            s_1 -> s T_bar
        "#]],
        );
    }
}
