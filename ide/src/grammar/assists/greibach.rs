//! Converts a grammar to Greibach normal form, in which every alternative begins with a terminal.
//!
//! ```text
//! $0S -> A b
//! A -> a
//! ```
//!
//! becomes
//!
//! ```text
//! S -> a B
//! B -> b
//! ```

use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::reshaping("greibach", proposals);

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let is_done = view.grammar.productions().iter().all(|it| match it.rhs.split_first() {
        Some((first, rest)) => {
            first.terminal().is_some()
                && rest
                    .iter()
                    .all(|&it| it.nonterminal().is_some() && !view.usefulness().is_nullable(it))
        }
        None => true,
    });
    Proposal::normal_form(
        cursor.is_none() || !is_done,
        "Convert to Greibach normal form",
        |draft, budget| draft.convert_to_greibach(budget),
    )
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_grammar_in_that_form_stays() {
        check_not_offered_by(&ASSIST, "$0S -> a S | b");
    }
}
