//! Removes left recursion, whether it is direct, indirect, or behind symbols that can be empty.
//!
//! ```text
//! $0E -> E + id | id
//! ```
//!
//! becomes
//!
//! ```text
//! E -> id E'
//! E' -> + id E' | ε
//! ```

use crate::Code::*;
use crate::db;
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::reshaping("remove-left-recursion", proposals);

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let loops = db::left_recursions(view.db, view.def);
    let everywhere = |is_offered| {
        Proposal::whole(is_offered, "Remove all left recursion", |draft, budget| {
            draft.remove_left_recursion(None, budget)
        })
    };
    let Some(&Cursor { rule, .. }) = cursor else { return everywhere(true) };
    if !loops.iter().flatten().any(|step| view.grammar[step.production].lhs == rule) {
        return Vec::new();
    }
    let title = format!("Remove left recursion from {}", view.quoted(rule));
    let own = Proposal::new(title, &[LeftRecursion, Cycle], move |draft, budget| {
        draft.remove_left_recursion(Some(rule), budget)
    });
    [own].into_iter().chain(everywhere(loops.len() > 1)).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::ASSIST;
    use crate::testing::{check_action, check_not_offered_by};

    #[test]
    fn right_recursion_stays() {
        check_not_offered_by(&ASSIST, "$0E -> id + E | id");
    }

    #[test]
    fn left_recursion_becomes_a_repetition() {
        check_action(
            "Remove left",
            "%notation wirth\n$0e = e \"+\" t | e \"-\" t | t | \"-\" t .\nt = \"x\" .\n",
            expect![[r#"
                Remove left recursion from `e` (LL(1) conflicts: 3 → 0)
                %notation wirth
                e = (t | "-" t) { "+" t | "-" t } .
                t = "x" .
            "#]],
        );
    }
}
