//! Makes a rule that is recursive at both ends recursive on the left only.
//!
//! ```text
//! $0S -> S S | a
//! ```
//!
//! becomes
//!
//! ```text
//! S -> S a | a
//! ```

use grammar_analysis::NonterminalId;

use crate::Code::*;
use crate::grammar::refactoring::sites::{bodies, rules};
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::reshaping("branch-left", proposals);

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let fits = |&rule: &NonterminalId| {
        bodies(view, rule)
            .any(|rhs| matches!(*rhs, [first, .., last] if first == last && last == rule.into()))
    };
    let proposal = |rule| {
        let title = format!("Make {} branch to the left only", view.quoted(rule));
        Proposal::infallible(title, &[ShiftReduceConflict], move |draft| {
            _ = draft.branch_left(rule)
        })
    };
    rules(view, cursor).into_iter().filter(fits).map(proposal).collect()
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_rule_that_branches_one_way_stays() {
        check_not_offered_by(&ASSIST, "$0S -> S a | a");
    }
}
