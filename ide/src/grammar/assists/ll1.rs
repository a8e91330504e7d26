//! Searches for a series of refactorings that makes the grammar LL(1).
//!
//! ```text
//! $0S -> a b | A c
//! A -> a
//! ```
//!
//! becomes
//!
//! ```text
//! S -> a S'
//! S' -> b | c
//! ```

use grammar_analysis::transform::{Move, MoveKind};
use model::limits;

use crate::Code::*;
use crate::db;
use crate::grammar::refactoring::proposal::Change;
use crate::grammar::refactoring::{Cursor, Proposal, Reach, Refactoring};
use crate::grammar::rewrite::Terms;
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::reshaping("ll1", proposals);

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    if cursor.is_some() && (view.has_generator() || db::ll_conflicts(view.db, view.def).is_empty())
    {
        return Vec::new();
    }
    let describe = move |Move { kind, rule }| match kind {
        MoveKind::RemoveLeftRecursion => {
            format!("Removed left recursion from {}.", view.quoted(rule))
        }
        MoveKind::LeftFactor => format!("Left-factored {}.", view.quoted(rule)),
        MoveKind::SubstituteCorner => format!("Substituted a corner in {}.", view.quoted(rule)),
        MoveKind::Absorb(token) => {
            format!("Absorbed {} into {}.", view.quoted(token), view.quoted(rule))
        }
        MoveKind::ExtractRightContext => {
            format!("Extracted a right context in {}.", view.quoted(rule))
        }
    };
    let change: Change = Box::new(move |draft, budget| {
        let moves = draft.make_ll1(&mut budget.another(limits::LL1_SEARCH))?;
        Ok(moves.into_iter().map(describe).collect())
    });
    vec![Proposal {
        title: "Search for an LL(1) grammar".to_owned(),
        reach: Reach::Search,
        cures: &[LlConflict, LeftRecursion],
        terms: Terms::STRICT,
        change,
    }]
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_grammar_that_is_ll1_stays() {
        check_not_offered_by(&ASSIST, "$0S -> a S | b");
    }
}
