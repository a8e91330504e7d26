//! Removes the alternatives that are one nonterminal.
//!
//! ```text
//! $0S -> A | s A
//! A -> a
//! ```
//!
//! becomes
//!
//! ```text
//! S -> a | s A
//! A -> a
//! ```

use grammar_analysis::Symbol;

use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::reshaping("remove-units", proposals);

fn proposals<'a>(view: GrammarView<'a>, _: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let fits =
        view.grammar.productions().iter().any(|it| matches!(it.rhs[..], [Symbol::Nonterminal(_)]));
    Proposal::normal_form(fits, "Remove unit rules", |draft, budget| draft.remove_units(budget))
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_grammar_without_them_stays() {
        check_not_offered_by(&ASSIST, "$0S -> a S | b");
    }
}
