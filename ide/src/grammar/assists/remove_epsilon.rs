//! Removes the empty alternatives. Only a start symbol may keep one.
//!
//! ```text
//! $0S -> a A
//! A -> b | ε
//! ```
//!
//! becomes
//!
//! ```text
//! S -> a A | a
//! A -> b
//! ```

use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::reshaping("remove-epsilon", proposals);

fn proposals<'a>(view: GrammarView<'a>, _: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let productions = view.grammar.productions();
    let uses_nullable =
        productions.iter().flat_map(|it| &it.rhs).any(|&it| view.usefulness().is_nullable(it));
    let is_start = |rule| view.grammar.start_symbols().any(|start| start == rule);
    let fits = uses_nullable || productions.iter().any(|it| it.rhs.is_empty() && !is_start(it.lhs));
    Proposal::normal_form(fits, "Remove ε-rules", |draft, budget| draft.remove_epsilon(budget))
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
