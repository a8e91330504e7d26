//! Writes a recursive list as a repetition.
//!
//! ```text
//! $0list ::= item | list "," item
//! item ::= "x"+
//! ```
//!
//! becomes
//!
//! ```text
//! list ::= item ("," item)*
//! item ::= "x"+
//! ```

use grammar_analysis::transform::Draft;

use crate::Code::*;
use crate::grammar::refactoring::sites::{rules, share_prefixes};
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::reshaping("fold-list", proposals);

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    if view.operators().is_none() {
        return Vec::new();
    }
    let draft = Draft::new(view.grammar);
    let proposal = |rule| {
        let title = format!("Fold the list {} into a repetition", view.quoted(rule));
        Proposal::infallible(title, &[LeftRecursion, LlConflict], move |draft| {
            share_prefixes(view, draft, rule);
            draft.fold_list(rule)
        })
    };
    rules(view, cursor).into_iter().filter(|&it| draft.is_list(it)).map(proposal).collect()
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_dialect_without_operators_has_none_to_fold_into() {
        check_not_offered_by(&ASSIST, "$0L -> x | L , x");
    }
}
