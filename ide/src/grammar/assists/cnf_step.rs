//! Takes the next step towards Chomsky normal form, as one would on paper.
//!
//! ```text
//! $0S -> a S b | c
//! ```
//!
//! becomes
//!
//! ```text
//! S -> A S B | c
//! A -> a
//! B -> b
//! ```

use grammar_analysis::transform::CnfStep;

use crate::db;
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::reshaping("cnf-step", proposals);

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let Some(step) =
        db::next_cnf_step(view.db, view.def).filter(|_| cursor.is_none() || !view.has_generator())
    else {
        return Vec::new();
    };
    let what = match step {
        CnfStep::RemoveUseless => "remove useless symbols",
        CnfStep::IsolateTerminals => "give terminals rules of their own",
        CnfStep::SplitLongRules => "split long alternatives",
        CnfStep::RemoveEpsilon => "remove ε-rules",
        CnfStep::RemoveUnits => "remove unit rules",
    };
    Proposal::normal_form(
        true,
        &format!("Next step to normal form: {what}"),
        move |draft, budget| draft.take_cnf_step(step, budget),
    )
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_grammar_in_that_form_stays() {
        check_not_offered_by(&ASSIST, "$0S -> A A\nA -> a");
    }
}
