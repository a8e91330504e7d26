//! Settles a dangling `else` with matched and unmatched forms.
//!
//! ```text
//! $0S -> if S | if S else S | x
//! ```
//!
//! becomes
//!
//! ```text
//! S -> matched_S | unmatched_S
//! matched_S -> if matched_S else matched_S | x
//! unmatched_S -> if S | if matched_S else unmatched_S
//! ```

use grammar_analysis::transform::Draft;

use crate::Code::*;
use crate::grammar::refactoring::sites::rules;
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::keeping_actions("match-else", proposals);

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let draft = Draft::new(view.grammar);
    let proposal = |rule| {
        let title = format!("Rewrite {} with matched and unmatched forms", view.quoted(rule));
        Proposal::new(title, &[ShiftReduceConflict], move |draft, budget| {
            draft.match_dangling_tail(rule, budget)
        })
    };
    rules(view, cursor)
        .into_iter()
        .filter(|&rule| draft.has_dangling_tail(rule))
        .map(proposal)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn an_else_that_cannot_dangle_stays() {
        check_not_offered_by(&ASSIST, "$0S -> if S fi | if S else S fi | x");
    }
}
