//! Turns a right-recursive list around, so that an LR parser needs no deep stack for it.
//!
//! ```text
//! $0L -> x , L | x
//! ```
//!
//! becomes
//!
//! ```text
//! L -> L , x | x
//! ```

use grammar_analysis::transform::Draft;

use crate::grammar::refactoring::sites::rules;
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::reshaping("left-recursive-list", proposals);

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let mut draft = Draft::new(view.grammar);
    let proposal = |rule| {
        Proposal::infallible(
            format!("Make the list {} left-recursive", view.quoted(rule)),
            &[],
            move |draft| _ = draft.make_left_recursive(rule),
        )
    };
    rules(view, cursor)
        .into_iter()
        .filter(|&rule| draft.make_left_recursive(rule))
        .map(proposal)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_left_recursive_list_stays() {
        check_not_offered_by(&ASSIST, "$0L -> L , x | x");
    }
}
