//! Removes the alternatives that a rule has already.
//!
//! ```text
//! $0S -> a | b | a
//! ```
//!
//! becomes
//!
//! ```text
//! S -> a | b
//! ```

use grammar_analysis::NonterminalId;

use crate::Code::*;
use crate::db;
use crate::grammar::refactoring::sites::{rules, with_operators};
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::keeping_actions("remove-duplicates", proposals);

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let fits = |&rule: &NonterminalId| {
        let mut duplicates = db::duplicates(view.db, view.def).iter();
        duplicates.any(|&(later, _)| view.model.owner(view.grammar[later].lhs) == rule)
    };
    let proposal = |rule| {
        let title = format!("Remove the repeated alternatives of {}", view.quoted(rule));
        Proposal::infallible(title, &[DuplicateAlternative], move |draft| {
            with_operators(view, rule).into_iter().for_each(|it| draft.remove_duplicates(it))
        })
        .removing_code()
    };
    rules(view, cursor).into_iter().filter(fits).map(proposal).collect()
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn distinct_alternatives_stay() {
        check_not_offered_by(&ASSIST, "$0S -> a | b");
    }
}
